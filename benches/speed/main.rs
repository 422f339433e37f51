//! The figures of docs/performance.md, as Markdown tables. Arguments name the sections to run.

mod analytic;
mod baseline;
mod derived;
mod plot;

use std::time::Instant;

use g2cm::{
    BaseField, ClassPolynomials, CmField, Context, Curve, Format, Hilbert, Invariants, LiftMethod, Method, Result,
    benchmark,
};

const DEGREE_110: &str = "41,166,6233";
const DEGREE_408: &str = "89,326,25145";
const DEGREE_1386: &str = "129,694,101833";

/// Runs some work on so many threads, up to five times within about ten seconds.
/// Returns its value, and the seconds of the fastest run.
fn timed<T: Send>(threads: usize, work: impl Fn() -> Result<T> + Sync) -> Result<(T, f64)> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().expect("threads can be started");
    let (begin, mut times) = (Instant::now(), Vec::new());
    loop {
        let start = Instant::now();
        let value = pool.install(&work)?;
        times.push(start.elapsed().as_secs_f64());
        if times.len() == 5 || begin.elapsed().as_secs() >= 10 {
            return Ok((value, times.into_iter().fold(f64::MAX, f64::min)));
        }
    }
}

/// Times the whole job, from the text of the field to the checked polynomials, and returns them with the seconds.
fn job(field: &str, method: Method, threads: usize) -> Result<(ClassPolynomials, f64)> {
    timed(threads, || ClassPolynomials::of_field(&field.parse()?).method(method).compute(&Context::new()))
}

/// Returns the size of the binary file of a result, in megabytes.
fn megabytes(result: &ClassPolynomials) -> Result<f64> {
    let mut bytes = Vec::new();
    result.write(Format::Binary, &mut bytes)?;
    Ok(bytes.len() as f64 / 1e6)
}

/// Returns the least, the median and the greatest of some values.
fn spread(values: impl Iterator<Item = f64>) -> [f64; 3] {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    [values[0], values[values.len() / 2], values[values.len() - 1]]
}

/// Prints the head of a Markdown table, whose columns are given with bars between them.
fn header(columns: &str) {
    println!("\n| {columns} |\n|{}", "---|".repeat(columns.split('|').count()));
}

fn census() -> Result<()> {
    header("field | curves found | two threads | peak memory");
    let (count, seconds) = timed(2, || benchmark::count_maximal_curves(&"5781,5301,7023705".parse()?))?;
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim();
    println!("| [5781,5301,7023705] | {count} | {seconds:.1} s | {peak} |");
    Ok(())
}

fn stages() -> Result<()> {
    header("degree | N | of twice the height | M | curves | lifts | invariants | orbits | tree | recognition | all");
    for name in [DEGREE_110, DEGREE_408, DEGREE_1386] {
        let (field, (result, _)): (CmField, _) = (name.parse()?, job(name, Method::TwoAdic, 2)?);
        let ((bits, seconds), _) = timed(1, || benchmark::stage_seconds(&field))?;
        let product = benchmark::product_seconds(bits);
        let share = bits as f64 / (2 * benchmark::height(&result)) as f64;
        let cell = |seconds: f64| format!("{seconds:.2} s, {:.0} M", seconds / product / result.degree() as f64);
        println!(
            "| {} | {bits} | {:.0}% | {:.0} µs | {} | {} |",
            result.degree(),
            100.0 * share,
            1e6 * product,
            seconds.map(cell).join(" | "),
            cell(seconds.iter().sum())
        );
    }
    Ok(())
}

fn shapes() -> Result<()> {
    header("field | h | degree | output | one thread | for each MB | against split h");
    let mut split = None;
    for (field, shape) in [(DEGREE_408, "split"), ("248,386,37001", "1 + 2"), ("173,933,217233", "irreducible")] {
        let (result, seconds) = job(field, Method::TwoAdic, 1)?;
        let (size, degree) = (megabytes(&result)?, result.degree());
        let ratio = seconds / size / *split.get_or_insert(seconds / size);
        println!(
            "| [{field}] | {shape} | {degree} | {size:.1} MB | {seconds:.2} s | {:.2} s | {ratio:.2} |",
            seconds / size
        );
    }
    Ok(())
}

