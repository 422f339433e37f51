//! The group law on the Jacobian of any model y² + h·y = f, in any characteristic.
//!
//! Let K be the divisor above x = ∞. A class is an affine divisor (u, v) in Mumford's form, minus
//! (deg u/2)·K, plus (weight/2)·(∞₊ − ∞₋). The weight is 0 unless there are two rational points at
//! infinity. Each class has one representative with deg u + |weight| ≤ 2. Composition is that of
//! [Cantor 1987], and reduction with a weight that of [GHM 2008].

use super::Equation;
use super::group::{Group, random_point};
use crate::arith::finite::FiniteField;
use crate::arith::poly::Poly;
use crate::arith::ring::Ring;
use crate::context::Random;
use crate::sys::int::Int;

/// A divisor class: the affine divisor (u, v) in Mumford's form, minus deg u/2 times the divisor above x = ∞, plus
/// (weight/2)·(∞₊ − ∞₋).
#[derive(Clone)]
pub(crate) struct Divisor<F: Ring> {
    pub(crate) u: Poly<F>,
    pub(crate) v: Poly<F>,
    pub(crate) weight: i64,
}

impl<F: FiniteField> PartialEq for Divisor<F> {
    fn eq(&self, other: &Self) -> bool {
        (&self.u.value, &self.v.value, self.weight) == (&other.u.value, &other.v.value, other.weight)
    }
}

/// The group of rational divisor classes of degree 0 on a smooth curve of genus 2.
pub(crate) struct Jacobian<F: Ring> {
    curve: Equation<F>,
    /// The polynomial parts of y at ∞₊ and ∞₋, or `None` unless these two points are rational and distinct.
    branches: Option<[Poly<F>; 2]>,
    has_one_point_at_infinity: bool,
}

impl<F: FiniteField> Equation<F> {
    /// Returns whether this equation defines a smooth curve of genus 2.
    pub(crate) fn is_smooth(&self) -> bool {
        let Self { h, f } = self;
        if h.degree() > 3 || f.degree() > 6 {
            return false;
        }
        if !self.field().is_binary() {
            let sextic = self.discriminant_in_y();
            return sextic.degree() >= 5 && sextic.gcd(&sextic.derivative()).degree() == 0;
        }
        // A singular point has h = 0, y² = f and h′·y = f′.
        let obstacle = h.derivative().square() * f + f.derivative().square();
        let at_infinity = h.coefficient(2).square() * f.coefficient(6) + f.coefficient(5).square();
        !h.is_zero() && h.gcd(&obstacle).degree() == 0 && (h.degree() == 3 || !at_infinity.is_zero())
    }
}

impl<F: FiniteField> Jacobian<F> {
    /// Returns the Jacobian of a smooth curve. A model with one point at infinity is made a quintic first.
    pub(crate) fn new(curve: &Equation<F>) -> Self {
        let field = curve.field();
        let x = Poly::variable(field);
        // The points at infinity have y/x³ = z, where z² + h3·z = f6.
        let h3 = curve.h.coefficient(3);
        let Some(root) = field.quadratic_root(&h3, &curve.f.coefficient(6)) else {
            return Self { curve: curve.clone(), branches: None, has_one_point_at_infinity: false };
        };
        let mut branch = x.pow(3).scaled(&root);
        let Some(inverse_slope) = (root * 2 + h3).inverse() else {
            // The root is double, and y ↦ y + z·x³ removes the term in x⁶.
            let quintic = Equation { f: curve.residual(&branch), h: &curve.h + branch * 2 };
            return Self { curve: quintic, branches: None, has_one_point_at_infinity: true };
        };
        // Each further term of the branch cancels the leading term of the residual.
        for k in (0..3).rev() {
            let coefficient = curve.residual(&branch).coefficient(3 + k) * &inverse_slope;
            branch = &branch + x.pow(k).scaled(&coefficient);
        }
        let opposite = -&branch - &curve.h;
        Self { curve: curve.clone(), branches: Some([branch, opposite]), has_one_point_at_infinity: false }
    }

