//! What is asked for, and of which engine.

use super::invariants::{ClassInvariants, Invariants};
use crate::cm::{CmField, CoefficientField};
use crate::curve::binary::Moduli;
use crate::error::Result;

/// The engine that computes class polynomials. All give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The engine of the least estimated cost.
    #[default]
    Auto,
    /// Canonical lifts of all CM curves over F_(2^d). The field must be ordinary at 2, with d ≤ 12.
    TwoAdic,
    /// The lift of a given curve, and lattice reduction. It gives only that curve's component.
    Lattice,
    /// Complex theta constants, and a walk by isogenies between them. It serves every field.
    Analytic,
}

impl Method {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::TwoAdic => "2adic",
            Self::Lattice => "lll",
            Self::Analytic => "analytic",
        }
    }
}

/// Which points are wanted, and whether they are split into irreducible components.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Components {
    /// All points, in one triple of polynomials.
    #[default]
    Joined,
    /// All points, with one triple for each irreducible component.
    Each,
    /// One irreducible component: that of the given curve, or else one that only the field decides.
    One,
}

#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) field: CmField,
    pub(crate) invariants: ClassInvariants,
    pub(crate) components: Components,
    /// Curves with CM by the maximal order, each over its field of moduli.
    pub(crate) curves: Vec<Moduli>,
    /// For the lattice engine: leave the Frobenius conjugates unused.
    pub(crate) single_root: bool,
    /// The CM type whose points are computed: 0 or 1, as the engine numbers them. The two give conjugate
    /// polynomials, and so the same result once the sign of w is fixed.
    pub(crate) cm_type: usize,
}

/// What a work folder calls its job. Checkpoints depend on these words, so they never change.
pub(super) fn job_name(field: &CmField, invariants: Invariants) -> String {
    format!("class polynomials of {field} in {} invariants", invariants.name())
}

impl Job {
    pub(crate) fn new(field: &CmField, components: Components) -> Self {
        let invariants = ClassInvariants::default();
        Self { field: field.clone(), invariants, components, curves: Vec::new(), single_root: false, cm_type: 0 }
    }

    /// The number of points that are asked for.
    pub(crate) fn degree(&self) -> Result<usize> {
        if self.components == Components::One { self.field.component_degree() } else { self.field.degree() }
    }

    /// The field over which an engine finds the polynomials.
    pub(super) fn coefficient_field(&self) -> CoefficientField {
        self.invariants.coefficient_field(&self.field)
    }

    /// Whether the job must tell components apart.
    pub(crate) fn needs_splitting(&self) -> Result<bool> {
        Ok(self.components != Components::Joined && self.field.component_degree()? < self.field.degree()?)
    }

    /// Whether the job is for the component of the first CM point of type 0.
    pub(crate) fn is_for_first_component(&self) -> bool {
        self.components == Components::One && self.curves.is_empty()
    }
}
