//! Proves that the factors of proved class polynomials are irreducible, and finds single components among them.
//!
//! Over the reflex field, the Galois orbits of CM points are the cosets of the type norms in the Shimura group
//! [GHKRW, §3.2 and §3.3]. Their size comes from the class groups of both fields, which PARI certifies here.

use super::candidate::{Position, check_shape};
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::classpoly::invariants::ClassInvariants;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, values_at_root};
use crate::cm::W;
use crate::context::Context;
use crate::error::{Error, Result, ensure, error};
use crate::sys::{int::Int, zpoly};

/// Proves that each triple of `result` is irreducible, or fails with `Check`. The product of the triples must already
/// be proved to be the class polynomials.
pub(super) fn prove_irreducible(result: &ClassPolynomials, context: &Context) -> Result<()> {
    let field = &result.field;
    let stage = context.stage("certifying the class groups", 2)?;
    for order in [field.order(), field.reflex()?] {
        order.class_group()?.certify()?;
        stage.advance(1)?;
    }

    // A factor is a union of orbits. One over Q holds as many of each CM type.
    let orbit = field.component_degree()?;
    let least_degree = if result.w_squared().is_some() { orbit } else { orbit * field.type_count() };
    for (number, triple) in (1..).zip(&result.components) {
        // A cyclic field has one type, whose orbits may be conjugate over Q in pairs.
        let is_irreducible = triple.degree() == least_degree
            || field.is_cyclic()
                && triple.degree() == 2 * orbit
                && zpoly::is_irreducible(triple.h1().rational_numerators())?;
        ensure!(is_irreducible, Check, "component {number} is not irreducible");
    }
    Ok(())
}

/// Returns the first position, in the order of [`Position::all`], at which two triples of one degree differ, after the
/// number of positions before it. Returns `None` if the triples are equal.
fn first_difference(a: &Component, b: &Component) -> Option<(usize, Position)> {
    let differs = |(_, position): &(usize, Position)| {
        let [f, g] = [a, b].map(|triple| &triple.polynomials[position.polynomial]);
        let entry = |f: &Polynomial, j: usize| f.coordinate(j).get(position.exponent).cloned().unwrap_or_default();
        let mut pairs = (0..f.coordinates.len().max(g.coordinates.len())).map(|j| (entry(f, j), entry(g, j)));
        if f.denominator == g.denominator {
            pairs.any(|(x, y)| x != y)
        } else {
            pairs.any(|(x, y)| x * &g.denominator != y * &f.denominator)
        }
    };
    Position::all(a).into_iter().enumerate().find(differs)
}

/// Checks that each triple of `result` is one of the triples of `all`, each at most once, and all under one sign of w.
pub(in crate::classpoly) fn require_among(result: &ClassPolynomials, all: &ClassPolynomials) -> Result<()> {
    ensure!(result.coefficients == all.coefficients, Check, "the field of the coefficients is wrong");
    result.components.iter().try_for_each(|triple| check_shape(triple, result))?;
    result.load()?;
    let conjugates: Vec<Component> =
        all.components.iter().map(|triple| triple.clone().under(|f| f.negating(W))).collect();
    if result.invariants != all.invariants {
        let holds_all = |known: &[Component]| {
            let mut unused: Vec<&Component> = known.iter().collect();
            let mut take = |triple| {
                let index = unused.iter().position(|other| holds_same_points(triple, other, result, all.invariants));
                index.map(|index| unused.swap_remove(index))
            };
            result.components.iter().all(|triple| take(triple).is_some())
        };
        ensure!(holds_all(&all.components) || holds_all(&conjugates), Check, "a triple is none of the components");
        return Ok(());
    }
    let mut outcomes = [&all.components, &conjugates].map(|known| require_among_triples(result, known));
    // If both signs fail, the one that came further is meant.
    outcomes.sort_by_key(|outcome| outcome.as_ref().err().map_or(usize::MAX, |(progress, _)| *progress));
    let [_, best] = outcomes;
    best.map_err(|(_, error)| error)
}

/// Returns whether a `triple` of `result` has the same CM points as the triple `known`, whose invariants `of_known`
/// have another separator.
///
/// The separators differ only where two components share a value of the first invariant, in the smallest fields. So
/// speed does not matter, and the test is direct: the invariants at a generic root of `triple` must satisfy `known`.
fn holds_same_points(
    triple: &Component,
    known: &Component,
    result: &ClassPolynomials,
    of_known: ClassInvariants,
) -> bool {
    if triple.degree() != known.degree() {
        return false;
    }
    let radicand = result.coefficients.radicand();
    let of_w = if *radicand == 1 { vec![-radicand, Int::ONE] } else { vec![-radicand, Int::ZERO, Int::ONE] };
    let field = Extension::new(&Poly::from_ints(&Q, &of_w));
    let coefficients = |f: &Polynomial| f.image(&[field.int(1), field.generator()]).expect("the triples are in memory");
    let h1 = coefficients(triple.h1());
    let algebra = Extension::new(&Poly::new(&field, h1.iter().map(|c| c / &h1[triple.degree()])));
    let over_algebra = |triple: &Component| -> Vec<_> {
        let polynomial = |f| coefficients(f).iter().map(|c| algebra.scalar(c)).collect::<Vec<_>>();
        triple.polynomials.iter().map(polynomial).collect()
    };

    // H1′ has an inverse only if the roots are distinct, and then so are the points.
    let Some(values) = values_at_root(&over_algebra(triple), &algebra.generator()) else { return false };
    let values = of_known.combined(result.invariants.uncombined(values), |_| 1);

    let known: Vec<_> = over_algebra(known).into_iter().map(|f| Poly::new(&algebra, f)).collect();
    let t = &values[0];
    let slope = known[0].derivative().at(t);
    known[0].at(t).is_zero() && known.iter().zip(&values).skip(1).all(|(hat, value)| hat.at(t) == value * &slope)
}

/// Checks that the triples of `result` are distinct members of `known`. An error comes with the number of coefficients
/// that agreed before it.
fn require_among_triples(result: &ClassPolynomials, known: &[Component]) -> std::result::Result<(), (usize, Error)> {
    let mut unused: Vec<&Component> = known.iter().collect();
    let mut progress = 0;
    for (number, triple) in (1..).zip(&result.components) {
        let which_triple = if result.components.len() > 1 { format!(" of component {number}") } else { String::new() };
        let alike = unused.iter().enumerate().filter(|(_, other)| other.degree() == triple.degree());
        let differences = alike.map(|(index, other)| (index, first_difference(triple, other)));
        match differences.max_by_key(|(_, difference)| difference.map_or(usize::MAX, |(count, _)| count)) {
            Some((index, None)) => drop(unused.swap_remove(index)),
            Some((_, Some((count, position)))) => return Err((progress + count, position.error(&which_triple))),
            None => return Err((progress, error!(Check, "no further component has the degree {}", triple.degree()))),
        }
        progress += triple.polynomials.len() * triple.degree() + 1;
    }
    Ok(())
}
