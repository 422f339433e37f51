//! The class polynomial of an imaginary quadratic order, by one of two engines.
//!
//! The analytic engine works in ball arithmetic, which proves its result. The 2-adic engine does not, so its result is
//! checked by building an elliptic curve of the predicted order from it.

use super::order::QuadraticOrder;
use super::{agm, analytic, curve};
use crate::checks::Certainty;
use crate::classpoly::job::Method;
use crate::context::Context;
use crate::error::{Result, bail};
use crate::sys::int::Int;

/// The modular function whose values at the CM points are the roots of a class polynomial.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ModularFunction {
    /// The j-invariant.
    #[default]
    J,
    /// The function u on X0(8), whose polynomial has a smaller height. It needs D ≡ 1 mod 8.
    U,
}

/// Returns the class polynomial of `function` for `order`, from the constant term, and how sure that result is.
/// With [`Method::Auto`], the engine is the faster one of those that serve.
pub(crate) fn class_polynomial(
    order: &QuadraticOrder,
    function: ModularFunction,
    method: Method,
    context: &Context,
) -> Result<(Vec<Int>, Certainty)> {
    let on_x08 = function == ModularFunction::U;
    let engine = match method {
        Method::Auto if on_x08 || order.is_faster_two_adically() => Method::TwoAdic,
        Method::Auto => Method::Analytic,
        Method::Analytic if on_x08 => bail!(Input, "only the 2-adic method gives the polynomial on X0(8)"),
        Method::Lattice => bail!(Input, "genus 1 has the methods 2adic and analytic"),
        Method::TwoAdic | Method::Analytic => method,
    };
    let QuadraticOrder { discriminant, class_number, .. } = order;
    context.note(format!("D = {discriminant}, class number {class_number}: the {} engine", engine.name()))?;
    if engine == Method::Analytic {
        let polynomial = analytic::class_polynomial(order, context)?;
        context.note("the polynomial is proved, by ball arithmetic")?;
        return Ok((polynomial, Certainty::Proved));
    }
    let polynomial = agm::class_polynomial(order, on_x08, context)?;
    curve::check(order, &polynomial, on_x08, context)?;
    context.note("the polynomial is checked, by spare 2-adic digits and modulo a prime")?;
    Ok((polynomial, Certainty::Checked))
}
