//! The description of a quartic CM field, and of its behaviour at a prime.

use super::element::Element;
use crate::checks::Certainty;
use crate::cm::{CmField, Reduction};
use crate::sys::int::Int;

/// The Galois group of a quartic Weil polynomial, or of the CM field that it defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GaloisType {
    /// The group is C4: the field is a primitive CM field that is Galois over Q.
    Cyclic,
    /// The group is D4: the field is a primitive CM field that is not Galois over Q.
    Dihedral,
    /// The group is V4: the field is a CM field that is not primitive.
    Biquadratic,
    /// The polynomial is reducible, so it defines no quartic field.
    Split,
}

impl GaloisType {
    /// Returns the Galois type of a primitive CM field, which is cyclic or dihedral.
    pub(crate) fn of(field: &CmField) -> Self {
        if field.is_cyclic() { Self::Cyclic } else { Self::Dihedral }
    }
}

/// The description of a primitive quartic CM field K, which [`CmField::describe`] returns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct FieldData {
    /// This is the CM field K that is described.
    pub field: CmField,
    /// The CM field is defined by this polynomial x⁴ + A·x² + B, which is listed from the constant term.
    pub polynomial: Vec<Int>,
    /// This is the discriminant of the maximal order of the CM field.
    pub discriminant: Int,
    /// The Galois group of the CM field is cyclic or dihedral, since the field is primitive.
    pub galois_type: GaloisType,
    /// The reflex field is written `[D, A, B]`: it is defined by x⁴ + A·x² + B, and its real subfield has discriminant
    /// D.
    pub reflex_field: [Int; 3],
    /// This is the squarefree integer w² for which Q(w) is the real subfield of the reflex field.
    pub w_squared: Int,
    /// This is the class number of the CM field.
    pub class_number: Int,
    /// The class group of the CM field is a product of cyclic groups of these orders.
    pub class_group: Vec<Int>,
    /// This is the class number of the real quadratic subfield of the CM field.
    pub real_class_number: Int,
    /// The class group of the reflex field is a product of cyclic groups of these orders.
    pub reflex_class_group: Vec<Int>,
    /// The Shimura class group of the CM field is a product of cyclic groups of these orders.
    pub shimura_group: Vec<Int>,
    /// The subgroup of type norms in the Shimura class group is a product of cyclic groups of these orders.
    pub type_norm_subgroup: Vec<Int>,
    /// This is the number of roots of unity in the CM field.
    pub roots_of_unity: usize,
    /// This is a fundamental unit of the real quadratic subfield, as a polynomial in a root of
    /// [`polynomial`](Self::polynomial).
    pub fundamental_unit: Element,
    /// The fundamental unit has this norm from the real quadratic subfield to Q, which is 1 or −1.
    pub unit_norm: Int,
    /// This is the number of CM types up to equivalence: one for a cyclic field, and two for any other.
    pub cm_types: usize,
    /// This is the number of points of the moduli space with CM by the maximal order, over all CM types.
    pub cm_points: usize,
    /// This is the number of CM points of one CM type, which is the degree of the class polynomials of that type.
    pub degree: usize,
    /// The class polynomials of one CM type have this many irreducible components over the real subfield Q(w) of the
    /// reflex field.
    pub components: usize,
    /// Each irreducible component of the class polynomials has this degree.
    pub component_degree: usize,
    /// The list holds, for each CM type that is ordinary at 2, the d for which the curves of that type in
    /// characteristic 2 are defined over F_(2^d). The least comes first, and the list is empty if no type is ordinary
    /// at 2.
    pub d: Vec<Int>,
    /// This is the Frobenius polynomial of a CM curve over F_(2^d) for the least [`d`](Self::d), listed from the
    /// constant term. It is `None` if no CM type is ordinary at 2, or if d is too large.
    pub frobenius: Option<[Int; 5]>,
    /// This is the index of Z\[π, π̄\] in the maximal order, where π is a root of [`frobenius`](Self::frobenius). It is
    /// `None` if that polynomial is not given.
    pub index: Option<Int>,
    /// This is the least c for which a CM Jacobian over a large prime field can have c times a prime as its order. It
    /// is `None` if no such cofactor was found.
    pub least_cofactor: Option<u64>,
    /// These data describe the CM field at the prime that was given. They are `None` if no prime was given.
    pub at_prime: Option<PrimeData>,
    /// This says how sure the class groups are, and with them all values that follow from the class groups.
    pub certainty: Certainty,
    /// Each of these sentences names one thing that the description leaves out.
    pub left_out: Vec<String>,
}

/// How a prime p splits in a CM field, and which Jacobians with CM by that field exist in characteristic p.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PrimeData {
    /// This is the prime p at which the CM field is described.
    pub p: Int,
    /// The Jacobians are taken over the field of q elements, where q is p or the power of p that was given.
    pub q: Int,
    /// The prime ideals above p in the CM field have these ramification indices.
    pub ramification_indices: Vec<usize>,
    /// The prime ideals above p have these residue degrees, in the order of
    /// [`ramification_indices`](Self::ramification_indices).
    pub residue_degrees: Vec<usize>,
    /// This says which p-rank the CM Jacobians have after reduction modulo p.
    pub reduction: Reduction,
    /// The CM Jacobians over F_q that are not supersingular have these numbers of points, in increasing order.
    pub orders: Vec<Int>,
    /// The list holds the Frobenius polynomial that belongs to each of the [`orders`](Self::orders). Each polynomial is
    /// listed from the constant term.
    pub frobenius_polynomials: Vec<[Int; 5]>,
}
