//! The values of derived functions at a complex theta null point.

use super::form::monomial_values;
use super::functions::{Coefficient, DerivedFunctions};
use crate::arith::complex::discs::Discs;
use crate::arith::ring::{El, Ring};

/// Returns Σ c·x over the `coefficients` c in Z\[ζ\] and the `numbers` x.
///
/// The `roots` are the powers of ζ before the one that is i. A multiple by a Gaussian integer costs no product, so each
/// of those roots after 1 takes one product at most.
fn combination(coefficients: &[Coefficient], numbers: &[El<Discs>], roots: &[El<Discs>]) -> El<Discs> {
    let ring = numbers[0].ring;
    let entry = |c: &Coefficient, exponent: usize| c.get(exponent).and_then(|n| n.to_i64()).unwrap_or(0);
    let part = |exponent: usize| {
        let factors = coefficients.iter().map(move |c| [entry(c, exponent), entry(c, exponent + roots.len())]);
        let sum = factors.clone().any(|factor| factor != [0, 0]).then(|| ring.gaussian(factors.zip(numbers)))?;
        Some(if exponent == 0 { sum } else { sum * &roots[exponent] })
    };
    (0..roots.len()).filter_map(part).reduce(|sum, term| sum + term).unwrap_or_else(|| ring.int(0))
}

impl DerivedFunctions {
    /// Returns the values of i1, i2, i3, … at a theta null point on the level structure of the reference, and then the
    /// value of Q. Returns `None` if Q or one of the y may vanish there, so that no way leads back to the curve.
    ///
    /// For ζ = exp(2πi/n), the `roots` are the first n/4 powers 1, ζ, ζ², …. The number `z` is the sum of the images of
    /// α under the CM type of the point.
    pub(crate) fn at(
        &self,
        point: &[El<Discs>; 4],
        roots: &[El<Discs>],
        z: &El<Discs>,
    ) -> Option<(Vec<El<Discs>>, El<Discs>)> {
        let y: Vec<_> = self.tables.linear_forms.iter().map(|form| combination(form, point, roots)).collect();
        let monomials = monomial_values(&self.monomials, &y, |a, b| a * b);
        let forms = self.tables.forms.iter().zip(&self.tables.denominators);
        let mut values = forms.map(|(form, denominator)| {
            combination(form, &monomials, roots) / denominator.to_i64().expect("the tables have small integers")
        });
        let q = values.next().filter(|q| !q.is_zero() && !y.iter().any(El::is_zero))?;

        let pole_orders = self.pole_orders();
        let inverse = q.inverse()?;
        let powers: Vec<_> = inverse.powers().take(1 + pole_orders.iter().max()?).collect();
        let quotients = values.zip(pole_orders).map(|(value, order)| value * &powers[order]);
        Some((quotients.zip(&self.is_times_z[1..]).map(|(x, &flag)| if flag { x * z } else { x }).collect(), q))
    }
}
