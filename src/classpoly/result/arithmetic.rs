//! Exact sums and products of polynomials, in memory.

use rayon::prelude::*;

use super::polynomial::Polynomial;
use crate::cm::CoefficientField;
use crate::sys::{int::Int, zpoly};

/// a + factor·b.
fn add(mut a: Vec<Int>, b: &[Int], factor: &Int) -> Vec<Int> {
    a.resize(a.len().max(b.len()), Int::ZERO);
    a.par_iter_mut().zip(b).with_min_len(64).for_each(|(a, b)| *a = &*a + b * factor);
    a
}

/// The product of two polynomials u + v·w over Z[w].
fn real_product([u1, v1]: [&[Int]; 2], [u2, v2]: [&[Int]; 2], radicand: &Int) -> [Vec<Int>; 2] {
    if v1.is_empty() || v2.is_empty() {
        let (uu, mixed) =
            rayon::join(|| zpoly::multiply(u1, u2), || [(u1, v2), (v1, u2)].map(|(a, b)| zpoly::multiply(a, b)));
        return [uu, mixed.concat()];
    }
    // u1·v2 + v1·u2 = (u1 + v1)·(u2 + v2) − u1·u2 − v1·v2
    let sums = [(u1, v1), (u2, v2)].map(|(u, v)| add(u.to_vec(), v, &Int::ONE));
    let pairs = [(u1, u2), (v1, v2), (&sums[0][..], &sums[1][..])];
    let products: Vec<_> = pairs.par_iter().map(|(a, b)| zpoly::multiply(a, b)).collect();
    let [uu, vv, of_sums] = products.try_into().expect("there are three products");
    let mixed = add(add(of_sums, &uu, &Int::from(-1)), &vv, &Int::from(-1));
    [add(uu, &vv, radicand), mixed]
}

fn real_sum([u1, v1]: [Vec<Int>; 2], [u2, v2]: [Vec<Int>; 2]) -> [Vec<Int>; 2] {
    [add(u1, &u2, &Int::ONE), add(v1, &v2, &Int::ONE)]
}

impl Polynomial {
    /// The constant u + v·w, over a denominator.
    pub(crate) fn constant(u: Int, v: Int, denominator: Int) -> Self {
        Self::new(vec![u], vec![v], denominator)
    }

    fn real_numerators(&self) -> [&[Int]; 2] {
        [&self.u, &self.v]
    }

    /// The polynomial whose coefficient i is that of number `source(i)` of this one times `factor(i)`.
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
        Self::in_memory(self.coordinates().map(|list| image(list)), &self.denominator * denominator)
    }

    /// self·numerator/denominator.
    pub(crate) fn scaled(&self, numerator: &Int, denominator: &Int) -> Self {
        let total = &self.denominator * denominator;
        let common = numerator.gcd(&total);
        let factor = numerator.div(&common);
        Self::in_memory(self.coordinates().map(|list| add(Vec::new(), list, &factor)), total.div(&common))
    }

    pub(crate) fn plus(&self, other: &Self) -> Self {
        let common = self.denominator.lcm(&other.denominator);
        let len = self.len().max(other.len());
        let sum = |k: usize| {
            let first = add(vec![Int::ZERO; len], self.coordinates()[k], &common.div(&self.denominator));
            add(first, other.coordinates()[k], &common.div(&other.denominator))
        };
        Self::in_memory([0, 1, 2, 3].map(sum), common.clone())
    }

    /// (a + b·z)·(c + d·z) = a·c + z²·b·d + (a·d + b·c)·z.
    pub(crate) fn times(&self, other: &Self, field: &CoefficientField) -> Self {
        let product = |f: [&[Int]; 2], g: [&[Int]; 2]| real_product(f, g, &field.radicand);
        let [a, b] = [self.real_numerators(), self.imaginary_numerators()];
        let [c, d] = [other.real_numerators(), other.imaginary_numerators()];
        let mut real = product(a, c);
        if let Some(z_squared) = &field.z_squared {
            let [u, v] = product(b, d);
            real = real_sum(real, product([&u, &v], z_squared.each_ref().map(std::slice::from_ref)));
        }
        let [u, v] = real;
        let [s, t] = real_sum(product(a, d), product(b, c));
        Self::in_memory([u, v, s, t], &self.denominator * &other.denominator)
    }

    /// `multiple` times the part of self·σ(other) that σ fixes, where σ generates the group of the field over the
    /// next smaller one.
    pub(super) fn trace_form(&self, other: &Self, field: &CoefficientField, multiple: i64) -> Self {
        let denominator = &self.denominator * &other.denominator;
        let [u, v] = if let Some([zu, zv]) = &field.z_squared {
            // a·c − z²·b·d
            let product = |f: [&[Int]; 2], g: [&[Int]; 2]| real_product(f, g, &field.radicand);
            let [u, v] = product(self.imaginary_numerators(), other.imaginary_numerators());
            real_sum(product(self.real_numerators(), other.real_numerators()), product([&u, &v], [&[-zu], &[-zv]]))
        } else {
            // u·u′ − w²·v·v′
            let [[u1, v1], [u2, v2]] = [self.real_numerators(), other.real_numerators()];
            let (uu, vv) = rayon::join(|| zpoly::multiply(u1, u2), || zpoly::multiply(v1, v2));
            [add(uu, &vv, &-&field.radicand), Vec::new()]
        };
        Self::new(u, v, denominator).scaled(&multiple.into(), &Int::ONE)
    }

    /// The image under a generator of the Galois group of a cyclic reflex field.
    ///
    /// It takes w to −w, and z to the root z′ of the conjugate of z². The norm N of z² is k²·w², since the field is
    /// cyclic. So z·z′ = ±k·w, and z′ = z·k·w·conj(z²)/N = z·w·conj(z²)/(k·w²).
    pub(super) fn rotated(&self, field: &CoefficientField) -> Self {
        let Some([zu, zv]) = &field.z_squared else { return self.clone().conjugate() };
        let radicand = &field.radicand;
        let k = (zu * zu - zv * zv * radicand).div(radicand).root(2);
        let image_of_z =
            Self::in_memory([vec![Int::ZERO], Vec::new(), vec![-zv * radicand], vec![zu.clone()]], k * radicand);
        let [real, imaginary] = [self.real_numerators(), self.imaginary_numerators()].map(|[u, v]| {
            let u = add(vec![Int::ZERO; self.len()], u, &Int::ONE);
            Self::new(u, v.to_vec(), self.denominator.clone()).conjugate()
        });
        real.plus(&imaginary.times(&image_of_z, field))
    }
}
