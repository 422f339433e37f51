//! Level structures that make the action of O_K on the 16-torsion of all CM points look alike. They are derived here.
//!
//! Let ω_1, …, ω_4 be the Hermite basis of O_K on the powers of α. For the lattice Λ of a CM point, Λ/16Λ is free over
//! O_K/16. A generator v gives the matrix E(ω_i·v, ω_j·v) of the Riemann form. Up to the choice of v, and up to an odd
//! factor, that matrix depends only on the point, and we call it the *genus* of the point. Galois preserves the genus,
//! since it respects the action of O_K on the torsion, and multiplies the Weil pairing by a unit. By local class field
//! theory, a field has one genus or two.
//!
//! A *reference* for a genus is a symplectic basis of O_K/16 for one such matrix. It carries over to each point of the
//! genus, as a basis of Λ/16Λ that is symplectic up to an odd factor ν, its *multiplier*. That basis is unique up to
//! the units μ of O_K/16 for which μ·μ̄ is rational. Those units and complex conjugation are the *symmetries* of the
//! reference. A modular function that they fix has one value at each point, and Galois permutes these values as it does
//! the points. That is Shimura's reciprocity law [Shimura 1998], in the language of moduli.

use std::collections::{BTreeMap, BTreeSet};

use super::point::{CmPoint, Multiplier};
use crate::cm::number::{Number, integer_rows};
use crate::cm::order::Order;
use crate::error::{Result, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// The modulus of all matrices in this file. A lower power of 2 would leave some references with more symmetries.
const MODULUS: u8 = 16;

/// A 4 × 4 matrix over Z/16, with entries from 0 to 15. Its rows are vectors.
pub(crate) type ResidueMatrix = [[u8; 4]; 4];

/// The matrix of the Riemann form on a symplectic basis e1, e2, f1, f2.
const SYMPLECTIC: ResidueMatrix = [[0, 0, 1, 0], [0, 0, 0, 1], [15, 0, 0, 0], [0, 15, 0, 0]];

/// Returns the matrix with these entries, reduced modulo 16.
fn matrix(entry: impl Fn(usize, usize) -> u32) -> ResidueMatrix {
    std::array::from_fn(|i| std::array::from_fn(|j| (entry(i, j) % u32::from(MODULUS)) as u8))
}

fn residues(integers: &Matrix) -> ResidueMatrix {
    matrix(|i, j| integers[i][j].residue(MODULUS.into()) as u32)
}

fn product(a: &ResidueMatrix, b: &ResidueMatrix) -> ResidueMatrix {
    matrix(|i, j| (0..4).map(|k| u32::from(a[i][k]) * u32::from(b[k][j])).sum())
}

/// Returns the inverse of an odd number modulo 16, which is its cube.
fn odd_inverse(n: u8) -> u32 {
    u32::from(n).pow(3)
}

/// Returns the inverse of a matrix, or `None` if its determinant is even.
fn inverse(a: &ResidueMatrix) -> Option<ResidueMatrix> {
    let (adjugate, denominator) = Matrix::from_fn(4, 4, |i, j| i64::from(a[i][j]).into()).inverse()?;
    let scale = denominator.inverse_mod(&i64::from(MODULUS).into())?;
    Some(residues(&adjugate.map(|entry| entry * &scale)))
}

/// Returns the matrix of a bilinear `form` on the rows of `basis`.
fn on_basis(form: &ResidueMatrix, basis: &ResidueMatrix) -> ResidueMatrix {
    product(&product(basis, form), &matrix(|i, j| basis[j][i].into()))
}

/// Returns the multiple of an alternating form whose first odd entry is 1, or `None` if the form is degenerate modulo
/// 2.
fn normalised(form: &ResidueMatrix) -> Option<ResidueMatrix> {
    let pfaffian = form[0][1] & form[2][3] ^ form[0][2] & form[1][3] ^ form[0][3] & form[1][2];
    let scale = odd_inverse(*form[0].iter().find(|&&entry| entry & pfaffian & 1 == 1)?);
    Some(matrix(|i, j| u32::from(form[i][j]) * scale))
}

/// Returns the multiplier modulo 8 of a basis that is symplectic up to a factor, or `None` if the basis is not.
fn multiplier(basis: &ResidueMatrix) -> Option<u8> {
    let form = on_basis(&SYMPLECTIC, basis);
    (normalised(&form)? == SYMPLECTIC).then_some(form[0][2] % 8)
}

/// Returns a symplectic basis for an alternating form that is not degenerate, by the process of Gram and Schmidt.
fn symplectic_basis(form: &ResidueMatrix) -> ResidueMatrix {
    let partner = (1..4).find(|&j| form[0][j] % 2 == 1).unwrap_or(1);
    let others: Vec<usize> = (1..4).filter(|&j| j != partner).collect();
    let order = [0, others[0], partner, others[1]];
    let with_row_scaled = |basis: ResidueMatrix, row: usize| {
        let scale = odd_inverse(on_basis(form, &basis)[row - 2][row]);
        matrix(|i, j| u32::from(basis[i][j]) * if i == row { scale } else { 1 })
    };
    let basis = with_row_scaled(matrix(|i, j| (order[i] == j).into()), 2);
    // The vector x becomes x + E(f1, x)·e1 + E(x, e1)·f1, which is orthogonal to both e1 and f1.
    let pairings = on_basis(form, &basis);
    let projection = matrix(|i, j| match (i, j) {
        (1 | 3, 0) => pairings[2][i].into(),
        (1 | 3, 2) => pairings[i][0].into(),
        _ => (i == j).into(),
    });
    with_row_scaled(product(&projection, &basis), 3)
}

/// The ring O_K/16, on the Hermite basis ω_1, …, ω_4 of O_K. That basis does not depend on PARI.
pub(crate) struct IntegersModulo16 {
    /// The numbers ω_i, prepared to act on CM points.
    basis: Vec<Multiplier>,
    /// The matrices of multiplication by one element of each class modulo the odd integers, apart from multiples of 2.
    elements: Vec<ResidueMatrix>,
    /// The matrix of complex conjugation.
    conjugation: ResidueMatrix,
}

impl IntegersModulo16 {
    /// Returns the quotient of the maximal order by 16.
    pub(crate) fn new(order: &Order) -> Result<Self> {
        let (rows, _) = integer_rows(&order.basis);
        let not_a_ring = || error!(Internal, "the maximal order is not closed under products");
        let (adjugate, determinant) = rows.inverse().ok_or_else(not_a_ring)?;
        let change = (&rows.hermite() * &adjugate).map(|entry| entry.div(&determinant));
        let basis: Vec<Number> = change.rows().map(|row| Number::combination(row, &order.basis)).collect();
        let matrix_of = |map: &dyn Fn(&Number) -> Number| {
            let rows: Option<Vec<Vec<Int>>> = basis.iter().map(|x| map(x).coordinates_on(&basis)).collect();
            Ok(residues(&Matrix::from_rows(&rows.ok_or_else(not_a_ring)?)))
        };
        let of_basis: Vec<ResidueMatrix> = basis.iter().map(|y| matrix_of(&|x| x * y)).collect::<Result<_>>()?;

        let coordinates = (0..1 << 16).map(|number: u32| [0, 4, 8, 12].map(|shift| number >> shift & 15));
        let element = |x: [u32; 4]| matrix(|i, j| (0..4).map(|k| x[k] * u32::from(of_basis[k][i][j])).sum());
        let elements = coordinates.filter(|x| x.iter().find(|&&c| c % 2 == 1) == Some(&1)).map(element).collect();
        let conjugation = matrix_of(&Number::conjugate)?;
        Ok(Self { basis: basis.iter().map(Multiplier::new).collect(), elements, conjugation })
    }

    /// Returns the reference that the genus of this point alone determines. It is the symplectic basis of the least
    /// matrix of the genus.
    pub(crate) fn reference_of(&self, point: &CmPoint) -> Result<ResidueMatrix> {
        let (_, form) = generator(&self.basis, point).ok_or_else(|| error!(Internal, "a CM point has no genus"))?;
        let least = self.elements.iter().filter_map(|unit| normalised(&on_basis(&form, unit))).min();
        Ok(symplectic_basis(&least.unwrap_or(form)))
    }
}

/// Returns the vectors ω_i·v on the symplectic basis of a point, for a generator v of its lattice modulo 16, and the
/// [normalised] Riemann form on them. Returns `None` if the `integers` ω_i do not act on the point, or have no such v.
fn generator(integers: &[Multiplier], point: &CmPoint) -> Option<(ResidueMatrix, ResidueMatrix)> {
    let powers = point.powers();
    let actions: Vec<_> = integers.iter().map(|x| Some(residues(&x.matrix(&powers)?))).collect::<Option<_>>()?;
    (1..16).find_map(|v: u32| {
        let multiples = matrix(|i, j| (0..4).map(|k| (v >> k & 1) * u32::from(actions[i][k][j])).sum());
        Some((multiples, normalised(&on_basis(&SYMPLECTIC, &multiples))?))
    })
}

/// A symmetry of a reference: a change of its symplectic basis, and the automorphism ζ8 ↦ ζ8^ν of the constants.
///
/// Complex conjugation of O_K has the multiplier −1. If no unit has that too, ζ8 tells the conjugation apart from the
/// units. Otherwise the generator z of the reflex field is taken as a further constant, which conjugation negates.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct LevelSymmetry {
    /// The multiplier ν, modulo 8.
    pub(crate) multiplier: u8,
    /// Whether the symmetry involves complex conjugation, and z is among the constants.
    pub(crate) negates_z: bool,
    /// The new basis on the old one, as a symplectic matrix modulo 4. Its vectors f have been divided by ν.
    pub(crate) basis: ResidueMatrix,
}

