//! The ring in which curves are lifted, and their coordinates in it modulo 2.

use crate::arith::finite::binary::{BinaryField, Embedding};
use crate::arith::padic::zq::{Coordinates, Tuple, Zq};
use crate::arith::ring::El;
use crate::curve::binary::{Moduli, Shape};

/// Z_q = W(F_q) for the field of some curves of one shape, inside the ring over which their h splits.
pub(crate) struct WittRing {
    pub(crate) ring: Zq,
    pub(crate) shape: Shape,
    /// From the field of the curves to the residue field of the larger ring.
    pub(crate) embedding: Embedding,
}

impl WittRing {
    pub(crate) fn new(field: &BinaryField, shape: Shape) -> Self {
        let whole = Zq::new(field.degree() * shape.splitting_degree(), 1);
        let embedding = field.embed_into(whole.periods.residue_field());
        Self { ring: Zq { degree: field.degree(), ..whole }, shape, embedding }
    }

    /// The ring over which h splits.
    pub(super) fn whole_ring(&self, limbs: usize) -> Zq {
        Zq { degree: self.ring.degree * self.shape.splitting_degree(), limbs, ..self.ring.clone() }
    }

    /// The a, b, c of the normal form, in an order that σ^d permutes as the shape says.
    pub(super) fn normal_form(&self, moduli: &Moduli) -> [El<BinaryField>; 3] {
        // x ↦ x^q
        let conjugate = |x: &El<BinaryField>| (0..self.ring.degree).fold(x.clone(), |x, _| x.square());
        let mut roots = moduli.map(|s| self.embedding.map(s)).rational_roots();
        // The roots in F_q come first.
        roots.sort_by_key(|x| conjugate(x) != *x);
        if conjugate(&roots[0]) == roots[2] && self.shape == Shape::Irreducible {
            roots.swap(1, 2);
        }
        [0, 1, 2].map(|i| roots[i].clone())
    }
}

/// The tuple, modulo 2, whose entry f has the residue `residues[slot][f]` in each slot.
pub(crate) fn tuple_of_residues(ring: &Zq, permutation: &[usize], residues: &[Vec<El<BinaryField>>]) -> Tuple {
    Tuple::from_fn(permutation, |f| {
        let by_slot: Vec<_> = residues.iter().map(|entries| entries[f].clone()).collect();
        Coordinates::from_bits(&ring.periods.coordinates_of(&by_slot), ring.width())
    })
}
