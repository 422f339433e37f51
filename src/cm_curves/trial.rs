//! Curves with a given Frobenius polynomial over a small field, by trying random equations.
//!
//! Of about 2q³ curves, at least as many have the polynomial as its field has CM points of one type. That is about
//! q^(3/2) for most polynomials, so trials are faster than class polynomials of that degree. They also reach curves
//! whose endomorphism ring is not maximal.
//!
//! The equations come in pencils y² + h·y = g + c, which share the values of g. The count of points is the first
//! test, and a random point of the Jacobian the second.

use super::base::FieldOfDefinition;
use crate::arith::finite::FiniteField;
use crate::arith::finite::tables::{TableField, Tabulated};
use crate::arith::padic::local_field::ResidueField;
use crate::arith::poly::Poly;
use crate::arith::ring::Ring;
use crate::cm::{CmField, Frobenius};
use crate::context::Random;
use crate::curve::Equation;
use crate::curve::group::Group;
use crate::curve::jacobian::Jacobian;
use crate::error::Result;
use crate::sys::finite::conway::conway_polynomial;
use crate::sys::int::Int;

/// The size of the largest field over which curves of p-rank 1 or 2 are found by trials.
const MAX_SIZE: i64 = 1 << 14;

/// The size q of the largest field over which supersingular curves are found by trials. Only about q curves have such a
/// polynomial.
pub(super) const MAX_SUPERSINGULAR_SIZE: i64 = 1 << 10;

/// The size of the largest subfield over which a supersingular curve is looked for, when the whole field is too large
/// for trials.
pub(super) const MAX_SUBFIELD_SIZE: i64 = 64;

/// The number of pencils that are tried over a subfield, for each Frobenius polynomial over it that gives the wanted
/// one.
const SUBFIELD_PENCILS: usize = 20_000;

/// The least degree of a component at which trials replace class polynomials. Those of a lower degree take less than a
/// second.
const LEAST_DEGREE: usize = 100;

/// Returns whether a curve with CM by the field and the Frobenius polynomial χ is to be found by trials. The answer
/// decides the curve of a seed, so it must never change.
///
/// For n CM points in components of degree m, it takes about q³/n trials, and the polynomials of one component take as
/// long as m² trials. That is measured.
pub(super) fn is_by_trials(field: &CmField, chi: &Frobenius) -> Result<bool> {
    if chi.q > MAX_SIZE {
        return Ok(false);
    }
    let n = Int::from(field.degree()?);
    let m = field.component_degree()?;
    Ok(m >= LEAST_DEGREE && n * Int::from(m).pow(2) >= chi.q.pow(3))
}

/// Returns whether a supersingular curve over F_q is first looked for over the subfields. The answer decides the curve
/// of a seed.
///
/// Of the fields that trials serve, only F_729 has so few such curves that they take minutes. That is measured.
pub(super) fn is_by_subfields(q: &Int) -> bool {
    *q == 729 || *q > MAX_SUPERSINGULAR_SIZE
}

/// Returns an h for curves y² + h·y = f of this p-rank. It is zero in odd characteristic. In characteristic 2, the
/// cubic form h has one root more than the p-rank [Igusa 1960], and it is random if the p-rank is 2.
fn random_h(field: &TableField, p_rank: usize, random: &mut Random) -> Poly<TableField> {
    match p_rank {
        _ if !field.is_binary() => Poly::new(field, []),
        0 => Poly::from_small(field, &[1]),
        1 => Poly::variable(field),
        _ => Poly::new(field, [field.random(random), field.random(random), field.random(random), field.int(1)]),
    }
}

/// The equations y² + h·y = g + c, for fixed polynomials h and g and all constants c.
struct Pencil {
    /// The equation y² + h·y = g, at which c is 0.
    curve: Equation<TableField>,
    /// The pair of g(x) and a weight, for each x above which there may be no point or two. There are two points if
    /// (g(x) + c)·weight is a residue, unless that is 0 in odd characteristic.
    terms: Vec<[u32; 2]>,
    /// The number of points at infinity, minus 1. It does not depend on c.
    excess_at_infinity: i64,
}

