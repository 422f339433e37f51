//! The points modulo p of Streng's polynomials, in their own order, from the polynomials of theta class invariants.
//!
//! A seed stands for one curve, whichever polynomials are computed on the way. Streng's polynomials give their points
//! by the sign of w, and then as the splitting of H1 by a random stream meets its roots. All of that can be told from
//! the list of the points that are defined over F_p, which the theta polynomials give at a fraction of the height.

use rayon::prelude::*;

use crate::arith::extension::Extension;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring};
use crate::classpoly::invariants::theta;
use crate::classpoly::reduction::{CurvesModulo, Points, Reduced};
use crate::classpoly::result::{ClassPolynomials, Component, Residues, values_at_root};
use crate::cm::coefficients::with_generator;
use crate::cm::{Embedding, W};
use crate::context::{Context, Random, fixed_random};
use crate::curve::invariants::{AbsoluteInvariants, IgusaClebsch};
use crate::error::Result;
use crate::sys::finite::modular::{ModularPolynomial, next_singleton};
use crate::sys::int::Int;

/// The least size of p, in bits, at which the points are listed in Streng's order. Below it, distinct points meet
/// modulo p too often, in ways that the list does not show.
pub(super) const LEAST_BITS: usize = 64;

/// A CM point over F_p, by Streng's invariants (i1, i2, i3).
type Point = [El<PrimeField>; 3];

/// The CM points over F_p for one sign of w, which it gives in the order in which the roots of Streng's H1 would be
/// found.
pub(crate) struct ListedPoints {
    /// The sets of points that are still to be split, the next one last.
    pending: Vec<Vec<Point>>,
    random: Random,
}

impl Points for ListedPoints {
    fn start(&mut self, random: Random, _: &Context) -> Result<usize> {
        self.random = random;
        Ok(self.pending.iter().map(Vec::len).sum())
    }

    /// Returns the next point. A set of points is split as [`crate::sys::finite::modular::Roots`] splits a polynomial:
    /// by whether i1 plus a random shift is a square, and the smaller part comes first.
    fn next_point(&mut self) -> Result<Option<Reduced>> {
        let split = |points: Vec<Point>| {
            let p = points[0][0].ring.order();
            let shift = Int::random_below(&p, &mut self.random);
            let (squares, others) = points.into_iter().partition(|[i1, ..]| (&i1.value + &shift).kronecker(&p) == 1);
            Ok([squares, others])
        };
        let single = next_singleton(&mut self.pending, Vec::len, split)?;
        Ok(single.map(|points| Some(IgusaClebsch::from_absolute(AbsoluteInvariants::Streng, &points[0]))))
    }
}

/// Returns Streng's invariants at the point whose theta class invariants are (r, u2, u3), or `None` if the point is no
/// Jacobian.
fn streng_invariants<R: Ring>(functions: &[El<R>; 3]) -> Option<[El<R>; 3]> {
    Some(theta::igusa_clebsch(theta::modular_forms(functions))?.absolute(AbsoluteInvariants::Streng))
}

/// Returns the coefficients of a polynomial over F_p as integers between 0 and p − 1.
fn integers(f: &[El<PrimeField>]) -> Vec<Int> {
    f.iter().map(|c| c.value.clone()).collect()
}

/// Returns the CM points over F_p of one component, under an `embedding` of all its coefficients into Q_p. They belong
/// to the roots of H1 in F_p. Returns `None` if a root is repeated or gives no Jacobian.
fn points_at_split_prime(
    theta: &ClassPolynomials,
    component: &Component,
    residues: &Residues,
    embedding: Embedding,
    w: &El<PrimeField>,
    context: &Context,
) -> Result<Option<Vec<Point>>> {
    let field = &w.ring;
    let p = field.order();
    let images = residues.under(embedding)?;
    let roots = ModularPolynomial::new(&integers(&images[0]), &p).roots(fixed_random(), context)?.all()?;
    let slope = Poly::new(field, images[0].clone()).derivative().value;
    let polynomials: Vec<Vec<Int>> = [slope].into_iter().chain(images[1..].iter().map(|hat| integers(hat))).collect();
    let evaluate = |f: &Vec<Int>| ModularPolynomial::new(f, &p).values_at(&roots);
    let values: Vec<Vec<Int>> = polynomials.par_iter().map(evaluate).collect::<Result<_>>()?;
    let functions = |i: usize| {
        let inverse_slope = field.big(&values[0][i]).inverse()?;
        let others = values[1..].iter().map(|hat| field.big(&hat[i]) * &inverse_slope);
        Some([field.big(&roots[i])].into_iter().chain(others).collect::<Vec<_>>())
    };
    let mut curves = CurvesModulo::new(theta, component, Some(w.clone()));
    (0..roots.len()).take(1).filter_map(functions).for_each(|first| curves.prepare(&first));
    let point = |i: usize| {
        context.heartbeat()?;
        Ok(functions(i).and_then(|own| curves.curve(own)).map(|curve| curve.absolute(AbsoluteInvariants::Streng)))
    };
    (0..roots.len()).into_par_iter().map(point).collect()
}

