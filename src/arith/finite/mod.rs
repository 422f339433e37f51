//! Finite fields: what they share, the prime fields, and roots of polynomials of small degree.
//!
//! [`PrimeField`] is a thin layer over FLINT's integers. At 16 and at 256 bits it is as fast as `fmpz_mod`;
//! at 62 and 128 bits its product is 2 and 6 times slower.
//!
//! Roots are found here because one method must serve every [`FiniteField`]. Over F_(2^256) it is 4 times as
//! fast as FLINT's. Over prime fields it is 2 to 5 times slower than `fmpz_mod_poly`, so polynomials of
//! large degree go to [`crate::sys::finite::modular`].

pub(crate) mod binary;
pub(crate) mod bits;
pub(crate) mod choice;
pub(crate) mod tables;
pub(crate) mod word_field;

use std::hash::Hash;
use std::sync::Arc;

use super::extension::Extension;
use super::poly::Poly;
use super::ring::{El, Ring};
use crate::context::{Random, fixed_random};
use crate::sys::{int::Int, zpoly};

/// A finite field, in which equal elements have equal values.
pub(crate) trait FiniteField: Ring<Value: Hash + Ord> {
    /// Returns the number q of elements.
    fn order(&self) -> Int;

    /// Returns the prime p of which q is a power.
    fn characteristic(&self) -> Int;

    /// Returns the element with this number, which is at least 0 and below q. Each element has exactly one number.
    fn element(&self, index: &Int) -> El<Self>;

    /// Returns whether the characteristic is 2.
    fn is_binary(&self) -> bool {
        self.characteristic() == 2
    }

    /// Returns a uniformly random element.
    fn random(&self, random: &mut Random) -> El<Self> {
        self.element(&Int::random_below(&self.order(), random))
    }

    /// Returns all the elements, in the order of their numbers.
    fn elements(&self) -> impl Iterator<Item = El<Self>> {
        (0..self.order().to_usize().unwrap_or(usize::MAX)).map(|index| self.element(&index.into()))
    }

    /// Returns whether c is a residue: whether y² = c has a root in the field, or in characteristic 2 whether y² + y =
    /// c has one.
    fn is_residue(&self, c: &El<Self>) -> bool {
        if self.is_binary() {
            // Tr(c) = c + c² + c⁴ + … must vanish.
            let degree = self.order().bits() - 1;
            let trace = (1..degree).fold(c.clone(), |trace, _| trace.square() + c);
            trace.is_zero()
        } else {
            // Euler's criterion: c^((q − 1)/2) is −1 for the non-squares.
            let symbol = c.pow_big(&(&self.order() >> 1));
            !(symbol + 1).is_zero()
        }
    }

    /// Returns an element for which [`Self::is_residue`] is false. It is the same on every call.
    fn non_residue(&self) -> El<Self> {
        let mut random = fixed_random();
        let small = self.elements().take(64);
        let mut candidates = small.chain(std::iter::repeat_with(|| self.random(&mut random)));
        candidates.find(|c| !self.is_residue(c)).expect("half of the units qualify")
    }

    /// Returns a square root of c, or `None` if c is not a square.
    fn sqrt(&self, c: &El<Self>) -> Option<El<Self>> {
        if self.is_binary() {
            return Some(c.pow_big(&(&self.order() >> 1)));
        }
        let equation = Poly::new(self, [-c, self.int(0), self.int(1)]);
        self.is_residue(c).then(|| equation.roots().swap_remove(0))
    }

    /// Returns the number of distinct roots y in the field of y² + h·y = f.
    fn count_quadratic_roots(&self, h: &El<Self>, f: &El<Self>) -> usize {
        let discriminant = h.square() + f * 4;
        if discriminant.is_zero() {
            return 1;
        }
        // The equation becomes z² + z = f/h² in characteristic 2, and z² = h² + 4f otherwise.
        let c = if self.is_binary() { f / discriminant } else { discriminant };
        if self.is_residue(&c) { 2 } else { 0 }
    }

