//! The choice of a group order when the prime is given.

use crate::cm::{CofactorGoal, Frobenius};
use crate::context::Context;
use crate::curve::orders::factors::{Factorisation, factor_rivals};
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::pari;

/// A Frobenius polynomial, with the prime subgroups that are claimed for it.
#[derive(Clone)]
pub(crate) struct Target {
    pub(crate) frobenius: Frobenius,
    pub(crate) subgroup_order: Int,
    pub(crate) twist_subgroup_order: Option<Int>,
    /// What a curve must say if a part of its order could not be factored.
    pub(crate) left_out: Option<String>,
}

impl Target {
    /// The cofactor of the curve, and that of the twist, which is 1 if nothing is claimed for it.
    fn cofactors(&self) -> [Int; 2] {
        let of_curve = self.frobenius.order().div(&self.subgroup_order);
        let of_twist = match &self.twist_subgroup_order {
            Some(prime) => self.frobenius.twist().order().div(prime),
            None => Int::ONE,
        };
        [of_curve, of_twist]
    }
}

/// What the user asks of the order.
#[derive(Clone, Debug)]
pub(crate) struct OrderConditions {
    pub(crate) goal: CofactorGoal,
    pub(crate) max_cofactor: Option<u64>,
    pub(crate) order: Option<Int>,
    pub(crate) subgroup_order: Option<Int>,
    pub(crate) embedding_degree: Option<usize>,
}

/// Whether k is the order of p modulo the prime r.
pub(crate) fn has_embedding_degree(p: &Int, r: &Int, k: usize) -> bool {
    (1..=k).filter(|&j| k.is_multiple_of(j)).all(|j| (p.pow_mod(&j.into(), r) == 1) == (j == k))
}

impl OrderConditions {
    /// The number of which the subgroup order is a prime factor, with the divisors of it that are known.
    fn multiple_of_subgroup_order(&self, frobenius: &Frobenius) -> (Int, Vec<Int>) {
        let order = frobenius.order();
        let multiple = match (&self.subgroup_order, self.embedding_degree) {
            (Some(prime), _) => order.gcd(prime),
            (None, Some(k)) => order.gcd(&(frobenius.q.pow_mod(&k.into(), &order) - 1)),
            (None, None) => order,
        };
        (multiple, frobenius.elliptic_orders())
    }

    /// The target of a polynomial, unless none of the known `factors` serves as the subgroup order.
    fn target(&self, frobenius: &Frobenius, factors: &Factorisation) -> Option<Target> {
        let is_friendly = |r: &&Int| self.embedding_degree.is_none_or(|k| has_embedding_degree(&frobenius.q, r, k));
        let subgroup_order = factors.primes.iter().rev().map(|(prime, _)| prime).find(is_friendly)?.clone();
        let of_twist = self.goal.with_twist.then(|| Factorisation::quick(&frobenius.twist().order()));
        let twist_subgroup_order = match &of_twist {
            Some(factors) => Some(factors.largest_prime()?.clone()),
            None => None,
        };
        let left_out = factors.left_out("the order");
        Some(Target { frobenius: frobenius.clone(), subgroup_order, twist_subgroup_order, left_out })
    }

    /// Why no order has a subgroup as it was asked for.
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

    /// The candidates that meet the conditions, the least cofactors first. `least` bounds the product of the
    /// two cofactors of a twist-secure curve, unless a larger cofactor is allowed.
    pub(crate) fn rank(&self, candidates: &[Frobenius], least: Option<u64>, context: &Context) -> Result<Vec<Target>> {
        let listed = pari::vector(candidates.iter().map(Frobenius::order));
        let mut named: Vec<&Frobenius> =
            candidates.iter().filter(|chi| self.order.as_ref().is_none_or(|order| *order == chi.order())).collect();
        ensure!(!named.is_empty(), Input, "no curve has that order; the orders are {listed}");
        named.retain(|chi| self.goal.two_torsion.allows(chi));
        ensure!(!named.is_empty(), OutOfReach, "the order does not allow that model; the orders are {listed}");

        let is_small = |[own, twist]: [Int; 2]| match self.max_cofactor {
            Some(most) => own.max(twist) <= Int::from(most),
            None => least.is_none_or(|least| own * twist <= Int::from(least)),
        };
        let multiples: Vec<_> = named.iter().map(|chi| self.multiple_of_subgroup_order(chi)).collect();
        let factors = factor_rivals(&multiples, &named[0].q, context)?;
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

/// Checks that a number is a prime within the limit of size.
pub(crate) fn check_prime(p: &Int, least: i64) -> Result<()> {
    let most = super::PRIME_BITS.end();
    ensure!(p.bits() <= *most, Input, "the prime is above the limit of {most} bits");
    ensure!(p.is_probable_prime(), Input, "{p} is not prime");
    ensure!(*p >= least, Input, "the prime must be at least {least}");
    Ok(())
}