/// Returns the CM points over F_p if the generator z of the coefficients generates F_(p²). Returns `None` if p is
/// special, so that a root does not give one such point.
///
/// Frobenius acts as complex conjugation on the coefficients, and so the curve of a root r is defined over F_p if
/// r^p = 4/r. Such an r is a root of x² − y·x + 4 for a y in F_p, and of the norm of H1.
fn points_at_inert_prime(
    residues: &Residues,
    w: &El<PrimeField>,
    z_squared: &El<PrimeField>,
    context: &Context,
) -> Result<Option<Vec<Point>>> {
    let field = &w.ring;
    let p = field.order();
    let extension = Extension::new(&Poly::new(field, [-z_squared, field.int(0), field.int(1)]));
    let images = residues.at(&with_generator(&[extension.int(1), extension.scalar(w)], &extension.generator()))?;
    let h1 = Poly::new(&extension, images[0].clone());

    // With H1 = a + b·z, the norm is a² − z²·b².
    let [a, b] = [0, 1].map(|k| h1.coefficients().map(|c| c.lift().coefficient(k).value).collect::<Vec<_>>());
    let squares = [a, b].map(|f| crate::sys::zpoly::multiply(&f, &f));
    let norm: Vec<Int> = squares[0].iter().zip(&squares[1]).map(|(aa, bb)| aa - bb * &z_squared.value).collect();
    let rational = ModularPolynomial::new(&norm, &p).gcd_with_power(&Int::ZERO, &(&p + 1), &[4.into()], context)?;

    // That factor is x^m·M(x + 4/x). The leading terms give M from the top down.
    let mut rest = Poly::from_ints(field, &rational.coefficients());
    let half_degree = rest.degree() / 2;
    let x = Poly::variable(field);
    let mut of_traces = vec![field.int(0); half_degree + 1];
    for k in (0..=half_degree).rev() {
        of_traces[k] = rest.coefficient(half_degree + k);
        rest = rest - ((x.square() + 4).pow(k) * x.pow(half_degree - k)).scaled(&of_traces[k]);
    }
    if !rest.is_zero() {
        return Ok(None);
    }

    let point = |y: &Int| {
        let y = field.big(y);
        // r = (y ± c·z)/2, where c²·z² = y² − 16.
        let difference = extension.generator() * extension.scalar(&field.sqrt(&((y.square() - 16) / z_squared))?);
        let candidates = [extension.scalar(&y) + &difference, extension.scalar(&y) - difference].map(|r| r / 2);
        let r = candidates.into_iter().find(|r| h1.at(r).is_zero())?;
        let invariants = streng_invariants(values_at_root(&images, &r)?.first_chunk()?)?.map(|i| i.lift());
        invariants.iter().all(|i| i.degree() == 0).then(|| invariants.map(|i| i.coefficient(0)))
    };
    let traces = ModularPolynomial::new(&integers(&of_traces), &p).roots(fixed_random(), context)?.all()?;
    Ok(traces.par_iter().map(point).collect())
}

/// Returns the CM points over F_p of the theta polynomials, for one sign of their w. `residues` are the coefficients of
/// each component modulo p. Returns `None` if p is special, so that the points do not tell what Streng's polynomials
/// would give.
fn rational_points(
    theta: &ClassPolynomials,
    residues: &[Residues],
    w_sign: i64,
    p: &Int,
    context: &Context,
) -> Result<Option<Vec<Point>>> {
    let field = PrimeField::new(p);
    let embedding = if w_sign > 0 { Embedding::FIRST } else { Embedding::FIRST.negating(W) };
    let w = field.big(&theta.field.real_reflex_field().padic_basis(embedding, p, 1)?[1 << W]);
    let z_squared = theta.z_squared().map(|[u, v]| field.big(u) + field.big(v) * &w);
    let of_component = |(component, residues)| match &z_squared {
        Some(z_squared) if z_squared.is_zero() => Ok(None),
        Some(z_squared) if !field.is_residue(z_squared) => points_at_inert_prime(residues, &w, z_squared, context),
        _ => points_at_split_prime(theta, component, residues, embedding, &w, context),
    };
    let lists: Option<Vec<Vec<Point>>> =
        theta.components.iter().zip(residues).map(of_component).collect::<Result<_>>()?;
    let points = lists.map(|lists| lists.concat());
    // Streng's own polynomials would go on to more digits at a double root, or where i3 vanishes.
    let is_plain = |points: &Vec<Point>| {
        let distinct: std::collections::HashSet<&Int> = points.iter().map(|[i1, ..]| &i1.value).collect();
        distinct.len() == points.len() && points.iter().all(|[.., i3]| !i3.is_zero())
    };
    Ok(points.filter(is_plain))
}

/// Returns the points over F_p of the theta polynomials, as Streng's polynomials for the same
/// points would give them: one list for each sign of w. The field must not be cyclic. Returns `None` in the rare cases
/// where only Streng's polynomials themselves can tell.
///
/// `sign_of_w` gives the ±1 by which Streng's w differs from that of `theta`, or `None` if that is not known. It is
/// called only if both signs have points.
pub(crate) fn in_streng_order(
    theta: &ClassPolynomials,
    sign_of_w: impl FnOnce() -> Result<Option<i64>>,
    p: &Int,
    context: &Context,
) -> Result<Option<Vec<ListedPoints>>> {
    let reduced = theta.components.iter().map(|component| Residues::new(component, &theta.coefficients, p));
    let Some(residues) = reduced.collect::<Result<Option<Vec<_>>>>()? else { return Ok(None) };
    if p.bits() < LEAST_BITS || theta.separator() != 0 || theta.coefficients.radicand().kronecker(p) != 1 {
        return Ok(None);
    }
    let stage = context.stage("finding all roots modulo p", 2)?;
    let mut by_sign = Vec::new();
    for w_sign in [1, -1] {
        let Some(points) = rational_points(theta, &residues, w_sign, p, context)? else { return Ok(None) };
        by_sign.push(points);
        stage.advance(1)?;
    }
    if by_sign.iter().all(|points| !points.is_empty()) {
        match sign_of_w()? {
            Some(1) => {}
            Some(_) => by_sign.reverse(),
            None => return Ok(None),
        }
    }
    Ok(Some(by_sign.into_iter().map(|points| ListedPoints { pending: vec![points], random: fixed_random() }).collect()))
}
