//! Curves of genus 2: models, invariants, Jacobians, point counts, and curves from their invariants.

pub(crate) mod binary;
pub(crate) mod conic_and_cubic;
pub(crate) mod coordinates;
pub(crate) mod elliptic;
pub(crate) mod endomorphisms;
pub(crate) mod group;
pub(crate) mod invariants;
pub(crate) mod jacobian;
pub(crate) mod mestre;
pub(crate) mod minimal_models;
mod models;
pub(crate) mod modular;
pub(crate) mod orders;
mod pencil;
pub(crate) mod twists;

#[cfg(test)]
mod tests;

use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};

/// y² + h·y = f, where h and f are forms of degrees 3 and 6.
#[derive(Clone)]
pub(crate) struct Equation<F: Ring> {
    pub(crate) h: Poly<F>,
    pub(crate) f: Poly<F>,
}

impl<F: Ring> Equation<F> {
    /// y² = f.
    pub(crate) fn plain(f: Poly<F>) -> Self {
        Self { h: f.ring.int(0), f }
    }

    pub(crate) fn field(&self) -> &F {
        self.f.base()
    }

    pub(crate) fn map<S: Ring>(&self, target: &S, image: impl Fn(El<F>) -> El<S>) -> Equation<S> {
        Equation { h: self.h.map(target, &image), f: self.f.map(target, &image) }
    }

    /// f − h·v − v², which vanishes where the curve meets y = v(x).
    pub(crate) fn residual(&self, v: &Poly<F>) -> Poly<F> {
        &self.f - (&self.h + v) * v
    }
}

impl<F: FiniteField> Equation<F> {
    /// Returns the model y² = f + h²/4 in odd characteristic, and the equation as it is in characteristic 2.
    pub(crate) fn with_completed_square(self) -> Self {
        if self.field().is_binary() {
            return self;
        }
        Self::plain(&self.f + self.h.square().map(self.field(), |c| c / 4))
    }

    /// The quadratic twist. In odd characteristic h must be zero.
    pub(crate) fn twist(&self) -> Self {
        self.twisted_by(&self.field().non_residue())
    }

    /// The same, for a given non-residue.
    fn twisted_by(&self, c: &El<F>) -> Self {
        let f = if self.field().is_binary() { &self.f + self.h.square().scaled(c) } else { self.f.scaled(c) };
        Self { h: self.h.clone(), f }
    }
}
