//! A small field of characteristic 2, by tables of logarithms.
//!
//! An element is held as its bits, because the Walsh–Hadamard transforms of the census are indexed by them, and a sum
//! is then an exclusive or. [`TableField`](crate::arith::finite::tables::TableField) serves every characteristic, so it
//! holds logarithms and looks each sum up. With the arithmetic of each compiled alone, the value of a cubic over F_4096
//! takes 3.6 ns in this way and 7.7 ns in that.
//!
//! FLINT's `fq_zech` is about as fast: 5 ns for a product and a sum at d = 12, against 7 ns here. But it too holds an
//! element as its logarithm.

use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::bits::Bits;
use crate::arith::ring::{El, Ring};
use crate::sys::int::Int;

/// The field F_q = F_2[t] modulo the first primitive polynomial of degree d. An element is the `u32` whose bit i is its
/// coefficient of t^i.
pub(crate) struct SmallField {
    /// The field in the general type, with the same modulus.
    pub(crate) field: BinaryField,
    /// The number q of elements.
    pub(crate) order: usize,
    /// The powers t^i for i < q − 1.
    pub(crate) powers: Vec<u32>,
    /// The exponent i, indexed by the element t^i.
    logarithms: Vec<u32>,
    /// The matrix of the trace form: bit j of row i is the trace of t^(i+j).
    trace_form: Vec<u32>,
}

/// An orbit of elements under squaring, given by its least element and its length.
pub(crate) struct ElementOrbit {
    pub(crate) least: u32,
    pub(crate) length: usize,
}

fn polynomial(bits: u32) -> Bits {
    Bits::from_limbs(vec![bits.into()])
}

/// Returns whether t has order q − 1 modulo the polynomial with these bits, whose degree is log₂ q.
fn is_primitive(modulus: u32, q: usize) -> bool {
    let t = BinaryField::new(&polynomial(modulus)).generator();
    let is_one = |exponent: usize| (t.pow(exponent) + 1).is_zero();
    let primes = Int::from(q - 1).factor();
    is_one(q - 1) && primes.iter().all(|(p, _)| !is_one((q - 1) / p.to_usize().unwrap_or(1)))
}

impl SmallField {
    pub(crate) fn new(degree: usize) -> Self {
        let order = 1usize << degree;
        let mut moduli = (order as u32 + 1..2 * order as u32).step_by(2);
        let modulus = moduli.find(|&m| is_primitive(m, order)).expect("primitive polynomials exist");
        let field = BinaryField::new(&polynomial(modulus));

        // Adding the modulus makes t·x smaller exactly if it has reached the degree.
        let times_t = |x: &u32| Some((x << 1).min(x << 1 ^ modulus));
        let powers: Vec<u32> = std::iter::successors(Some(1), times_t).take(order - 1).collect();
        let mut logarithms = vec![0; order];
        for (&power, exponent) in powers.iter().zip(0..) {
            logarithms[power as usize] = exponent;
        }

        let trace = |k: usize| u32::from(polynomial(powers[k % (order - 1)]).dot(field.traces()));
        let trace_row = |i: usize| (0..degree).map(|j| trace(i + j) << j).sum();
        let trace_form = (0..degree).map(trace_row).collect();
        Self { field, order, powers, logarithms, trace_form }
    }

    pub(crate) fn degree(&self) -> usize {
        self.field.degree()
    }

    /// Returns the element with the bits x in the general type.
    pub(crate) fn element(&self, x: u32) -> El<BinaryField> {
        self.field.wrap(polynomial(x))
    }

    /// Returns the bits of an element of the general type.
    pub(crate) fn bits(x: &El<BinaryField>) -> u32 {
        x.value.ones().map(|i| 1 << i).sum()
    }

    /// Returns t^k, for k < 2(q − 1).
    fn power(&self, k: usize) -> u32 {
        self.powers[k.min(k.wrapping_sub(self.order - 1))]
    }

    pub(crate) fn mul(&self, a: u32, b: u32) -> u32 {
        if a == 0 || b == 0 {
            0
        } else {
            self.power((self.logarithms[a as usize] + self.logarithms[b as usize]) as usize)
        }
    }

    pub(crate) fn square(&self, a: u32) -> u32 {
        self.mul(a, a)
    }

    pub(crate) fn inverse(&self, a: u32) -> Option<u32> {
        (a != 0).then(|| self.power(self.order - 1 - self.logarithms[a as usize] as usize))
    }

    /// Returns the bits v for which Tr(x·y) is the dot product of v and y, for every y.
    pub(crate) fn dual(&self, x: u32) -> u32 {
        self.trace_form.iter().enumerate().fold(0, |sum, (i, row)| sum ^ (row * (x >> i & 1)))
    }

    /// Returns the d conjugates x, x², x⁴, … of x, where d is the degree of the field. They repeat if x lies in a
    /// subfield.
    pub(crate) fn conjugates(&self, x: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(x), |&x| Some(self.square(x))).take(self.degree())
    }

    /// Returns the orbits of all the elements under squaring, in the order of their least elements.
    pub(crate) fn orbits(&self) -> Vec<ElementOrbit> {
        let is_least = |&x: &u32| self.conjugates(x).all(|y| y >= x);
        let orbit = |least: u32| {
            let stabiliser = self.conjugates(least).filter(|&y| y == least).count();
            ElementOrbit { least, length: self.degree() / stabiliser }
        };
        (0..self.order as u32).filter(is_least).map(orbit).collect()
    }
}