    /// Returns whether the divisor is the reduced representative of a class of this Jacobian.
    pub(crate) fn contains(&self, Divisor { u, v, weight }: &Divisor<F>) -> bool {
        let size = u.degree().saturating_add(weight.unsigned_abs() as usize);
        (u.leading() - 1).is_zero()
            && v.value.len() <= u.degree()
            && (*weight == 0 || self.branches.is_some())
            && (size == 0 || size == 2 || (size == 1 && self.has_one_point_at_infinity))
            && self.curve.residual(v).modulo(u).is_zero()
    }

    /// Returns the unreduced sum (u, v) of two divisors of degree 2, or `None` unless they are in general position. The
    /// v of the first grows by a multiple s of its u.
    ///
    /// Derived here: s comes from the Chinese remainder theorem for a sum, and from Newton's step for a double.
    fn compose_generic(&self, a: &Divisor<F>, b: &Divisor<F>) -> Option<(Poly<F>, Poly<F>)> {
        if a.u.degree() != 2 || b.u.degree() != 2 {
            return None;
        }
        let (numerator, denominator) = if a.u.value == b.u.value && a.v.value == b.v.value {
            // s = ((f − h·v − v²)/u)/(2v + h) modulo u.
            let cofactor = self.curve.residual(&a.v).quotient(&a.u);
            let slope = &a.v + &a.v + &self.curve.h;
            (cofactor.modulo(&a.u), slope.modulo(&a.u))
        } else {
            // s = (v₂ − v₁)/u₁ modulo u₂.
            (&b.v - &a.v, &a.u - &b.u)
        };
        // Modulo x² + u1·x + u0, the inverse of d1·x + d0 is its conjugate d0 − d1·u1 − d1·x over its norm.
        let d0 = denominator.coefficient(0);
        let d1 = denominator.coefficient(1);
        let shifted = &d0 - &d1 * b.u.coefficient(1);
        let norm = d0 * &shifted + d1.square() * b.u.coefficient(0);
        let inverse_norm = norm.inverse()?;
        let conjugate = Poly::new(self.curve.field(), [shifted, -d1]);
        let s = (numerator * conjugate).modulo(&b.u).scaled(&inverse_norm);
        Some((&a.u * &b.u, &a.v + s * &a.u))
    }

    /// Returns the unreduced sum (u, v) of any two divisors, by the composition of [Cantor 1987] with h added for the
    /// general model.
    fn compose(&self, a: &Divisor<F>, b: &Divisor<F>) -> (Poly<F>, Poly<F>) {
        // gcd(u₁, u₂) = e1·u₁ + e2·u₂
        let [common, e1, e2] = a.u.extended_gcd(&b.u);
        // d = gcd(u₁, u₂, v₁ + v₂ + h) = c1·gcd(u₁, u₂) + c2·(v₁ + v₂ + h)
        let [d, c1, c2] = common.extended_gcd(&(&a.v + &b.v + &self.curve.h));
        // u = u₁·u₂/d²
        let u = (&a.u * &b.u).quotient(&d.square());
        // v = (c1·(e1·u₁·v₂ + e2·u₂·v₁) + c2·(v₁·v₂ + f))/d modulo u
        let numerator = c1 * (e1 * &a.u * &b.v + e2 * &b.u * &a.v) + c2 * (&a.v * &b.v + &self.curve.f);
        let v = numerator.quotient(&d).modulo(&u);
        (u, v)
    }

    /// Returns the reduced representative of the class of (u, v) with this weight. Each step replaces (u, v) by the
    /// opposite of the other zeros of a function y − v [GHM 2008].
    fn reduce(&self, mut u: Poly<F>, mut v: Poly<F>, mut weight: i64) -> Divisor<F> {
        while u.degree() as i64 + weight.abs() > 2 {
            if let Some(branches) = self.branches.as_ref().filter(|_| weight != 0) {
                let branch = &branches[usize::from(weight < 0)];
                v = (v - branch).modulo(&u) + branch;
            }
            let rest = self.curve.residual(&v).quotient(&u).monic();
            if let Some(branches) = &self.branches {
                // The pole at one of the two points has order 3, and both add up to the number of zeros.
                let difference = (u.degree() + rest.degree()) as i64 - 6;
                weight += if v.coefficient(3) == branches[0].coefficient(3) { difference } else { -difference };
            }
            v = (-v - &self.curve.h).modulo(&rest);
            u = rest;
        }
        Divisor { u, v, weight }
    }

