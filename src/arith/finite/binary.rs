//! The fields F_2[t]/(m), of any degree, and embeddings between them.
//!
//! The torsion tests work here, for degrees n from 8 to 4096. FLINT's `fq_nmod` spends a word on each
//! coefficient, and is the slower from n = 64 on. Microseconds of one core, here and in `fq_nmod`:
//!
//! | n | product | inverse |
//! |---|---|---|
//! | 8 | 0.18, 0.14 | 0.28, 0.60 |
//! | 64 | 0.19, 0.88 | 1.1, 9.7 |
//! | 256 | 0.32, 2.8 | 4.4, 100 |
//! | 4096 | 8.7, 57 | 240, 5900 |
//!
//! FLINT's `fq_zech` takes 4 ns for either at n ≤ 16, but needs tables of 2^n entries.

use std::sync::{Arc, OnceLock};

use super::FiniteField;
use super::bits::Bits;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::context::fixed_random;
use crate::sys::finite::fq_nmod;
use crate::sys::int::Int;

/// A field F_2[t]/(m), whose elements are packed polynomials in t of degree below that of m.
#[derive(Clone, Debug)]
pub(crate) struct BinaryField {
    modulus: Arc<Modulus>,
}

/// An irreducible polynomial m of degree n over F_2, with what is computed once for its field.
#[derive(Debug)]
struct Modulus {
    degree: usize,
    polynomial: Bits,
    /// The modulus m without its leading term. It is short when m has only low terms besides the first.
    tail: Bits,
    /// The quotient of t^2n by m without its leading term. Barrett's reduction multiplies by it in place of a division
    /// by m [Gathen–Gerhard 2003]. It is short when `tail` is.
    reciprocal_tail: Bits,
    /// The traces to F_2 of 1, t, …, t^(n−1), computed when they are first needed.
    traces: OnceLock<Bits>,
}

impl BinaryField {
    /// Returns the field F_2[t]/(m) of an irreducible polynomial m.
    pub(crate) fn new(polynomial: &Bits) -> Self {
        let degree = polynomial.len() - 1;
        // The long division of t^2n by m.
        let mut rest = Bits::from_ones([2 * degree]);
        let mut quotient_terms = Vec::new();
        while rest.len() > degree {
            let shift = rest.len() - 1 - degree;
            quotient_terms.push(shift);
            rest.add_shifted(polynomial, shift);
        }
        let modulus = Modulus {
            degree,
            polynomial: polynomial.clone(),
            tail: polynomial.clone().low(degree),
            reciprocal_tail: Bits::from_ones(quotient_terms).low(degree),
            traces: OnceLock::new(),
        };
        Self { modulus: Arc::new(modulus) }
    }

    /// Returns the standard model of the field of this degree, whose modulus has few terms.
    pub(crate) fn of_degree(degree: usize) -> Self {
        Self::new(&Bits::from_ones(fq_nmod::sparse_binary_irreducible(degree)))
    }

    pub(crate) fn degree(&self) -> usize {
        self.modulus.degree
    }

    pub(crate) fn modulus(&self) -> &Bits {
        &self.modulus.polynomial
    }

    /// Returns the element t.
    pub(crate) fn generator(&self) -> El<Self> {
        self.wrap(self.reduce(Bits::from_ones([1])))
    }

    /// Returns the remainder modulo m of a polynomial of degree below 2n, where n is the degree of the modulus m.
    fn reduce(&self, product: Bits) -> Bits {
        let m = &*self.modulus;
        if product.len() <= m.degree {
            return product;
        }
        // quotient = ⌊⌊product/t^n⌋·⌊t^2n/m⌋/t^n⌋
        let high = product.high(m.degree);
        let quotient = high.times(&m.reciprocal_tail).high(m.degree).plus(&high);
        // remainder = product − quotient·m, of which only the low n terms are left.
        product.plus(&quotient.times(&m.tail)).low(m.degree)
    }

    /// Returns the vector whose bit k is the trace of t^k. Its dot product with an element is the trace of that
    /// element.
    pub(crate) fn traces(&self) -> &Bits {
        self.modulus.traces.get_or_init(|| self.power_sums())
    }

    /// Returns the sums p_k of the k-th powers of the roots of the modulus m = Σ e_i·t^(n−i), for k < n.
    fn power_sums(&self) -> Bits {
        let n = self.degree();
        let nonzero: Vec<usize> = self.modulus.tail.ones().map(|exponent| n - exponent).collect();
        let mut sums = vec![n % 2 == 1];
        for k in 1..n {
            // Newton's identity: p_k = k·e_k + Σ_(i<k) e_i·p_(k−i).
            let term = |i: usize| if i < k { sums[k - i] } else { i == k && k % 2 == 1 };
            let sum = nonzero.iter().fold(false, |sum, &i| sum ^ term(i));
            sums.push(sum);
        }
        Bits::from_ones((0..n).filter(|&k| sums[k]))
    }

