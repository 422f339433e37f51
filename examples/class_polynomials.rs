//! Computes class polynomials with progress and a deadline, stores them, and checks the stored copy.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use g2cm::{ClassPolynomials, Components, Context, Event, Format, Stored};

fn main() -> g2cm::Result<()> {
    let deadline = Instant::now() + Duration::from_secs(600);
    let context = Context::new().on_event(move |event| {
        match event {
            Event::Note(text) => eprintln!("{text}"),
            Event::Progress { stage, done: 0, .. } => eprintln!("{stage}"),
            _ => {}
        }
        if Instant::now() < deadline { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });

    let field = "i*sqrt(75+12*sqrt(17))".parse()?;
    let mut file = Vec::new();
    ClassPolynomials::of_field(&field)
        .components(Components::Each)
        .compute(&context)?
        .write(Format::Binary, &mut file)?;

    for stored in Stored::read(file.as_slice())? {
        let Stored::ClassPolynomials(polynomials) = stored else { continue };
        for component in polynomials.components() {
            println!("degree {}, denominator of {} bits", component.degree(), component.h1().denominator().bits());
        }
        for check in polynomials.verification(&[], &context)?.checks {
            println!("{}", check.description);
        }
    }
    Ok(())
}
