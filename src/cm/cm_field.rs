//! The type of a CM field, and the data that it computes once and keeps.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::cached::cached;
use super::character::Character;
use super::lseries::Estimates;
use super::order::Order;
use super::shimura::Shimura;
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;
use crate::sys::matrix::Matrix;
use crate::sys::pari;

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
pub struct CmField(pub(super) Arc<Data>);

pub(super) struct Data {
    real_discriminant: Int,
    order: Order,
    real_class_number: OnceLock<Int>,
    pub(super) reflex: OnceLock<Order>,
    shimura: OnceLock<Shimura>,
    pub(super) type_norms: OnceLock<Matrix>,
    estimates: OnceLock<Estimates>,
}

impl CmField {
    /// The field of a maximal order whose polynomial is in normal form.
    pub(super) fn with_order(real_discriminant: Int, order: Order) -> Self {
        Self(Arc::new(Data {
            real_discriminant,
            order,
            real_class_number: OnceLock::new(),
            reflex: OnceLock::new(),
            shimura: OnceLock::new(),
            type_norms: OnceLock::new(),
            estimates: OnceLock::new(),
        }))
    }

    /// The normal form `[D, A, B]`.
    pub fn dab(&self) -> [Int; 3] {
        [self.0.real_discriminant.clone(), self.order().a.clone(), self.order().b.clone()]
    }

    /// Whether the field is Galois over Q.
    pub fn is_cyclic(&self) -> bool {
        // That is so if the two values of α² have a product B that is a square in the real subfield.
        let Order { a, b, .. } = self.order();
        (b * (a * a - b * 4)).exact_sqrt().is_some()
    }

    /// The class number of K.
    pub fn class_number(&self) -> Result<Int> {
        Ok(self.order().class_group()?.orders.iter().cloned().product())
    }

    /// The number h_K/h_K0 of CM points of one CM type. A cyclic field has one type, any other has two.
    /// It is the order of the Shimura group [GHKRW, §3.2].
    pub fn degree(&self) -> Result<usize> {
        let degree = self.class_number()?.div(self.real_class_number()?);
        degree.to_usize().ok_or_else(|| error!(OutOfReach, "{self} has {degree} CM points"))
    }

    pub(crate) fn real_class_number(&self) -> Result<&Int> {
        cached(&self.0.real_class_number, || {
            pari::evaluate(&format!("quadclassunit({}).no", self.0.real_discriminant))?.int()
        })
    }

    pub(super) fn shimura(&self) -> Result<&Shimura> {
        cached(&self.0.shimura, || {
            let shimura = Shimura::new(self.order())?;
            let size = shimura.relations.determinant();
            let degree = self.degree()?;
            ensure!(size == Int::from(degree), Internal, "the Shimura group of {self} has order {size}, not {degree}");
            Ok(shimura)
        })
    }

    /// The orders of the cyclic factors of the Shimura group.
    pub(crate) fn shimura_group(&self) -> Result<Vec<Int>> {
        Ok(self.shimura()?.relations.elementary_divisors())
    }

    /// The quadratic character of K/K0.
    pub(crate) fn character(&self) -> Character<'_> {
        Character::new(self.order(), &self.0.real_discriminant)
    }

    pub(crate) fn estimates(&self) -> Result<Estimates> {
        let compute = || Estimates::new(&self.character(), &self.0.real_discriminant, self.reflex_radicand());
        cached(&self.0.estimates, compute).copied()
    }

    pub(crate) fn type_count(&self) -> usize {
        if self.is_cyclic() { 1 } else { 2 }
    }

    pub(crate) fn order(&self) -> &Order {
        &self.0.order
    }

    /// The w² of Q(w), the real subfield of the reflex field.
    pub(crate) fn reflex_radicand(&self) -> Int {
        self.order().b.squarefree_part()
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
        f.pad(&pari::vector(self.dab()))
    }
}

impl fmt::Debug for CmField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
