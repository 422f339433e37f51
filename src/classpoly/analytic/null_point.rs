//! How the theta null point of level 2 changes with the basis, and with a (2,2)-isogeny.
//!
//! Its coordinates are Θ_a(τ) = θ_(a,0)(2τ) = Σ exp(πi·mᵀτm/2), over m ≡ a modulo 2. The one of (a1, a2) has the index
//! a1 + 2·a2. On a simple surface, none of them vanishes.

use crate::arith::complex::discs::Discs;
use crate::arith::ring::{El, Ring};
use crate::cm::SymplecticGenerator;

/// The four coordinates Θ_a of a theta null point, or their squares. The one of a = (a1, a2) has the index a1 + 2·a2.
pub(super) type Coordinates = [El<Discs>; 4];

/// The Gaussian integer a + b·i, as the pair of a and b.
type Gaussian = [i64; 2];

fn gaussian_product([a, b]: Gaussian, [c, d]: Gaussian) -> Gaussian {
    [a * c - b * d, a * d + b * c]
}

/// The matrix by which a change of the symplectic basis acts on the null point, up to a factor. It is a multiple of a
/// unitary matrix, and its entries are 0 and the powers of i.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Transformation {
    rows: [[Gaussian; 4]; 4],
}

impl Transformation {
    pub(super) fn identity() -> Self {
        Self { rows: std::array::from_fn(|a| std::array::from_fn(|b| [i64::from(a == b), 0])) }
    }

    /// Returns the transformation that applies this one and then the moves.
    ///
    /// The rules for a shear and an addition can be read off the theta series. The rule for an inversion is Poisson's
    /// summation formula.
    pub(super) fn then(self, moves: &[SymplecticGenerator]) -> Self {
        moves.iter().fold(self, |Self { rows }, &change| {
            let bit = |a: usize, index: usize| (a >> index & 1) as i64;
            let row = |a: usize| match change {
                // Θ_a(τ + S) = i^(aᵀSa)·Θ_a(τ)
                SymplecticGenerator::Translation([s11, s12, s22]) => {
                    let turns = (s11 * bit(a, 0) + 2 * s12 * bit(a, 0) * bit(a, 1) + s22 * bit(a, 1)).rem_euclid(4);
                    rows[a].map(|entry| (0..turns).fold(entry, |[x, y], _| [-y, x]))
                }
                // Θ_a(U·τ·Uᵀ) = Θ_(Uᵀa)(τ)
                SymplecticGenerator::Elementary { index, multiple } => {
                    rows[a ^ ((multiple & bit(a, index)) as usize) << (1 - index)]
                }
                // In that index, (Θ_0, Θ_1) becomes a multiple of (Θ_0 + Θ_1, Θ_0 − Θ_1).
                SymplecticGenerator::Inversion(index) => {
                    let [even, odd] = [rows[a & !(1 << index)], rows[a | 1 << index]];
                    let sign = 1 - 2 * bit(a, index);
                    std::array::from_fn(|b| [0, 1].map(|part| even[b][part] + sign * odd[b][part]))
                }
            };
            Self { rows: std::array::from_fn(row) }.primitive()
        })
    }

    /// Returns this matrix divided by the highest power of 1 + i that divides all its entries.
    fn primitive(mut self) -> Self {
        while self.rows.as_flattened().iter().all(|[x, y]| (x + y) % 2 == 0) {
            self.rows = self.rows.map(|row| row.map(|[x, y]| [(x + y) / 2, (y - x) / 2]));
        }
        self
    }

    /// Returns the projection onto the first coordinate. It is no change of basis, but serves as the matrix of a
    /// quadric.
    pub(super) fn onto_first_coordinate() -> Self {
        Self { rows: std::array::from_fn(|a| std::array::from_fn(|b| [i64::from(a + b == 0), 0])) }
    }

    pub(super) fn rows(self) -> [[Gaussian; 4]; 4] {
        self.rows
    }

    /// Returns the square of the factor by which this matrix differs from a unitary one: 1, 2 or 4.
    pub(super) fn squared_scale(self) -> i64 {
        self.rows[0].iter().map(|[x, y]| x * x + y * y).sum()
    }

