//! Symplectic bases that are adapted to an isogeny of degree a power of 2, or to a level structure.
//!
//! A few moves, that is generators of Sp4(Z), lead from the reduced basis to such a basis. So the theta null point
//! loses few digits on the way.

use crate::cm::{ResidueMatrix, SymplecticGenerator};
use crate::error::{Result, error};
use crate::sys::matrix::Matrix;

/// A lattice vector, by its coordinates on the symplectic basis e1, e2, f1, f2 of a reduced CM point.
type Vector = [i64; 4];

/// Returns the value E(x, y) of the Riemann form.
fn pairing(x: &Vector, y: &Vector) -> i64 {
    x[0] * y[2] + x[1] * y[3] - x[2] * y[0] - x[3] * y[1]
}

/// Returns the rows of a 4 × 4 integer matrix, reduced modulo 4.
fn residues(matrix: &Matrix) -> [Vector; 4] {
    [0, 1, 2, 3].map(|i| [0, 1, 2, 3].map(|j| matrix[i][j].residue(4) as i64))
}

/// A basis e1, e2, f1, f2 of a sublattice of the lattice Λ of a reduced CM point. Its vectors are known modulo 4Λ.
#[derive(Clone, Copy)]
pub(super) struct Basis {
    vectors: [Vector; 4],
}

impl Basis {
    /// Returns the symplectic basis of the reduced CM point itself.
    pub(super) fn of_point() -> Self {
        Self { vectors: residues(&Matrix::identity(4)) }
    }

    /// Returns the basis that results from this one by applying the moves in turn.
    pub(super) fn then(mut self, moves: &[SymplecticGenerator]) -> Self {
        for (i, k, j) in moves.iter().flat_map(|change| change.steps()) {
            self.vectors[i] = [0, 1, 2, 3].map(|c| (self.vectors[i][c] + k * self.vectors[j][c]) % 4);
        }
        self
    }

    /// Returns the basis e1, e2, 2·f1, 2·f2, whose lattice is that of the (2,2)-isogenous surface with period matrix
    /// τ/2.
    pub(super) fn halved(self) -> Self {
        let [e1, e2, f1, f2] = self.vectors;
        Self { vectors: [e1, e2, f1.map(|c| 2 * c), f2.map(|c| 2 * c)] }
    }

    /// Returns the first sequence of moves after which e1 and e2 both pass the `test`, or an error if none is found.
    ///
    /// A sequence inverts the indices of one of the sets in `inverted`, and then shears by a symmetric matrix modulo
    /// `modulus`. With [`ALL_SETS`], such sequences reach every Lagrangian subgroup modulo 2 or 4.
    fn search(
        self,
        inverted: &[&[usize]],
        modulus: usize,
        test: impl Fn(&Vector) -> bool,
    ) -> Result<Vec<SymplecticGenerator>> {
        let entries = |k: usize| [k, k / modulus, k / modulus / modulus].map(|digit| [0, 1, -1, 2][digit % modulus]);
        for indices in inverted {
            let inversions: Vec<SymplecticGenerator> =
                indices.iter().map(|&index| SymplecticGenerator::Inversion(index)).collect();
            let start = self.then(&inversions);
            let mut shears = (0..modulus.pow(3)).map(|k| SymplecticGenerator::Translation(entries(k)));
            if let Some(shear) = shears.find(|&shear| start.then(&[shear]).vectors[..2].iter().all(&test)) {
                return Ok([inversions, vec![shear]].concat());
            }
        }
        Err(error!(Internal, "no symplectic basis is adapted to a subgroup of the 4-torsion"))
    }

    /// Returns moves after which the [halved](Self::halved) lattice still holds 𝔞Λ, where Λ is the lattice of the
    /// reduced point and 𝔞 is the ideal of an isogeny.
    ///
    /// The rows of `generator` span 𝔞Λ, together with a multiple of Λ that plays no part. The lattice of this basis is
    /// `done` (2,2)-isogenies away from Λ, and so has the Riemann form E/2^done. The halved lattice is the set of
    /// vectors that pair evenly with e1 and e2.
    pub(super) fn towards_ideal(self, generator: &Matrix, done: usize) -> Result<Vec<SymplecticGenerator>> {
        let rows = residues(generator);
        self.search(ALL_SETS, 2, |e| rows.iter().all(|x| pairing(x, e) % (2 << done) == 0))
    }
}

/// The four subsets of the indices 0 and 1.
const ALL_SETS: &[&[usize]] = &[&[], &[0], &[1], &[0, 1]];

/// Returns the moves from the reduced basis of a lattice Λ to one in which, modulo 4Λ, the vectors e1, e2 span 𝔞²Λ and
/// f1, f2 span 𝔞̄²Λ. Here 𝔞 is an ideal with 𝔞𝔞̄ = (2).
///
/// These two subgroups are Lagrangian. They are the image and the kernel of an idempotent of O_K/4, whose matrix on the
/// reduced basis is `idempotent`.
pub(super) fn to_level_structure(idempotent: &Matrix) -> Result<Vec<SymplecticGenerator>> {
    let rows = residues(idempotent);
    let has_eigenvalue = |x: &Vector, value: i64| {
        (0..4).all(|j| ((0..4).map(|i| x[i] * rows[i][j]).sum::<i64>() - value * x[j]) % 4 == 0)
    };

    to_lagrangians(|e| has_eigenvalue(e, 1), |f| has_eigenvalue(f, 0))
}

/// Returns the moves from the reduced basis to one in which e1, e2 and f1, f2 span two complementary Lagrangian
/// subgroups modulo 4. The arguments tell whether a vector lies in the first subgroup, and in the second.
fn to_lagrangians(
    is_in_first: impl Fn(&Vector) -> bool,
    is_in_second: impl Fn(&Vector) -> bool,
) -> Result<Vec<SymplecticGenerator>> {
    // First e spans the second subgroup. The inversions make it the new f, which the last shear leaves alone.
    let mut moves = Basis::of_point().search(ALL_SETS, 4, is_in_second)?;
    moves.extend(Basis::of_point().then(&moves).search(&[&[0, 1]], 4, is_in_first)?);
    Ok(moves)
}

/// Returns moves from the reduced basis to one that has the same theta null point as the basis `target`, which must be
/// symplectic modulo 4.
///
/// Once the two bases span the same Lagrangian subgroups, they differ by a matrix of GL2(Z/4). The null point depends
/// on that matrix only modulo 2, where three elementary moves reach every matrix.
pub(super) fn to_basis(target: &ResidueMatrix) -> Result<Vec<SymplecticGenerator>> {
    let target: [Vector; 4] = target.map(|row| row.map(i64::from));
    let is_in_span = |x: &Vector, half: &[Vector]| half.iter().all(|y| pairing(x, y) % 4 == 0);
    let moves = to_lagrangians(|e| is_in_span(e, &target[..2]), |f| is_in_span(f, &target[2..]))?;
    let basis = Basis::of_point().then(&moves);
    let words: [&[usize]; 6] = [&[], &[0], &[1], &[0, 1], &[1, 0], &[0, 1, 0]];
    let elementary = |&index: &usize| SymplecticGenerator::Elementary { index, multiple: 1 };
    let agrees = |word: &Vec<SymplecticGenerator>| {
        basis.then(word).vectors.as_flattened().iter().zip(target.as_flattened()).all(|(a, b)| (a - b) % 2 == 0)
    };
    let word = words.iter().map(|word| word.iter().map(elementary).collect()).find(agrees);
    Ok([moves, word.ok_or_else(|| error!(Internal, "a level structure is not symplectic"))?].concat())
}
