//! Converts results from Rust to Python: numbers by their bytes, lists as tuples, choices as words, and structs as
//! classes of `g2cm`.

use g2cm::front_end::{galois_name, points_name};
use g2cm::{
    Certainty, Check, Claim, Components, Element, GaloisType, Int, Invariants, ModulusChoice, ProofStatus, Rational,
    Reduction, Verification,
};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyInt, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::options::signed;

pub type Object<'py> = PyResult<Bound<'py, PyAny>>;

/// The interpreter that a value is converted for, and the form that elements of a field take.
#[derive(Clone, Copy)]
pub struct Target<'py> {
    pub py: Python<'py>,
    /// Whether the field has a generator. An element is then the tuple of its coefficients, and otherwise a number.
    pub has_generator: bool,
}

/// A value of the library that has a counterpart in Python.
pub trait ToPython {
    /// Returns the object of Python for this value, with its elements in the form that `target` says.
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py>;

    /// Returns the object of Python for this value, where no enclosing result says that its field has a generator.
    fn to_python<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.convert(Target { py, has_generator: false })
    }
}

/// Builds an instance of the class of `g2cm` with the given name. Each attribute is `name = value`, or a bare name for
/// the field of that name in the source.
macro_rules! record {
    ($target:expr, $class:literal, $source:expr; $($name:ident $(= $value:expr)?),+ $(,)?) => {{
        let target: $crate::values::Target = $target;
        let keywords = pyo3::types::PyDict::new(target.py);
        $(keywords.set_item(stringify!($name), record!(@value $source, $name $(, $value)?).convert(target)?)?;)+
        target.py.import("g2cm")?.getattr($class)?.call((), Some(&keywords))
    }};
    (@value $source:expr, $name:ident) => { $source.$name };
    (@value $source:expr, $name:ident, $value:expr) => { $value };
}
pub(crate) use record;

impl ToPython for Int {
    fn convert<'py>(&self, Target { py, .. }: Target<'py>) -> Object<'py> {
        if let Ok(small) = i64::try_from(self) {
            return small.into_bound_py_any(py);
        }
        let bytes = PyBytes::new(py, &self.to_signed_bytes_le());
        py.get_type::<PyInt>().call_method(intern!(py, "from_bytes"), (bytes, "little"), Some(&signed(py)?))
    }
}

impl ToPython for Rational {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        let numerator = self.numerator().convert(target)?;
        if *self.denominator() == 1 {
            return Ok(numerator);
        }
        target.py.import("fractions")?.call_method1("Fraction", (numerator, self.denominator().convert(target)?))
    }
}

impl ToPython for Element {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        match self.to_rational() {
            Some(number) if !target.has_generator => number.convert(target),
            _ => self.coefficients().convert(target),
        }
    }
}

impl<T: ToPython> ToPython for [T] {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        let items = self.iter().map(|item| target.py.check_signals().and_then(|()| item.convert(target)));
        Ok(PyTuple::new(target.py, items.collect::<PyResult<Vec<_>>>()?)?.into_any())
    }
}

impl<T: ToPython> ToPython for Option<T> {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        self.as_ref().map_or_else(|| Ok(target.py.None().into_bound(target.py)), |value| value.convert(target))
    }
}

impl<T: ToPython, const N: usize> ToPython for [T; N] {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        self.as_slice().convert(target)
    }
}

impl<T: ToPython> ToPython for Vec<T> {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        self.as_slice().convert(target)
    }
}

impl<T: ToPython + ?Sized> ToPython for &T {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        (**self).convert(target)
    }
}

impl ToPython for Py<PyAny> {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        Ok(self.bind(target.py).clone())
    }
}

/// Implements [`ToPython`] for types whose values PyO3 can convert once `$prepare` has been applied to them.
macro_rules! through {
    ($prepare:expr => $($type:ty),+) => {$(
        impl ToPython for $type {
            fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
                $prepare(self).into_bound_py_any(target.py)
            }
        }
    )+};
}
through!(std::convert::identity => bool, i64, u64, usize, str, String);
through!(word => Certainty, Claim, Invariants, ModulusChoice, ProofStatus, Reduction);
through!(galois_name => GaloisType);
through!(points_name => Components);

/// Returns the name of a variant in snake case. Those names are part of the API, so the words stay the same too.
fn word(variant: &impl std::fmt::Debug) -> String {
    let mut word = String::new();
    for letter in format!("{variant:?}").chars() {
        if letter.is_uppercase() && !word.is_empty() {
            word.push('_');
        }
        word.push(letter.to_ascii_lowercase());
    }
    word
}

impl ToPython for Check {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "Check", self; claim, certainty, description)
    }
}

impl ToPython for Verification {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "Verification", self; summary, certainty, checks, left_out)
    }
}
