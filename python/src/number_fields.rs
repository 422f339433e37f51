//! Curves over Q and over quadratic fields.

use g2cm::front_end::FieldOfCurves;
use g2cm::{CmCurves, NumberFieldCurve};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::field::NativeField;
use crate::job::Job;
use crate::options::{Options, required};
use crate::values::{Object, Target, ToPython, record};

#[pyfunction]
pub fn cm_curves<'py>(py: Python<'py>, job: &Job, field: &NativeField, options: Bound<'py, PyDict>) -> Object<'py> {
    let field = field.0.clone();
    let over: FieldOfCurves = required(Options(options).choice("over")?, "over")?;
    job.run(py, move |context| over.curves(&field, context))?.to_python(py)
}

impl ToPython for CmCurves {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "CMCurves", self; field, curves, left_out)
    }
}

impl ToPython for NumberFieldCurve {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(Target { has_generator: self.w_squared.is_some(), ..target }, "NumberFieldCurve", self;
            w_squared, f, h, discriminant, minimal, left_out,
        )
    }
}
