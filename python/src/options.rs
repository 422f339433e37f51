//! The arguments of a call, from Python to Rust. They come by name, so that an error can name the one at fault.

use g2cm::{Element, Int, Invariants, Method, Rational};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use pyo3::{PyClass, intern};

use crate::errors::{InputError, exception};

pub const METHODS: [(&str, Method); 4] =
    [("auto", Method::Auto), ("2adic", Method::TwoAdic), ("lll", Method::Lattice), ("analytic", Method::Analytic)];

pub const INVARIANTS: [(&str, Invariants); 3] =
    [("streng", Invariants::Streng), ("igusa", Invariants::Igusa), ("theta", Invariants::Theta)];

/// Anything with `__index__`, by its bytes; or text such as `2^127-1`.
pub fn integer(value: &Bound<'_, PyAny>) -> PyResult<Int> {
    let py = value.py();
    if let Ok(text) = value.cast::<PyString>() {
        return text.to_str()?.parse().map_err(exception);
    }
    if let Ok(small) = value.extract::<i64>() {
        return Ok(small.into());
    }
    let number = py.import(intern!(py, "operator"))?.call_method1(intern!(py, "index"), (value,))?;
    let length = number.call_method0(intern!(py, "bit_length"))?.extract::<usize>()? / 8 + 1;
    let bytes = number.call_method(intern!(py, "to_bytes"), (length, "little"), Some(&signed(py)?))?;
    Ok(Int::from_signed_bytes_le(bytes.cast::<PyBytes>()?.as_bytes()))
}

/// The keyword argument for two's complement.
pub fn signed(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    let keywords = PyDict::new(py);
    keywords.set_item(intern!(py, "signed"), true)?;
    Ok(keywords)
}

pub fn each<'py, T>(
    items: &Bound<'py, PyAny>,
    convert: impl Fn(&Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    if items.is_instance_of::<PyString>() {
        return Err(PyTypeError::new_err("expected a sequence, not text"));
    }
    items.try_iter()?.map(|item| convert(&item?)).collect()
}

fn rational(fraction: &Bound<'_, PyAny>) -> PyResult<Rational> {
    let numerator = integer(&fraction.getattr("numerator")?)?;
    Rational::from_fraction(numerator, integer(&fraction.getattr("denominator")?)?).map_err(exception)
}

/// An option that is absent or `None` is not given.
pub struct Options<'py>(pub Bound<'py, PyDict>);

impl<'py> Options<'py> {
    pub fn read<T>(&self, name: &str, convert: impl FnOnce(&Bound<'py, PyAny>) -> PyResult<T>) -> PyResult<Option<T>> {
        let py = self.0.py();
        let named = |error: PyErr| {
            if error.is_instance_of::<PyTypeError>(py) || error.is_instance_of::<InputError>(py) {
                PyErr::from_type(error.get_type(py), format!("{name}: {}", error.value(py)))
            } else {
                error
            }
        };
        self.0.get_item(name)?.filter(|value| !value.is_none()).map(|value| convert(&value).map_err(named)).transpose()
    }

    pub fn flag(&self, name: &str) -> PyResult<bool> {
        Ok(self.read(name, |value| value.is_truthy())?.unwrap_or(false))
    }

    pub fn text(&self, name: &str) -> PyResult<Option<String>> {
        self.read(name, |value| value.extract())
    }

    pub fn path(&self, name: &str) -> PyResult<Option<std::path::PathBuf>> {
        // Another thread may change the working directory while the job runs.
        self.read(name, |value| {
            let expanded = value.py().import("os.path")?.call_method1("expanduser", (value,))?;
            Ok(std::path::absolute(expanded.extract::<std::path::PathBuf>()?)?)
        })
    }

    /// A number of bytes, as an integer or as a size such as `2G`.
    pub fn bytes(&self, name: &str) -> PyResult<Option<usize>> {
        let as_size = |value: &Bound<'py, PyAny>| g2cm::read_size(&value.extract::<String>()?).map_err(exception);
        let is_text = self.read(name, |value| Ok(value.is_instance_of::<PyString>()))? == Some(true);
        self.count(name).or_else(|error| if is_text { self.read(name, as_size) } else { Err(error) })
    }

    pub fn integer(&self, name: &str) -> PyResult<Option<Int>> {
        self.read(name, integer)
    }

    pub fn integers(&self, name: &str) -> PyResult<Option<Vec<Int>>> {
        self.read(name, |items| each(items, integer))
    }

    pub fn count<T: for<'a> TryFrom<&'a Int>>(&self, name: &str) -> PyResult<Option<T>> {
        self.read(name, |value| {
            T::try_from(&integer(value)?).map_err(|_| InputError::new_err("the number is negative or too large"))
        })
    }

    /// Each element is a sequence of fractions.
    pub fn elements(&self, name: &str) -> PyResult<Vec<Element>> {
        let element = |coefficients: &Bound<'py, PyAny>| each(coefficients, rational).map(Element::new);
        Ok(self.read(name, |items| each(items, element))?.unwrap_or_default())
    }

    pub fn choice<T: Copy>(&self, name: &str, choices: &[(&str, T)]) -> PyResult<Option<T>> {
        self.read(name, |value| {
            let given: String = value.extract()?;
            let found = choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&given));
            found.map(|(_, choice)| *choice).ok_or_else(|| {
                let words: Vec<String> = choices.iter().map(|(word, _)| format!("'{word}'")).collect();
                InputError::new_err(format!("expected one of {}, but found '{given}'", words.join(", ")))
            })
        })
    }

    pub fn native<T: PyClass + Clone>(&self, name: &str) -> PyResult<Option<T>> {
        self.read(name, |value| Ok(value.cast::<T>()?.borrow().clone()))
    }
}

pub fn required<T>(option: Option<T>, name: &str) -> PyResult<T> {
    option.ok_or_else(|| PyTypeError::new_err(format!("{name} must be given")))
}

/// Passes options to a builder.
pub trait Builder: Sized {
    fn with<T>(self, option: Option<T>, set: impl FnOnce(Self, T) -> Self) -> Self {
        if let Some(value) = option { set(self, value) } else { self }
    }

    fn when(self, flag: bool, set: impl FnOnce(Self) -> Self) -> Self {
        if flag { set(self) } else { self }
    }
}

impl<T> Builder for T {}