    /// Returns the multiple of this matrix whose first entry other than 0 is 1. So it depends only on the projective
    /// map.
    pub(super) fn normalised(self) -> Self {
        let own = self.primitive();
        let [x, y] = own.rows.as_flattened().iter().copied().find(|entry| *entry != [0, 0]).unwrap_or([1, 0]);
        Self { rows: own.rows.map(|row| row.map(|entry| gaussian_product(entry, [x, -y]))) }
    }

    /// Returns the product of two matrices.
    pub(super) fn times(self, other: Self) -> Self {
        let entry = |a: usize, b: usize| {
            let terms = (0..4).map(|k| gaussian_product(self.rows[a][k], other.rows[k][b]));
            terms.fold([0, 0], |[x, y], [u, v]| [x + u, y + v])
        };
        Self { rows: std::array::from_fn(|a| std::array::from_fn(|b| entry(a, b))) }
    }

    pub(super) fn transpose(self) -> Self {
        Self { rows: std::array::from_fn(|a| std::array::from_fn(|b| self.rows[b][a])) }
    }

    /// Returns the matrix of the complex conjugates of the entries.
    pub(super) fn conjugate(self) -> Self {
        Self { rows: self.rows.map(|row| row.map(|[x, y]| [x, -y])) }
    }

    /// Returns the conjugate transpose, which is the inverse up to a factor.
    pub(super) fn inverse(self) -> Self {
        self.conjugate().transpose()
    }

    /// Returns a multiple of the null point on the new basis, given the null point on the old one.
    pub(super) fn apply(self, point: &Coordinates) -> Coordinates {
        self.rows.map(|row| point[0].ring.gaussian(row.into_iter().zip(point)))
    }
}

/// Returns the squares of the coordinates of the null point of τ/2, given the null point of τ. It uses the duplication
/// formula Θ_a(τ/2)² = Σ_b Θ_b(τ)·Θ_(a+b)(τ).
///
/// A caller that already has the squares of the coordinates of `point` passes them as `squares`.
pub(super) fn squares_at_half(point: &Coordinates, squares: Option<Coordinates>) -> Coordinates {
    let ring = point[0].ring;
    let squares = squares.unwrap_or_else(|| point.each_ref().map(El::square));
    let twice_sum =
        |[a, b, c, d]: [usize; 4]| ring.linear(&[(2, &(&point[a] * &point[b])), (2, &(&point[c] * &point[d]))]);
    let first = ring.linear(&squares.each_ref().map(|square| (1, square)));
    [first, twice_sum([0, 1, 2, 3]), twice_sum([0, 2, 1, 3]), twice_sum([0, 3, 1, 2])]
}

/// Returns a null point up to a common sign, given the `squares` of its coordinates and an `approximation` to some
/// multiple of it. Returns `None` unless the approximation rules out one of the two signs of each coordinate.
pub(super) fn square_roots(squares: &Coordinates, approximation: &Coordinates) -> Option<Coordinates> {
    let mut roots = squares.each_ref().map(El::any_square_root);
    for a in 1..4 {
        // With the right sign, these two are equal.
        if (&approximation[0] * &roots[a]).sign_against(&(&approximation[a] * &roots[0]))? < 0 {
            roots[a] = &roots[a] * -1;
        }
    }
    Some(roots)
}

/// A null point, or only the squares of its coordinates, which is all that absolute invariants need.
#[derive(Clone)]
pub(super) enum NullPoint {
    Coordinates(Coordinates),
    Squares(Coordinates),
}

impl NullPoint {
    /// Returns the squares of the four coordinates.
    pub(super) fn squares(&self) -> Coordinates {
        match self {
            Self::Coordinates(coordinates) => coordinates.each_ref().map(El::square),
            Self::Squares(squares) => squares.clone(),
        }
    }
}

/// Writes the given projective point as (1 : scale·x₁ : scale·x₂ : scale·x₃), and returns the three elementary
/// symmetric functions of the x_i.
pub(super) fn symmetric_functions([first, others @ ..]: &Coordinates, scale: i64) -> [El<Discs>; 3] {
    let inverse = first.ring.int(1) / (first * scale);
    let [x, y, z] = others.each_ref().map(|coordinate| coordinate * &inverse);
    let sum = &x + &y;
    let product = x * y;
    [&sum + &z, sum * &z + &product, product * z]
}
