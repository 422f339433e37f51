//! The fields that models are found over: Q, and quadratic fields Q(w).
//!
//! The ring of integers O has the basis 1, ω, where ω is (1 + w)/2 if w² ≡ 1 mod 4, and else w.

use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::cm::fundamental_discriminant;
use crate::context::Context;
use crate::error::Result;
use crate::sys::int::Int;
use crate::sys::pari;
use crate::sys::rational::Rational;

/// An element of Q or of a quadratic field Q(w), as a polynomial in w.
pub(crate) type Number = El<Extension<Q>>;

/// The field Q or a quadratic field Q(w), with its ring of integers O and its units.
pub(crate) struct NumberField {
    /// The field as a ring, in which to compute with its elements.
    pub(crate) ring: Extension<Q>,
    /// The squarefree integer w², or 1 for Q.
    pub(crate) radicand: Int,
    /// The basis 1, ω of the ring of integers O over Z; for Q it is 1 alone.
    pub(crate) basis: Vec<Number>,
    /// The fundamental unit ε of a real quadratic field, or `None` for any other field.
    pub(super) unit: Option<Number>,
    /// The context of the computation in this field, which may cancel its long searches.
    pub(crate) context: Context,
}

impl NumberField {
    /// Returns the field Q.
    pub(crate) fn rationals(context: &Context) -> Self {
        let ring = Extension::new(&Poly::variable(&Q));
        Self { basis: vec![ring.int(1)], ring, radicand: Int::ONE, unit: None, context: context.clone() }
    }

    /// Returns the field Q(w), for a small squarefree `radicand` w² other than 1.
    pub(crate) fn quadratic(radicand: &Int, context: &Context) -> Result<Self> {
        let ring = Extension::new(&Poly::from_ints(&Q, &[-radicand, Int::ZERO, Int::ONE]));
        let w = ring.generator();
        let omega = if radicand.residue(4) == 1 { (w + 1) / 2 } else { w };
        let basis = vec![ring.int(1), omega];
        let mut field = Self { basis, ring, radicand: radicand.clone(), unit: None, context: context.clone() };
        if *radicand > 0 {
            let unit = pari::evaluate(&format!("my(u=quadunit({}));[real(u),imag(u)]", field.discriminant()))?;
            field.unit = Some(field.integer(&unit.each(pari::Value::int)?));
        }
        Ok(field)
    }

    /// Returns the degree over Q, which is 1 or 2.
    pub(super) fn degree(&self) -> usize {
        self.basis.len()
    }

    /// Tests whether this is an imaginary quadratic field.
    pub(super) fn is_imaginary(&self) -> bool {
        self.radicand < 0
    }

    /// Returns the discriminant of the field, which is 1 for Q.
    pub(super) fn discriminant(&self) -> Int {
        fundamental_discriminant(self.radicand.clone())
    }

    /// Returns a generator of the different, namely a square root of the discriminant.
    pub(super) fn different(&self) -> Number {
        self.basis.get(1).map_or(self.ring.int(1), |omega| omega - self.conjugate(omega))
    }

    /// Returns the class number of the field.
    pub(super) fn class_number(&self) -> Result<Int> {
        if self.degree() == 1 {
            return Ok(Int::ONE);
        }
        pari::evaluate(&format!("qfbclassno({},1)", self.discriminant()))?.int()
    }

    /// Returns a rational number as an element of this field.
    pub(super) fn rational(&self, x: Rational) -> Number {
        self.ring.scalar(&Q.wrap(x))
    }

    /// Returns the algebraic integer with these coordinates on the basis 1, ω.
    pub(super) fn integer(&self, coordinates: &[Int]) -> Number {
        Number::combination(coordinates, &self.basis)
    }

    /// Returns the coordinates of x on the basis 1, ω of the ring of integers.
    pub(crate) fn coordinates(&self, x: &Number) -> Vec<Rational> {
        let [u, v] = parts(x);
        match self.degree() {
            1 => vec![u.value],
            // w = 2ω − 1
            _ if self.radicand.residue(4) == 1 => vec![(u - &v).value, (v * 2).value],
            _ => vec![u.value, v.value],
        }
    }

