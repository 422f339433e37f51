//! Proves that the factors of proved class polynomials are irreducible, and finds single components among them.
//!
//! Over the reflex field, the Galois orbits of CM points are the cosets of the type norms in the Shimura group
//! [GHKRW, §3.2 and §3.3]. Their size comes from the class groups of both fields, which PARI certifies here.

use super::candidate::{Position, check_shape};
use crate::arith::extension::Extension;
use crate::arith::poly::Poly;
use crate::classpoly::invariants::ClassInvariants;
use crate::classpoly::result::{ClassPolynomials, Component, Polynomial, conjugates, values_at_root};
use crate::context::Context;
use crate::error::{Error, Result, ensure, error};
use crate::sys::zpoly;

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
            || result.invariants.type_count(field) == 1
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

/// Checks that each triple of `result` is one of the triples of `all`, each at most once, and all under one
/// automorphism of the field of the coefficients. Both must hold all their coefficients.
pub(in crate::classpoly) fn require_among(result: &ClassPolynomials, all: &ClassPolynomials) -> Result<()> {
    ensure!(result.coefficients == all.coefficients, Check, "the field of the coefficients is wrong");
    result.components.iter().try_for_each(|triple| check_shape(triple, result))?;
    result.load()?;
    let conjugates = match all.invariants.is_derived {
        // Derived functions fix the sign of w.
        true => vec![all.components.clone()],
        false => conjugates(&all.components, &all.coefficients, all.field.is_cyclic()),
    };
    if result.invariants != all.invariants {
        let holds_all = |known: &Vec<Component>| {
            let mut unused: Vec<&Component> = known.iter().collect();
            let mut take = |triple| {
                let index = unused.iter().position(|other| holds_same_points(triple, other, result, all.invariants));
                index.map(|index| unused.swap_remove(index))
            };
            result.components.iter().all(|triple| take(triple).is_some())
        };
        ensure!(conjugates.iter().any(holds_all), Check, "a triple is none of the components");
        return Ok(());
    }
    // If all conjugates fail, the one that came furthest is meant.
    let outcomes = conjugates.iter().map(|known| require_among_triples(result, known));
    let best = outcomes.max_by_key(|outcome| outcome.as_ref().err().map_or(usize::MAX, |(progress, _)| *progress));
    best.expect("the identity is an automorphism").map_err(|(_, error)| error)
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
    if triple.degree() != known.degree() || triple.functions != known.functions {
        return false;
    }
    let basis = result.coefficients.exact_basis();
    let field = basis[0].ring.clone();
    let coefficients = |f: &Polynomial| f.image(&basis).expect("the triples are in memory");
    let h1 = coefficients(triple.h1());
    let algebra = Extension::new(&Poly::new(&field, h1.iter().map(|c| c / &h1[triple.degree()])));
    let over_algebra = |triple: &Component| -> Vec<_> {
        let polynomial = |f| coefficients(f).iter().map(|c| algebra.scalar(c)).collect::<Vec<_>>();
        triple.polynomials.iter().map(polynomial).collect()
    };

    // H1′ has an inverse only if the roots are distinct, and then so are the points.
    let Some(mut values) = values_at_root(&over_algebra(triple), &algebra.generator()) else { return false };
    let of_z_squared = values.split_off(of_known.count(triple.derived()));
    let values = [of_known.combined(result.invariants.uncombined(values), |_| 1), of_z_squared].concat();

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
        let alike = unused
            .iter()
            .enumerate()
            .filter(|(_, other)| other.degree() == triple.degree() && other.functions == triple.functions);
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
