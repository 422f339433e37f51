//! A job for class polynomials: the field, the invariants, the points that are wanted, and the engines to choose from.

use std::sync::Arc;

use super::invariants::derived::DerivedFunctions;
use super::invariants::{ClassInvariants, Invariants};
use crate::cm::{CmField, CoefficientField};
use crate::curve::binary::Moduli;
use crate::error::Result;

/// The engine that computes class polynomials. All engines give the same result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The engine of the least estimated cost is chosen.
    #[default]
    Auto,
    /// This engine lifts all CM curves over F_(2^d) to the 2-adic numbers. The CM field must be ordinary at 2, with
    /// d ≤ 12.
    TwoAdic,
    /// This engine lifts one given curve, and uses lattice reduction. It gives only the component of that curve.
    Lattice,
    /// This engine evaluates complex theta constants, and goes from one CM point to the next by isogenies. It serves
    /// every field.
    Analytic,
}

impl Method {
    /// Returns the name that options and messages give to the engine.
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
    /// All CM points are wanted, in one triple of polynomials.
    #[default]
    Joined,
    /// All CM points are wanted, with one triple for each irreducible component.
    Each,
    /// One irreducible component is wanted. It is that of the given curve, or else one that only the field decides.
    One,
}

/// All that an engine needs to know of the class polynomials that are asked for.
#[derive(Clone)]
pub(crate) struct Job {
    pub(crate) field: CmField,
    pub(crate) invariants: ClassInvariants,
    /// Derived functions that are to be used for their genus of CM points. Any other genus gets its own.
    pub(crate) functions: Vec<Arc<DerivedFunctions>>,
    pub(crate) components: Components,
    /// The curves in characteristic 2 that the user gave. Each has CM by the maximal order, and is over its field of
    /// moduli.
    pub(crate) curves: Vec<Moduli>,
    /// Whether the lattice engine uses the lift of a curve alone, without its conjugates under Frobenius.
    pub(crate) single_root: bool,
    /// The CM type whose points are computed: 0 or 1, as the engine numbers them. The two give conjugate
    /// polynomials, and so the same result once the sign of w is fixed.
    pub(crate) cm_type: usize,
}

/// Returns what a work folder calls its job. Checkpoints depend on these words, so they never change.
pub(super) fn job_name(field: &CmField, invariants: Invariants) -> String {
    format!("class polynomials of {field} in {} invariants", invariants.name())
}

impl Job {
    /// Returns the job for these points of a field, in Streng's invariants.
    pub(crate) fn new(field: &CmField, components: Components) -> Self {
        Self {
            field: field.clone(),
            invariants: ClassInvariants::default(),
            functions: Vec::new(),
            components,
            curves: Vec::new(),
            single_root: false,
            cm_type: 0,
        }
    }

    /// Returns this job in invariants of another kind.
    pub(crate) fn in_invariants(self, kind: Invariants) -> Result<Self> {
        Ok(Self { invariants: ClassInvariants::new(kind, &self.field)?, ..self })
    }

    /// Returns the derived functions of a job for one genus of CM points, or `None` if its invariants are not derived.
    pub(crate) fn derived(&self) -> Option<&DerivedFunctions> {
        self.functions.first().map(Arc::as_ref)
    }

    /// Returns the number of CM points that are asked for.
    pub(crate) fn degree(&self) -> Result<usize> {
        if self.components == Components::One { self.field.component_degree() } else { self.field.degree() }
    }

    /// Returns the field over which an engine finds the polynomials.
    pub(super) fn coefficient_field(&self) -> CoefficientField {
        self.invariants.coefficient_field(&self.field)
    }

    /// Returns whether the job must tell components apart.
    pub(crate) fn needs_splitting(&self) -> Result<bool> {
        Ok(self.components != Components::Joined && self.field.component_degree()? < self.field.degree()?)
    }

    /// Returns whether the job is for the component of the first CM point of type 0.
    pub(crate) fn is_for_first_component(&self) -> bool {
        self.components == Components::One && self.curves.is_empty()
    }
}
