//! Class polynomials. They stay in Rust, and their coefficients are converted only when Python asks for them.

use std::sync::Arc;

use g2cm::front_end::{Builder, components, present};
use g2cm::{ClassPolynomials, ClassPolynomialsBuilder, Component, Format, Polynomial};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::field::NativeField;
use crate::given::Equation;
use crate::job::Job;
use crate::options::{Options, each};
use crate::values::{Object, Target, ToPython, record};

/// The class polynomials of the library that a `g2cm.ClassPolynomials` keeps. Jobs share them without a copy.
#[pyclass(frozen, eq, name = "Polynomials", module = "g2cm._native")]
#[derive(Clone, PartialEq)]
pub struct NativePolynomials(pub Arc<ClassPolynomials>);

/// Computes the class polynomials of the option `field`, or of the option `curves` if there is no field.
#[pyfunction]
pub fn class_polynomials<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> PyResult<NativePolynomials> {
    let options = Options(options);
    let field = options.native::<NativeField>("field")?;
    let equation = |curve: &Bound<'py, PyAny>| Equation::read(&Options(curve.cast::<PyDict>()?.clone()));
    let equations = options.read("curves", |curves| each(curves, equation))?.unwrap_or_default();
    let components = components(options.flag("factor")?, options.flag("one_component")?);
    let method = options.choice("method")?;
    let invariants = options.choice("invariants")?;
    let single_root = options.flag("single_root")?;
    let prove = options.flag("prove")?;
    let work_dir = options.path("work_dir")?;
    let memory = options.bytes("memory")?;
    let (over, integral) = (options.choice("over")?, options.flag("integral")?);
    job.run(py, move |context| {
        let curves = equations.iter().map(Equation::curve).collect::<g2cm::Result<Vec<_>>>()?;
        let request = field
            .map_or_else(|| ClassPolynomials::of_curves(&curves), |field| ClassPolynomials::of_field(&field.0))
            .components(components)
            .with(method, ClassPolynomialsBuilder::method)
            .with(invariants, ClassPolynomialsBuilder::invariants)
            .with(work_dir, ClassPolynomialsBuilder::work_dir)
            .with(memory, ClassPolynomialsBuilder::memory)
            .when(single_root, ClassPolynomialsBuilder::without_conjugates)
            .when(prove, ClassPolynomialsBuilder::prove);
        Ok(NativePolynomials(Arc::new(present(request.compute(context)?, over, integral)?)))
    })
}

#[pymethods]
impl NativePolynomials {
    fn field<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.0.field().to_python(py)
    }

    fn invariants<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.0.invariants().to_python(py)
    }

    fn degree(&self) -> usize {
        self.0.degree()
    }

    fn separator(&self) -> i64 {
        self.0.separator()
    }

    fn w_squared<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.0.w_squared().to_python(py)
    }

    fn z_squared<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.0.z_squared().to_python(py)
    }

    fn points<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.0.points().to_python(py)
    }

    fn is_integral(&self) -> bool {
        self.0.is_integral()
    }

    fn proof_status<'py>(&self, py: Python<'py>) -> Object<'py> {
        self.0.proof_status().to_python(py)
    }

    fn components<'py>(&self, py: Python<'py>, job: &Job) -> Object<'py> {
        let polynomials = self.0.clone();
        job.run(py, move |_| {
            polynomials.load()?;
            // This completes theta class invariants, of which only half are held.
            polynomials.components().iter().for_each(|component| _ = component.h1());
            Ok(())
        })?;
        self.0.components().to_python(py)
    }

    /// Returns a copy of the polynomials in the form that the options `over` and `integral` ask for.
    fn present(&self, py: Python<'_>, job: &Job, options: Bound<'_, PyDict>) -> PyResult<Self> {
        let options = Options(options);
        let (over, integral) = (options.choice("over")?, options.flag("integral")?);
        let polynomials = self.0.clone();
        job.run(py, move |_| Ok(Self(Arc::new(present(Arc::unwrap_or_clone(polynomials), over, integral)?))))
    }

    /// Returns what was checked or proved, and the polynomials. After a proof they are a copy that is marked as proved.
    fn verify<'py>(&self, py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> PyResult<(Py<PyAny>, Self)> {
        let options = Options(options).for_verify()?;
        let mut polynomials = self.0.clone();
        let (verification, polynomials) = job.run(py, move |context| {
            // Only a proof changes the polynomials, and so only a proof pays for a copy.
            let verification = if options.prove {
                options.verify_polynomials(Arc::make_mut(&mut polynomials), context)?
            } else {
                options.check()?;
                polynomials.verification(&options.primes, context)?
            };
            Ok((verification, polynomials))
        })?;
        Ok((verification.to_python(py)?.unbind(), Self(polynomials)))
    }

    /// Returns the polynomials in the binary format.
    fn to_bytes<'py>(&self, py: Python<'py>, job: &Job) -> PyResult<Bound<'py, PyBytes>> {
        let polynomials = self.0.clone();
        let bytes = job.run(py, move |_| {
            let mut bytes = Vec::new();
            polynomials.write(Format::Binary, &mut bytes).map(|()| bytes)
        })?;
        Ok(PyBytes::new(py, &bytes))
    }
}

impl ToPython for Component {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        record!(target, "Component", self;
            h1 = self.h1(), h2_hat = self.h2_hat(), h3_hat = self.h3_hat(), contains_curve = self.contains_curve(),
            further_hats = &self.polynomials()[3..], formulas = self.formulas(),
        )
    }
}

impl ToPython for Polynomial {
    fn convert<'py>(&self, target: Target<'py>) -> Object<'py> {
        let [s, t] = self.imaginary_numerators();
        record!(target, "Polynomial", self;
            denominator = self.denominator(), u = self.rational_numerators(), v = self.irrational_numerators(),
            s = s, t = t,
        )
    }
}
