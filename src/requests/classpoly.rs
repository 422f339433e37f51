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
use crate::error::{Result, ensure, error};
use crate::run::runner::Resources;

/// The seconds for a test of a given curve. Its lift is compared with the result in any case.
const PATIENCE: f64 = 0.5;

/// The options for computing [`ClassPolynomials`].
#[derive(Clone, Debug)]
#[must_use]
pub struct ClassPolynomialsBuilder {
    field: Option<CmField>,
    curves: Vec<GivenCurve>,
    method: Method,
    invariants: Invariants,
    components: Components,
    single_root: bool,
    wants_proof: bool,
    resources: Resources,
}

impl ClassPolynomials {
    /// The class polynomials of a field.
    pub fn of_field(field: &CmField) -> ClassPolynomialsBuilder {
        ClassPolynomialsBuilder { field: Some(field.clone()), ..Self::of_curves(&[]) }
    }

    /// The class polynomials of the field of some ordinary curves in characteristic 2, which must have CM
    /// by its maximal order.
    pub fn of_curves(curves: &[GivenCurve]) -> ClassPolynomialsBuilder {
        ClassPolynomialsBuilder {
            field: None,
            curves: curves.to_vec(),
            method: Method::default(),
            invariants: Invariants::default(),
            components: Components::default(),
            single_root: false,
            wants_proof: false,
            resources: Resources::default(),
        }
    }
}

impl ClassPolynomialsBuilder {
    /// The engine. [`Method::Lattice`] needs a curve, and implies [`Components::One`].
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The invariants.
    pub fn invariants(self, invariants: Invariants) -> Self {
        Self { invariants, ..self }
    }

    /// Which points, and whether they are split into components.
    pub fn components(self, components: Components) -> Self {
        Self { components, ..self }
    }

    /// Has the lattice engine use one root and not its Frobenius conjugates, which is much slower.
    pub fn single_root(self) -> Self {
        Self { single_root: true, method: Method::Lattice, ..self }
    }

    /// Proves the polynomials once they are found, without GRH. [`ClassPolynomials`] says what the proof shows.
    /// Theta class invariants are then refused.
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

    /// The field, and one curve of each Frobenius orbit that was given.
    fn source(&self, context: &Context) -> Result<(CmField, Vec<Moduli>)> {
        let mut field = self.field.clone();
        let mut curves: Vec<Moduli> = Vec::new();
        for given in &self.curves {
            given.base.note_modulus(context)?;
            let curve = given.ordinary()?;
            let analysis = curve.analyse(PATIENCE, context)?;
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
        Ok((field.ok_or_else(|| error!(Input, "no field and no curve is given"))?, curves))
    }

    /// Computes the polynomials: over Q(w) for one CM type, or over Q for a cyclic field.
    pub fn compute(&self, context: &Context) -> Result<ClassPolynomials> {
        if self.wants_proof {
            self.invariants.require_provable()?;
        }
        let (field, curves) = self.source(context)?;
        let components = if self.method == Method::Lattice { Components::One } else { self.components };
        let mut job = Job { curves, single_root: self.single_root, ..Job::new(&field, components) };
        job.invariants.kind = self.invariants;
        if self.wants_proof {
            proving::demand_within(&field, job.invariants, components, 1, &self.resources)?;
        }

        let (mut result, method) = Plan::new(job, self.method, self.resources.clone())?.resume(take_over, context)?;
        if self.wants_proof {
            proving::prove(&mut result, &self.resources, take_over, context)?;
        } else if method == Method::Lattice {
            // It sees only one curve, so no count of points has confirmed it.
            result.verify(&[], context)?;
        }
        Ok(result)
    }
}
