//! Curves as reports, and from their JSON again.

use super::report::{Layout, Record, Report, Table, left_out_entry};
use super::script;
use super::value::Value;
use crate::cm_curves::{Curve, EMBEDDING_BOUND, Generator};
use crate::format::stored::header;
use crate::sys::int::Int;

impl Curve {
    fn polynomial(&self, numbers: &[Int]) -> Value {
        match self.base.modulus {
            None => Value::integers(numbers, Some(self.p())),
            Some(_) => Value::polynomial(&self.elements(numbers), "t"),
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
        record.extend((!self.checks.is_empty()).then(|| ("checks", Value::list(&self.checks))));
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
        let mut generators: Vec<_> = curves.iter().flat_map(Self::script_generators).collect();
        generators.dedup_by(|a, b| a.prime == b.prime && a.modulus == b.modulus);
        let table = Some(Table { name: "curves", columns, layout: Layout::Paragraphs });
        Report { records: curves.iter().map(Self::record).collect(), table, generators }
    }
}
