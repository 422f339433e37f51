//! The type of a CM field, and the data that it computes once and keeps.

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

struct Data {
    field: Arc<QuarticField>,
    maximal_order: CmOrder,
    estimates: OnceLock<Estimates>,
}

impl CmField {
    pub(super) fn with_order(dab: [Int; 3], order: Order) -> Self {
        let field = Arc::new(QuarticField::new(dab));
        Self(Arc::new(Data { maximal_order: CmOrder::new(field.clone(), order), field, estimates: OnceLock::new() }))
    }

    /// The normal form `[D, A, B]`.
    pub fn dab(&self) -> [Int; 3] {
        [&self.0.field.d, &self.0.field.a, &self.0.field.b].map(Int::clone)
    }

    /// Whether the field is Galois over Q.
    pub fn is_cyclic(&self) -> bool {
        // That is so if the two values of α² have a product B that is a square in the real subfield.
        let [_, a, b] = &self.dab();
        (b * (a * a - b * 4)).exact_sqrt().is_some()
    }

    /// The class number of K.
    pub fn class_number(&self) -> Result<Int> {
        Ok(self.order().class_group()?.size())
    }

    /// The number h_K/h_K0 of CM points of one CM type. A cyclic field has one type, any other has two.
    /// It is the order of the Shimura group [GHKRW, §3.2].
    pub fn degree(&self) -> Result<usize> {
        let degree = self.maximal_order().degree()?;
        degree.to_usize().ok_or_else(|| error!(OutOfReach, "{self} has {degree} CM points"))
    }

    pub(crate) fn real_class_number(&self) -> Result<&Int> {
        self.0.field.real_class_number()
    }

    pub(crate) fn reflex(&self) -> Result<&Order> {
        self.0.field.reflex()
    }

    pub(crate) fn shimura_group(&self) -> Result<Vec<Int>> {
        Ok(self.maximal_order().shimura()?.relations.elementary_divisors())
    }

    pub(crate) fn type_norm_group(&self) -> Result<Vec<Int>> {
        let order = self.maximal_order();
        Ok(order.type_norm_lattice()?.preimage(&order.shimura()?.relations).elementary_divisors())
    }

    pub(crate) fn component_degree(&self) -> Result<usize> {
        let degree: Int = self.type_norm_group()?.into_iter().product();
        degree.to_usize().ok_or_else(|| error!(OutOfReach, "the components of {self} have degree {degree}"))
    }

    pub(crate) fn cm_points(&self, cm_type: usize, context: &Context) -> Result<Vec<Orbit>> {
        Listing::new(self.maximal_order(), cm_type, context)?.walks()
    }

    pub(crate) fn unsorted_cm_points(&self, cm_type: usize, context: &Context) -> Result<Vec<Vec<(CmPoint, usize)>>> {
        Ok(Listing::new(self.maximal_order(), cm_type, context)?.weighted_points())
    }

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

    pub(crate) fn character(&self) -> Character<'_> {
        Character::new(&self.0.field, self.order())
    }

    pub(crate) fn estimates(&self) -> Result<Estimates> {
        cached(&self.0.estimates, || Estimates::new(&self.0.field, &self.character())).copied()
    }

    pub(crate) fn type_count(&self) -> usize {
        if self.is_cyclic() { 1 } else { 2 }
    }

    pub(crate) fn order(&self) -> &Order {
        &self.maximal_order().ring
    }

    pub(super) fn maximal_order(&self) -> &CmOrder {
        &self.0.maximal_order
    }

    /// The w² of Q(w), the real subfield of the reflex field.
    pub(crate) fn reflex_radicand(&self) -> Int {
        self.0.field.b.squarefree_part()
    }

    /// The primes in a denominator of the class polynomials are below 4·D·a², if K = Q(√(−a + b√D)) with integers
    /// a and b [Goren–Lauter 2007], in the form that [Streng 2014] uses. The generator 2α has a = 2A.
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
