//! The cheapest monomials in the y whose quotients by powers of a denominator Q determine a curve.
//!
//! Let Q have the degree k. A monomial of degree j·k that G transforms as Q^j gives a function that G fixes. The
//! exponents of all such monomials span a lattice of index k·|G| in Z⁴. A set of monomials generates all fixed
//! functions just if it spans that lattice. The other symmetries must permute the set, so it is a union of their
//! orbits.

use super::denominators::Denominator;
use super::eigenbasis::Eigenbasis;
use crate::classpoly::invariants::derived::form::{Form, Monomial, degree, monomials};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;

/// The greatest degree of a monomial that is considered.
const MOST_DEGREE: usize = 6;
/// The most monomials in a set.
const MOST_MONOMIALS: usize = 9;

/// Returns the price of one polynomial whose function has Q^order as its denominator. It is about proportional to the
/// height. These numbers decide which functions a field gets, so they are fixed once and for all.
///
/// The height is proportional to the degree of Q. Each further power of Q adds the denominator of the trace of the
/// root. That is about 3/10 of the height if Q has only small primes, and 9/10 otherwise.
fn price(denominator: &Denominator, order: usize) -> usize {
    denominator.form.degree() * (10 + (order - 1) * if denominator.has_small_primes { 3 } else { 9 })
}

/// A search, by branch and bound, for the cheapest union of orbits of monomials that spans the lattice.
struct Search<'a> {
    eigenbasis: &'a Eigenbasis,
    denominator: &'a Form,
    /// The index k·|G| of the lattice.
    index: Int,
    /// The price and the monomials of the best set so far.
    best: Option<(usize, Vec<Monomial>)>,
}

/// Returns the Hermite form of the lattice of the exponents of some monomials.
fn lattice(monomials: &[Monomial]) -> Matrix {
    Matrix::from_fn(monomials.len(), 4, |i, j| monomials[i][j].into()).hermite()
}

impl Search<'_> {
    /// Returns whether some monomials span a function that can be the root of H1. That must have the degree of Q, and
    /// needs no factor z, since each root would bring such a factor into the height.
    fn has_root(&self, monomials: &[Monomial]) -> bool {
        // The forms that the conjugation fixes have half the dimension of the span, plus half the trace.
        let lowest = monomials.iter().filter(|monomial| degree(monomial) == self.denominator.degree());
        let as_form = |monomial: &Monomial| Form::from_iter([(*monomial, self.eigenbasis.cyclotomic.root(0).clone())]);
        lowest.map(|own| 1 + self.eigenbasis.parity(&as_form(own), self.denominator).unwrap_or(0)).sum::<i64>() >= 4
    }

    /// Tries all ways to add some of the `orbits` to the `chosen` monomials, which have the price `spent`. Each orbit
    /// comes with its price, and the list is sorted by that.
    fn extend(&mut self, chosen: &[Monomial], spent: usize, orbits: &[(usize, Vec<Monomial>)]) {
        let span = lattice(chosen);
        if span.row_count() == 4 && span.determinant() == self.index && self.has_root(chosen) {
            self.best = Some((spent, chosen.to_vec()));
            return;
        }
        for (position, (price, orbit)) in orbits.iter().enumerate() {
            if self.best.as_ref().is_some_and(|(least, _)| spent + price >= *least) {
                return;
            }
            let larger = [chosen, orbit].concat();
            let may_add_root = degree(&orbit[0]) == self.denominator.degree();
            if larger.len() <= MOST_MONOMIALS && (may_add_root || lattice(&larger) != span) {
                self.extend(&larger, spent + price, &orbits[position + 1..]);
            }
        }
    }
}

/// Returns the cheapest set of monomials for a denominator, by rising degree, and before it the price of all its
/// polynomials. The set holds the monomials of the denominator. Returns `None` if no set is within the limits.
pub(super) fn cheapest_monomials(eigenbasis: &Eigenbasis, denominator: &Denominator) -> Option<(usize, Vec<Monomial>)> {
    let own: Vec<Monomial> = denominator.form.0.keys().copied().collect();
    let of_denominator = denominator.form.degree();
    let mut orbits = Vec::new();
    for order in 1..=MOST_DEGREE / of_denominator {
        let mut alike = monomials(order * of_denominator);
        alike.retain(|monomial| eigenbasis.transforms_alike(monomial, &own[0], order) && !own.contains(monomial));
        let priced = |orbit: Vec<Monomial>| (orbit.len() * price(denominator, order), orbit);
        orbits.extend(eigenbasis.orbits(alike).into_iter().map(priced));
    }
    orbits.sort_by_key(|(price, _)| *price);

    let index = (of_denominator * eigenbasis.group_order()).into();
    let mut search = Search { eigenbasis, denominator: &denominator.form, index, best: None };
    if !search.has_root(&own.iter().chain(orbits.iter().flat_map(|(_, orbit)| orbit)).copied().collect::<Vec<_>>()) {
        return None;
    }
    // The function Q/Q needs no polynomial.
    search.extend(&own, (own.len() - 1) * price(denominator, 1), &orbits);
    let (total, mut monomials) = search.best.filter(|(_, monomials)| monomials.len() <= MOST_MONOMIALS)?;
    monomials.sort_by_key(degree);
    // Large primes in Q must be found all at once, at twice the precision. That counts as one polynomial more.
    Some((total + if denominator.has_small_primes { 0 } else { price(denominator, 1) }, monomials))
}
