//! The sections on the first precision of the analytic engine, and on proofs.

use g2cm::{Context, Method, Result, benchmark};

use crate::{DEGREE_408, DEGREE_1386, header, job, spread, timed};

pub(crate) fn precision() -> Result<()> {
    const FIELDS: usize = 200;
    header("fields | with a second precision | median overshoot | greatest");
    let fields = benchmark::random_fields(20..=200).take(FIELDS);
    let ratios: Vec<Option<f64>> = fields.map(|field| benchmark::overshoot(&field)).collect::<Result<_>>()?;
    let [_, median, greatest] = spread(ratios.iter().flatten().map(|ratio| 100.0 * (ratio - 1.0)));
    let repeated = ratios.iter().filter(|ratio| ratio.is_none()).count();
    println!("| {FIELDS} | {repeated} | {median:.1}% | {greatest:.0}% |");
    Ok(())
}

pub(crate) fn proof() -> Result<()> {
    header("field | degree | analytic job | proof | ratio");
    for name in [DEGREE_408, DEGREE_1386] {
        let (result, seconds) = job(name, Method::Analytic, 1)?;
        let (_, proof_seconds) = timed(1, || result.clone().proof().prove(&Context::new()))?;
        let degree = result.degree();
        println!("| [{name}] | {degree} | {seconds:.2} s | {proof_seconds:.2} s | {:.2} |", proof_seconds / seconds);
    }
    Ok(())
}