    /// Returns a root y of y² + h·y = f, or `None` if the field holds none. The other root is −h − y.
    fn quadratic_root(&self, h: &El<Self>, f: &El<Self>) -> Option<El<Self>> {
        if !self.is_binary() {
            // y = (√(h² + 4f) − h)/2
            let discriminant = h.square() + f * 4;
            return Some((self.sqrt(&discriminant)? - h) / 2);
        }
        if h.is_zero() {
            return self.sqrt(f);
        }
        // y = h·z, where z² + z = c = f/h².
        let c = f / h.square();
        if !self.is_residue(&c) {
            return None;
        }
        // Hilbert's theorem 90 gives z from an element of trace 1 and the partial traces c + c² + … + c^(2^k).
        let degree = self.order().bits() - 1;
        let of_trace_one = self.non_residue();
        let mut z = self.int(0);
        let mut partial_trace = c.clone();
        for _ in 1..degree {
            let squared = partial_trace.square();
            z = z.square() + &squared * &of_trace_one;
            partial_trace = squared + &c;
        }
        Some(z * h)
    }
}

/// The field F_p, with elements from 0 to p − 1. With a composite modulus n it still serves as the ring Z/n.
#[derive(Clone, Debug)]
pub(crate) struct PrimeField {
    prime: Arc<Int>,
}

impl PrimeField {
    pub(crate) fn new(prime: &Int) -> Self {
        Self { prime: Arc::new(prime.clone()) }
    }

    pub(crate) fn modulus(&self) -> &Int {
        &self.prime
    }
}

impl Ring for PrimeField {
    type Value = Int;

    fn integer(&self, n: &Int) -> Int {
        n.modulo(&self.prime)
    }

    fn add(&self, a: &Int, b: &Int) -> Int {
        let sum = a + b;
        if sum >= *self.prime { sum - &*self.prime } else { sum }
    }

    fn sub(&self, a: &Int, b: &Int) -> Int {
        if a >= b { a - b } else { a - b + &*self.prime }
    }

    fn mul(&self, a: &Int, b: &Int) -> Int {
        (a * b).modulo(&self.prime)
    }

    fn is_zero(&self, a: &Int) -> bool {
        a.is_zero()
    }

    fn invert(&self, a: &Int) -> Option<Int> {
        a.inverse_mod(&self.prime)
    }

    /// Returns a·b modulo a monic polynomial, or `None` if the modulus is not monic. FLINT multiplies over Z. The
    /// division skips the zeros of the modulus, and reduces each coefficient only once.
    fn multiply_modulo(&self, a: &[Int], b: &[Int], modulus: &[Int]) -> Option<Vec<Int>> {
        let (_, tail) = modulus.split_last().filter(|(leading, _)| **leading == 1)?;
        let mut product = zpoly::multiply(a, b);
        let terms: Vec<(usize, &Int)> = tail.iter().enumerate().filter(|(_, c)| !c.is_zero()).collect();
        while product.len() > tail.len() {
            let factor = -product.pop()?.modulo(&self.prime);
            let shift = product.len() - tail.len();
            for &(i, c) in &terms {
                product[shift + i].add_product(&factor, c);
            }
        }
        for c in &mut product {
            *c = c.modulo(&self.prime);
        }
        while product.last().is_some_and(Int::is_zero) {
            product.pop();
        }
        Some(product)
    }
}

impl FiniteField for PrimeField {
    fn order(&self) -> Int {
        (*self.prime).clone()
    }

    fn characteristic(&self) -> Int {
        self.order()
    }

    fn element(&self, index: &Int) -> El<Self> {
        self.big(index)
    }

    fn is_residue(&self, c: &El<Self>) -> bool {
        if *self.prime == 2 { c.is_zero() } else { c.value.kronecker(&self.prime) >= 0 }
    }

    fn sqrt(&self, c: &El<Self>) -> Option<El<Self>> {
        c.value.sqrt_mod_prime(&self.prime).map(|root| self.wrap(root))
    }
}

