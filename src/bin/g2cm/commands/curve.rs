//! The options of `g2cm curve`, and their translation into calls of the library.

use std::path::{Path, PathBuf};

use g2cm::front_end::{Builder, FieldOfCurves};
use g2cm::{BaseField, ClassPolynomials, Curve, CurveBuilder, Format, Int, Invariants, Method, Model, Stored};

use crate::arguments::{self, choice, default_name, integer, small};
use crate::batch::{Fields, Writer, required, writer};
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

const EXAMPLES: &str = "\
Examples:
  g2cm curve 5,46,449 --bits 128 --twist-secure
  g2cm curve --min-degree 1000 --bits 128
  g2cm curve 13,137,4429 --prime '2^127-1' --all
  g2cm curve 5,46,449 --prime '2^9'
  g2cm curve --weil 2.9.aj_bl --modulus 't^2+1'
  g2cm curve --from h.json --bits 256 --seed 7 --format sage
  g2cm curve 13,26,117 --bits 640 --embedding-degree 12
  g2cm curve zeta8 --bits 128
  g2cm curve 5,10,20 --over rational";

/// Construct a curve over a finite field whose Jacobian has a known, nearly prime order; or the CM curves themselves
#[derive(clap::Args)]
#[command(
    after_help = EXAMPLES,
    group(clap::ArgGroup::new("size").args(["bits", "prime", "weil", "over"])),
    group(clap::ArgGroup::new("base").required(true).multiple(true).args(["bits", "prime", "weil", "modulus", "over"]))
)]
pub struct Arguments {
    #[command(flatten)]
    fields: Fields,
    /// In place of a field: stored class polynomials
    #[arg(long, value_name = "FILE", conflicts_with = "fields")]
    from: Option<PathBuf>,
    /// In place of a field: find a cheap one whose class polynomials have degree at least M
    #[arg(long, value_name = "M", value_parser = small::<usize>, conflicts_with = "fields")]
    min_degree: Option<usize>,
    /// Search for a prime of N bits
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    bits: Option<usize>,
    /// Use this finite field: 7, 47^5, GF(9); lists the orders, and takes the one of the least cofactor
    #[arg(long, value_name = "P")]
    prime: Option<String>,
    /// The polynomial that defines the finite field, such as t^3+t+1, or a field such as GF(2^9); without --prime or
    /// --weil, coefficients 0 and 1 are taken modulo 2
    #[arg(long, value_name = "POLY")]
    modulus: Option<String>,
    /// Use this Frobenius polynomial; the field is then optional
    #[arg(long, value_name = "POLY")]
    weil: Option<String>,
    /// In place of a prime: the CM curves themselves over this field, in minimal and reduced models
    #[arg(long, ignore_case = true, value_parser = choice::<FieldOfCurves>())]
    #[arg(conflicts_with_all = ["modulus", "from", "min_degree"], conflicts_with_all = Conditions::ids())]
    over: Option<FieldOfCurves>,
    #[command(flatten)]
    conditions: Conditions,
    #[command(flatten)]
    output: Output,
}

// The options that describe curves over a finite field. A new one needs its field here, and a line in `apply`.
#[derive(clap::Args)]
struct Conditions {
    /// With --prime: take this order
    #[arg(long, value_name = "N", value_parser = integer)]
    order: Option<Int>,
    /// Take this prime as the order of the subgroup
    #[arg(long, value_name = "R", value_parser = integer)]
    subgroup_order: Option<Int>,
    /// Make the order of the quadratic twist nearly prime too
    #[arg(long)]
    twist_secure: bool,
    /// Accept any cofactor up to N [default: the least that the field allows]
    #[arg(long, alias = "cofactor", value_name = "N", value_parser = small::<u64>)]
    max_cofactor: Option<u64>,
    /// Make the curve pairing-friendly, with embedding degree K
    #[arg(long, value_name = "K", value_parser = small::<usize>)]
    embedding_degree: Option<usize>,
    /// The form of the equation y^2 = f
    #[arg(long, ignore_case = true, value_parser = choice::<Model>(), default_value = default_name::<Model>())]
    model: Model,
    /// Construct N curves: over as many primes, or over the given one
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    count: Option<usize>,
    /// With --prime or --weil: construct every curve of the order
    #[arg(long, conflicts_with = "count")]
    all: bool,
    /// The invariants whose roots give the curve [default: streng; theta with --min-degree]
    #[arg(long, ignore_case = true, value_parser = choice::<Invariants>())]
    invariants: Option<Invariants>,
    /// The engine for the class polynomials
    #[arg(long, ignore_case = true, value_parser = choice::<Method>(), default_value = default_name::<Method>())]
    method: Method,
}