    /// Returns a uniformly random class. It takes about q² trials.
    fn random_of_all(&self, random: &mut Random) -> Divisor<F> {
        let field = self.curve.field();
        loop {
            // Each candidate comes from one choice of the degree, the weight and four elements.
            let degree: usize = rand::Rng::random_range(random, 0..=2);
            let weight = rand::Rng::random_range(random, -2..=2);
            let [u, v] = [(); 2].map(|()| [field.random(random), field.random(random)]);
            let is_short = u[degree..].iter().all(|c| c.is_zero());
            let u = Poly::new(field, u.into_iter().take(degree).chain([field.int(1)]));
            let divisor = Divisor { u, v: Poly::new(field, v), weight };
            if is_short && self.contains(&divisor) {
                return divisor;
            }
        }
    }

    /// Returns a random class with a quadratic u, by trying random pairs (u, v). It serves over tiny fields, where the
    /// rational points of the curve may generate only a subgroup.
    fn random_by_trial(&self, random: &mut Random) -> Divisor<F> {
        let field = self.curve.field();
        loop {
            let [u0, u1, v0, v1] = std::array::from_fn(|_| field.random(random));
            let divisor =
                Divisor { u: Poly::new(field, [u0, u1, field.int(1)]), v: Poly::new(field, [v0, v1]), weight: 0 };
            if self.contains(&divisor) {
                return divisor;
            }
        }
    }

    /// Returns the class of two random rational points of the curve, or over a field of fewer than 32 elements a random
    /// class with a quadratic u.
    fn random_pair(&self, random: &mut Random) -> Divisor<F> {
        if self.curve.field().order() < 32 {
            return self.random_by_trial(random);
        }
        let [a, b] = [(); 2].map(|()| {
            let [x, y] = random_point(&self.curve.h, &self.curve.f, random);
            Divisor { u: Poly::variable(&x.ring) - Poly::constant(&x), v: Poly::constant(&y), weight: 0 }
        });
        self.add(&a, &b)
    }
}

impl<F: FiniteField> Group for Jacobian<F> {
    type Point = Divisor<F>;

    fn zero(&self) -> Divisor<F> {
        Divisor { u: self.curve.f.ring.int(1), v: self.curve.f.ring.int(0), weight: 0 }
    }

    fn add(&self, a: &Divisor<F>, b: &Divisor<F>) -> Divisor<F> {
        let (u, v) = self.compose_generic(a, b).unwrap_or_else(|| self.compose(a, b));
        self.reduce(u, v, a.weight + b.weight)
    }

    fn negate(&self, a: &Divisor<F>) -> Divisor<F> {
        Divisor { u: a.u.clone(), v: (-&a.v - &self.curve.h).modulo(&a.u), weight: -a.weight }
    }

    fn random(&self, random: &mut Random) -> Divisor<F> {
        // Over the smallest fields there may be no class with a quadratic u.
        if self.curve.field().order() < 7 {
            return self.random_of_all(random);
        }
        let pair = self.random_pair(random);
        if self.curve.field().order().bits() > 16 { pair } else { self.add(&pair, &self.random_pair(random)) }
    }

    fn frobenius(&self, a: &Divisor<F>, q: &Int) -> Divisor<F> {
        let image = |f: &Poly<F>| f.map(f.base(), |c| c.pow_big(q));
        let swaps = a.weight != 0 && self.branches.as_ref().is_some_and(|[plus, _]| image(plus) != *plus);
        Divisor { u: image(&a.u), v: image(&a.v), weight: if swaps { -a.weight } else { a.weight } }
    }
}
