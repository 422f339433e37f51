//! The search for a prime p of a given size over which a CM field gives a nearly prime order.
//!
//! A [`Family`] draws random lines of Weil numbers. A sieve removes nearly all points of a line before any test of
//! primality. Each line has a number, which chooses its stream of random numbers, and the first line that has a good
//! point gives the result. So the result does not depend on the number of threads. The sieve is derived here.

use rayon::prelude::*;

use super::orders::{OrderConditions, Target};
use super::sieve::Line;
use crate::cm::Frobenius;
use crate::context::{Context, Random};
use crate::error::{Error, Result, ensure, error};
use crate::sys::int::Int;
use crate::sys::primes::Primes;

/// Up to this size in bits, there are so few primes that a search may run out of them.
pub(super) const FEW_PRIMES_BITS: usize = 32;

/// Above this cofactor, trial division of an order is put off until p has passed its test of primality.
const LARGE_COFACTOR: u64 = 1000;

/// The Weil numbers of one CM field that a [`Search`] runs through. Its items decide the curve of each seed.
pub(super) trait Family: Sized + Sync {
    /// After a success, the search goes on at the next line whose number is a multiple of this.
    const ROUND: usize;

    /// Returns the name of the CM field, for messages.
    fn name(&self) -> String;

    /// Returns the number of lines after which the search for one prime of this size gives up. It is many times what
    /// the density of primes asks for.
    fn most_lines(bits: usize) -> usize;

    /// Returns a random line on which q has about the size that the search asks for, or `None` if this draw gives no
    /// line that is worth sieving.
    fn random_line(search: &Search<Self>, random: &mut Random) -> Option<Line>;

    /// Returns whether the polynomial `new` is to be passed over because `old` was found before.
    fn repeats(new: &Frobenius, old: &Frobenius) -> bool;

    /// Returns a target that is found in another way, after the lines have given none.
    fn last_resort(_: &Search<Self>) -> Result<Option<Target>> {
        Ok(None)
    }
}

/// What a family guarantees about the orders on its lines.
pub(super) enum Orders {
    /// The orders are arbitrary, but the cofactor is never below this number. If the twist must be secure too, the
    /// number bounds the product of the two cofactors.
    LeastCofactor(u64),
    /// Every order is a multiple of this prime, which has the embedding degree that was asked for.
    MultiplesOf(Int),
}

/// The state of a search for primes of `bits` bits over which a Weil number of the family meets the conditions.
pub(super) struct Search<'a, F> {
    pub(super) family: F,
    pub(super) bits: usize,
    pub(super) conditions: &'a OrderConditions,
    pub(super) orders: Orders,
    pub(super) context: &'a Context,
    /// The number of the first line that has not been used up.
    pub(super) next_line: usize,
    /// The Frobenius polynomials of the targets that have been returned.
    found: Vec<Frobenius>,
}

/// Divides an order by its prime factors up to `most`, and returns what is left with the cofactor that was removed.
/// Returns `None` if that cofactor exceeds `most`.
fn without_cofactor(order: Int, most: u64) -> Option<(Int, u64)> {
    let mut cofactor = 1;
    let mut rest = order;
    for prime in Primes::above(1).take_while(|&prime| prime <= most.max(5)) {
        while rest.residue(prime) == 0 && rest != Int::from(prime) {
            cofactor *= prime;
            if cofactor > most {
                return None;
            }
            rest = rest.div(&prime.into());
        }
    }
    Some((rest, cofactor))
}

impl<'a, F: Family> Search<'a, F> {
    /// Starts a search, or returns an error if the conditions ask for a smaller cofactor than the family can have.
    pub(super) fn new(
        family: F,
        orders: Orders,
        bits: usize,
        conditions: &'a OrderConditions,
        context: &'a Context,
    ) -> Result<Self> {
        if let (&Orders::LeastCofactor(least), Some(most)) = (&orders, conditions.max_cofactor) {
            let each = if conditions.goal.with_twist { (least as f64).sqrt().ceil() as u64 } else { least };
            ensure!(most >= each, Input, "{} forces a cofactor of at least {each}", family.name());
        }
        Ok(Self { family, bits, conditions, orders, context, next_line: 0, found: Vec::new() })
    }

