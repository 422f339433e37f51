//! A sextic with small coefficients, under GL2(O) and the squares of units. Neither changes the curve.
//!
//! In each embedding, the six roots have a covariant point (ξ, t) of hyperbolic space, with ξ real if the form is
//! [Stoll–Cremona 2003]. The form is small on a basis of O² that is short for |x − ξ·z|²/t + t·|z|²
//! [Bouyer–Streng 2015]. Those bases are only candidates: the exact size of the coefficients decides.

use super::lattice::{Lattice, Vector};
use super::metric::Metric;
use super::number_field::{Number, NumberField, parts};
use super::sextic::{Sextic, compose, determinant, on_basis, size};
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::sys::pari;

/// The first vector of a candidate for the reduced basis has at most this multiple of the least norm.
const SHORT_FACTOR: i64 = 3;
/// No more than this many candidates for the reduced basis are tried.
const MAX_CANDIDATES: usize = 12;

/// After one elementary matrix has been the best this many times running, its powers are tried.
const LONG_RUN: usize = 16;

/// A GP function from a polynomial over C to its [ξ, t].
///
/// It starts with Julia's covariant, in which a root α has the weight |f′(α)|^(−1/2), and ∞ that of the leading
/// coefficient. The point of Stoll and Cremona is the fixed point for the weights 1/(|α − ξ|² + t²), with 1 for ∞.
const COVARIANT: &str = "f->my(a=Vec(polroots(f)),u=[abs(subst(f',x,r))^(-1/2)|r<-a],\
    v=if(#a==5,abs(pollead(f))^(-1/2)),xi,tt);\
    for(i=0,40,xi=u*a~/vecsum(u);tt=(u*[norm(r-xi)|r<-a]~+v)/vecsum(u);u=[1/(norm(r-xi)+tt)|r<-a];v=(#a==5));\
    [xi,sqrt(tt)]";

/// Returns the metric |x − ξ·z|²/t + t·|z|² for the covariant point (ξ, t) of an integral sextic. The values of ξ, 1/t
/// and t in all embeddings are approximated by elements of the field.
fn covariant_metric<'a>(field: &'a NumberField, f: &Sextic) -> Result<Metric<'a>> {
    let coefficients: Vec<_> = f.coefficients().map(|c| parts(&c).map(|part| part.value)).collect();
    let [u, v] = [0, 1].map(|i| pari::vector(coefficients.iter().map(|c| &c[i])));
    // The discriminant is an integer other than 0 and has degree 10, which bounds how close the roots come.
    let bits = coefficients.iter().flatten().map(|c| c.numerator().bits()).max().unwrap_or(0) + field.radicand.bits();
    let precision = 12 * field.degree() * bits + 256;
    // The values at the two roots ±w give the two coordinates. Over Q, the second is 0.
    let values = pari::evaluate(&format!(
        "localbitprec({precision});my(covariant={COVARIANT});\
         my(w=sqrt({}),z=[covariant(Polrev({u}*1.+s*{v}))|s<-[w,-w]]);\
         my(scale=2^(32+2*(abs(exponent(z[1][2]))+abs(exponent(z[2][2])))));\
         my(element=(a,b)->round(real([a+b,(a-b)/w])*scale/2)/scale);\
         [element(z[1][1],z[2][1]),element(1/z[1][2],1/z[2][2]),element(z[1][2],z[2][2])]",
        field.radicand
    ))?;
    let element = |value: pari::Value| -> Result<Number> {
        let [u, v] = value.tuple()?;
        Ok(field.rational(u.rational()?) + field.rational(v.rational()?) * field.ring.generator())
    };
    let [xi, inverse_t, t] = values.tuple()?.map(element);
    let [zero, one] = [0, 1].map(|n| field.ring.int(n));
    Ok(Metric { field, terms: vec![(inverse_t?, vec![one.clone(), -xi?]), (t?, vec![zero, one])] })
}

