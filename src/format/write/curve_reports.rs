//! The reports of constructed curves. Their JSON is the stored form of a curve, which `stored::curve` reads again.

use super::report::{Layout, Record, Report, Table, left_out_entry};
use super::script;
use super::value::Value;
use crate::cm_curves::{Curve, Generator};
use crate::curve::orders::limits::EMBEDDING_BOUND;
use crate::format::stored::header;
use crate::sys::int::Int;

impl Curve {
    /// Returns the polynomial in x over the base field whose coefficients the curve holds as these integers.
    fn polynomial(&self, numbers: &[Int]) -> Value {
        match self.base.modulus {
            None => Value::integers(numbers, Some(self.p())),
            Some(_) => Value::polynomial(&self.elements(numbers), "t"),
        }
    }

    /// Returns the generator t that a script must define for a curve over an extension field, and none over F_p.
    fn script_generators(&self) -> Vec<script::Generator> {
        if self.base.modulus.is_some() { self.base_field().generators() } else { Vec::new() }
    }

    /// Returns the values of the curve by name. Over F_p with p ≥ 7 they are those of the first version of the format,
    /// which has neither q nor h.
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
        record.extend((!self.checks.is_empty()).then(|| ("checks", Value::list(&self.checks))));
        record.extend(left_out_entry(&self.left_out));
        record
    }

    /// Returns the values of the curve by name, ready to be written in any format.
    pub fn report(&self) -> Report {
        Report::new(self.record(), self.script_generators())
    }

    /// Returns several curves as a table, which in JSON is a list. It can be written as a script only if all curves
    /// that are over an extension field are over the same one.
    pub fn report_all(curves: &[Curve]) -> Report {
        let mut columns =
            vec!["field", "p", "f", "order", "subgroup_order", "cofactor", "twist_order", "frobenius", "generator"];
        if curves.iter().flat_map(|curve| &curve.generator).any(|generator| generator.weight != 0) {
            columns.push("generator_weight");
        }
        if !curves.iter().all(|curve| curve.base.is_plain()) {
            columns.extend(["h", "q", "modulus"]);
        }
        let mut generators: Vec<_> = curves.iter().flat_map(Self::script_generators).collect();
        generators.dedup_by(|a, b| a.prime == b.prime && a.modulus == b.modulus);
        let table = Some(Table { name: "curves", columns, layout: Layout::Paragraphs });
        Report { records: curves.iter().map(Self::record).collect(), table, generators }
    }
}
