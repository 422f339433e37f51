//! Gives every input as values, and reads a value out of each typed result. No text is parsed.

use g2cm::{
    BaseField, Census, Certainty, Claim, ClassPolynomials, CmField, Context, Coordinates, Curve, Element, Hilbert, Int,
    Reduction,
};

fn main() -> g2cm::Result<()> {
    let context = Context::new();
    over_prime_fields(&context)?;
    in_characteristic_two(&context)?;

    let hilbert = Hilbert::new((-15).into()).curve_with_bits(64).polynomial(&context)?;
    assert_eq!(hilbert.coefficients, [-121287375, 191025, 1]);
    if let Some(curve) = hilbert.curve {
        println!("an elliptic curve with {} points", u128::try_from(&curve.order)?);
    }
    Ok(())
}

fn over_prime_fields(context: &Context) -> g2cm::Result<()> {
    let field = CmField::from_coefficients(&[3177, 0, 150, 0, 1].map(Int::from))?;
    let p = Int::from(47653);
    let data = field.describe(Some(&p))?;
    println!("{} components of degree {}", data.components, data.component_degree);
    let at_p = data.at_prime.expect("a prime was given");
    assert_eq!(at_p.reduction, Reduction::Ordinary);

    let polynomials = ClassPolynomials::of_field(&field).compute(context)?;
    let checks = polynomials.verification(&[], context)?.checks;
    assert!(checks.iter().any(|check| check.claim == Claim::Degree && check.certainty == Certainty::ProvedUnderGrh));

    let request = Curve::with_weil_coefficients(&at_p.frobenius_polynomials[0]);
    let curve = request.polynomials(&polynomials).construct(context)?;
    assert_eq!(curve.verification(context)?.certainty, Certainty::Proved);

    let base = BaseField::new(Some(&p), None)?;
    let f: Vec<Element> = curve.f().iter().cloned().map(Element::from).collect();
    let invariants = base.curve_from_coefficients(&f, &[])?.describe(context)?;
    assert_eq!(invariants.order, Some(curve.order()));

    let again = base.reconstruction(Coordinates::Igusa, &invariants.igusa, context)?;
    println!("from the invariants, an f of degree {} and {} twist", again.f.len() - 1, again.twists.len());
    Ok(())
}

fn in_characteristic_two(context: &Context) -> g2cm::Result<()> {
    // At index 1, every curve of the class is maximal.
    let census = Census::new(3).indices(1..=1).limit(1).table(context)?;
    let row = &census.rows[0];
    let curve = BaseField::from_coefficients(&2.into(), &row.modulus)?.curve_from_coefficients(&row.f, &row.h)?;

    let ring = curve.endomorphism_ring(context)?;
    assert_eq!(ring.maximal, Some(true));
    assert_eq!(Some(ring.field.dab()), row.field);

    let lift = curve.lift(40).canonical_lift(context)?;
    for coefficient in lift.absolute[0].coefficients() {
        println!("a coefficient of i1: {} over {}", coefficient.numerator(), coefficient.denominator());
    }
    Ok(())
}
