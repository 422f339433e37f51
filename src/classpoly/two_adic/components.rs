//! Splits the result of the 2-adic engine into irreducible components.
//!
//! A component is a union of Frobenius orbits, and the sum of their traces lies in Q(w), with a
//! denominator that divides that of H1. So the lattice coordinates of those traces add up to nearly an
//! integer, and finding the unions is a knapsack problem, as in [van Hoeij 2002].

use std::collections::BTreeMap;

use super::lifts::Lifts;
use crate::arith::lattice::relations::Relations;
use crate::arith::padic::product_tree::Product;
use crate::classpoly::height::{Heights, with_enough_bits};
use crate::classpoly::invariants::Structure;
use crate::classpoly::job::Job;
use crate::classpoly::recognise::{Lattice, Place, Recognise};
use crate::classpoly::result::{Component, Polynomial};
use crate::context::Context;
use crate::error::{Result, bail, ensure};
use crate::run::budget::Budget;
use crate::run::memo::Memo;
use crate::sys::{int::Int, matrix::Matrix};

/// The bits by which a lattice vector must be shorter than the longest of the basis to count as a relation among the
/// traces. A true relation has the entries 0 and ±1, and a rounding error of a few bits.
const GAP: usize = 6;

/// Returns the bound of [Fujiwara 1916] on the roots of the monic polynomial f under any embedding, in bits and up to a
/// few of them.
///
/// If only the upper half of the coefficients of f is known, the result is an estimate. Those coefficients nearly
/// always decide the bound.
fn root_bits(f: &Polynomial, job: &Job) -> usize {
    let [_, a, b] = job.field.dab();
    let generator_bits = a.bits() + b.bits();
    let degree = f.len() - 1;
    let bound = |k: usize| (f.bits_at(degree - k) + generator_bits).saturating_sub(f.denominator.bits()) / k;
    (1..=degree).map(bound).max().unwrap_or(0)
}

/// Returns, for each irreducible component of the class polynomials `whole`, the indices of its Frobenius orbits. Fails
/// with `OutOfReach` if the traces of the orbits do not tell the components apart.
fn partition(whole: &Component, lifts: &Memo<Lifts>, job: &Job, context: &Context) -> Result<Vec<Vec<usize>>> {
    let h1 = &whole.polynomials[0];
    let orbits = lifts.source.orbit_count();
    let wanted = whole.degree() / job.field.component_degree()?;
    let radicand = job.field.reflex_radicand();

    // The fractional part of one lattice coordinate of each trace, to `accuracy` bits.
    let trace_height = h1.denominator.bits() + root_bits(h1, job) + job.invariants.shifts()[0] + 64;
    let accuracy = (orbits + 2) * (GAP + 16 + orbits / 10);
    let bits = (2 * (trace_height + accuracy)).next_multiple_of(64);
    let multiplier = &Lattice::new(Place::TwoAdic, &radicand, bits)?.multipliers()[0] * &h1.denominator;
    let fractional_part = |trace: &Int| vec![(trace * &multiplier).low_bits(bits).round_shift(bits - accuracy)];
    let mut values: Vec<Vec<Int>> = lifts.all_traces(bits / 64)?.iter().map(fractional_part).collect();
    // This row takes up the rounding errors.
    values.push(vec![Int::ONE]);

    let stage = context.stage("finding the components", 0)?;
    let relations = Relations::among(orbits + 1, GAP).search(&Matrix::from_rows(&values), accuracy, wanted, &stage)?;

    // Two orbits lie on one component if every relation gives them the same coefficient.
    let mut parts: BTreeMap<Vec<&Int>, Vec<usize>> = BTreeMap::new();
    for orbit in 0..orbits {
        parts.entry(relations.iter().map(|relation| &relation[orbit]).collect()).or_default().push(orbit);
    }
    if parts.len() != wanted || parts.values().any(|part| part.len() * wanted != orbits) {
        bail!(OutOfReach, "the traces do not tell the components apart; use the analytic method");
    }
    Ok(parts.into_values().collect())
}

/// Returns the 2-adic class polynomials of each of the `parts`, modulo 2^bits and for the level structure `of`. A part
/// is a list of indices of Frobenius orbits.
fn products_of_parts(parts: &[Vec<usize>], lifts: &Memo<Lifts>, bits: usize, of: Structure) -> Result<Vec<Product>> {
    let mut products: Vec<Option<Product>> = lifts.all_products(bits / 64, of)?.into_iter().map(Some).collect();
    let join = |part: &Vec<usize>| Product::join_all(part.iter().filter_map(|&orbit| products[orbit].take()).collect());
    parts.iter().map(join).collect()
}

/// Returns the irreducible components of the class polynomials `whole`, given the `lifts` that these were computed
/// from. It checks exactly that the components multiply to `whole`.
pub(super) fn split(whole: &Component, lifts: &Memo<Lifts>, job: &Job, context: &Context) -> Result<Vec<Component>> {
    let parts = partition(whole, lifts, job, context)?;
    let estimate = Heights::new(&job.field, job.invariants)?.precision(job.field.component_degree()?);
    let components = with_enough_bits(estimate, context, |bits| {
        let own = products_of_parts(&parts, lifts, bits, Structure::Own)?;
        let conjugates = match lifts.source.needs_conjugate() {
            true => products_of_parts(&parts, lifts, bits, Structure::Conjugate)?,
            false => Vec::new(),
        };
        let mut conjugates = conjugates.into_iter();
        let component = |product: Product| product.recognise(conjugates.next(), job, &Budget::UNLIMITED, bits, context);
        own.into_iter().map(component).collect::<Result<Option<Vec<Component>>>>()
    })?;
    let is_union = whole.is_union_of(&components, &job.coefficient_field())?;
    ensure!(is_union, Check, "the components do not multiply to the whole");
    Ok(components)
}
