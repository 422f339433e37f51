//! Class polynomials. They stay in Rust, and their coefficients are converted only when Python asks for them.

use std::sync::Arc;

use g2cm::{ClassPolynomials, ClassPolynomialsBuilder, Component, Components, Format, Polynomial, ProofBuilder};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict};

use crate::field::NativeField;
use crate::given::Equation;
use crate::job::Job;
use crate::options::{Builder, INVARIANTS, METHODS, Options, each};
use crate::values::{Object, Target, ToPython, record};

#[pyclass(frozen, eq, name = "Polynomials", module = "g2cm._native")]
#[derive(Clone, PartialEq)]
pub struct NativePolynomials(pub Arc<ClassPolynomials>);

#[pyfunction]
pub fn class_polynomials<'py>(py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> PyResult<NativePolynomials> {
    let options = Options(options);
    let field = options.native::<NativeField>("field")?;
    let equation = |curve: &Bound<'py, PyAny>| Equation::read(&Options(curve.cast::<PyDict>()?.clone()));
    let equations = options.read("curves", |curves| each(curves, equation))?.unwrap_or_default();
    let components = match (options.flag("one_component")?, options.flag("factor")?) {
        (true, _) => Components::One,
        (false, true) => Components::Each,
        (false, false) => Components::Joined,
    };
    let method = options.choice("method", &METHODS)?;
    let invariants = options.choice("invariants", &INVARIANTS)?;
    let single_root = options.flag("single_root")?;
    let prove = options.flag("prove")?;
    let work_dir = options.path("work_dir")?;
    let memory = options.bytes("memory")?;
    job.run(py, move |context| {
        let curves = equations.iter().map(Equation::curve).collect::<g2cm::Result<Vec<_>>>()?;
        let request = field
            .map_or_else(|| ClassPolynomials::of_curves(&curves), |field| ClassPolynomials::of_field(&field.0))
            .components(components)
            .with(method, ClassPolynomialsBuilder::method)
            .with(invariants, ClassPolynomialsBuilder::invariants)
            .with(work_dir, ClassPolynomialsBuilder::work_dir)
            .with(memory, ClassPolynomialsBuilder::memory)
            .when(single_root, ClassPolynomialsBuilder::single_root)
            .when(prove, ClassPolynomialsBuilder::prove);
        Ok(NativePolynomials(Arc::new(request.compute(context)?)))
    })
}

impl NativePolynomials {
    /// The result of an exact operation, which needs the coefficients in memory.
    fn changed(&self, py: Python<'_>, job: &Job, change: fn(ClassPolynomials) -> ClassPolynomials) -> PyResult<Self> {
        let polynomials = self.0.clone();
        job.run(py, move |_| {
            let copy = Arc::unwrap_or_clone(polynomials);
            copy.load()?;
            Ok(Self(Arc::new(change(copy))))
        })
    }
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

    fn over_rationals(&self, py: Python<'_>, job: &Job) -> PyResult<Self> {
        self.changed(py, job, ClassPolynomials::over_rationals)
    }

    fn integral(&self, py: Python<'_>, job: &Job) -> PyResult<Self> {
        self.changed(py, job, ClassPolynomials::integral)
    }

    fn verify<'py>(&self, py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> Object<'py> {
        let polynomials = self.0.clone();
        let primes = Options(options).integers("primes")?.unwrap_or_default();
        job.run(py, move |context| polynomials.verification(&primes, context))?.to_python(py)
    }

    /// What was proved, and the same polynomials marked as proved.
    fn prove<'py>(&self, py: Python<'py>, job: &Job, options: Bound<'py, PyDict>) -> PyResult<(Py<PyAny>, Self)> {
        let options = Options(options);
        let polynomials = self.0.clone();
        let work_dir = options.path("work_dir")?;
        let memory = options.bytes("memory")?;
        let (verification, proved) = job.run(py, move |context| {
            let mut copy = Arc::unwrap_or_clone(polynomials);
            let request = copy.proof().with(work_dir, ProofBuilder::work_dir).with(memory, ProofBuilder::memory);
            Ok((request.prove(context)?, copy))
        })?;
        Ok((verification.to_python(py)?.unbind(), Self(Arc::new(proved))))
    }

    /// The binary format.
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
