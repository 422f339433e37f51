//! The request for class polynomials.

use std::path::PathBuf;

use super::given::GivenCurve;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::{Components, Job, Method};
use crate::classpoly::pipeline::Plan;
use crate::classpoly::proving;
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::compatibility::work_folders::take_over;
use crate::context::Context;
use crate::curve::binary::Moduli;
use crate::error::{Result, bail, ensure, error};
use crate::run::runner::Resources;

/// The most seconds that one test of the endomorphism ring of a given curve may take. Longer tests can be skipped,
/// since the lift of the curve is compared with the class polynomials in any case.
const MAXIMALITY_TEST_SECONDS: f64 = 0.5;

/// The options for computing [`ClassPolynomials`].
#[derive(Clone, Debug)]
#[must_use]
pub struct ClassPolynomialsBuilder {
    field: Option<CmField>,
    curves: Vec<GivenCurve>,
    method: Method,
    invariants: Invariants,
    components: Components,
    /// Whether the lattice engine, if it runs, uses one root without its conjugates.
    pub(super) single_root: bool,
    /// Whether an option belongs to the lattice engine, so that no other engine may be named.
    needs_lattice: bool,
    wants_proof: bool,
    resources: Resources,
}

impl ClassPolynomials {
    /// Starts a request for the class polynomials of a CM field.
    pub fn of_field(field: &CmField) -> ClassPolynomialsBuilder {
        ClassPolynomialsBuilder { field: Some(field.clone()), ..Self::of_curves(&[]) }
    }

    /// Starts a request for the class polynomials of the CM field of some ordinary curves in characteristic 2. The
    /// curves must all have CM by the maximal order of one field.
    pub fn of_curves(curves: &[GivenCurve]) -> ClassPolynomialsBuilder {
        ClassPolynomialsBuilder {
            field: None,
            curves: curves.to_vec(),
            method: Method::default(),
            invariants: Invariants::default(),
            components: Components::default(),
            single_root: false,
            needs_lattice: false,
            wants_proof: false,
            resources: Resources::default(),
        }
    }
}

impl ClassPolynomialsBuilder {
    /// Chooses the engine. [`Method::Lattice`] needs a curve, and implies [`Components::One`].
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Chooses the invariants that the polynomials are written in.
    pub fn invariants(self, invariants: Invariants) -> Self {
        Self { invariants, ..self }
    }

    /// Chooses which CM points the polynomials hold, and whether they are split into irreducible components.
    pub fn components(self, components: Components) -> Self {
        Self { components, ..self }
    }

    /// Has the lattice engine use one root and not its Frobenius conjugates, which is much slower. This implies
    /// [`Method::Lattice`], and [`compute`](Self::compute) refuses the request if it names another engine.
    pub fn without_conjugates(self) -> Self {
        Self { single_root: true, needs_lattice: true, ..self }
    }

    /// Proves the polynomials once they are found, without GRH. [`ClassPolynomials`] says what the proof shows.
    pub fn prove(self) -> Self {
        Self { wants_proof: true, ..self }
    }

    /// Keeps checkpoints in a folder, and resumes from those that are there. A folder serves one job at a time.
    pub fn work_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.resources.work_folder = Some(path.into());
        self
    }

    /// Limits the memory of this job, in bytes. What does not fit goes to the work folder, or to temporary files.
    /// The limits of the machine and of the process hold in any case.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.resources.memory = Some(bytes);
        self
    }

    /// Shares the work among the processes of an MPI job. Each must make the same request, on the thread
    /// that started the cluster and while it lives; each gets the result.
    #[cfg(feature = "mpi")]
    pub fn cluster(mut self, cluster: &crate::sys::cluster::Cluster) -> Self {
        self.resources.ranks = cluster.ranks();
        self
    }

    /// Returns the engine that the options ask for. A single root implies the lattice engine, and excludes the others.
    fn requested_method(&self) -> Result<Method> {
        match self.method {
            method if !self.needs_lattice => Ok(method),
            Method::Auto | Method::Lattice => Ok(Method::Lattice),
            Method::TwoAdic | Method::Analytic => bail!(Input, "a single root belongs to the lll method"),
        }
    }

    /// Returns the CM field, and the moduli of one given curve from each Frobenius orbit. It fails if a curve is known
    /// not to have CM by the maximal order, or if two curves have different CM fields.
    fn field_and_curves(&self, context: &Context) -> Result<(CmField, Vec<Moduli>)> {
        let mut field = self.field.clone();
        let mut curves: Vec<Moduli> = Vec::new();
        for given in &self.curves {
            given.base.note_modulus(context)?;
            let curve = given.ordinary()?;
            let analysis = curve.analyse(MAXIMALITY_TEST_SECONDS, context)?;
            analysis.require_maximal()?;
            let first = field.get_or_insert(analysis.field.clone());
            ensure!(
                *first == analysis.field,
                Input,
                "the curves have different CM fields, {first} and {}",
                analysis.field
            );
            let moduli = curve.moduli.descended();
            if !curves.iter().any(|known| known.is_conjugate(&moduli)) {
                curves.push(moduli);
            }
        }
        Ok((field.ok_or_else(|| error!(Input, "no field is given, and the list of curves is empty"))?, curves))
    }

    /// Computes the polynomials: over Q(w) for one CM type, or over Q for a cyclic field.
    pub fn compute(&self, context: &Context) -> Result<ClassPolynomials> {
        let method = self.requested_method()?;
        let (field, curves) = self.field_and_curves(context)?;
        let components = if method == Method::Lattice { Components::One } else { self.components };
        let job = Job { curves, single_root: self.single_root, ..Job::new(&field, components) };
        let job = job.in_invariants(self.invariants)?;
        if self.wants_proof {
            proving::demand_within(&field, job.invariants, components, 1, &self.resources)?;
        }

        let (mut result, engine) = Plan::new(job, method, self.resources.clone())?.resume(take_over, context)?;
        if self.wants_proof {
            result.status = proving::prove(&result, &self.resources, take_over, context)?;
        } else if engine == Method::Lattice {
            // This engine sees only one curve, so no count of CM points has confirmed its result.
            result.verification(&[], context)?;
        }
        Ok(result)
    }
}
