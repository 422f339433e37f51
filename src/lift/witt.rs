//! The ring in which curves are lifted, and the tuples over it that Newton's iteration works on.

use crate::arith::finite::binary::{BinaryField, Embedding};
use crate::arith::padic::zq::{Coordinates, Tuple, Zq};
use crate::arith::ring::El;
use crate::curve::binary::{Moduli, Shape};

/// The ring Z_q = W(F_q) of Witt vectors, in which the curves y² + y = g/h of one shape over F_q are lifted. It is held
/// as a subring of the Witt vectors over the splitting field of h.
pub(crate) struct WittRing {
    /// The ring Z_q, or a product of copies of it. These copies are its *slots*, and each lifts one curve.
    pub(crate) ring: Zq,
    /// The way in which the cubic form h of the curves factors over F_q.
    pub(crate) shape: Shape,
    /// The embedding of the field of the curves into the residue field of the ring over which h splits.
    pub(crate) embedding: Embedding,
}

impl WittRing {
    /// Returns the ring in which the curves of this `shape` over `field` are lifted, at a precision of one limb.
    pub(crate) fn new(field: &BinaryField, shape: Shape) -> Self {
        let whole = Zq::new(field.degree() * shape.splitting_degree(), 1);
        let embedding = field.embed_into(whole.periods.residue_field());
        Self { ring: Zq { degree: field.degree(), ..whole }, shape, embedding }
    }

    /// Returns the unramified extension of Z_q over whose residue field h splits, at a precision of `limbs`.
    pub(super) fn splitting_ring(&self, limbs: usize) -> Zq {
        Zq { degree: self.ring.degree * self.shape.splitting_degree(), limbs, ..self.ring.clone() }
    }

    /// Returns the a, b, c of the curve's normal form y² + y = a·x + b/x + c/(x + 1), in the splitting field of h. They
    /// are ordered so that the q-th power permutes them by [`Shape::permutation`].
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

/// Returns a tuple whose entry f has the residue `residues[slot][f]` modulo 2 in each slot of the ring. The q-th power
/// must permute the residues by `permutation`.
pub(crate) fn tuple_of_residues(ring: &Zq, permutation: &[usize], residues: &[Vec<El<BinaryField>>]) -> Tuple {
    Tuple::from_fn(permutation, |f| {
        let by_slot: Vec<_> = residues.iter().map(|entries| entries[f].clone()).collect();
        Coordinates::from_bits(&ring.periods.coordinates_of(&by_slot), ring.width())
    })
}

/// Returns the tuple of these elements of Z_q, to `limbs` limbs. Its permutation is the identity, since σ^d fixes Z_q.
pub(crate) fn tuple_of_elements<'a>(elements: impl IntoIterator<Item = &'a El<Zq>>, limbs: usize) -> Tuple {
    let entries: Vec<_> = elements.into_iter().map(|x| x.coordinates().window(0..limbs)).collect();
    Tuple { permutation: (0..entries.len()).collect(), entries }
}
