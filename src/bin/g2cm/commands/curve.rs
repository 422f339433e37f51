//! `g2cm curve`.

use std::path::{Path, PathBuf};

use g2cm::{BaseField, ClassPolynomials, Curve, CurveBuilder, Format, Int, Model, Report, Stored};

use crate::arguments::{self, InvariantsName, MethodName, integer, small};
use crate::batch::{Fields, Writer};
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

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum ModelName {
    /// A quintic if the curve has one, else a sextic
    #[default]
    Any,
    Sextic,
    Quintic,
    /// x(x-1)(x-a)(x-b)(x-c); the order is a multiple of 16
    Rosenhain,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum NumberFieldName {
    /// Q
    Rational,
    /// The real subfield Q(w) of the reflex field
    Reflex,
}

const ONLY_OVER_FINITE_FIELDS: [&str; 13] = [
    "all",
    "modulus",
    "from",
    "min_degree",
    "order",
    "subgroup_order",
    "twist_secure",
    "max_cofactor",
    "embedding_degree",
    "model",
    "count",
    "invariants",
    "method",
];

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
    #[arg(long, value_name = "M", value_parser = small::<usize>, conflicts_with_all = ["field", "fields", "from"])]
    min_degree: Option<usize>,
    /// Search for a prime of N bits
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    bits: Option<usize>,
    /// Use this finite field: 7, 47^5, GF(9); lists the orders, and takes the one of the least cofactor
    #[arg(long, value_name = "P")]
    prime: Option<String>,
    /// The polynomial that defines the finite field, such as t^3+t+1, or a field such as GF(2^9); without --prime or
    /// --weil, coefficients 0 and 1 are taken modulo 2
    #[arg(long, value_name = "POLY", conflicts_with = "bits")]
    modulus: Option<String>,
    /// Use this Frobenius polynomial; the field is then optional
    #[arg(long, value_name = "POLY")]
    weil: Option<String>,
    /// In place of a prime: the CM curves themselves over this field, in minimal and reduced models
    #[arg(long, value_enum, ignore_case = true, conflicts_with_all = ONLY_OVER_FINITE_FIELDS)]
    over: Option<NumberFieldName>,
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
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    model: ModelName,
    /// Construct N curves: over as many primes, or over the given one
    #[arg(long, value_name = "N", value_parser = small::<usize>)]
    count: Option<usize>,
    /// With --prime or --weil: construct every curve of the order
    #[arg(long, conflicts_with_all = ["count", "bits"])]
    all: bool,
    /// The invariants whose roots give the curve [default: streng; theta with --min-degree]
    #[arg(long, value_enum, ignore_case = true)]
    invariants: Option<InvariantsName>,
    /// The engine for the class polynomials
    #[arg(long, value_enum, ignore_case = true, default_value_t)]
    method: MethodName,
    #[command(flatten)]
    output: Output,
}

fn stored_polynomials(path: &Path) -> Outcome<ClassPolynomials> {
    match <[Stored; 1]>::try_from(arguments::stored(path)?) {
        Ok([Stored::ClassPolynomials(polynomials)]) => Ok(polynomials),
        _ => Err(Failure::input(format!("{} must hold the class polynomials of one field", path.display()))),
    }
}

/// Applies an option if it is given.
fn with<'a, T: Clone>(
    request: CurveBuilder<'a>,
    option: &Option<T>,
    set: impl FnOnce(CurveBuilder<'a>, T) -> CurveBuilder<'a>,
) -> CurveBuilder<'a> {
    if let Some(value) = option { set(request, value.clone()) } else { request }
}

impl Arguments {
    fn request(&self) -> Outcome<CurveBuilder<'static>> {
        let modulus = self.modulus.as_deref();
        let mut request = match (self.bits, &self.weil) {
            (Some(bits), _) => Curve::with_bits(bits),
            (_, Some(polynomial)) => with(Curve::with_weil_polynomial(polynomial), &modulus, CurveBuilder::modulus),
            _ => Curve::with_base_field(&BaseField::named(self.prime.as_deref(), modulus)?),
        };
        request = with(request, &self.min_degree, CurveBuilder::min_degree);
        request = with(request, &self.invariants.map(Into::into), CurveBuilder::invariants);
        request = with(request, &self.order, CurveBuilder::order);
        request = with(request, &self.subgroup_order, CurveBuilder::subgroup_order);
        request = with(request, &self.max_cofactor, CurveBuilder::max_cofactor);
        request = with(request, &self.embedding_degree, CurveBuilder::embedding_degree);
        request = if self.twist_secure { request.twist_secure() } else { request };
        Ok(request
            .model([Model::Any, Model::Sextic, Model::Quintic, Model::Rosenhain][self.model as usize])
            .method(self.method.into()))
    }

    fn construct(&self, request: CurveBuilder, session: &Session) -> Outcome<Writer<'static>> {
        let polynomials = self.from.as_deref().map(stored_polynomials).transpose()?;
        let request = with(request, &polynomials.as_ref(), CurveBuilder::polynomials);
        let Some(count) = self.count.or(self.all.then_some(usize::MAX)) else {
            return Ok(writer(request.construct(&session.context)?.report()));
        };
        let curves = request.construct_many(count, &session.context)?;
        if curves.len() < count && !self.all {
            session.note(&format!("there are only {} such curves", curves.len()));
        }
        Ok(writer(Curve::report_all(&curves)))
    }

    pub fn run(self, session: &Session) -> Outcome {
        let Self { fields, output, .. } = &self;
        let no_field = || Failure::input("give a FIELD such as 5,46,449, or --from FILE, or --min-degree M");
        if !fields.is_given() && self.from.is_none() && self.weil.is_none() && self.min_degree.is_none() {
            return Err(no_field());
        }
        if let Some(over) = self.over {
            return fields.run(output, Format::Binary, session, |field| {
                let field = field.ok_or_else(no_field)?;
                let curves = match over {
                    NumberFieldName::Rational => field.curves_over_rationals(&session.context)?,
                    NumberFieldName::Reflex => field.curves_over_reflex_field(&session.context)?,
                };
                Ok(writer(curves.report()))
            });
        }
        let request = self.request()?;
        match fields.text().filter(|_| fields.list().is_none()) {
            // This one may be Q(ζ8).
            Some(text) => fields
                .run_once(output, Format::Binary, session, || self.construct(request.named_field(&text)?, session)),
            None => fields.run(output, Format::Binary, session, |field| {
                self.construct(with(request.clone(), &field, CurveBuilder::field), session)
            }),
        }
    }
}

fn writer(report: Report) -> Writer<'static> {
    Box::new(move |format, out| report.write(format, out))
}
