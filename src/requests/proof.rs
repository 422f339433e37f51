//! The request for a proof of a given or stored result.

use std::path::PathBuf;

use crate::checks::{Certainty, Check, Claim, Verification};
use crate::classpoly::job::Components;
use crate::classpoly::proving;
use crate::classpoly::result::ClassPolynomials;
use crate::cm_curves::Curve;
use crate::compatibility::work_folders::take_over;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::run::runner::Resources;

/// The options for proving [`ClassPolynomials`] that have been computed or read from a file.
#[derive(Debug)]
#[must_use]
pub struct ProofBuilder<'a> {
    polynomials: &'a mut ClassPolynomials,
    resources: Resources,
}

impl ClassPolynomials {
    /// Starts a request to prove these polynomials from scratch, whatever their [status](Self::proof_status).
    ///
    /// ```
    /// use g2cm::{Certainty, ClassPolynomials, Context, ProofStatus};
    ///
    /// let context = Context::new();
    /// let mut polynomials = ClassPolynomials::of_field(&"5,46,449".parse()?).compute(&context)?;
    /// let verification = polynomials.proof().memory(1 << 30).prove(&context)?;
    /// assert_eq!(verification.certainty, Certainty::Proved);
    /// assert_eq!(polynomials.proof_status(), ProofStatus::Proved);
    /// # Ok::<(), g2cm::Error>(())
    /// ```
    pub fn proof(&mut self) -> ProofBuilder<'_> {
        ProofBuilder { polynomials: self, resources: Resources::default() }
    }
}

impl ProofBuilder<'_> {
    /// Keeps checkpoints in a folder, and resumes from those that are there. It may be the folder of the job that
    /// computed the polynomials. The proof trusts its checkpoints, so the folder must be your own.
    pub fn work_dir(mut self, path: impl Into<PathBuf>) -> Self {
        self.resources.work_folder = Some(path.into());
        self
    }

    /// Limits the memory of the proof, in bytes. The limits of the machine and of the process hold in any case.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.resources.memory = Some(bytes);
        self
    }

    /// Shares the work among the processes of an MPI job. Each must make the same request, of the same polynomials,
    /// on the thread that started the cluster and while it lives.
    #[cfg(feature = "mpi")]
    pub fn cluster(mut self, cluster: &crate::sys::cluster::Cluster) -> Self {
        self.resources.ranks = cluster.ranks();
        self
    }

    /// Proves the polynomials, marks them as [proved](crate::ProofStatus::Proved), and says what was proved.
    ///
    /// A wrong coefficient is named in an error of the kind [`Check`](crate::ErrorKind::Check). After any error,
    /// the status is as it was.
    pub fn prove(self, context: &Context) -> Result<Verification> {
        let Self { polynomials, resources } = self;
        let status = proving::prove(polynomials, &resources, take_over, context)?;
        // Whatever the checks refuse is not called proved. They come last, since only the proof can name a wrong
        // coefficient.
        polynomials.verification(&[], context)?;
        polynomials.status = status;

        let mut left_out = Vec::new();
        if polynomials.points() == Components::One && polynomials.lacks_components()? {
            left_out.push("the other components of the field, and which of all is the first".into());
        }
        if polynomials.marks_a_curve() {
            left_out.push("which component holds the given curve".into());
        }
        Ok(Verification {
            summary: format!("class polynomials of {}: proved, without GRH", polynomials.field()),
            certainty: Certainty::Proved,
            checks: vec![Check::new(Claim::Polynomials, Certainty::Proved, polynomials.statement())],
            left_out,
            is_proof: true,
        })
    }
}

impl Curve {
    /// Runs the checks of [`Curve::verification`], and returns them if every one is a proof. If the order can only be
    /// checked, the error is of the kind [`OutOfReach`](crate::ErrorKind::OutOfReach).
    pub fn prove(&self, context: &Context) -> Result<Verification> {
        let verification = self.verification(context)?;
        ensure!(
            verification.certainty == Certainty::Proved,
            OutOfReach,
            "the curve passed every check, but its order is not proved: that needs a subgroup order above about 8*{}^(3/2)",
            if self.base.modulus.is_none() { 'p' } else { 'q' }
        );
        let summary = format!("curve over {}: proved", self.base.description());
        Ok(Verification { summary, is_proof: true, ..verification })
    }
}
