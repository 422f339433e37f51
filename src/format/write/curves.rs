//! Curves as reports, and from their JSON again.

use super::report::{LEFT_OUT, Record, Report, Table, left_out_entry};
use super::results::over_base_field;
use super::script;
use super::value::Value;
use crate::cm::Frobenius;
use crate::cm_curves::{Curve, EMBEDDING_BOUND, Generator, PRIME_BITS};
use crate::error::{Result, ensure, error};
use crate::format::stored::curve_field::StoredField;
use crate::format::stored::header::{self, stated_field};
use crate::format::stored::json::Object;
use crate::sys::int::Int;

/// A stored sentence goes into scripts between quotes, so it holds only letters, digits and these.
const PUNCTUATION: &str = " ,.;:'()[]+-*/^_=<>";

/// What the file says is left out. Its list of checks is left out too, since anyone could have written it.
fn stored_left_out(curve: &Object) -> Result<Vec<String>> {
    let is_plain = |text: &&str| text.chars().all(|c| c.is_ascii_alphanumeric() || PUNCTUATION.contains(c));
    let mut sentences = Vec::new();
    for item in curve.get(LEFT_OUT).iter().flat_map(Object::items) {
        let sentence = item.value.as_str().filter(is_plain);
        sentences.push(sentence.ok_or_else(|| item.error("must be a sentence in plain ASCII, without quotes"))?.into());
    }
    if curve.get("checks").is_ok() {
        sentences.push("the checks that the stored curve listed; verify runs them again".into());
    }
    Ok(sentences)
}

impl Curve {
    fn polynomial(&self, numbers: &[Int]) -> Value {
        match self.base.modulus {
            None => Value::integers(numbers, Some(self.p())),
            Some(_) => over_base_field(&self.elements(numbers)),
        }
    }

    /// What a script must define.
    fn script_generators(&self) -> Vec<script::Generator> {
        if self.base.modulus.is_some() { self.base_field().generators() } else { Vec::new() }
    }

    fn record(&self) -> Record {
        let is_plain = self.base.is_plain();
        let version = if is_plain { header::FIRST_VERSION } else { header::ANY_FIELD_VERSION };
        let mut record: Record = vec![
            ("format", header::CURVE.into()),
            ("version", version.into()),
            ("field", self.field.as_ref().into()),
            ("p", self.p().into()),
        ];
        record.extend((!is_plain).then(|| ("q", self.q().into())));
        record.extend(self.base_field().record());
        record.push(("f", self.polynomial(&self.f)));
        record.extend((!is_plain).then(|| ("h", self.polynomial(&self.h))));
        record.extend([
            ("order", self.order().into()),
            ("subgroup_order", (&self.subgroup_order).into()),
            ("cofactor", self.cofactor().into()),
            ("twist_order", self.twist_order().into()),
        ]);
        record.extend(self.twist_subgroup_order.as_ref().map(|r| ("twist_subgroup_order", r.into())));
        record.push(("frobenius", (&self.frobenius).into()));
        if let Some(Generator { u, v, weight }) = &self.generator {
            record.push(("generator", Value::list([self.polynomial(u), self.polynomial(v)])));
            record.extend((*weight != 0).then(|| ("generator_weight", Int::from(*weight).into())));
        }
        record.push(match self.embedding_degree() {
            Some(k) => ("embedding_degree", k.into()),
            None => ("embedding_degree_above", EMBEDDING_BOUND.into()),
        });
        record.extend((!self.orders.is_empty()).then(|| ("orders", Value::list(&self.orders))));
        record.extend(self.seed.map(|seed| ("seed", Int::from(seed).into())));
        if !self.checks.is_empty() {
            let descriptions = self.checks.iter().map(|check| check.description.as_str());
            record.push(("checks", Value::list(descriptions)));
        }
        record.extend(left_out_entry(&self.left_out));
        record
    }

    /// The curve as named values, to be written in any format.
    pub fn report(&self) -> Report {
        Report::new(self.record(), self.script_generators())
    }