    /// Returns the order of the subgroup, and that of the twist if it is asked for, or `None` if a cofactor is too
    /// large. The two numbers are yet to be tested for primality.
    fn subgroup_orders(&self, frobenius: &Frobenius) -> Option<(Int, Option<Int>)> {
        let least = match &self.orders {
            Orders::MultiplesOf(prime) => return Some((prime.clone(), None)),
            Orders::LeastCofactor(least) => *least,
        };
        let most = self.conditions.max_cofactor.unwrap_or(least);
        if most > LARGE_COFACTOR && !frobenius.q.is_probable_prime() {
            return None;
        }
        let (own, cofactor) = without_cofactor(frobenius.order(), most)?;
        if !self.conditions.goal.with_twist {
            return Some((own, None));
        }
        let most = self.conditions.max_cofactor.unwrap_or(least / cofactor);
        let (of_twist, _) = without_cofactor(frobenius.twist().order(), most)?;
        Some((own, Some(of_twist)))
    }

    /// Returns the target of a Frobenius polynomial if it is new, ordinary, over a prime of the right size, and meets
    /// all conditions.
    pub(super) fn accept(&self, frobenius: Frobenius) -> Option<Target> {
        if frobenius.q.bits() != self.bits
            || frobenius.q < 7
            || !self.conditions.goal.two_torsion.allows(&frobenius)
            || self.found.iter().any(|old| F::repeats(&frobenius, old))
        {
            return None;
        }
        let (subgroup_order, twist_subgroup_order) = self.subgroup_orders(&frobenius)?;
        let are_prime =
            [&frobenius.q, &subgroup_order].into_iter().chain(&twist_subgroup_order).all(Int::is_probable_prime);
        // The subgroup of order p of an anomalous curve is weak.
        let is_good = are_prime && frobenius.p_rank() == 2 && subgroup_order != frobenius.q;
        is_good.then_some(Target { frobenius, subgroup_order, twist_subgroup_order, left_out: None })
    }

    /// Returns the first target on the line with this number, if it has one.
    fn search_line(&self, number: usize) -> Option<Target> {
        let mut line = F::random_line(self, &mut self.context.random(number as u64))?;
        let bound = (line.length() / 8).min(8 * self.bits) as u64;
        line.sieve(|chi| chi.q.clone(), 2..bound);
        if let Orders::LeastCofactor(least) = self.orders {
            let too_large = self.conditions.max_cofactor.unwrap_or(least) + 1..bound;
            line.sieve(Frobenius::order, too_large.clone());
            if self.conditions.goal.with_twist {
                line.sieve(|chi| chi.twist().order(), too_large);
            }
        }
        line.remaining().find_map(|frobenius| self.accept(frobenius))
    }

    /// Returns a target that has not been returned before, or an error if none is found.
    pub(super) fn next_target(&mut self) -> Result<Target> {
        let stage = self.context.stage("searching for a prime", 0)?;
        let numbers: Vec<usize> = (self.next_line..).take(F::most_lines(self.bits)).collect();
        let hit = |&number: &usize| stage.advance(1).map(|()| Some(number).zip(self.search_line(number))).transpose();
        let mut batches = numbers.chunks(rayon::current_num_threads());
        let target = if let Some(first) = batches.find_map(|batch| batch.par_iter().find_map_first(hit)) {
            let (number, target) = first?;
            self.next_line = (number + 1).next_multiple_of(F::ROUND);
            target
        } else {
            self.next_line += numbers.len();
            F::last_resort(self)?.ok_or_else(|| self.lack_of_primes())?
        };
        self.found.push(target.frobenius.clone());
        Ok(target)
    }

    /// Returns the error of a search that has run out of primes of its size.
    fn lack_of_primes(&self) -> Error {
        let (field, bits, found) = (self.family.name(), self.bits, self.found.len());
        let too_few = "there are too few primes of that size";
        if found > 0 {
            return error!(
                OutOfReach,
                "found only {found} of the curves with CM by {field} over primes of {bits} bits: {too_few}; ask for \
                 fewer curves or more bits, or allow a larger cofactor"
            );
        }
        let cause = if bits <= FEW_PRIMES_BITS { format!(": {too_few}") } else { String::new() };
        error!(
            OutOfReach,
            "found no prime of {bits} bits at which {field} gives such an order{cause}; ask for more bits, or allow a \
             larger cofactor"
        )
    }
}
