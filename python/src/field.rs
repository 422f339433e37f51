//! CM fields.

use g2cm::{CmField, FieldData, PrimeData};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::job::Job;
use crate::options::{Options, each, integer};
use crate::values::{Object, Target, ToPython, record};

/// The field of the library that a `g2cm.CMField` keeps.
#[pyclass(frozen, name = "Field", module = "g2cm._native")]
#[derive(Clone)]
pub struct NativeField(pub CmField);

#[pymethods]
impl NativeField {
    #[staticmethod]
    fn from_text(py: Python<'_>, job: &Job, text: String) -> PyResult<Self> {
        job.run(py, move |_| text.parse().map(Self))
    }

    #[staticmethod]
    fn from_coefficients(job: &Job, coefficients: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = coefficients.py();
        let coefficients = each(coefficients, integer)?;
        job.run(py, move |_| CmField::from_coefficients(&coefficients).map(Self))
    }

    fn dab<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.0.dab().to_python(py)
    }

    fn is_cyclic(&self) -> bool {
        self.0.is_cyclic()
    }

    fn class_number<'py>(&self, py: Python<'py>, job: &Job) -> Object<'py> {
        let field = self.0.clone();
        job.run(py, move |_| field.class_number())?.to_python(py)
    }

    fn degree(&self, py: Python<'_>, job: &Job) -> PyResult<usize> {
        let field = self.0.clone();
        job.run(py, move |_| field.degree())
    }

    fn describe<'py>(&self, py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
        let field = self.0.clone();
        let prime = Options(options).integer("prime")?;
        job.run(py, move |_| field.describe(prime.as_ref()))?.to_python(py)
    }
}

impl ToPython for CmField {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        target.py.import("g2cm")?.call_method1("CMField", (NativeField(self.clone()),))
    }
}

impl ToPython for FieldData {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(Target { has_generator: true, ..target }, "FieldData", self;
            field, polynomial, discriminant, galois_type, reflex_field, w_squared, class_number, class_group,
            real_class_number, reflex_class_group, shimura_group, type_norm_subgroup, roots_of_unity, fundamental_unit,
            unit_norm, cm_types, cm_points, degree, components, component_degree, d, frobenius, index, least_cofactor,
            at_prime, certainty, left_out,
        )
    }
}

impl ToPython for PrimeData {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "PrimeData", self;
            p, q, ramification_indices, residue_degrees, reduction, orders, frobenius_polynomials,
        )
    }
}