    /// Several curves as a table; in JSON, a list. It can be a script only if the extension fields are all the same.
    pub fn report_all(curves: &[Curve]) -> Report {
        let mut columns =
            vec!["field", "p", "f", "order", "subgroup_order", "cofactor", "twist_order", "frobenius", "generator"];
        if curves.iter().flat_map(|curve| &curve.generator).any(|generator| generator.weight != 0) {
            columns.push("generator_weight");
        }
        if !curves.iter().all(|curve| curve.base.is_plain()) {
            columns.extend(["h", "q", "modulus"]);
        }
        let mut extensions = curves.iter().filter(|curve| curve.base.modulus.is_some());
        let is_same = |a: &Self, b: &Self| a.p() == b.p() && a.base.modulus == b.base.modulus;
        let first = extensions.next();
        let has_several_extensions = first.is_some_and(|first| extensions.any(|other| !is_same(first, other)));
        let generators = first.map_or(Vec::new(), Self::script_generators);
        let table = Some(Table { name: "curves", columns, is_compact: false });
        Report { records: curves.iter().map(Self::record).collect(), table, generators, has_several_extensions }
    }

    /// Claims that follow from others must agree with them; the rest is left to [`Curve::verify`].
    pub(crate) fn from_json(object: &Object) -> Result<Self> {
        let p = object.get("p")?.int()?;
        let subgroup_order = object.get("subgroup_order")?.int()?;
        let coefficients = object.get("frobenius")?.ints()?;
        let is_small = coefficients.iter().chain([&p, &subgroup_order]).all(|n| n.bits() <= 2 * PRIME_BITS.end() + 8);
        ensure!(is_small, Input, "p is above the limit of {} bits", PRIME_BITS.end());
        let field = StoredField::from_json(object, p)?;
        let frobenius =
            Frobenius::from_coefficients(&coefficients).filter(|chi| chi.q == field.base.size() && chi.q > 1);
        let size = if field.base.modulus.is_none() { 'p' } else { 'q' };
        let frobenius = frobenius.ok_or_else(|| error!(Check, "`frobenius` is not a Weil polynomial for {size}"))?;
        ensure!(subgroup_order > 1, Check, "the subgroup order is not prime");
        let generator = object.optional("generator", |pair| {
            let [u, v] = &pair.items()[..] else { return Err(pair.error("must be a pair of polynomials")) };
            let weight = object.optional("generator_weight", Object::int)?.unwrap_or(Int::ZERO);
            let weight = weight.to_i64().unwrap_or(i64::MAX);
            Ok(Generator { u: field.polynomial(u)?, v: field.polynomial(v)?, weight })
        })?;
        let curve = Self {
            f: field.polynomial(&object.get("f")?)?,
            h: object.optional("h", |h| field.polynomial(h))?.unwrap_or_default(),
            base: field.base,
            frobenius,
            subgroup_order,
            twist_subgroup_order: object.optional("twist_subgroup_order", Object::int)?,
            generator,
            field: object.optional("field", |field| stated_field(&field.ints()?))?,
            seed: object.optional("seed", |seed| {
                seed.int()?.to_string().parse().map_err(|_| seed.error("must be between 0 and 2^64 - 1"))
            })?,
            orders: object.optional("orders", Object::ints)?.unwrap_or_default(),
            checks: Vec::new(),
            left_out: stored_left_out(object)?,
        };
        ensure!(object.get("order")?.int()? == curve.order(), Check, "`order` does not agree with `frobenius`");
        let embedding = curve.embedding_degree();
        for (name, value) in [
            ("cofactor", Some(curve.cofactor())),
            ("twist_order", Some(curve.twist_order())),
            ("embedding_degree", embedding.map(Int::from)),
        ] {
            ensure!(
                object.optional(name, Object::int)?.is_none_or(|claim| Some(claim) == value),
                Check,
                "`{name}` does not agree with the other values"
            );
        }
        let above = object.optional("embedding_degree_above", Object::int)?;
        let known = embedding.map_or(EMBEDDING_BOUND, |k| k - 1);
        ensure!(
            above.is_none_or(|bound| bound <= Int::from(known)),
            Check,
            "`embedding_degree_above` does not agree with the other values"
        );
        Ok(curve)
    }
}
