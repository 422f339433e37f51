//! Class polynomials of genus 1 by the 2-adic AGM: find the curves, lift them, and multiply.

use rayon::prelude::*;

use super::lifts::AgmLifts;
use super::order::{MAX_DEGREE, QuadraticOrder};
use super::search::curves_of_order;
use crate::arith::padic::product_tree::Product;
use crate::classpoly::height::{SPARE_BITS, with_enough_bits};
use crate::context::Context;
use crate::error::{Result, bail, ensure};
use crate::sys::int::Int;

/// Returns the coefficients of the Hilbert class polynomial of the order, from the constant term. If `on_x08` is set,
/// it returns those of the polynomial of the function u on X0(8), which has twice the degree and a sixth of the height.
///
/// The result is not proved. Fails with `OutOfReach` unless 2 splits, into primes whose order in the class group is at
/// most [`MAX_DEGREE`].
pub(crate) fn class_polynomial(order: &QuadraticOrder, on_x08: bool, context: &Context) -> Result<Vec<Int>> {
    let advice = if on_x08 { "only that method gives the polynomial on X0(8)" } else { "use the analytic method" };
    ensure!(order.discriminant.rem_euclid(8) == 1, OutOfReach, "the 2-adic method needs D = 1 mod 8; {advice}");
    let Some(frobenius) = order.frobenius_at_two() else {
        bail!(
            OutOfReach,
            "the 2-adic method needs a prime above 2 of order at most {MAX_DEGREE} in the class group; {advice}"
        )
    };
    let curves = curves_of_order(order, frobenius, context)?;
    let lifts = AgmLifts::new(&curves);
    let batches = lifts.batches.len();
    // The estimate of the height gets ten decimal digits more, as in [GHKRW, §2].
    let height = 34 + if on_x08 { order.height / 6 + 4 * order.class_number } else { order.height };
    with_enough_bits(height + SPARE_BITS, context, |bits| {
        let stage = context.stage("lifting", batches)?;
        let lift = |batch: usize| {
            stage.advance(1)?;
            lifts.products(batch, bits / 64, on_x08)
        };
        let products: Vec<Vec<Product>> = (0..batches).into_par_iter().map(lift).collect::<Result<_>>()?;
        let product = Product::join_all(products.into_iter().flatten().collect())?;
        integer_coefficients(&product, bits)
    })
}

/// Returns the integer coefficients of a monic polynomial that is known modulo 2^bits, from the constant term. Returns
/// `None` unless each leaves [`SPARE_BITS`] unused, which means that the precision was too low.
fn integer_coefficients(product: &Product, bits: usize) -> Result<Option<Vec<Int>>> {
    let centred = |i: usize| Ok(product.coefficient(0, i)?.low_bits_centred(bits));
    let mut coefficients: Vec<Int> = (0..product.degree()).map(centred).collect::<Result<_>>()?;
    coefficients.push(Int::ONE);
    let are_small = coefficients.iter().all(|c| c.bits() + SPARE_BITS <= bits);
    Ok(are_small.then_some(coefficients))
}
