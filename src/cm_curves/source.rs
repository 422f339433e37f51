//! The source of the CM points from which curves are built: class polynomials that are given, or computed on demand.

use std::borrow::Cow;

use crate::census::MAX_DEGREE;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::{Components, Job};
use crate::classpoly::reduction::{Points, PointsModulo};
use crate::classpoly::result::ClassPolynomials;
use crate::cm::CmField;
use crate::context::Context;
use crate::error::Result;
use crate::sys::int::Int;

/// The CM points of a field, as the roots of class polynomials.
pub(crate) trait Source {
    /// Returns the class polynomials whose roots are the points.
    fn polynomials(&self) -> &ClassPolynomials;

    /// Returns the points over F_p, with one list for each component and each embedding of its coefficients into Q_p.
    fn points<'a>(&'a self, p: &'a Int, _: &Context) -> Result<Vec<Box<dyn Points + 'a>>> {
        Ok(points_modulo(self.polynomials(), p))
    }
}

impl Source for Cow<'_, ClassPolynomials> {
    fn polynomials(&self) -> &ClassPolynomials {
        self
    }
}

/// Returns the roots of class polynomials over F_p, with one list for each component and each embedding of its
/// coefficients into Q_p.
pub(crate) fn points_modulo<'a>(polynomials: &'a ClassPolynomials, p: &'a Int) -> Vec<Box<dyn Points + 'a>> {
    let lists = polynomials.components.iter().flat_map(|component| PointsModulo::all(polynomials, component, p));
    lists.map(|points| Box::new(points) as Box<dyn Points>).collect()
}

/// A source that is known to be within reach, as the function that computes it.
pub(crate) type PlannedSource<'a> = Box<dyn FnOnce(&Context) -> Result<Box<dyn Source + 'a>> + 'a>;

/// What a construction needs from its source.
#[derive(Clone, Copy)]
pub(crate) struct Demand<'a> {
    pub(crate) field: &'a CmField,
    /// Whether the points of one irreducible component may be too few.
    pub(crate) needs_all_components: bool,
    /// The number of prime fields over which [`Source::points`] will be called. It is 0 if the roots are taken in an
    /// extension of Q_p, from the polynomials themselves.
    pub(crate) primes: usize,
    /// The size in bits of the characteristic.
    pub(crate) prime_bits: usize,
}

impl Demand<'_> {
    /// Returns the job for class polynomials in these invariants that meet the demand at the least cost.
    pub(crate) fn job(self, invariants: Invariants) -> Result<Job> {
        // Where the 2-adic engine serves, it finds all points sooner than one component. The choice decides the curve,
        // so it must not depend on the engine that runs.
        let is_whole_cheaper = invariants == Invariants::Theta
            && self.field.ordinary_types()?.first().is_some_and(|first| first.degree <= MAX_DEGREE as i64);
        let is_whole = self.needs_all_components || is_whole_cheaper;
        Job::new(self.field, if is_whole { Components::Joined } else { Components::One }).in_invariants(invariants)
    }
}

/// The caller's choice of where the CM points come from.
pub(crate) trait Planner {
    /// Returns a source that meets the demand, yet to be computed, or an error if none is within reach.
    fn plan(&self, demand: Demand) -> Result<PlannedSource<'_>>;

    /// Returns whether the caller has given class polynomials, or an option for them. Curves are then not looked for
    /// by trials where class polynomials can give them.
    fn names_polynomials(&self) -> bool;
}
