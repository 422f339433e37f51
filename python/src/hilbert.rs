//! Hilbert class polynomials.

use g2cm::front_end::{Builder, ModularFunction, with_elliptic_curve};
use g2cm::{EllipticCurve, Hilbert, HilbertPolynomial};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::errors::exception;
use crate::job::Job;
use crate::options::{Options, required};
use crate::values::{Object, Target, ToPython, record};

#[pyfunction]
pub fn hilbert<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let options = Options(options);
    let request = Hilbert::new(required(options.integer("discriminant")?, "discriminant")?)
        .with(options.choice("method")?, Hilbert::method)
        .when(options.choice("invariant")? == Some(ModularFunction::U), Hilbert::on_x0_8)
        .with(options.integer("order")?, Hilbert::curve_order);
    let request = with_elliptic_curve(request, options.count("bits")?, options.integer("prime")?).map_err(exception)?;
    job.run(py, move |context| request.polynomial(context))?.to_python(py)
}

impl ToPython for HilbertPolynomial {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "HilbertPolynomial", self;
            discriminant, class_number, invariant = if self.on_x0_8 { "u" } else { "j" }, coefficients, certainty,
            curve, left_out,
        )
    }
}

impl ToPython for EllipticCurve {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "EllipticCurve", self; p, f, j, order, subgroup_order, cofactor, twist_order, seed)
    }
}
