//! The conditions on the order of a Jacobian, and the choice among the orders over a given finite field.
//!
//! Each order is factored as far as a bounded effort allows, and its largest prime factor that meets the conditions
//! is taken as the subgroup order.

use std::collections::BTreeSet;

use crate::cm::{CofactorGoal, Frobenius};
use crate::context::Context;
use crate::curve::orders::factors::{Factorisation, factor_orders};
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::pari;

/// A Frobenius polynomial for which curves are to be built, with the prime subgroup orders that they will state.
#[derive(Clone)]
pub(super) struct Target {
    pub(super) frobenius: Frobenius,
    /// A prime factor of the order of the Jacobian.
    pub(super) subgroup_order: Int,
    /// A prime factor of the order of the quadratic twist, if the twist must be secure too.
    pub(super) twist_subgroup_order: Option<Int>,
    /// The sentence by which a curve reports a part of its order that could not be factored, if there is one.
    pub(super) left_out: Option<String>,
}

impl Target {
    /// Returns the cofactor of the curve and the cofactor of its twist. The second is 1 if no subgroup of the twist is
    /// stated.
    fn cofactors(&self) -> [Int; 2] {
        let of_curve = self.frobenius.order().div(&self.subgroup_order);
        let of_twist = match &self.twist_subgroup_order {
            Some(prime) => self.frobenius.twist().order().div(prime),
            None => Int::ONE,
        };
        [of_curve, of_twist]
    }
}

/// What the user asks of the order of the Jacobian.
#[derive(Clone, Debug)]
pub(crate) struct OrderConditions {
    /// Whether the twist must be secure too, and what the model needs of the points of order 2.
    pub(crate) goal: CofactorGoal,
    /// The largest cofactor that is accepted. `None` asks for the least that is possible.
    pub(crate) max_cofactor: Option<u64>,
    /// The order itself, if the user has named it.
    pub(crate) order: Option<Int>,
    /// The prime order of the subgroup, if the user has named it.
    pub(crate) subgroup_order: Option<Int>,
    /// The embedding degree of the subgroup, for a pairing-friendly curve.
    pub(crate) embedding_degree: Option<usize>,
}

/// Returns whether k is the multiplicative order of p modulo the prime r.
pub(super) fn has_embedding_degree(p: &Int, r: &Int, k: usize) -> bool {
    (1..=k).filter(|&j| k.is_multiple_of(j)).all(|j| (p.pow_mod(&j.into(), r) == 1) == (j == k))
}

impl OrderConditions {
    /// The conditions that ask only for the least cofactor.
    pub(crate) const PLAIN: Self = Self {
        goal: CofactorGoal::PLAIN,
        max_cofactor: None,
        order: None,
        subgroup_order: None,
        embedding_degree: None,
    };

    /// Returns whether a polynomial has the order that was named, or no order was named.
    fn allows_order_of(&self, frobenius: &Frobenius) -> bool {
        self.order.as_ref().is_none_or(|order| *order == frobenius.order())
    }

    /// Returns whether one of the candidates other than `chosen` has an order that the user has not ruled out by naming
    /// another.
    pub(super) fn allows_other_than(&self, chosen: &Frobenius, candidates: &[Frobenius]) -> bool {
        candidates.iter().any(|chi| chi != chosen && self.allows_order_of(chi))
    }

    /// Returns the part of the order of a polynomial in which the conditions allow the subgroup order to lie. With it
    /// come the orders of the two elliptic factors, if the Jacobian splits, which help to factor that part.
    fn multiple_of_subgroup_order(&self, frobenius: &Frobenius) -> (Int, Vec<Int>) {
        let order = frobenius.order();
        let multiple = match (&self.subgroup_order, self.embedding_degree) {
            (Some(prime), _) => order.gcd(prime),
            (None, Some(k)) => order.gcd(&(frobenius.q.pow_mod(&k.into(), &order) - 1)),
            (None, None) => order,
        };
        (multiple, frobenius.elliptic_orders())
    }

