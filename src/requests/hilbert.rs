//! The request for a class polynomial of genus 1, and an elliptic curve.

use crate::classpoly::job::Method;
use crate::context::Context;
use crate::curve::orders::limits::{PRIME_BITS, check_prime};
use crate::elliptic::QuadraticOrder;
use crate::elliptic::class_polynomial::{ModularFunction, class_polynomial};
use crate::elliptic::curve::{self, WeilNumber};
use crate::error::{Result, bail, ensure};
use crate::results::hilbert::{EllipticCurve, HilbertPolynomial};
use crate::sys::int::Int;

/// The prime field of the elliptic curve: one that is drawn at random with a number of bits, or a given one.
#[derive(Clone, Debug)]
enum BasePrime {
    Bits(usize),
    Prime(Int),
}

/// The options for computing the Hilbert class polynomial of a negative discriminant, fundamental or not.
///
/// ```
/// let polynomial = g2cm::Hilbert::new((-15).into()).polynomial(&g2cm::Context::new())?;
/// assert_eq!(polynomial.coefficients, [-121287375, 191025, 1]);
/// # Ok::<(), g2cm::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Hilbert {
    discriminant: Int,
    method: Method,
    function: ModularFunction,
    prime: Option<BasePrime>,
    curve_order: Option<Int>,
}

impl Hilbert {
    /// Starts a request for the class polynomial of the j-invariant for this discriminant.
    pub fn new(discriminant: Int) -> Self {
        Self { discriminant, method: Method::Auto, function: ModularFunction::J, prime: None, curve_order: None }
    }

    /// Chooses the engine. The 2-adic one needs D ≡ 1 mod 8, and a prime above 2 of order at most 24 in the class
    /// group.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Asks for the polynomial of the function u on X0(8) in place of j. It needs the 2-adic engine.
    pub fn on_x0_8(self) -> Self {
        Self { function: ModularFunction::U, ..self }
    }

    /// Also constructs an elliptic curve over a random prime of this many bits.
    pub fn curve_with_bits(self, bits: usize) -> Self {
        Self { prime: Some(BasePrime::Bits(bits)), ..self }
    }

    /// Also constructs an elliptic curve over this prime.
    pub fn curve_with_prime(self, p: Int) -> Self {
        Self { prime: Some(BasePrime::Prime(p)), ..self }
    }

    /// Takes the twist with this number of points, over the prime that is given. If the prime does not split in the
    /// field, the order p + 1 asks for a supersingular curve.
    pub fn curve_order(self, order: Int) -> Self {
        Self { curve_order: Some(order), ..self }
    }

    /// Returns the Frobenius of the requested elliptic curve, up to a twist, or `None` if no curve was asked for.
    fn weil_number(&self, order: &QuadraticOrder, context: &Context) -> Result<Option<WeilNumber>> {
        match (&self.prime, &self.curve_order) {
            (None, None) => Ok(None),
            (Some(BasePrime::Prime(p)), wanted) => {
                check_prime(p, 5)?;
                match wanted {
                    Some(points) => WeilNumber::with_points(order, p, points).map(Some),
                    None => WeilNumber::of_prime(order, p).map(Some),
                }
            }
            (_, Some(_)) => bail!(Input, "an order can be named only for a given prime"),
            (Some(BasePrime::Bits(bits)), None) => {
                ensure!(
                    PRIME_BITS.contains(bits),
                    Input,
                    "the size of p must be between {} and {} bits",
                    PRIME_BITS.start(),
                    PRIME_BITS.end()
                );
                WeilNumber::of_size(order, *bits, context).map(Some)
            }
        }
    }

    /// Computes the class polynomial, and the elliptic curve if one was asked for.
    pub fn polynomial(&self, context: &Context) -> Result<HilbertPolynomial> {
        let order = QuadraticOrder::new(&self.discriminant)?;
        let pi = self.weil_number(&order, context)?;
        let (coefficients, certainty) = class_polynomial(&order, self.function, self.method, context)?;
        let (curve, left_out) = pi.map(|pi| self.curve(&order, &coefficients, &pi, context)).transpose()?.unzip();
        Ok(HilbertPolynomial {
            discriminant: self.discriminant.clone(),
            class_number: order.class_number,
            on_x0_8: self.function == ModularFunction::U,
            coefficients,
            certainty,
            curve,
            left_out: left_out.unwrap_or_default(),
        })
    }

    /// Returns an elliptic curve with the Frobenius `pi`, up to a twist, from a root of the class `polynomial`, and the
    /// sentences that say what is not known of its order. Both p and the subgroup order are proved to be prime.
    fn curve(
        &self,
        order: &QuadraticOrder,
        polynomial: &[Int],
        pi: &WeilNumber,
        context: &Context,
    ) -> Result<(EllipticCurve, Vec<String>)> {
        let on_x08 = self.function == ModularFunction::U;
        let curve = curve::build(order, polynomial, on_x08, pi, self.curve_order.as_ref(), context)?;
        for prime in curve.subgroup_order.iter().chain([&pi.p]) {
            ensure!(prime.is_proved_prime(context)?, Check, "a probable prime is composite");
        }
        let result = EllipticCurve {
            p: pi.p.clone(),
            cofactor: curve.subgroup_order.as_ref().map(|r| curve.order.div(r)),
            twist_order: &pi.p * 2 + 2 - &curve.order,
            f: curve.f,
            j: curve.j,
            order: curve.order,
            subgroup_order: curve.subgroup_order,
            seed: context.seed,
        };
        Ok((result, curve.left_out.into_iter().collect()))
    }
}
