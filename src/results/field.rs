//! What is known of a CM field.

use super::element::Element;
use crate::checks::Certainty;
use crate::cm::{CmField, Reduction};
use crate::sys::int::Int;

/// The Galois group of a quartic Weil polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaloisType {
    /// C4: a primitive CM field that is Galois.
    Cyclic,
    /// D4: a primitive CM field that is not.
    Dihedral,
    /// V4: a CM field that is not primitive.
    Biquadratic,
    /// The polynomial is reducible.
    Split,
}

impl GaloisType {
    pub(crate) fn of(field: &CmField) -> Self {
        if field.is_cyclic() { Self::Cyclic } else { Self::Dihedral }
    }
}

/// The result of [`CmField::describe`]. A group is given by the orders of its cyclic factors.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldData {
    /// The field K.
    pub field: CmField,
    /// x⁴ + Ax² + B, from the constant term.
    pub polynomial: Vec<Int>,
    /// The discriminant of K.
    pub discriminant: Int,
    /// Cyclic or dihedral.
    pub galois_type: GaloisType,
    /// The `[D, A, B]` of the reflex field.
    pub reflex_field: [Int; 3],
    /// The squarefree w² for which Q(w) is the real subfield of the reflex field.
    pub w_squared: Int,
    /// The class number of K.
    pub class_number: Int,
    /// The class group of K.
    pub class_group: Vec<Int>,
    /// The class number of the real subfield.
    pub real_class_number: Int,
    /// The class group of the reflex field.
    pub reflex_class_group: Vec<Int>,
    /// The Shimura class group.
    pub shimura_group: Vec<Int>,
    /// Its subgroup of type norms.
    pub type_norm_subgroup: Vec<Int>,
    /// The number of roots of unity.
    pub roots_of_unity: usize,
    /// A real fundamental unit, in a root of `polynomial`.
    pub fundamental_unit: Element,
    /// Its norm from the real subfield, 1 or −1.
    pub unit_norm: Int,
    /// The number of CM types, up to equivalence.
    pub cm_types: usize,
    /// The number of CM points of all types.
    pub cm_points: usize,
    /// The number of CM points of one type.
    pub degree: usize,
    /// The number of irreducible components of one type, over Q(w).
    pub components: usize,
    /// The degree of each.
    pub component_degree: usize,
    /// For each CM type that is ordinary at 2, the d for which its curves are over F_(2^d); the least first.
    pub d: Vec<Int>,
    /// The Frobenius polynomial over F_(2^d) for the least d, from the constant term.
    pub frobenius: Option<[Int; 5]>,
    /// The index of its Z\[π, π̄\] in the maximal order.
    pub index: Option<Int>,
    /// The least cofactor of the order of a Jacobian over a large prime field.
    pub least_cofactor: Option<u64>,
    /// The data at the prime, if one was given.
    pub at_prime: Option<PrimeData>,
    /// How sure the class groups are, and all that follows from them.
    pub certainty: Certainty,
    /// What is left out, one sentence for each thing.
    pub left_out: Vec<String>,
}

/// A CM field at a prime p.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrimeData {
    /// The prime.
    pub p: Int,
    /// The size of the base field: p, or the power of it that was given.
    pub q: Int,
    /// The ramification index of each prime ideal above p.
    pub ramification_indices: Vec<usize>,
    /// Their residue degrees, in the same order.
    pub residue_degrees: Vec<usize>,
    /// The reduction of the CM Jacobians.
    pub reduction: Reduction,
    /// The orders of those over F_q that are not supersingular, in increasing order.
    pub orders: Vec<Int>,
    /// The Frobenius polynomial of each order, from the constant term.
    pub frobenius_polynomials: Vec<[Int; 5]>,
}
