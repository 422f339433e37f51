//! The request for a class polynomial of genus 1, and an elliptic curve.

use crate::checks::Certainty;
use crate::classpoly::job::Method;
use crate::cm_curves::PRIME_BITS;
use crate::cm_curves::orders::check_prime;
use crate::context::Context;
use crate::elliptic::curve::{self, WeilNumber};
use crate::elliptic::{QuadraticOrder, agm, analytic};
use crate::error::{Result, bail, ensure};
use crate::results::hilbert::{EllipticCurve, HilbertPolynomial};
use crate::sys::int::Int;

#[derive(Clone, Debug)]
enum BasePrime {
    Bits(usize),
    Prime(Int),
}

/// The Hilbert class polynomial of a negative discriminant, fundamental or not.
///
/// ```
/// let report = g2cm::Hilbert::new((-15).into()).compute(&g2cm::Context::new())?;
/// assert!(report.to_string().contains("x^2 + 191025*x - 121287375"));
/// # Ok::<(), g2cm::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Hilbert {
    discriminant: Int,
    method: Method,
    on_x08: bool,
    prime: Option<BasePrime>,
    curve_order: Option<Int>,
}

impl Hilbert {
    /// The polynomial of j for this discriminant.
    pub fn new(discriminant: Int) -> Self {
        Self { discriminant, method: Method::Auto, on_x08: false, prime: None, curve_order: None }
    }

    /// The engine. The 2-adic one needs D ≡ 1 mod 8 and a prime above 2 of order at most 24.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The polynomial of the function u on X0(8) in place of j. It needs the 2-adic engine.
    pub fn on_x0_8(self) -> Self {
        Self { on_x08: true, ..self }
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

    /// The Frobenius of the curve up to a twist, if a curve was asked for.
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

    fn coefficients(&self, order: &QuadraticOrder, context: &Context) -> Result<(Vec<Int>, Certainty)> {
        let is_two_adic = match self.method {
            Method::Auto => self.on_x08 || order.is_faster_two_adically(),
            Method::TwoAdic => true,
            Method::Analytic if !self.on_x08 => false,
            Method::Analytic => bail!(Input, "only the 2-adic method gives the polynomial on X0(8)"),
            Method::Lattice => bail!(Input, "genus 1 has the methods 2adic and analytic"),
        };
        context.note(format!(
            "D = {}, class number {}: the {} engine",
            order.discriminant,
            order.class_number,
            if is_two_adic { "2adic" } else { "analytic" }
        ))?;
        if !is_two_adic {
            let polynomial = analytic::class_polynomial(order, context)?;
            context.note("the polynomial is proved, by ball arithmetic")?;
            return Ok((polynomial, Certainty::Proved));
        }
        let polynomial = agm::class_polynomial(order, self.on_x08, context)?;
        curve::check(order, &polynomial, self.on_x08, context)?;
        context.note("the polynomial is checked, by spare 2-adic digits and modulo a prime")?;
        Ok((polynomial, Certainty::Checked))
    }

    /// The polynomial, and the curve if one was asked for.
    pub fn polynomial(&self, context: &Context) -> Result<HilbertPolynomial> {
        let order = QuadraticOrder::new(&self.discriminant)?;
        let pi = self.weil_number(&order, context)?;
        let (coefficients, certainty) = self.coefficients(&order, context)?;
        let mut left_out = Vec::new();
        let curve = pi.map(|pi| self.curve(&order, &coefficients, &pi, &mut left_out, context)).transpose()?;
        Ok(HilbertPolynomial {
            discriminant: self.discriminant.clone(),
            class_number: order.class_number,
            on_x0_8: self.on_x08,
            coefficients,
            certainty,
            curve,
            left_out,
        })
    }

    fn curve(
        &self,
        order: &QuadraticOrder,
        polynomial: &[Int],
        pi: &WeilNumber,
        left_out: &mut Vec<String>,
        context: &Context,
    ) -> Result<EllipticCurve> {
        let curve = curve::build(order, polynomial, self.on_x08, pi, self.curve_order.as_ref(), context)?;
        for prime in curve.subgroup_order.iter().chain([&pi.p]) {
            ensure!(prime.is_proved_prime(context)?, Check, "a probable prime is composite");
        }
        left_out.extend(curve.left_out);
        Ok(EllipticCurve {
            p: pi.p.clone(),
            cofactor: curve.subgroup_order.as_ref().map(|r| curve.order.div(r)),
            twist_order: &pi.p * 2 + 2 - &curve.order,
            f: curve.f,
            j: curve.j,
            order: curve.order,
            subgroup_order: curve.subgroup_order,
            seed: context.seed,
        })
    }
}
