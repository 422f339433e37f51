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

/// A vertex of the tree of Bruhat and Tits at a prime 𝔭, with the model of a sextic that belongs to it.
#[derive(Clone)]
pub(super) struct Vertex<'a> {
    pub(super) prime: &'a Prime<'a>,
    /// A basis, locally at 𝔭, of the module in O² that this vertex stands for.
    basis: [Vector; 2],
    /// The distance n from the vertex O². The module has the index 𝔭ⁿ.
    pub(super) distance: i64,
    /// The sextic on the basis of the module.
    pub(super) form: Sextic,
    /// The least valuation c at 𝔭 of a coefficient of `form`.
    pub(super) content: i64,
    /// The sextic on the basis of the module, with its content 𝔭^c taken out.
    primitive: Sextic,
}

impl<'a> Vertex<'a> {
    /// Returns the vertex O², whose model is the integral sextic f itself.
    pub(super) fn origin(prime: &'a Prime<'a>, f: &Sextic) -> Self {
        let basis = unit_vectors(prime.field, 2).try_into().unwrap_or_else(|_| unreachable!("there are two"));
        let (content, primitive) = prime.primitive_part(f);
        Self { prime, basis, distance: 0, form: f.clone(), content, primitive }
    }

    /// Returns the valuation at 𝔭 of the discriminant of the primitive form at this vertex, less that of the sextic at
    /// the origin.
    pub(super) fn valuation(&self) -> i64 {
        30 * self.distance - 10 * self.content
    }

    /// Returns the neighbour toward the point x = r, by x ↦ π·x + r·z for the uniformiser π. If `point` is `None`, it
    /// is the one toward ∞, by (x, z) ↦ (z, π·x). From either, ∞ is the way back.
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

    /// Returns the neighbours toward these points modulo 𝔭, and at the origin also the one toward ∞.
    fn neighbours_toward(&self, points: &[Number]) -> Vec<Self> {
        let infinity = (self.distance == 0).then_some(None);
        points.iter().map(Some).chain(infinity).map(|point| self.toward(point)).collect()
    }

    /// Returns all neighbours that lie further from the origin. The residue field must be small.
    pub(super) fn neighbours(&self) -> Vec<Self> {
        self.neighbours_toward(&self.prime.residues())
    }

    /// Returns the neighbours further from the origin at which the valuation of the discriminant is no higher than
    /// here. They lie toward the roots of the primitive form modulo 𝔭.
    pub(super) fn neighbours_no_higher(&self) -> Vec<Self> {
        let mut neighbours = self.neighbours_toward(&self.prime.roots(&self.primitive));
        neighbours.retain(|next| next.valuation() <= self.valuation());
        neighbours
    }

    /// Returns the nearest vertex at which the valuation of the discriminant is least.
    pub(super) fn lowest(mut self) -> Self {
        while let Some(next) = self.neighbours_no_higher().into_iter().find(|v| v.valuation() < self.valuation()) {
            self = next;
        }
        self
    }

    /// Returns the module in O² that is this vertex at 𝔭, and all of O² at the other primes.
    pub(super) fn lattice(&self) -> Lattice<'a> {
        let field = self.prime.field;
        Lattice::span(field, &self.basis).plus(&Lattice::standard(field, 2).times(&self.prime.power(self.distance)))
    }
}