impl Pencil {
    /// Returns a pencil with a random g, and with an h for curves of this p-rank.
    fn random(field: &TableField, p_rank: usize, random: &mut Random) -> Self {
        let h = random_h(field, p_rank, random);
        // In characteristic 2, a model with one point at infinity can be made a quintic.
        let degree = if field.is_binary() && h.degree() < 3 { 5 } else { 6 };
        let g = Poly::new(field, (0..=degree).map(|_| field.random(random)));
        let term = |x| {
            let weight = if field.is_binary() { h.at(&x).square().inverse()? } else { field.int(1) };
            Some([g.at(&x).value, weight.value])
        };
        let terms = field.elements().filter_map(term).collect();
        let excess_at_infinity = field.count_quadratic_roots(&h.coefficient(3), &g.coefficient(6)) as i64 - 1;
        Self { curve: Equation { h, f: g }, terms, excess_at_infinity }
    }

    /// Returns the number of points of the curve with the constant c, minus q + 1.
    fn excess_points(&self, c: u32) -> i64 {
        let field = self.curve.field();
        let is_odd = !field.is_binary();
        let excess = |[g, weight]: &[u32; 2]| match field.mul(&field.add(g, &c), weight) {
            0 if is_odd => 0,
            value => 2 * i64::from(field.is_residue_value(value)) - 1,
        };
        self.terms.iter().map(excess).sum::<i64>() + self.excess_at_infinity
    }
}

/// Returns the curves of a random pencil, or their quadratic twists, that are likely to have the Frobenius polynomial
/// χ: they have the right number of points, and χ(1) kills a random point of the Jacobian. The caller must confirm χ.
pub(super) fn likely_curves(field: &TableField, chi: &Frobenius, random: &mut Random) -> Vec<Equation<TableField>> {
    let pencil = Pencil::random(field, chi.p_rank(), random);
    let order = chi.order();
    let mut curves = Vec::new();
    for c in field.elements() {
        let excess = pencil.excess_points(c.value);
        if chi.a1 != excess && chi.a1 != -excess {
            continue;
        }
        let curve = Equation { h: pencil.curve.h.clone(), f: &pencil.curve.f + Poly::constant(&c) };
        if !curve.is_smooth() {
            continue;
        }
        let curve = if chi.a1 == excess { curve } else { curve.twist() };
        let jacobian = Jacobian::new(&curve);
        if jacobian.is_killed_by(&jacobian.random(random), &order) {
            curves.push(curve);
        }
    }
    curves
}

/// Returns the proper subfields of the base field that are small enough for trials, the smallest first.
pub(super) fn small_subfields(base: &FieldOfDefinition) -> Vec<ResidueField> {
    let is_small = |&d: &usize| base.degree().is_multiple_of(d) && base.p.pow(d) <= MAX_SUBFIELD_SIZE;
    let of_degree = |d: usize| {
        let modulus = if d == 1 { None } else { Some(conway_polynomial(&base.p, d)?) };
        Some(FieldOfDefinition { modulus, ..FieldOfDefinition::prime(&base.p) }.residue_field())
    };
    (1..base.degree()).filter(is_small).filter_map(of_degree).collect()
}

/// Returns random curves over a subfield that are likely to have the supersingular polynomial χ over the whole field,
/// up to a quadratic twist. The sequence ends after a fixed number of trials.
pub(super) fn likely_descents(
    subfield: &ResidueField,
    chi: &Frobenius,
    mut random: Random,
) -> impl Iterator<Item = Equation<ResidueField>> {
    let q = subfield.order();
    let degree = chi.q.remove(&q).0;
    // The roots are √q times roots of unity, so q divides a2, and −2q ≤ a2 ≤ 6q.
    let with_a1 = |a1: i64| (-2..=6).map(move |k| (a1, k));
    let candidates = (0..=4 * MAX_SUBFIELD_SIZE.isqrt()).flat_map(with_a1);
    let descents: Vec<Frobenius> = candidates
        .map(|(a1, k)| Frobenius { q: q.clone(), a1: a1.into(), a2: &q * k })
        .filter(|own| own.is_weil() && own.of_power(degree).up_to_twist() == chi.up_to_twist())
        .collect();
    let tabulated = Tabulated::new(subfield);
    (0..SUBFIELD_PENCILS * descents.len()).flat_map(move |i| {
        let curves = likely_curves(&tabulated.tables, &descents[i % descents.len()], &mut random);
        curves.iter().map(|curve| curve.map(subfield, |c| tabulated.preimage(&c))).collect::<Vec<_>>()
    })
}