    /// Returns the coordinates of x on the basis 1, ω, or `None` if x is not an algebraic integer.
    pub(super) fn integer_coordinates(&self, x: &Number) -> Option<Vec<Int>> {
        self.coordinates(x).iter().map(Rational::to_int).collect()
    }

    /// Tests whether x is an algebraic integer.
    pub(super) fn is_integral(&self, x: &Number) -> bool {
        self.integer_coordinates(x).is_some()
    }

    /// Returns the least positive integer whose products with these numbers are all algebraic integers.
    pub(super) fn common_denominator(&self, numbers: &[Number]) -> Number {
        let coordinates: Vec<Rational> = numbers.iter().flat_map(|x| self.coordinates(x)).collect();
        let (_, denominator) = Rational::over_common_denominator(&coordinates);
        self.ring.big(&denominator)
    }

    /// Returns the algebraic integer whose coordinates on 1, ω are nearest to those of x.
    pub(super) fn round(&self, x: &Number) -> Number {
        let nearest: Vec<Int> =
            self.coordinates(x).iter().map(|c| c.numerator().div_nearest(c.denominator())).collect();
        self.integer(&nearest)
    }

    /// Returns the image of x under w ↦ −w.
    pub(super) fn conjugate(&self, x: &Number) -> Number {
        let [u, v] = parts(x);
        self.ring.wrap(Poly::new(&Q, [u, -v]).value)
    }

    /// Returns the complex conjugate x̄, which in a real field is x.
    pub(super) fn complex_conjugate(&self, x: &Number) -> Number {
        if self.is_imaginary() { self.conjugate(x) } else { x.clone() }
    }

    /// Returns the trace of x to Q.
    pub(super) fn trace(&self, x: &Number) -> Rational {
        let [u, _] = parts(x);
        (u * self.degree() as i64).value
    }

    /// Returns the norm of x to Q.
    pub(crate) fn norm(&self, x: &Number) -> Rational {
        let [u, v] = parts(x);
        if self.degree() == 1 { u.value } else { (u.square() - v.square() * Q.big(&self.radicand)).value }
    }

    /// Returns the signs of x in the real embeddings of the field, the one with w > 0 first.
    pub(super) fn signs(&self, x: &Number) -> Vec<i64> {
        let [u, v] = parts(x).map(|part| part.value.numerator().sign());
        match self.degree() {
            1 => vec![u],
            _ if self.is_imaginary() => Vec::new(),
            // The norm u² − v²·w² says which term of u + v·w is the larger.
            _ if self.norm(x).numerator().sign() > 0 => vec![u, u],
            _ => vec![v, -v],
        }
    }

    /// Returns a totally positive number that is within a factor 2 of |x| in every embedding, for x other than 0.
    pub(super) fn near_absolute_value(&self, x: &Number) -> Number {
        match self.signs(x)[..] {
            // w/⌊w⌋ is near 1, and its conjugate near −1.
            [first, second] if first != second => {
                x * self.ring.generator() * first / self.ring.big(&self.radicand.root(2))
            }
            [first, ..] => x * first,
            [] => {
                let norm = self.norm(x);
                self.ring.big(&(norm.numerator() * norm.denominator()).root(2)) / self.ring.big(norm.denominator())
            }
        }
    }

    /// Returns a generator of the group of roots of unity.
    pub(super) fn root_of_unity(&self) -> Number {
        if self.radicand == -1 || self.radicand == -3 { self.basis[1].clone() } else { self.ring.int(-1) }
    }

    /// Returns one unit of each class modulo the squares of units.
    pub(super) fn units_modulo_squares(&self) -> Vec<Number> {
        subset_products(self.ring.int(1), self.unit.iter().cloned().chain([self.root_of_unity()]))
    }
}

/// Returns the rational numbers u and v for which x = u + v·w.
pub(super) fn parts(x: &Number) -> [El<Q>; 2] {
    let polynomial = x.lift();
    [polynomial.coefficient(0), polynomial.coefficient(1)]
}

/// Returns the products of `first` with each subset of the `factors`, the empty subset first.
pub(super) fn subset_products(first: Number, factors: impl IntoIterator<Item = Number>) -> Vec<Number> {
    let mut products = vec![first];
    for factor in factors {
        let further: Vec<Number> = products.iter().map(|product| product * &factor).collect();
        products.extend(further);
    }
    products
}
