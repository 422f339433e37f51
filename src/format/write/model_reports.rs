//! The reports of equations that are computed from invariants: CM curves over Q or a quadratic field, and reconstructed
//! curves.

use super::report::{Layout, Record, Report, Table, left_out_entry};
use super::script::Generator;
use super::value::Value;
use crate::results::number_field::{CmCurves, NumberFieldCurve};
use crate::results::reconstruction::{Reconstruction, Twist};
use crate::sys::int::Int;

impl NumberFieldCurve {
    /// Returns the equation, its field and its discriminant by name, with elements written in w.
    fn record(&self) -> Record {
        vec![
            ("f", Value::polynomial(&self.f, "w")),
            ("h", Value::polynomial(&self.h, "w")),
            ("w_squared", self.w_squared.as_ref().into()),
            ("discriminant", Value::element(&self.discriminant, "w")),
            ("minimal", self.minimal.into()),
        ]
    }

    /// Returns the generator w of the quadratic field, which a script must define, or `None` for a curve over Q.
    fn generator(&self) -> Option<Generator> {
        Some(Generator::over_q("w", vec![-self.w_squared.clone()?, Int::ZERO, Int::ONE]))
    }
}

impl CmCurves {
    /// Returns the curves as a table, ready to be written in any format. In JSON it is a list.
    pub fn report(&self) -> Report {
        let record = |curve: &NumberFieldCurve| {
            let mut record: Record = vec![("field", (&self.field).into())];
            record.extend(curve.record());
            record.extend(left_out_entry(&[&curve.left_out[..], &self.left_out].concat()));
            record
        };
        let columns = vec!["field", "f", "h", "w_squared", "discriminant", "minimal"];
        Report {
            records: self.curves.iter().map(record).collect(),
            table: Some(Table { name: "curves", columns, layout: Layout::Paragraphs }),
            generators: self.curves.iter().find_map(NumberFieldCurve::generator).into_iter().collect(),
        }
    }
}

impl Reconstruction {
    /// Returns the values of the curve and its twists by name, ready to be written in any format.
    pub fn report(&self) -> Report {
        let (mut record, generators) = match &self.model {
            Some(model) => (self.record_over_rationals(model), model.generator().into_iter().collect()),
            None => (self.record_over_finite_field(), self.base_field.generators()),
        };
        record.push(("geometric_automorphisms", self.geometric_automorphisms.into()));
        record.extend(self.read_as.as_deref().map(|sentence| ("read_as", sentence.into())));
        record.extend(self.base_field.record());
        Report::new(record, generators).leaving_out(&self.left_out)
    }

    /// Returns the first entries for invariants in Q: the equation `model`, and the places that obstruct a model over
    /// Q.
    fn record_over_rationals(&self, model: &NumberFieldCurve) -> Record {
        let place = |p: &Int| if p.is_zero() { Value::from("infinity") } else { p.into() };
        let mut record = model.record();
        record.push(("obstruction", Value::list(self.obstruction.iter().map(place))));
        record
    }

    /// Returns the first entries for invariants in a finite field: the equation, any normal form, and the twists.
    fn record_over_finite_field(&self) -> Record {
        let mut record = vec![("f", Value::polynomial(&self.f, "t")), ("h", Value::polynomial(&self.h, "t"))];
        if let Some(normal_form) = &self.normal_form {
            record.push(("igusa", Value::elements(&self.igusa)));
            record.extend(normal_form.record());
        }
        record.extend([
            ("twists", Value::list(self.other_twists.iter().map(|twist| self.entry_of(twist)))),
            ("automorphisms", self.automorphisms.into()),
            ("twist_automorphisms", Value::list(self.other_twists.iter().map(|twist| twist.automorphisms))),
        ]);
        record
    }

    /// Returns the value that lists the twist y² + h·y = f: the polynomial f alone if the twist has the same h as the
    /// curve, and otherwise the pair `[f, h]`, as PARI takes it.
    fn entry_of(&self, twist: &Twist) -> Value {
        let f = Value::polynomial(&twist.f, "t");
        if twist.h == self.h { f } else { Value::list([f, Value::polynomial(&twist.h, "t")]) }
    }
}
