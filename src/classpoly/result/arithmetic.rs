//! Exact sums and products of polynomials over a tower of quadratic fields, in memory.
//!
//! Let g be the last generator of the tower. A polynomial is a + b·g, where a and b are polynomials over the field
//! below. The lists of coordinates of a are the first half of its own, and those of b are the second half.
//! So each product is computed by recursion on the tower.

use rayon::prelude::*;

use super::polynomial::Polynomial;
use crate::cm::{CoefficientField, W};
use crate::sys::{int::Int, zpoly};

/// A polynomial over Z for each element of a basis. An empty one stands for zero.
type Coordinates = Vec<Vec<Int>>;

/// Returns a + factor·b, for polynomials a and b over Z.
fn add(mut a: Vec<Int>, b: &[Int], factor: &Int) -> Vec<Int> {
    a.resize(a.len().max(b.len()), Int::ZERO);
    a.par_iter_mut().zip(b).with_min_len(64).for_each(|(a, b)| *a = &*a + b * factor);
    a
}

/// Returns f + sign·g, for polynomials f and g on the same basis.
fn sum(f: Coordinates, g: &[impl AsRef<[Int]>], sign: i64) -> Coordinates {
    f.into_iter().zip(g).map(|(a, b)| add(a, b.as_ref(), &sign.into())).collect()
}

fn borrowed(f: &Coordinates) -> Vec<&[Int]> {
    f.iter().map(Vec::as_slice).collect()
}

/// Returns f·g, over the tower whose generators have these squares.
fn product(f: &[&[Int]], g: &[&[Int]], squares: &[Vec<Int>]) -> Coordinates {
    let Some((square, below)) = squares.split_last() else {
        return vec![if let [factor] = g[0] { add(Vec::new(), f[0], factor) } else { zpoly::multiply(f[0], g[0]) }];
    };
    let (a, b) = f.split_at(f.len() / 2);
    let (c, d) = g.split_at(g.len() / 2);
    let products = |pairs: [[&[&[Int]]; 2]; 3]| -> [Coordinates; 3] {
        let products: Vec<_> = pairs.par_iter().map(|[f, g]| product(f, g, below)).collect();
        products.try_into().expect("there are three products")
    };
    if [b, d].iter().any(|half| half.iter().all(|list| list.is_empty())) {
        let [ac, ad, bc] = products([[a, c], [a, d], [b, c]]);
        return ac.into_iter().chain(sum(ad, &bc, 1)).collect();
    }
    // (a + b·g)·(c + d·g) = a·c + g²·b·d + ((a + b)·(c + d) − a·c − b·d)·g
    let sums = [(a, b), (c, d)].map(|(x, y)| sum(x.iter().map(|list| list.to_vec()).collect(), y, 1));
    let [ac, bd, of_sums] = products([[a, c], [b, d], [&borrowed(&sums[0]), &borrowed(&sums[1])]]);
    let mixed = sum(sum(of_sums, &ac, -1), &bd, -1);
    sum(ac, &times_constant(&bd, square, below), 1).into_iter().chain(mixed).collect()
}

/// Returns f times the element of the tower that has these coordinates.
fn times_constant(f: &Coordinates, constant: &[Int], squares: &[Vec<Int>]) -> Coordinates {
    product(&borrowed(f), &constant.chunks(1).collect::<Vec<_>>(), squares)
}

impl Polynomial {
    /// Returns the coordinates of the numerators on the whole basis of a field that holds them.
    fn on_basis_of(&self, field: &CoefficientField) -> Vec<&[Int]> {
        (0..field.degree()).map(|j| &self.coordinate(j)[..]).collect()
    }

    /// Returns the polynomial with `len` coefficients, of which that of x^i is the coefficient of x^source(i) in this
    /// one, times factor(i)/denominator.
    pub(super) fn rearranged(
        &self,
        len: usize,
        source: impl Fn(usize) -> usize + Sync,
        factor: impl Fn(usize) -> Int + Sync,
        denominator: Int,
    ) -> Self {
        let image = |list: &[Int]| {
            let len = if list.is_empty() { 0 } else { len };
            (0..len).into_par_iter().map(|i| &list[source(i)] * factor(i)).collect()
        };
        Self::new(self.coordinates.iter().map(|list| image(list)), &self.denominator * denominator)
    }

    /// Returns this polynomial times numerator/denominator.
    pub(crate) fn scaled(&self, numerator: &Int, denominator: &Int) -> Self {
        let total = &self.denominator * denominator;
        let common = numerator.gcd(&total);
        let factor = numerator.div(&common);
        Self::new(self.coordinates.iter().map(|list| add(Vec::new(), list, &factor)), total.div(&common))
    }

    /// Returns the sum of two polynomials over the same tower.
    pub(crate) fn plus(&self, other: &Self) -> Self {
        let common = self.denominator.lcm(&other.denominator);
        let len = self.len().max(other.len());
        let sum = |j: usize| {
            let first = add(vec![Int::ZERO; len], self.coordinate(j), &common.div(&self.denominator));
            add(first, other.coordinate(j), &common.div(&other.denominator))
        };
        Self::new((0..self.coordinates.len().max(other.coordinates.len())).map(sum), common.clone())
    }

    /// Returns the product of two polynomials over the field.
    pub(crate) fn times(&self, other: &Self, field: &CoefficientField) -> Self {
        let numerators = product(&self.on_basis_of(field), &other.on_basis_of(field), &field.squares);
        Self::new(numerators, &self.denominator * &other.denominator)
    }

    /// Returns `multiple`/2 times the trace of self·σ(other) to the next smaller field, where σ negates the last
    /// generator g. Half the trace of (a + b·g)·(c − d·g) is a·c − g²·b·d. The field must not be Q.
    pub(super) fn trace_form(&self, other: &Self, field: &CoefficientField, multiple: i64) -> Self {
        let (square, below) = field.squares.split_last().expect("the field has a generator");
        let [f, g] = [self, other].map(|f| f.on_basis_of(field));
        let (a, b) = f.split_at(f.len() / 2);
        let (c, d) = g.split_at(g.len() / 2);
        let (ac, bd) = rayon::join(|| product(a, c, below), || product(b, d, below));
        let numerators = sum(ac, &times_constant(&bd, square, below), -1);
        Self::new(numerators, &self.denominator * &other.denominator).scaled(&multiple.into(), &Int::ONE)
    }

    /// Returns the image under an automorphism that takes w to −w. The field must be Q(w), or a cyclic reflex field.
    ///
    /// In the second case, z goes to a root z′ of the conjugate of z². The norm N of z² is k²·w², since the field is
    /// cyclic. So z·z′ = ±k·w, and z′ = z·k·w·conj(z²)/N = z·w·conj(z²)/(k·w²).
    pub(super) fn rotated(&self, field: &CoefficientField) -> Self {
        let Some([zu, zv]) = field.z_squared() else { return self.clone().negating(W) };
        let radicand = field.radicand();
        let k = (zu * zu - zv * zv * radicand).div(radicand).root(2);
        let image_of_z = Self::new([vec![Int::ZERO], Vec::new(), vec![-zv * radicand], vec![zu.clone()]], k * radicand);
        let [real, imaginary] = [0, 2].map(|j| {
            let u = add(vec![Int::ZERO; self.len()], self.coordinate(j), &Int::ONE);
            Self::new([u, self.coordinate(j + 1).to_vec()], self.denominator.clone()).negating(W)
        });
        real.plus(&imaginary.times(&image_of_z, field))
    }
}