    /// Returns an embedding of this field into `target`, whose degree must be a multiple of this one's.
    pub(crate) fn embed_into(&self, target: &BinaryField) -> Embedding {
        let modulus = (0..=self.degree()).map(|i| target.int(self.modulus().get(i).into()));
        let mut factor = Poly::new(target, modulus);
        let mut random = fixed_random();
        // Berlekamp's splitting by the trace of r·x. The powers x^(2^i) modulo m have coefficients in F_2.
        let squares = |x: El<Self>| std::iter::successors(Some(x), |x| Some(x.square())).take(target.degree());
        let squares_of_x: Vec<El<Self>> = squares(self.generator()).collect();
        while factor.degree() > 1 {
            // Tr(r·x) = Σ r^(2^i)·x^(2^i)
            let mut trace = vec![Bits::default(); self.degree()];
            for (r, x) in squares(target.random(&mut random)).zip(&squares_of_x) {
                for j in x.value.ones() {
                    trace[j].add_shifted(&r.value, 0);
                }
            }
            let trace = Poly::new(target, trace.into_iter().map(|c| target.wrap(c)));
            let part = trace.gcd(&factor);
            if part.degree() > 0 {
                factor = part;
            }
        }
        let root = factor.coefficient(0);
        let powers = root.powers().take(self.degree()).map(|x| x.value).collect();
        Embedding { target: target.clone(), powers }
    }
}

/// A homomorphism of binary fields.
#[derive(Clone)]
pub(crate) struct Embedding {
    pub(crate) target: BinaryField,
    /// The images in the target of the powers 1, t, t², … that are a basis of the source.
    powers: Vec<Bits>,
}

impl Embedding {
    pub(crate) fn map(&self, x: &El<BinaryField>) -> El<BinaryField> {
        self.target.wrap(x.value.apply(&self.powers))
    }

    /// Returns the element of `source` that maps to `y`, which must lie in the image.
    pub(crate) fn preimage(&self, y: &El<BinaryField>, source: &BinaryField) -> El<BinaryField> {
        // The powers of the target's generator below the relative degree are a basis over the image.
        let relative_degree = self.target.degree() / source.degree();
        let mut basis = Vec::new();
        for x in self.target.generator().powers().take(relative_degree) {
            basis.extend(self.powers.iter().map(|power| self.target.mul(&x.value, power)));
        }
        let inverse = Bits::invert_matrix(&basis).expect("a basis is invertible");
        source.wrap(y.value.apply(&inverse))
    }
}

impl Ring for BinaryField {
    type Value = Bits;

    fn integer(&self, n: &Int) -> Bits {
        if n.bit(0) { Bits::from_limbs(vec![1]) } else { Bits::default() }
    }

    fn add(&self, a: &Bits, b: &Bits) -> Bits {
        if a.len() >= b.len() { a.clone().plus(b) } else { b.clone().plus(a) }
    }

    fn sub(&self, a: &Bits, b: &Bits) -> Bits {
        self.add(a, b)
    }

    fn mul(&self, a: &Bits, b: &Bits) -> Bits {
        self.reduce(a.times(b))
    }

    fn is_zero(&self, a: &Bits) -> bool {
        a.len() == 0
    }

    /// Returns the inverse of a, or `None` if a is zero. It runs Euclid's algorithm, a term at a time.
    fn invert(&self, a: &Bits) -> Option<Bits> {
        /// The statement that remainder ≡ cofactor·a modulo m.
        struct Congruence {
            remainder: Bits,
            cofactor: Bits,
        }
        let mut small = Congruence { remainder: a.clone(), cofactor: Bits::from_ones([0]) };
        let mut large = Congruence { remainder: self.modulus().clone(), cofactor: Bits::default() };
        while small.remainder.len() > 1 {
            let shift = large.remainder.len() - small.remainder.len();
            large.remainder.add_shifted(&small.remainder, shift);
            large.cofactor.add_shifted(&small.cofactor, shift);
            if large.remainder.len() < small.remainder.len() {
                std::mem::swap(&mut small, &mut large);
            }
        }
        (small.remainder.len() == 1).then_some(small.cofactor)
    }
}

impl FiniteField for BinaryField {
    fn order(&self) -> Int {
        Int::power_of_two(self.degree())
    }

    fn characteristic(&self) -> Int {
        2.into()
    }

    fn element(&self, index: &Int) -> El<Self> {
        self.wrap(Bits::from_limbs(index.to_limbs(self.degree().div_ceil(64))))
    }

    fn is_residue(&self, c: &El<Self>) -> bool {
        !c.value.dot(self.traces())
    }
}