    /// Returns the target of a polynomial, whose subgroup order is the largest of the known `factors` that meets the
    /// conditions. Returns `None` if none does, or if the twist must be secure and no prime factor of its order is
    /// found.
    fn target(&self, frobenius: &Frobenius, factors: &Factorisation) -> Option<Target> {
        let is_friendly = |r: &&Int| self.embedding_degree.is_none_or(|k| has_embedding_degree(&frobenius.q, r, k));
        let subgroup_order = factors.primes.iter().rev().map(|(prime, _)| prime).find(is_friendly)?.clone();
        let of_twist = self.goal.with_twist.then(|| Factorisation::quick(&frobenius.twist().order()));
        let twist_subgroup_order = match &of_twist {
            Some(factors) => Some(factors.largest_prime()?.clone()),
            None => None,
        };
        let left_out = factors.unfactored_part();
        Some(Target { frobenius: frobenius.clone(), subgroup_order, twist_subgroup_order, left_out })
    }

    /// Returns the words that say why none of the candidates has a subgroup as it was asked for.
    fn lack_of_subgroup(&self, candidates: &[&Frobenius]) -> String {
        match (&self.subgroup_order, self.embedding_degree) {
            (Some(prime), Some(k)) if candidates.iter().any(|chi| prime.divides(&chi.order())) => {
                format!("that subgroup order does not have the embedding degree {k}")
            }
            (Some(_), _) => "no order is a multiple of that subgroup order".into(),
            (None, Some(k)) => format!("no order has a known prime factor with the embedding degree {k}"),
            (None, None) => "no order has a known prime factor".into(),
        }
    }

    /// Returns the targets of the candidate polynomials that meet the conditions, by rising cofactor. If there is none,
    /// the error lists the orders.
    ///
    /// `least` bounds the product of the two cofactors of a twist-secure curve, unless the conditions allow a larger
    /// cofactor.
    pub(super) fn rank(&self, candidates: &[Frobenius], least: Option<u64>, context: &Context) -> Result<Vec<Target>> {
        let listed = pari::vector(candidates.iter().map(Frobenius::order));
        let mut named: Vec<&Frobenius> = candidates.iter().filter(|chi| self.allows_order_of(chi)).collect();
        ensure!(!named.is_empty(), Input, "no curve has that order; the orders are {listed}");
        named.retain(|chi| self.goal.two_torsion.allows(chi));
        ensure!(!named.is_empty(), OutOfReach, "the order does not allow that model; the orders are {listed}");

        let is_small = |[own, twist]: [Int; 2]| match self.max_cofactor {
            Some(most) => own.max(twist) <= Int::from(most),
            None => least.is_none_or(|least| own * twist <= Int::from(least)),
        };
        let multiples: Vec<_> = named.iter().map(|chi| self.multiple_of_subgroup_order(chi)).collect();
        let factors = factor_orders(&multiples, &named[0].q, context)?;
        let mut targets: Vec<Target> =
            named.iter().zip(&factors).filter_map(|(chi, factors)| self.target(chi, factors)).collect();
        ensure!(!targets.is_empty(), OutOfReach, "{}; the orders are {listed}", self.lack_of_subgroup(&named));
        targets.retain(|target| is_small(target.cofactors()));
        ensure!(
            !targets.is_empty(),
            OutOfReach,
            "no order has a known prime factor as asked, with a small enough cofactor; the orders are {listed}"
        );
        targets.sort_by_cached_key(|target| (target.cofactors().into_iter().product::<Int>(), -&target.subgroup_order));
        Ok(targets)
    }
}

/// Returns the distinct orders of these Frobenius polynomials, from the least.
pub(super) fn distinct_orders(polynomials: &[Frobenius]) -> Vec<Int> {
    let orders: BTreeSet<Int> = polynomials.iter().map(Frobenius::order).collect();
    orders.into_iter().collect()
}
