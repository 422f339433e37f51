//! Files of class polynomials and of curves.

use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use g2cm::front_end::format_of;
use g2cm::{Curve, Format, Stored};
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::curve::NativeCurve;
use crate::errors::InputError;
use crate::job::Job;
use crate::options::{Options, required};
use crate::polynomials::NativePolynomials;
use crate::values::{Object, ToPython};

/// Returns the `g2cm.ClassPolynomials` or the `g2cm.Curve` for a stored result.
fn result(py: Python<'_>, stored: Stored) -> Object<'_> {
    match stored {
        Stored::ClassPolynomials(polynomials) => {
            py.import("g2cm")?.call_method1("ClassPolynomials", (NativePolynomials(Arc::new(polynomials)),))
        }
        Stored::Curve(curve) => curve.to_python(py),
        _ => Err(InputError::new_err("this kind of result cannot be loaded")),
    }
}

#[pyfunction]
pub fn open<'py>(py: Python<'py>, job: &Job, path: PathBuf) -> PyResult<Vec<Bound<'py, PyAny>>> {
    job.run(py, move |_| Stored::open(path))?.into_iter().map(|stored| result(py, stored)).collect()
}

#[pyfunction]
pub fn read<'py>(py: Python<'py>, job: &Job, data: &[u8]) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let data = data.to_vec();
    job.run(py, move |_| Stored::read(data.as_slice()))?.into_iter().map(|stored| result(py, stored)).collect()
}

/// Returns the format to write, and the path to write to. Without the option `format`, the extension of the option
/// `name` decides, which is the path that the file will have in the end.
fn destination(options: Bound<'_, PyDict>) -> PyResult<(Format, PathBuf)> {
    let options = Options(options);
    let implied = options.path("name")?.as_deref().and_then(format_of);
    Ok((options.choice("format")?.or(implied).unwrap_or_default(), required(options.path("path")?, "path")?))
}

/// Opens a file that must exist. Python makes the file, and removes it after Ctrl-C; a job that starts late must not
/// make it again.
fn existing(path: &Path) -> std::io::Result<File> {
    File::options().append(true).open(path)
}

#[pyfunction]
pub fn save_polynomials(job: &Job, polynomials: &NativePolynomials, options: Bound<'_, PyDict>) -> PyResult<()> {
    let py = options.py();
    let (format, path) = destination(options)?;
    let polynomials = polynomials.0.clone();
    job.run(py, move |_| polynomials.write(format, existing(&path)?))
}

/// Writes the curves as a table if `as_table` is set. Otherwise there must be one curve, which is written as a single
/// result.
#[pyfunction]
pub fn save_curves(
    job: &Job,
    curves: Vec<PyRef<'_, NativeCurve>>,
    as_table: bool,
    options: Bound<'_, PyDict>,
) -> PyResult<()> {
    let py = options.py();
    let (format, path) = destination(options)?;
    let curves: Vec<Curve> = curves.iter().map(|curve| curve.0.clone()).collect();
    job.run(py, move |_| {
        let report = if as_table { Curve::report_all(&curves) } else { curves[0].report() };
        report.write(format, existing(&path)?)
    })
}