fn theta() -> Result<()> {
    header("degree | height | predicted | output | times smaller | one thread | times faster | analytic engine");
    for name in [DEGREE_110, DEGREE_408, DEGREE_1386] {
        let in_theta = |method: Method| {
            timed(1, || {
                let request = ClassPolynomials::of_field(&name.parse()?).invariants(Invariants::Theta);
                request.method(method).compute(&Context::new())
            })
        };
        let (streng, streng_seconds) = job(name, Method::TwoAdic, 1)?;
        let (result, seconds) = in_theta(Method::TwoAdic)?;
        let (_, analytic_seconds) = in_theta(Method::Analytic)?;
        let size = megabytes(&result)?;
        println!(
            "| {} | {} | {:.0} | {size:.2} MB | {:.1} | {seconds:.3} s | {:.1} | {analytic_seconds:.2} s |",
            result.degree(),
            benchmark::height(&result),
            benchmark::predicted_height(&result)?,
            megabytes(&streng)? / size,
            streng_seconds / seconds
        );
    }
    Ok(())
}

fn lifts() -> Result<()> {
    header("precision | theta | growth | richelot | growth");
    let curve = BaseField::new(None, Some("t^5+t^2+1"))?.curve("y^2+(x^2+t^9*x)*y=x^5+t^20*x^3+t^17*x^2+t^19*x")?;
    let mut last = [None; 2];
    for bits in [1 << 12, 1 << 14, 1 << 16, 1 << 18] {
        print!("| {bits} |");
        for (method, last) in [LiftMethod::Theta, LiftMethod::Richelot].into_iter().zip(&mut last) {
            let (_, seconds) = timed(1, || curve.lift(bits).method(method).canonical_lift(&Context::new()))?;
            print!(
                " {seconds:.3} s | {} |",
                last.replace(seconds).map_or(String::new(), |last| format!("{:.1}", seconds / last))
            );
        }
        println!();
    }
    Ok(())
}

fn curves() -> Result<()> {
    const SEEDS: u64 = 5;
    header("128-bit curve | two threads, mean of five seeds");
    let (stored, small) = (job(DEGREE_408, Method::Auto, 2)?.0, "5,46,449".parse()?);
    let requests = [
        ("from the polynomials of degree 408", Curve::with_bits(128).polynomials(&stored)),
        ("twist-secure, of prime order, for [5,46,449]", Curve::with_bits(128).field(&small).twist_secure()),
        ("of prime order, for a field of degree at least 1000 that it finds", Curve::with_bits(128).min_degree(1000)),
    ];
    for (name, request) in requests {
        let (_, seconds) =
            timed(2, || (0..SEEDS).try_for_each(|seed| request.construct(&Context::new().seed(seed)).map(drop)))?;
        println!("| {name} | {:.2} s |", seconds / SEEDS as f64);
    }
    Ok(())
}

fn hilbert() -> Result<()> {
    header("D | class number | 2adic | analytic | auto | polclass");
    for d in [-2999, -16_375, -131_063, -1_048_351, -4_194_079] {
        let (degree, pari) = timed(1, || benchmark::polclass(d))?;
        print!("| {d} | {degree} |");
        for method in [Method::TwoAdic, Method::Analytic, Method::Auto] {
            let outcome = timed(1, || Hilbert::new(d.into()).method(method).polynomial(&Context::new()));
            print!(" {} |", outcome.map_or("out of reach".into(), |(_, seconds)| format!("{seconds:.4} s")));
        }
        println!(" {pari:.4} s |");
    }
    Ok(())
}

fn main() -> Result<()> {
    // The census is first, since it reports the peak memory of the process.
    let sections = [
        ("census", census as fn() -> Result<()>),
        ("baseline", baseline::ratios),
        ("stages", stages),
        ("shapes", shapes),
        ("theta", theta),
        ("derived-sizes", derived::sizes),
        ("derived-times", derived::times),
        ("precision", analytic::precision),
        ("proof", analytic::proof),
        ("lifts", lifts),
        ("curves", curves),
        ("hilbert", hilbert),
    ];
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    println!("{}", g2cm::kernels());
    for (_, section) in sections.iter().filter(|(name, _)| wanted.is_empty() || wanted.iter().any(|own| own == name)) {
        section()?;
    }
    Ok(())
}
