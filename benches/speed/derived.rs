//! Theta class invariants against Streng's, on random fields that are not ordinary at 2.

use std::ops::RangeInclusive;

use g2cm::{ClassPolynomials, CmField, Context, Invariants, Result, benchmark};

use crate::{header, megabytes, spread, timed};

/// Returns so many random fields that are not ordinary at 2, with degrees in the range.
fn fields(degrees: RangeInclusive<usize>, count: usize) -> impl Iterator<Item = CmField> {
    let is_derived = |field: &CmField| benchmark::has_derived_functions(field).is_ok_and(|is_derived| is_derived);
    benchmark::random_fields(degrees).filter(is_derived).take(count)
}

/// Prints how many times smaller the binary file is than Streng's.
pub fn sizes() -> Result<()> {
    const FIELDS: usize = 41;
    header("fields | degrees | times smaller, median | worst | best");
    let ratio = |field: CmField| {
        let size = |kind| megabytes(&ClassPolynomials::of_field(&field).invariants(kind).compute(&Context::new())?);
        Ok(size(Invariants::Streng)? / size(Invariants::Theta)?)
    };
    let ratios: Vec<f64> = fields(100..=400, FIELDS).map(ratio).collect::<Result<_>>()?;
    let [worst, median, best] = spread(ratios.into_iter());
    println!("| {FIELDS} | 100 to 400 | {median:.1} | {worst:.1} | {best:.1} |");
    Ok(())
}

/// Prints how many times faster the whole job is than Streng's, on one thread.
pub fn times() -> Result<()> {
    header("field | degree | components | Streng's | theta | times faster | times smaller");
    let mut ratios = Vec::new();
    for field in fields(1000..=1400, 7) {
        let job = |kind| {
            timed(1, || {
                ClassPolynomials::of_field(&field.to_string().parse()?).invariants(kind).compute(&Context::new())
            })
        };
        let (streng, streng_seconds) = job(Invariants::Streng)?;
        let (theta, seconds) = job(Invariants::Theta)?;
        ratios.push(streng_seconds / seconds);
        println!(
            "| {field} | {} | {} | {streng_seconds:.1} s | {seconds:.2} s | {:.1} | {:.1} |",
            theta.degree(),
            benchmark::components(&field)?,
            streng_seconds / seconds,
            megabytes(&streng)? / megabytes(&theta)?
        );
    }
    let [worst, median, _] = spread(ratios.into_iter());
    println!("\nThe job is {median:.1} times faster in the median, and {worst:.1} times at worst.");
    Ok(())
}