impl Conditions {
    /// Returns the names by which clap knows these options, all of which `--over` excludes.
    fn ids() -> Vec<clap::Id> {
        let command = <Self as clap::Args>::augment_args(clap::Command::new("curve"));
        command.get_arguments().map(|argument| argument.get_id().clone()).collect()
    }

    /// Passes these options to `request`, apart from the number of curves.
    fn apply<'a>(&self, request: CurveBuilder<'a>) -> CurveBuilder<'a> {
        request
            .with(self.order.clone(), CurveBuilder::order)
            .with(self.subgroup_order.clone(), CurveBuilder::subgroup_order)
            .when(self.twist_secure, CurveBuilder::twist_secure)
            .with(self.max_cofactor, CurveBuilder::max_cofactor)
            .with(self.embedding_degree, CurveBuilder::embedding_degree)
            .model(self.model)
            .with(self.invariants, CurveBuilder::invariants)
            .method(self.method)
    }
}

/// Reads the class polynomials in the file `path`, which must hold one result and nothing else.
fn stored_polynomials(path: &Path) -> Outcome<ClassPolynomials> {
    match <[Stored; 1]>::try_from(arguments::stored(path)?) {
        Ok([Stored::ClassPolynomials(polynomials)]) => Ok(polynomials),
        _ => Err(Failure::input(format!("{} must hold the class polynomials of one field", path.display()))),
    }
}

impl Arguments {
    /// Returns the request with all options apart from the CM field, the stored polynomials and the number of curves.
    fn request(&self) -> Outcome<CurveBuilder<'static>> {
        let modulus = self.modulus.as_deref();
        let request = match (self.bits, &self.weil) {
            (Some(bits), _) => Curve::with_bits(bits).with(modulus, CurveBuilder::modulus),
            (_, Some(polynomial)) => Curve::with_weil_polynomial(polynomial).with(modulus, CurveBuilder::modulus),
            _ => Curve::with_base_field(&BaseField::named(self.prime.as_deref(), modulus)?),
        };
        Ok(self.conditions.apply(request).with(self.min_degree, CurveBuilder::min_degree))
    }

    /// Constructs the curves of `request`, from stored polynomials if a file is named, and returns the writer of their
    /// report.
    fn construct(&self, request: CurveBuilder, session: &Session) -> Outcome<Writer<'static>> {
        let Conditions { count, all, .. } = self.conditions;
        let polynomials = self.from.as_deref().map(stored_polynomials).transpose()?;
        let request = request.with(polynomials.as_ref(), CurveBuilder::polynomials);
        let Some(count) = count.or(all.then_some(usize::MAX)) else {
            return Ok(writer(request.construct(&session.context)?.report()));
        };
        let curves = request.construct_many(count, &session.context)?;
        if curves.len() < count && !all {
            session.note(&format!("there are only {} such curves", curves.len()));
        }
        Ok(writer(Curve::report_all(&curves)))
    }

    pub fn run(self, session: &Session) -> Outcome {
        let Self { fields, output, .. } = &self;
        if let Some(over) = self.over {
            return fields.run(output, Format::Binary, session, |field| {
                Ok(writer(over.curves(required(field)?, &session.context)?.report()))
            });
        }
        let request = self.request()?;
        match fields.text().filter(|_| fields.list().is_none()) {
            // A field on the command line is passed on as text, since it may be Q(ζ8), which is no `CmField`.
            Some(text) => fields
                .run_once(output, Format::Binary, session, || self.construct(request.named_field(&text)?, session)),
            None => fields.run(output, Format::Binary, session, |field| {
                self.construct(request.clone().with(field, CurveBuilder::field), session)
            }),
        }
    }
}
