//! The census of isogeny classes.

use g2cm::front_end::{Builder, CensusBounds};
use g2cm::{Census, CensusRow, CensusTable};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::job::Job;
use crate::options::{Options, required};
use crate::values::{Object, Target, ToPython, record};

/// Returns the `g2cm.Census` that the options ask for.
#[pyfunction]
pub fn census<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
    let options = Options(options);
    let bounds = CensusBounds {
        min_degree: options.count("min_degree")?,
        max_degree: options.count("max_degree")?,
        index: options.count("index")?,
        max_index: options.count("max_index")?,
    };
    let request = Census::new(required(options.count("degree")?, "degree")?)
        .with(options.choice("sort")?, Census::sorted_by)
        .with(options.count("limit")?, Census::limit)
        .when(options.flag("prime_order")?, Census::prime_order)
        .when(options.flag("primitive")?, Census::primitive)
        .when(options.flag("reverse")?, Census::descending);
    job.run(py, move |context| bounds.apply(request)?.table(context))?.to_python(py)
}

impl ToPython for CensusTable {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "Census", self; rows, left_out)
    }
}

impl ToPython for CensusRow {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(Target { has_generator: true, ..target }, "CensusRow", self;
            a1, a2, field, galois_type, class_number, degree, index, prime_order, curves, modulus, f, h,
        )
    }
}
