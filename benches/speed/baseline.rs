//! The section that sets whole jobs beside the baseline, and draws their ratios against the degree.
//!
//! The baseline of each field is timed once, so that every table and the plot use the same figure for it.

use g2cm::{CmField, Method, Result, benchmark};

use crate::{DEGREE_110, DEGREE_408, DEGREE_1386, header, job, megabytes, plot, spread};

/// The names of the kinds of field, in the order of [`benchmark::kind`].
const KINDS: [&str; 3] = ["a prime above 2 splits", "an ideal has 𝔞𝔞̄ = (2)", "neither"];

/// The number of period matrices of each field on which the baseline is timed.
const SAMPLE: usize = 24;

/// The number of random fields of each kind.
const FIELDS_OF_A_KIND: usize = 9;

/// The seconds of the whole job for a field by one engine.
struct Times {
    one_thread: f64,
    two_threads: f64,
}

impl Times {
    /// Returns how many times faster two threads are than one.
    fn gain(&self) -> f64 {
        self.one_thread / self.two_threads
    }
}

/// A field with its baseline and its job by the analytic engine.
struct Measurement {
    degree: usize,
    height: usize,
    megabytes: f64,
    baseline: f64,
    analytic: Times,
}

impl Measurement {
    fn of(field: &str) -> Result<Self> {
        let (result, one_thread) = job(field, Method::Analytic, 1)?;
        Ok(Self {
            degree: result.degree(),
            height: benchmark::height(&result),
            megabytes: megabytes(&result)?,
            baseline: benchmark::baseline_seconds(&result, SAMPLE)?,
            analytic: Times { one_thread, two_threads: job(field, Method::Analytic, 2)?.1 },
        })
    }

    /// Returns how many times faster than the baseline a job of this field is, on one thread.
    fn ratio(&self, times: &Times) -> f64 {
        self.baseline / times.one_thread
    }

    /// Returns the cells of a table for one engine: the time on one thread, its ratio, and the gain of two threads.
    fn cells(&self, times: &Times) -> String {
        format!("{:.3} s | {:.1} | {:.2}", times.one_thread, self.ratio(times), times.gain())
    }

    /// Returns the point of the plot for one engine: the degree and the ratio.
    fn point(&self, times: &Times) -> (f64, f64) {
        (self.degree as f64, self.ratio(times))
    }
}

/// Prints the table of four fields of growing degree, and returns their points for the analytic and the 2-adic engine.
fn ladder() -> Result<[Vec<(f64, f64)>; 2]> {
    header("field | degree | height | output | baseline | analytic | ratio | gain | 2-adic | ratio | gain");
    let [mut analytic_points, mut two_adic_points] = [Vec::new(), Vec::new()];
    for field in ["17,150,3177", DEGREE_110, DEGREE_408, DEGREE_1386] {
        let own = Measurement::of(field)?;
        let seconds = |threads| job(field, Method::TwoAdic, threads).map(|(_, seconds)| seconds);
        let two_adic = Times { one_thread: seconds(1)?, two_threads: seconds(2)? };
        let Measurement { degree, height, megabytes, baseline, analytic } = &own;
        let engines = [analytic, &two_adic].map(|times| own.cells(times)).join(" | ");
        println!("| [{field}] | {degree} | {height} | {megabytes:.2} MB | {baseline:.2} s | {engines} |");
        analytic_points.push(own.point(analytic));
        two_adic_points.push(own.point(&two_adic));
    }
    Ok([analytic_points, two_adic_points])
}

/// Prints the table of some named fields of each kind, and returns their points.
fn named_fields() -> Result<Vec<(f64, f64)>> {
    header("field | kind | degree | components | baseline | analytic | ratio | gain");
    let mut points = Vec::new();
    for name in ["275,14188", "500,35844", "168,878,175921", "590,86341", "834,172064", "312,17231"] {
        let field: CmField = name.parse()?;
        let own = Measurement::of(name)?;
        let kind = KINDS[benchmark::kind(&field)?];
        let components = benchmark::components(&field)?;
        let cells = own.cells(&own.analytic);
        println!("| {field} | {kind} | {} | {components} | {:.2} s | {cells} |", own.degree, own.baseline);
        points.push(own.point(&own.analytic));
    }
    Ok(points)
}

/// Prints the table of random fields by kind, and returns their points.
fn random_fields() -> Result<Vec<(f64, f64)>> {
    let mut by_kind: [Vec<Measurement>; 3] = Default::default();
    for field in benchmark::random_fields(100..=400) {
        let of_kind = &mut by_kind[benchmark::kind(&field)?];
        if of_kind.len() < FIELDS_OF_A_KIND {
            of_kind.push(Measurement::of(&field.to_string())?);
        }
        if by_kind.iter().all(|of_kind| of_kind.len() == FIELDS_OF_A_KIND) {
            break;
        }
    }
    header("kind | median ratio | worst | best | median gain of two threads | worst");
    for (kind, fields) in KINDS.iter().zip(&by_kind) {
        let [worst, median, best] = spread(fields.iter().map(|own| own.ratio(&own.analytic)));
        let [worst_gain, median_gain, _] = spread(fields.iter().map(|own| own.analytic.gain()));
        println!("| {kind} | {median:.1} | {worst:.1} | {best:.1} | {median_gain:.2} | {worst_gain:.2} |");
    }
    Ok(by_kind.iter().flatten().map(|own| own.point(&own.analytic)).collect())
}

pub(crate) fn ratios() -> Result<()> {
    let [analytic, two_adic] = ladder()?;
    let others = [named_fields()?, random_fields()?].concat();
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/speed.svg");
    plot::draw(path, &analytic, &two_adic, &others).map_err(std::io::Error::other)?;
    println!("\nThe plot is in {path}");
    Ok(())
}
