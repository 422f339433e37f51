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

/// The equation y² + h·y = f of a curve. In genus 2, h and f are read as binary forms of degrees 3 and 6.
#[derive(Clone)]
pub(crate) struct Equation<F: Ring> {
    pub(crate) h: Poly<F>,
    pub(crate) f: Poly<F>,
}

impl<F: Ring> Equation<F> {
    /// Returns the equation y² = f.
    pub(crate) fn plain(f: Poly<F>) -> Self {
        Self { h: f.ring.int(0), f }
    }

    pub(crate) fn field(&self) -> &F {
        self.f.base()
    }

    /// Returns the equation over `target` whose coefficients are the images of those of this one.
    pub(crate) fn map<S: Ring>(&self, target: &S, image: impl Fn(El<F>) -> El<S>) -> Equation<S> {
        Equation { h: self.h.map(target, &image), f: self.f.map(target, &image) }
    }

    /// Returns f − h·v − v², which vanishes where the curve meets y = v(x).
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

    /// Returns the quadratic twist of this curve. In odd characteristic h must be zero.
    pub(crate) fn twist(&self) -> Self {
        self.twisted_by(&self.field().non_residue())
    }

    /// Returns the quadratic twist by the non-residue c: y² = c·f in odd characteristic, where h must be zero, and y² +
    /// h·y = f + c·h² in characteristic 2.
    fn twisted_by(&self, c: &El<F>) -> Self {
        let f = if self.field().is_binary() { &self.f + self.h.square().scaled(c) } else { self.f.scaled(c) };
        Self { h: self.h.clone(), f }
    }
}