/// A reference, with all that is needed to carry it over to the CM points of its genus.
pub(crate) struct LevelStructure {
    /// The numbers ω_i, prepared to act on CM points.
    integers: Vec<Multiplier>,
    /// For each normalised Riemann form of the genus, one basis of the reference in coordinates on the ω_i·v.
    by_form: BTreeMap<ResidueMatrix, ResidueMatrix>,
    /// For each multiplier that the symmetries have modulo 8, the matrix on the reference of one such symmetry that
    /// fixes z.
    by_multiplier: BTreeMap<u8, ResidueMatrix>,
    /// All symmetries, as far as functions of level 4 over Q(ζ8) can tell them apart.
    ///
    /// Where the multipliers are only ±1 modulo 8, the automorphism ζ8 ↦ ζ8⁵ is added with no change of basis.
    /// Otherwise √2 would be fixed, and would count as a function on the points.
    pub(crate) symmetries: BTreeSet<LevelSymmetry>,
}

impl LevelStructure {
    /// Returns the level structure whose `reference` has these coordinates on the ω_i. Returns `None` unless it is
    /// symplectic for a form that complex conjugation negates, as it does every Riemann form.
    pub(crate) fn new(integers: &IntegersModulo16, reference: &ResidueMatrix) -> Option<Self> {
        let to_reference = inverse(reference)?;
        let form = on_basis(&SYMPLECTIC, &to_reference);
        let own_form = normalised(&form)?;
        let mut units = BTreeMap::new();
        let mut changes = Vec::new();
        for unit in &integers.elements {
            let Some(moved_form) = normalised(&on_basis(&form, unit)) else { continue };
            units.entry(moved_form).or_insert(unit);
            if moved_form == own_form {
                let change = product(&product(reference, unit), &to_reference);
                changes.push((multiplier(&change)?, change));
            }
        }
        let conjugation = product(&product(reference, &integers.conjugation), &to_reference);
        if multiplier(&conjugation)? != 7 {
            return None;
        }
        let has_z = changes.iter().any(|(multiplier, _)| *multiplier == 7);

        let mut by_multiplier = BTreeMap::new();
        let mut symmetries = BTreeSet::new();
        let with_conjugate =
            |&(nu, change): &(u8, _)| [(nu, change, false), (8 - nu, product(&change, &conjugation), has_z)];
        for (multiplier, change, negates_z) in changes.iter().flat_map(with_conjugate) {
            if !negates_z {
                by_multiplier.entry(multiplier).or_insert(change);
            }
            let scale = |i: usize| if i < 2 { 1 } else { u32::from(multiplier) };
            let basis = matrix(|i, j| u32::from(change[i][j]) * scale(i) % 4);
            symmetries.insert(LevelSymmetry { multiplier, negates_z, basis });
        }
        if !by_multiplier.contains_key(&5) {
            let moved = |own: &LevelSymmetry| LevelSymmetry { multiplier: own.multiplier * 5 % 8, ..*own };
            symmetries.extend(symmetries.iter().map(moved).collect::<Vec<_>>());
        }
        // If the vectors ω_i·v have the form of the ω_i·μ, then ω_i ↦ ω_i·v/μ keeps the form up to a factor.
        let by_form = units.into_iter().map(|(form, unit)| Some((form, product(reference, &inverse(unit)?))));
        Some(Self {
            integers: integers.basis.clone(),
            by_form: by_form.collect::<Option<_>>()?,
            by_multiplier,
            symmetries,
        })
    }

    /// Returns the reference on the symplectic basis of a CM point, or `None` if the point has another genus.
    ///
    /// The result is symplectic modulo 4. Its multiplier is 1 modulo 8, or 5 if that changes no function.
    pub(crate) fn basis_at(&self, point: &CmPoint) -> Option<ResidueMatrix> {
        let (multiples, form) = generator(&self.integers, point)?;
        let basis = product(self.by_form.get(&form)?, &multiples);
        // Each odd number is its own inverse modulo 8.
        let own = multiplier(&basis)?;
        let correction = self.by_multiplier.get(&own).or_else(|| self.by_multiplier.get(&(own * 5 % 8)))?;
        Some(product(correction, &basis))
    }
}
