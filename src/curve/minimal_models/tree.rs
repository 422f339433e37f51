//! The models of a sextic at one prime 𝔭: the vertices of the tree of Bruhat and Tits.
//!
//! A vertex is a module in O², of cyclic index 𝔭ⁿ. On a basis of it the form has a content 𝔭^c, and without that
//! content its discriminant has changed by 𝔭^(30n − 10c). This is a convex function on the tree. A step toward a point
//! modulo 𝔭 adds at most the multiplicity of that point as a root to c [Bouyer–Streng 2015].

use super::lattice::{Lattice, Vector, unit_vectors};
use super::number_field::Number;
use super::prime::Prime;
use super::sextic::{Sextic, compose, on_basis};
use crate::arith::ring::Ring;

#[derive(Clone)]
pub(super) struct Vertex<'a> {
    pub(super) prime: &'a Prime<'a>,
    /// A basis of the module, locally at 𝔭.
    basis: [Vector; 2],
    /// The distance n from the first model.
    pub(super) distance: i64,
    /// The form on that basis, and its content c.
    pub(super) form: Sextic,
    pub(super) content: i64,
    primitive: Sextic,
}

impl<'a> Vertex<'a> {
    pub(super) fn origin(prime: &'a Prime<'a>, f: &Sextic) -> Self {
        let basis = unit_vectors(prime.field, 2).try_into().unwrap_or_else(|_| unreachable!("there are two"));
        let (content, primitive) = prime.primitive_part(f);
        Self { prime, basis, distance: 0, form: f.clone(), content, primitive }
    }

    /// The valuation of the discriminant of the primitive form, less that of the first form.
    pub(super) fn discriminant_valuation(&self) -> i64 {
        30 * self.distance - 10 * self.content
    }

    /// The neighbour toward the point x = r, by x ↦ π·x + r·z; or for `None` toward ∞, by (x, z) ↦ (z, π·x).
    /// From there, ∞ is the way back.
    fn toward(&self, point: Option<&Number>) -> Self {
        let Prime { field, uniformiser, anti_uniformiser, .. } = self.prime;
        let [zero, one] = [0, 1].map(|n| field.ring.int(n));
        let step = match point {
            Some(r) => [vec![uniformiser.clone(), zero], vec![r.clone(), one]],
            None => [vec![zero.clone(), uniformiser.clone()], vec![one, zero]],
        };
        let basis = compose(&self.basis, &step);
        let form = on_basis(&self.form, &step);
        let (gained, primitive) = self.prime.primitive_part(&form.scaled(&anti_uniformiser.pow(self.content as usize)));
        Self { prime: self.prime, basis, distance: self.distance + 1, form, content: self.content + gained, primitive }
    }

    fn neighbours_toward(&self, points: &[Number]) -> Vec<Self> {
        let infinity = (self.distance == 0).then_some(None);
        points.iter().map(Some).chain(infinity).map(|point| self.toward(point)).collect()
    }

    /// The neighbours that lie further from the first model, for a small residue field.
    pub(super) fn neighbours(&self) -> Vec<Self> {
        self.neighbours_toward(&self.prime.residues())
    }

    /// Those of them that may have a level as low as this one.
    pub(super) fn neighbours_at_roots(&self) -> Vec<Self> {
        self.neighbours_toward(&self.prime.roots(&self.primitive))
    }

    /// The nearest vertex of the least level.
    pub(super) fn lowest(mut self) -> Self {
        while let Some(lower) = self
            .neighbours_at_roots()
            .into_iter()
            .find(|next| next.discriminant_valuation() < self.discriminant_valuation())
        {
            self = lower;
        }
        self
    }

    /// The module in O² that is this vertex at 𝔭, and all of O² at the other primes.
    pub(super) fn lattice(&self) -> Lattice<'a> {
        let field = self.prime.field;
        Lattice::span(field, &self.basis).plus(&Lattice::standard(field, 2).times(&self.prime.power(self.distance)))
    }
}
