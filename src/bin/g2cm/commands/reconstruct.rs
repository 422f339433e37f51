//! The options of `g2cm reconstruct`, and their translation into calls of the library.

use g2cm::Coordinates;

use crate::arguments::Base;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  g2cm reconstruct --igusa-clebsch 646,-18839/4,4692747/8,53905500
  g2cm reconstruct --igusa-clebsch 0,-1200,2304,15148 --prime 101
  g2cm reconstruct --absolute-igusa 500,1260,1148 --prime 1609
  g2cm reconstruct --g2 50000,3750,-125
  g2cm reconstruct --moduli '1,t,t^2' --modulus 't^3+t+1'";

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Point {
    /// J2,J4,J6,J8,J10
    #[arg(long, value_name = "J")]
    igusa: Option<String>,
    /// I2,I4,I6,I10
    #[arg(long, value_name = "I")]
    igusa_clebsch: Option<String>,
    /// J2^5/J10, J2^3*J4/J10, J2^2*J6/J10
    #[arg(long, value_name = "TRIPLE")]
    absolute_igusa: Option<String>,
    /// I4*I6'/I10, I2*I4^2/I10, I4^5/I10^2, where I6' = (I2*I4-3*I6)/2
    #[arg(long, value_name = "TRIPLE")]
    absolute_streng: Option<String>,
    /// The G2 invariants of the LMFDB, Magma and Hecke, in any characteristic
    #[arg(long, value_name = "TRIPLE")]
    g2: Option<String>,
    /// A,B,C,D, as Sage's clebsch_invariants
    #[arg(long, value_name = "ABCD")]
    clebsch: Option<String>,
    /// I4*I6/I10, I2^3*I4/I10, I2^2*I6/I10
    #[arg(long, value_name = "TRIPLE")]
    absolute_kohel: Option<String>,
    /// I2^5/I10, I2^3*I4/I10, I2^2*I6/I10
    #[arg(long, value_name = "TRIPLE")]
    absolute_wamelen: Option<String>,
    /// In characteristic 2: s1,s2,s3
    #[arg(long, value_name = "S")]
    moduli: Option<String>,
    /// In characteristic 2: the a,b,c of y^2+y = a*x+b/x+c/(x+1)
    #[arg(long, value_name = "ABC")]
    normal_form: Option<String>,
}

/// Construct a curve from its invariants: over Q a minimal model, over a finite field with all twists
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    point: Point,
    #[command(flatten)]
    base: Base,
    #[command(flatten)]
    output: Output,
}

impl Arguments {
    pub fn run(self, session: &Session) -> Outcome {
        let point = self.point;
        let choices = [
            (Coordinates::Igusa, point.igusa),
            (Coordinates::IgusaClebsch, point.igusa_clebsch),
            (Coordinates::AbsoluteIgusa, point.absolute_igusa),
            (Coordinates::AbsoluteStreng, point.absolute_streng),
            (Coordinates::G2, point.g2),
            (Coordinates::Clebsch, point.clebsch),
            (Coordinates::AbsoluteKohel, point.absolute_kohel),
            (Coordinates::AbsoluteWamelen, point.absolute_wamelen),
            (Coordinates::Moduli, point.moduli),
            (Coordinates::NormalForm, point.normal_form),
        ];
        let given = choices.into_iter().find_map(|(coordinates, values)| Some((coordinates, values?)));
        let (coordinates, values) = given.ok_or_else(|| Failure::input("give the invariants"))?;
        self.output.report(session, || {
            let field = self.base.field_of(&values)?;
            Ok(field.reconstruction_from_text(coordinates, &values, &session.context)?.report())
        })
    }
}
