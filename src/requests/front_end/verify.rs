//! The options for checking or proving a stored result, and which of them serve which result.

use std::path::PathBuf;

use super::options::Builder;
use crate::checks::Verification;
use crate::classpoly::result::ClassPolynomials;
use crate::cm_curves::Curve;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::requests::proof::ProofBuilder;
use crate::sys::int::Int;

/// The options for checking or proving class polynomials or a curve.
#[derive(Clone)]
pub struct VerifyOptions {
    /// Further primes modulo which class polynomials are checked.
    pub primes: Vec<Int>,
    /// Whether the result must be proved, and not only checked.
    pub prove: bool,
    /// The folder for the checkpoints of a proof of class polynomials.
    pub work_dir: Option<PathBuf>,
    /// The memory budget of a proof of class polynomials, in bytes.
    pub memory: Option<usize>,
}

impl VerifyOptions {
    /// Refuses options that do not go together, whatever the result is.
    pub fn check(&self) -> Result<()> {
        let has_resources = self.work_dir.is_some() || self.memory.is_some();
        ensure!(
            self.primes.is_empty() || !(self.prove || has_resources),
            Input,
            "primes belong to a check, and cannot be used with a proof or its options"
        );
        ensure!(self.prove || !has_resources, Input, "a work folder and a memory budget need a proof");
        Ok(())
    }

    /// Refuses options that do not serve a curve.
    pub fn check_for_curve(&self) -> Result<()> {
        self.check()?;
        ensure!(self.primes.is_empty(), Input, "primes belong to class polynomials, and not to a curve");
        ensure!(self.work_dir.is_none(), Input, "a work folder belongs to class polynomials, and not to a curve");
        ensure!(self.memory.is_none(), Input, "a memory budget belongs to class polynomials, and not to a curve");
        Ok(())
    }

    /// Checks or proves class polynomials, and returns what was shown. A proof marks them as proved.
    pub fn verify_polynomials(&self, polynomials: &mut ClassPolynomials, context: &Context) -> Result<Verification> {
        self.check()?;
        if !self.prove {
            return polynomials.verification(&self.primes, context);
        }
        let request = polynomials.proof().with(self.work_dir.as_ref(), ProofBuilder::work_dir);
        request.with(self.memory, ProofBuilder::memory).prove(context)
    }

    /// Checks or proves a curve, and returns what was shown.
    pub fn verify_curve(&self, curve: &Curve, context: &Context) -> Result<Verification> {
        self.check_for_curve()?;
        if self.prove { curve.prove(context) } else { curve.verification(context) }
    }
}
