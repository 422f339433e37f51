//! Curves over Q and over quadratic fields as reports.

use super::report::{Record, Report, Table, left_out_entry};
use super::results::element;
use super::script::Generator;
use super::value::Value;
use crate::results::element::Element;
use crate::results::number_field::{CmCurves, NumberFieldCurve};
use crate::sys::int::Int;

impl NumberFieldCurve {
    pub(crate) fn record(&self) -> Record {
        let polynomial = |f: &[Element]| Value::Polynomial(f.iter().map(|c| element(c, "w")).collect(), None);
        vec![
            ("f", polynomial(&self.f)),
            ("h", polynomial(&self.h)),
            ("w_squared", self.w_squared.as_ref().into()),
            ("discriminant", element(&self.discriminant, "w")),
            ("minimal", self.minimal.into()),
        ]
    }

    /// The w that a script must define, unless the curve is over Q.
    pub(crate) fn generator(&self) -> Option<Generator> {
        Some(Generator::over_q("w", vec![-self.w_squared.clone()?, Int::ZERO, Int::ONE]))
    }
}

impl CmCurves {
    /// The curves as a table, to be written in any format; in JSON, a list.
    pub fn report(&self) -> Report {
        let record = |curve: &NumberFieldCurve| {
            let mut record: Record = vec![("field", (&self.field).into())];
            record.extend(curve.record());
            record.extend(left_out_entry(&[&curve.left_out[..], &self.left_out].concat()));
            record
        };
        let columns = vec!["field", "f", "h", "w_squared", "discriminant", "minimal"];
        Report {
            has_several_extensions: false,
            records: self.curves.iter().map(record).collect(),
            table: Some(Table { name: "curves", columns, is_compact: false }),
            generators: self.curves.iter().find_map(NumberFieldCurve::generator).into_iter().collect(),
        }
    }
}