/// Returns some elementary matrices of GL2(O), each as its two columns: the swap, the translations by ±1 and ±ω, and
/// the scalings of x by a unit.
fn elementary_moves(field: &NumberField) -> Vec<[Vector; 2]> {
    let [zero, one] = [0, 1].map(|n| field.ring.int(n));
    let mut moves = vec![[vec![zero.clone(), one.clone()], vec![one.clone(), zero.clone()]]];
    for r in field.basis.iter().flat_map(|b| [b.clone(), -b]) {
        moves.push([vec![one.clone(), zero.clone()], vec![r.clone(), one.clone()]]);
        moves.push([vec![one.clone(), r], vec![zero.clone(), one.clone()]]);
    }
    for unit in units(field) {
        moves.push([vec![unit, zero.clone()], vec![zero.clone(), one.clone()]]);
    }
    moves
}

/// Returns generators of the group of units, and their inverses.
fn units(field: &NumberField) -> Vec<Number> {
    let generators = field.unit.iter().cloned().chain([field.root_of_unity()]);
    generators.flat_map(|unit| [field.ring.int(1) / &unit, unit]).collect()
}

/// Transforms f by the elementary matrix that makes it smallest, while there is one that makes it smaller, and returns
/// the result. `balanced` scales each form by the best square of a unit.
///
/// A form with a cluster of roots may need the same matrix thousands of times. So after a long run of one matrix, its
/// powers with the exponents 1, 2, 4, … are taken as long as they help.
fn descend_by_moves(field: &NumberField, mut f: Sextic, balanced: impl Fn(Sextic) -> Sextic) -> Result<Sextic> {
    let moves = elementary_moves(field);
    let after = |f: &Sextic, basis: &[Vector; 2]| {
        let moved = balanced(on_basis(f, basis));
        (size(field, &moved), moved)
    };
    let mut least = size(field, &f);
    let mut last_move = 0;
    let mut run = 0;
    loop {
        field.context.heartbeat()?;
        let neighbours = moves.iter().map(|basis| after(&f, basis)).enumerate();
        let (index, best) = neighbours.min_by(|(_, a), (_, b)| a.0.cmp(&b.0)).expect("there are moves");
        if best.0 >= least {
            return Ok(f);
        }
        (least, f) = best;
        run = if index == last_move { run + 1 } else { 1 };
        last_move = index;
        if run >= LONG_RUN {
            for power in std::iter::successors(Some(moves[index].clone()), |power| Some(compose(power, power))) {
                let further = after(&f, &power);
                if further.0 >= least {
                    break;
                }
                (least, f) = further;
            }
        }
    }
}

/// Replaces f by the smallest of its `neighbours` while that is smaller, and returns the result.
fn descend(field: &NumberField, mut f: Sextic, neighbours: impl Fn(&Sextic) -> Vec<Sextic>) -> Sextic {
    let mut least = size(field, &f);
    loop {
        let sized = neighbours(&f).into_iter().map(|other| (size(field, &other), other));
        match sized.min_by(|(a, _), (b, _)| a.cmp(b)) {
            Some(smaller) if smaller.0 < least => (least, f) = smaller,
            _ => return f,
        }
    }
}

/// Returns a sextic of small [`size`] that is equivalent to the integral sextic f, under GL2(O) and the squares of
/// units.
pub(super) fn reduced(field: &NumberField, f: &Sextic) -> Result<Sextic> {
    let squares: Vec<Number> = units(field).iter().map(Number::square).filter(|u| *u != field.ring.int(1)).collect();
    let balanced = |f: Sextic| descend(field, f, |f| squares.iter().map(|square| f.scaled(square)).collect());

    let metric = covariant_metric(field, f)?;
    let lattice = Lattice::standard(field, 2);
    let mut best = balanced(f.clone());
    for axis in metric.short_vectors(&lattice, SHORT_FACTOR)?.iter().take(MAX_CANDIDATES) {
        let basis = metric.basis_along(&lattice, axis)?;
        if field.norm(&determinant(&basis)).numerator().abs() == 1 {
            best = std::cmp::min_by_key(best, balanced(on_basis(f, &basis)), |f| size(field, f));
        }
    }
    descend_by_moves(field, best, balanced)
}
