//! The arguments of a call, from Python to Rust. They come by name, so that an error can name the one at fault.

use g2cm::front_end::{Choice, VerifyOptions};
use g2cm::{Element, Int, Rational};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyString};
use pyo3::{PyClass, intern};

use crate::errors::{InputError, exception};

/// Returns the integer for any object with `__index__`, which is read by its bytes, or for a text such as `2^127-1`.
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

/// Returns the keyword argument `signed=True`, with which Python converts integers to and from two's complement.
pub fn signed(py: Python<'_>) -> PyResult<Bound<'_, PyDict>> {
    let keywords = PyDict::new(py);
    keywords.set_item(intern!(py, "signed"), true)?;
    Ok(keywords)
}

/// Converts each item of an iterable. A string is refused, though Python can iterate over it.
pub fn each<'py, T>(
    items: &Bound<'py, PyAny>,
    convert: impl Fn(&Bound<'py, PyAny>) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    if items.is_instance_of::<PyString>() {
        return Err(PyTypeError::new_err("expected a sequence, not text"));
    }
    items.try_iter()?.map(|item| convert(&item?)).collect()
}

/// Returns the rational number for an object with the attributes `numerator` and `denominator`.
fn rational(fraction: &Bound<'_, PyAny>) -> PyResult<Rational> {
    let numerator = integer(&fraction.getattr("numerator")?)?;
    Rational::from_fraction(numerator, integer(&fraction.getattr("denominator")?)?).map_err(exception)
}

/// The arguments of a call, by name. An option that is absent or `None` is not given, and is read as `None`.
pub struct Options<'py>(pub Bound<'py, PyDict>);

impl<'py> Options<'py> {
    /// Converts the option `name`, if it is given. A `TypeError` or an `InputError` gets the name before its message.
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

    /// Reads a path, expands `~` in it, and makes it absolute.
    pub fn path(&self, name: &str) -> PyResult<Option<std::path::PathBuf>> {
        // Another thread may change the working directory while the job runs.
        self.read(name, |value| {
            let expanded = value.py().import("os.path")?.call_method1("expanduser", (value,))?;
            Ok(std::path::absolute(expanded.extract::<std::path::PathBuf>()?)?)
        })
    }

    /// Reads a number of bytes, given as an integer or as a size such as `2G`.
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

    /// Reads an integer that must fit the machine type `T`.
    pub fn count<T: for<'a> TryFrom<&'a Int>>(&self, name: &str) -> PyResult<Option<T>> {
        self.read(name, |value| {
            T::try_from(&integer(value)?).map_err(|_| InputError::new_err("the number is negative or too large"))
        })
    }

    /// Reads a list of elements of a field, each given as the sequence of its rational coefficients. The list is empty
    /// if the option is not given.
    pub fn elements(&self, name: &str) -> PyResult<Vec<Element>> {
        let element = |coefficients: &Bound<'py, PyAny>| each(coefficients, rational).map(Element::new);
        Ok(self.read(name, |items| each(items, element))?.unwrap_or_default())
    }

    /// Reads a value by the name that the library gives it, with underscores in place of hyphens.
    pub fn choice<T: Choice>(&self, name: &str) -> PyResult<Option<T>> {
        self.read(name, |value| {
            let given: String = value.extract()?;
            T::named(&given.replace('_', "-")).ok_or_else(|| {
                let words: Vec<String> = T::names().iter().map(|entry| entry.name.replace('-', "_")).collect();
                InputError::new_err(format!("expected one of '{}', but found '{given}'", words.join("', '")))
            })
        })
    }

    /// Reads the options of `g2cm.verify`.
    pub fn for_verify(&self) -> PyResult<VerifyOptions> {
        Ok(VerifyOptions {
            primes: self.integers("primes")?.unwrap_or_default(),
            prove: self.flag("prove")?,
            work_dir: self.path("work_dir")?,
            memory: self.bytes("memory")?,
        })
    }

    /// Reads an object of a class of this module, and returns a copy of it.
    pub fn native<T: PyClass + Clone>(&self, name: &str) -> PyResult<Option<T>> {
        self.read(name, |value| Ok(value.cast::<T>()?.borrow().clone()))
    }
}

/// Returns the value of the option `name`, or a `TypeError` if it is not given.
pub fn required<T>(option: Option<T>, name: &str) -> PyResult<T> {
    option.ok_or_else(|| PyTypeError::new_err(format!("{name} must be given")))
}