impl<F: FiniteField> FiniteField for Extension<F> {
    fn order(&self) -> Int {
        self.base().order().pow(self.degree())
    }

    fn characteristic(&self) -> Int {
        self.base().characteristic()
    }

    fn element(&self, index: &Int) -> El<Self> {
        let order = self.base().order();
        let digit = |i: usize| index.div(&order.pow(i)).modulo(&order);
        let coefficients = (0..self.degree()).map(|i| self.base().element(&digit(i)));
        self.wrap(Poly::new(self.base(), coefficients).value)
    }
}

impl<F: FiniteField> Extension<F> {
    /// Returns an extension field of `base` of degree 1, 2 or 3, the same on every call. In these degrees a polynomial
    /// without roots is irreducible.
    pub(crate) fn of_degree(base: &F, degree: usize) -> Self {
        assert!((1..=3).contains(&degree));
        let mut random = fixed_random();
        loop {
            let lower = (0..degree).map(|_| base.random(&mut random));
            let modulus = Poly::new(base, lower.chain([base.int(1)]));
            if degree == 1 || modulus.roots().is_empty() {
                return Self::new(&modulus);
            }
        }
    }
}

impl<F: FiniteField> Poly<F> {
    /// Returns the distinct roots in the field of this nonzero polynomial, sorted by their values.
    pub(crate) fn roots(&self) -> Vec<El<F>> {
        if self.degree() == 0 {
            return Vec::new();
        }
        let x = Extension::new(&self.monic()).generator();
        // x^q − x is the product of all linear polynomials.
        let all_linear = x.pow_big(&self.base().order()) - &x;
        let mut pending = vec![self.gcd(&all_linear.lift())];
        let mut roots = Vec::new();
        let mut random = fixed_random();
        while let Some(factor) = pending.pop() {
            match factor.degree() {
                0 => {}
                1 => roots.push(-factor.coefficient(0)),
                _ => pending.extend(factor.try_split(&mut random)),
            }
        }
        roots.sort_by(|a, b| a.value.cmp(&b.value));
        roots
    }

    /// Returns how many roots of this binary form of degree 6, infinity included, are fixed by Frobenius, by its square
    /// and by its cube. The three numbers determine the cycles of Frobenius on the roots.
    pub(crate) fn fixed_roots_of_sextic(&self) -> [usize; 3] {
        let algebra = Extension::new(&self.monic());
        let x = algebra.generator();
        let frobenius = x.pow_big(&self.base().order());
        let mut image = x.clone();
        [(); 3].map(|()| {
            image = image.lift().evaluate(&frobenius, |c| algebra.scalar(&c));
            self.gcd(&(&image - &x).lift()).degree() + 6 - self.degree()
        })
    }

    /// Splits this monic product of distinct linear factors into two factors, of which one may be 1. This is one step
    /// of the method of Cantor and Zassenhaus [Gathen–Gerhard 2003].
    fn try_split(&self, random: &mut Random) -> [Self; 2] {
        let field = self.base();
        let quotient = Extension::new(self);
        let x = quotient.generator();
        let r = quotient.scalar(&field.random(random));
        // A polynomial that vanishes at about half of the roots.
        let separator = if field.is_binary() {
            // Tr(r·x)
            let degree = field.order().bits() - 1;
            let y = (x * r).lift();
            (1..degree).fold(y.clone(), |trace, _| trace.square_in_characteristic_two().modulo(self) + &y)
        } else {
            // (x + r)^((q − 1)/2) − 1
            let symbol = (x + r).pow_big(&(&field.order() >> 1));
            (symbol - 1).lift()
        };
        let factor = self.gcd(&separator);
        [self.quotient(&factor), factor]
    }

    /// Returns the square of this polynomial in characteristic 2, where (Σ c_i·x^i)² = Σ c_i²·x^2i.
    fn square_in_characteristic_two(&self) -> Self {
        let field = self.base();
        Self::new(field, self.coefficients().flat_map(|c| [c.square(), field.int(0)]))
    }
}
