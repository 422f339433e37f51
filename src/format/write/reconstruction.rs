//! A reconstructed curve as a report.

use super::report::{Record, Report};
use super::results::{elements, over_base_field};
use super::value::Value;
use crate::results::number_field::NumberFieldCurve;
use crate::results::reconstruction::{Reconstruction, Twist};
use crate::sys::int::Int;

impl Reconstruction {
    /// The values by name, to be written in any format.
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

    fn record_over_rationals(&self, model: &NumberFieldCurve) -> Record {
        let place = |p: &Int| if p.is_zero() { Value::from("infinity") } else { p.into() };
        let mut record = model.record();
        record.push(("obstruction", Value::list(self.obstruction.iter().map(place))));
        record
    }

    fn record_over_finite_field(&self) -> Record {
        let mut record = vec![("f", over_base_field(&self.f)), ("h", over_base_field(&self.h))];
        if let Some(normal_form) = &self.normal_form {
            record.push(("igusa", elements(&self.igusa)));
            record.extend(normal_form.record());
        }
        record.extend([
            ("twists", Value::list(self.other_twists.iter().map(|twist| self.entry_of(twist)))),
            ("automorphisms", self.automorphisms.into()),
            ("twist_automorphisms", Value::list(self.other_twists.iter().map(|twist| twist.automorphisms))),
        ]);
        record
    }

    /// f alone if h is that of the curve, and otherwise the pair [f, h], as PARI takes it.
    fn entry_of(&self, twist: &Twist) -> Value {
        let f = over_base_field(&twist.f);
        if twist.h == self.h { f } else { Value::list([f, over_base_field(&twist.h)]) }
    }
}
