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

/// An element, as a polynomial in w.
pub(crate) type Number = El<Extension<Q>>;

pub(crate) struct NumberField {
    pub(crate) ring: Extension<Q>,
    /// The squarefree w², or 1 for Q.
    pub(crate) radicand: Int,
    /// The basis of O.
    pub(crate) basis: Vec<Number>,
    /// The fundamental unit ε of a real quadratic field.
    pub(super) unit: Option<Number>,
    /// The context of the computation in this field, which may cancel its long searches.
    pub(crate) context: Context,
}

impl NumberField {
    pub(crate) fn rationals(context: &Context) -> Self {
        let ring = Extension::new(&Poly::variable(&Q));
        Self { basis: vec![ring.int(1)], ring, radicand: Int::ONE, unit: None, context: context.clone() }
    }

    /// Q(w), for a small squarefree w² other than 1.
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

    pub(super) fn degree(&self) -> usize {
        self.basis.len()
    }

    pub(super) fn is_imaginary(&self) -> bool {
        self.radicand < 0
    }

    pub(super) fn discriminant(&self) -> Int {
        fundamental_discriminant(self.radicand.clone())
    }

    /// A generator of the different: the square root of the discriminant.
    pub(super) fn different(&self) -> Number {
        self.basis.get(1).map_or(self.ring.int(1), |omega| omega - self.conjugate(omega))
    }

    pub(super) fn class_number(&self) -> Result<Int> {
        if self.degree() == 1 {
            return Ok(Int::ONE);
        }
        pari::evaluate(&format!("qfbclassno({},1)", self.discriminant()))?.int()
    }

    pub(super) fn rational(&self, x: Rational) -> Number {
        self.ring.scalar(&Q.wrap(x))
    }

    /// The element of O with these coordinates.
    pub(super) fn integer(&self, coordinates: &[Int]) -> Number {
        Number::combination(coordinates, &self.basis)
    }

    /// The coordinates on the basis of O.
    pub(crate) fn coordinates(&self, x: &Number) -> Vec<Rational> {
        let [u, v] = parts(x);
        match self.degree() {
            1 => vec![u.value],
            // w = 2ω − 1
            _ if self.radicand.residue(4) == 1 => vec![(u - &v).value, (v * 2).value],
            _ => vec![u.value, v.value],
        }
    }

    /// The coordinates of an element of O; `None` for any other.
    pub(super) fn integer_coordinates(&self, x: &Number) -> Option<Vec<Int>> {
        self.coordinates(x).iter().map(Rational::to_int).collect()
    }

    pub(super) fn is_integral(&self, x: &Number) -> bool {
        self.integer_coordinates(x).is_some()
    }

    /// The least positive integer that takes these numbers into O.
    pub(super) fn common_denominator(&self, numbers: &[Number]) -> Number {
        let coordinates: Vec<Rational> = numbers.iter().flat_map(|x| self.coordinates(x)).collect();
        let (_, denominator) = Rational::over_common_denominator(&coordinates);
        self.ring.big(&denominator)
    }

    /// The element of O with the nearest coordinates.
    pub(super) fn round(&self, x: &Number) -> Number {
        let nearest: Vec<Int> =
            self.coordinates(x).iter().map(|c| c.numerator().div_nearest(c.denominator())).collect();
        self.integer(&nearest)
    }

    /// The image under w ↦ −w.
    pub(super) fn conjugate(&self, x: &Number) -> Number {
        let [u, v] = parts(x);
        self.ring.wrap(Poly::new(&Q, [u, -v]).value)
    }

    /// The complex conjugate x̄, which in a real field is x.
    pub(super) fn complex_conjugate(&self, x: &Number) -> Number {
        if self.is_imaginary() { self.conjugate(x) } else { x.clone() }
    }

    pub(super) fn trace(&self, x: &Number) -> Rational {
        let [u, _] = parts(x);
        (u * self.degree() as i64).value
    }

    pub(crate) fn norm(&self, x: &Number) -> Rational {
        let [u, v] = parts(x);
        if self.degree() == 1 { u.value } else { (u.square() - v.square() * Q.big(&self.radicand)).value }
    }

    /// The signs of x in the real embeddings, the one with w > 0 first.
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

    /// A totally positive number that is within a factor 2 of |x| in every embedding, for x other than 0.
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

    /// A generator of the roots of unity.
    pub(super) fn root_of_unity(&self) -> Number {
        if self.radicand == -1 || self.radicand == -3 { self.basis[1].clone() } else { self.ring.int(-1) }
    }

    /// One unit of each class modulo squares.
    pub(super) fn units_modulo_squares(&self) -> Vec<Number> {
        subset_products(self.ring.int(1), self.unit.iter().cloned().chain([self.root_of_unity()]))
    }
}

/// The u and v of u + v·w.
pub(super) fn parts(x: &Number) -> [El<Q>; 2] {
    let polynomial = x.lift();
    [polynomial.coefficient(0), polynomial.coefficient(1)]
}

/// `first` times the product of each subset of the factors.
pub(super) fn subset_products(first: Number, factors: impl IntoIterator<Item = Number>) -> Vec<Number> {
    let mut products = vec![first];
    for factor in factors {
        let further: Vec<Number> = products.iter().map(|product| product * &factor).collect();
        products.extend(further);
    }
    products
}
