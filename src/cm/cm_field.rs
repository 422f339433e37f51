//! The public type of a CM field. It keeps the field with its maximal order, and answers for that order.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::cached::cached;
use super::character::Character;
use super::cm_order::CmOrder;
use super::lseries::Estimates;
use super::order::Order;
use super::points::{CmPoint, IsogenyChains, Listing, Orbit};
use super::quartic_field::QuarticField;
use crate::context::Context;
use crate::error::{Result, error};
use crate::sys::int::Int;

/// A primitive quartic CM field K = Q(α), where α⁴ + Aα² + B = 0.
///
/// It is held in the normal form `[D,A,B]` of Echidna and RECIP: D is the discriminant of the real
/// subfield, and among the purely imaginary integers α of K, A is least and then B.
/// Class groups come from PARI and assume the generalised Riemann hypothesis.
///
/// ```
/// let field: g2cm::CmField = "i*sqrt(23+4*sqrt(5))".parse()?;
/// assert_eq!(field.to_string(), "[5,46,449]");
/// assert_eq!(field.class_number()?, 3);
/// # Ok::<(), g2cm::Error>(())
/// ```
#[derive(Clone)]
pub struct CmField(Arc<Data>);

/// What the clones of a [`CmField`] share.
struct Data {
    field: Arc<QuarticField>,
    maximal_order: CmOrder,
    estimates: OnceLock<Estimates>,
}

impl CmField {
    /// Returns the field with the normal form `dab`, whose maximal order is `order`.
    pub(super) fn with_order(dab: [Int; 3], order: Order) -> Self {
        let field = Arc::new(QuarticField::new(dab));
        Self(Arc::new(Data { maximal_order: CmOrder::new(field.clone(), order), field, estimates: OnceLock::new() }))
    }

    /// Returns the normal form `[D, A, B]`.
    pub fn dab(&self) -> [Int; 3] {
        [&self.0.field.d, &self.0.field.a, &self.0.field.b].map(Int::clone)
    }

    /// Tests whether the field is Galois over Q.
    pub fn is_cyclic(&self) -> bool {
        // That is so if the two values of α² have a product B that is a square in the real subfield.
        let [_, a, b] = &self.dab();
        (b * (a * a - b * 4)).exact_sqrt().is_some()
    }

    /// Returns the class number of K.
    pub fn class_number(&self) -> Result<Int> {
        Ok(self.order().class_group()?.size())
    }

    /// Returns the number h_K/h_K0 of CM points of one CM type. A cyclic field has one type, any other has two. It is
    /// the order of the Shimura group [GHKRW, §3.2].
    pub fn degree(&self) -> Result<usize> {
        let degree = self.maximal_order().degree()?;
        degree.to_usize().ok_or_else(|| error!(OutOfReach, "{self} has {degree} CM points"))
    }

    /// Returns the class number of the real subfield K0.
    pub(crate) fn real_class_number(&self) -> Result<&Int> {
        self.0.field.real_class_number()
    }

    /// Returns the maximal order of the reflex field.
    pub(crate) fn reflex(&self) -> Result<&Order> {
        self.0.field.reflex()
    }

    /// Returns the orders of the cyclic factors of the Shimura group, the largest first.
    pub(crate) fn shimura_group(&self) -> Result<Vec<Int>> {
        Ok(self.maximal_order().shimura()?.relations.elementary_divisors())
    }

    /// Returns the orders of the cyclic factors of the subgroup of type norms in the Shimura group, the largest first.
    pub(crate) fn type_norm_group(&self) -> Result<Vec<Int>> {
        let order = self.maximal_order();
        Ok(order.type_norm_lattice()?.preimage(&order.shimura()?.relations).elementary_divisors())
    }

    /// Returns the number of CM points in a Galois orbit, which is the degree of each irreducible component of the
    /// class polynomials over the real reflex field.
    pub(crate) fn component_degree(&self) -> Result<usize> {
        let degree: Int = self.type_norm_group()?.into_iter().product();
        degree.to_usize().ok_or_else(|| error!(OutOfReach, "the components of {self} have degree {degree}"))
    }

    /// Returns the Galois orbits of the CM points of type 0 or 1, each with its walk. See [`Listing::walks`].
    pub(crate) fn cm_points(&self, cm_type: usize, context: &Context) -> Result<Vec<Orbit>> {
        Listing::new(self.maximal_order(), cm_type, context)?.walks()
    }

    /// Returns the Galois orbits of the CM points of type 0 or 1, in no fixed order. See [`Listing::weighted_points`].
    pub(crate) fn unsorted_cm_points(&self, cm_type: usize, context: &Context) -> Result<Vec<Vec<(CmPoint, usize)>>> {
        Ok(Listing::new(self.maximal_order(), cm_type, context)?.weighted_points())
    }

    /// Returns the kind of chains of (2,2)-isogenies that the primes above 2 allow among the CM points. A walk may find
    /// shorter chains, since it stays in one Galois orbit.
    pub(crate) fn chains(&self) -> Result<IsogenyChains> {
        let primes = self.character().primes_above(2)?;
        let is_ramified_in_real_subfield = !self.0.field.d.bit(0);
        Ok(if primes.iter().any(|prime| prime.character == 1) {
            IsogenyChains::Long
        } else if is_ramified_in_real_subfield || primes.iter().all(|prime| prime.character == 0) {
            IsogenyChains::Pairs
        } else {
            IsogenyChains::None
        })
    }

    /// Returns the quadratic character of K/K0.
    pub(crate) fn character(&self) -> Character<'_> {
        Character::new(&self.0.field, self.order())
    }

    /// Returns estimates of the degree and the Faltings height, which need no class group.
    pub(crate) fn estimates(&self) -> Result<Estimates> {
        cached(&self.0.estimates, || Estimates::new(&self.0.field, &self.character())).copied()
    }

    /// Returns the number of CM types up to equivalence: 1 for a cyclic field, and otherwise 2.
    pub(crate) fn type_count(&self) -> usize {
        if self.is_cyclic() { 1 } else { 2 }
    }

    /// Returns the maximal order of K.
    pub(crate) fn order(&self) -> &Order {
        &self.maximal_order().ring
    }

    /// Returns the maximal order of K together with its Shimura group and its type norms.
    pub(super) fn maximal_order(&self) -> &CmOrder {
        &self.0.maximal_order
    }

    /// Returns the squarefree w² for which Q(w) is the real subfield of the reflex field.
    pub(crate) fn reflex_radicand(&self) -> Int {
        self.0.field.b.squarefree_part()
    }

    /// Returns a bound on the primes in the denominators of the class polynomials.
    ///
    /// They are below 4·D·a², if K = Q(√(−a + b√D)) with integers a and b [Goren–Lauter 2007], in the form that [Streng
    /// 2014] uses. The generator 2α has a = 2A.
    pub(crate) fn denominator_prime_bound(&self) -> u64 {
        let [d, a, _] = self.dab();
        (d * &a * a * 16).to_i64().map_or(u64::MAX, |bound| bound as u64)
    }
}

impl PartialEq for CmField {
    fn eq(&self, other: &Self) -> bool {
        self.dab() == other.dab()
    }
}

impl Eq for CmField {}

impl fmt::Display for CmField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.field.fmt(f)
    }
}

impl fmt::Debug for CmField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
