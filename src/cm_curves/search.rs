//! The search for a prime of a given size with a good group order.
//!
//! A Weil number is the type norm of a ξ in the reflex field. Along a line ξ0 + t·ξ1, the prime and the
//! orders are polynomials in t, so a sieve removes nearly all t before any test of primality.
//! Type norms as Weil numbers are those of [FSS 2008]; the sieve is derived here.

use rand::Rng;
use rayon::prelude::*;

use super::differences::{Differences, POINTS, mark_class};
use super::orders::{OrderConditions, Target};
use super::pairing::PairingCongruence;
use crate::cm::{CmField, Frobenius, WeilFamily};
use crate::context::{Context, Random};
use crate::error::{Error, Result, bail, ensure, error};
use crate::sys::int::Int;
use crate::sys::primes::Primes;

/// Lines are taken in rounds, so that the next hit does not depend on the number of threads.
const ROUND: usize = 64;

/// Up to this size, primes are also gone through one by one, since lines miss those of unbalanced ξ.
const WALK_BITS: usize = 32;

/// An order as a small cofactor times a number that may be prime.
struct SplitOrder {
    cofactor: u64,
    subgroup_order: Int,
}

pub(crate) struct Search<'a> {
    field: &'a CmField,
    bits: usize,
    conditions: &'a OrderConditions,
    families: Vec<WeilFamily>,
    /// The least product of the cofactors that the field allows.
    least_cofactor: u64,
    pairing: Option<PairingCongruence>,
    context: &'a Context,
    next_line: u64,
    found: Vec<Frobenius>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(
        field: &'a CmField,
        bits: usize,
        conditions: &'a OrderConditions,
        context: &'a Context,
    ) -> Result<Self> {
        let mut search = Self {
            field,
            bits,
            conditions,
            families: Vec::new(),
            least_cofactor: 1,
            pairing: None,
            context,
            next_line: 0,
            found: Vec::new(),
        };
        if let Some(k) = conditions.embedding_degree {
            let family = field.principal_families()?.remove(0);
            let given = conditions.subgroup_order.as_ref();
            search.pairing =
                Some(PairingCongruence::new(field, &family, bits, k, given, &mut context.random(u64::MAX))?);
            search.families.push(family);
            return Ok(search);
        }
        let Some((least_cofactor, families)) = field.least_cofactor(conditions.goal)? else {
            bail!(OutOfReach, "no curve with CM by {field} has that model over a prime field")
        };
        let each =
            if conditions.goal.with_twist { (least_cofactor as f64).sqrt().ceil() as u64 } else { least_cofactor };
        ensure!(
            conditions.max_cofactor.is_none_or(|most| most >= each),
            Input,
            "{field} forces a cofactor of at least {each}"
        );
        Ok(Self { families, least_cofactor, ..search })
    }

    fn max_cofactor(&self) -> u64 {
        self.conditions.max_cofactor.unwrap_or(self.least_cofactor)
    }

    /// `None` if the cofactor is too large.
    fn split(&self, order: Int) -> Option<SplitOrder> {
        let mut cofactor = 1;
        let mut rest = order;
        for prime in Primes::above(1).take_while(|&prime| prime <= self.max_cofactor().max(5)) {
            while rest.residue(prime) == 0 && rest != Int::from(prime) {
                cofactor *= prime;
                if cofactor > self.max_cofactor() {
                    return None;
                }
                rest = rest.div(&prime.into());
            }
        }
        Some(SplitOrder { cofactor, subgroup_order: rest })
    }

    /// Whether one small prime leaves room for `accept`.
    fn is_allowed_at(&self, frobenius: &Frobenius, prime: u64) -> bool {
        let goal = self.conditions.goal;
        let prime = Int::from(prime);
        let primary_part = |order: Int| {
            let (exponent, _) = order.remove(&prime);
            prime.pow(exponent)
        };
        let own = primary_part(frobenius.order());
        let twist = if goal.with_twist { primary_part(frobenius.twist().order()) } else { Int::ONE };
        let fits = match self.conditions.max_cofactor {
            Some(most) => own.max(twist) <= Int::from(most),
            None => self.pairing.is_some() || (own * twist).divides(&self.least_cofactor.into()),
        };
        fits && !prime.divides(&frobenius.q) && (prime != 2 || goal.two_torsion.allows(frobenius))
    }

    fn accept(&self, frobenius: Frobenius) -> Option<Target> {
        let goal = self.conditions.goal;
        if frobenius.q.bits() != self.bits
            || frobenius.q < 7
            || !goal.two_torsion.allows(&frobenius)
            || self.found.contains(&frobenius)
        {
            return None;
        }
        let SplitOrder { cofactor, subgroup_order } = match &self.pairing {
            Some(pairing) => SplitOrder { cofactor: 1, subgroup_order: pairing.subgroup_order.clone() },
            None => self.split(frobenius.order())?,
        };
        let twist = if goal.with_twist { Some(self.split(frobenius.twist().order())?) } else { None };
        let twist_cofactor = twist.as_ref().map_or(1, |twist| twist.cofactor);
        if self.conditions.max_cofactor.is_none() && cofactor * twist_cofactor > self.least_cofactor {
            return None;
        }
        let twist_subgroup_order = twist.map(|twist| twist.subgroup_order);
        let are_prime =
            [&frobenius.q, &subgroup_order].into_iter().chain(&twist_subgroup_order).all(Int::is_probable_prime);
        // The subgroup of order p of an anomalous curve is weak.
        let is_good = are_prime && frobenius.p_rank() == 2 && subgroup_order != frobenius.q;
        is_good.then_some(Target { frobenius, subgroup_order, twist_subgroup_order, left_out: None })
    }

    /// The distance between two values that a coordinate of ξ may take.
    fn step(&self) -> Int {
        self.pairing.as_ref().map_or(Int::ONE, |pairing| pairing.subgroup_order.clone())
    }

    /// The coordinates of a random ξ, each within about 2^radius steps of 0.
    fn random_start(&self, radii: [f64; 4], random: &mut Random) -> [Int; 4] {
        let step = self.step();
        [0, 1, 2, 3].map(|i| {
            // 2^radius, from a mantissa of 16 bits.
            let mantissa = Int::from((radii[i].fract() + 16.0).exp2() as i64);
            let bound = (&mantissa << radii[i].max(0.0) as usize).round_shift(16) + 1;
            let steps = Int::random_below(&(&bound * 2 + 1), random) - bound;
            let offset = self.pairing.as_ref().map_or(Int::ZERO, |pairing| pairing.offset[i].clone());
            steps * &step + offset
        })
    }

    fn search_line(&self, line: u64) -> Option<Target> {
        let mut random = self.context.random(line);
        let family = &self.families[random.random_range(0..self.families.len())];
        let step = self.step();
        let radii = family.radii(self.bits).map(|radius| radius - step.log2());
        let mut starts = (0..64).map(|_| self.random_start(radii, &mut random));
        let start = starts.find(|start| family.frobenius(start).q.bits() == self.bits)?;

        // Only the first coordinate moves along the line.
        let values = std::array::from_fn(|t| {
            let mut coordinates = start.clone();
            coordinates[0] = &start[0] + &step * t as i64;
            family.frobenius(&coordinates)
        });
        let most_length_bits = if self.conditions.goal.with_twist { 18.0 } else { 13.0 };
        let length = (radii[0] - 3.0).clamp(0.0, most_length_bits).exp2() as usize;
        self.sieve_line(&values, length)
    }

    /// The first target among `length` points of a line, from the Frobenius polynomials at its first points.
    fn sieve_line(&self, values: &[Frobenius; POINTS], length: usize) -> Option<Target> {
        let polynomial = |value: fn(&Frobenius) -> Int| Differences::new(values.each_ref().map(value));
        let q = polynomial(|chi| chi.q.clone());
        let a1 = polynomial(|chi| chi.a1.clone());
        let a2 = polynomial(|chi| chi.a2.clone());
        let frobenius_at = |t: usize| Frobenius { q: q.at(t), a1: a1.at(t), a2: a2.at(t) };

        // The orders that must be nearly prime.
        let mut orders = Vec::new();
        if self.pairing.is_none() {
            orders.push(polynomial(Frobenius::order));
            if self.conditions.goal.with_twist {
                orders.push(polynomial(|chi| chi.twist().order()));
            }
        }

        let mut is_out = vec![false; length];
        if length >= 256 {
            // The power of a small prime in the order hardly changes within a class of t.
            for (prime, period) in [(2, 16), (3, 9), (5, 5)] {
                for t in (0..period).filter(|&t| !self.is_allowed_at(&frobenius_at(t), prime)) {
                    mark_class(&mut is_out, t, period);
                }
                if !is_out.contains(&false) {
                    return None;
                }
            }
        }
        let sieve_bound = (length as u64 / 8).min(8 * self.bits as u64);
        for prime in Primes::above(1).take_while(|&prime| prime < sieve_bound) {
            q.sieve(prime, &mut is_out);
            if prime > self.max_cofactor() {
                orders.iter().for_each(|order| order.sieve(prime, &mut is_out));
            }
        }
        (0..length).filter(|&t| !is_out[t]).find_map(|t| self.accept(frobenius_at(t)))
    }

    /// Goes through the primes of the right size, from a random one on.
    fn walk(&self) -> Result<Option<Target>> {
        let stage = self.context.stage("going through the primes", 0)?;
        let low = 1u64 << (self.bits - 1);
        let start = self.context.random(self.next_line).random_range(low..2 * low);
        let primes =
            Primes::above(start).take_while(|&p| p < 2 * low).chain(Primes::above(low).take_while(|&p| p <= start));
        let radicand = self.field.reflex_radicand();
        for p in primes.take(100_000).map(Int::from).filter(|p| radicand.kronecker(p) == 1) {
            stage.advance(1)?;
            let by_type = self.field.frobenius_polynomials(&p)?;
            if let Some(target) = by_type.into_iter().flatten().find_map(|chi| self.accept(chi)) {
                return Ok(Some(target));
            }
        }
        Ok(None)
    }

    /// A target that has not been returned before.
    pub(crate) fn next_target(&mut self) -> Result<Target> {
        let stage = self.context.stage("searching for a prime", 0)?;
        let mut target = None;
        // Many times what the density of primes asks for.
        let rounds = if self.bits <= WALK_BITS { 4 * self.bits } else { 5000 };
        for _ in 0..rounds {
            let lines: Vec<u64> = (self.next_line..).take(ROUND).collect();
            let hit = |&line: &u64| stage.advance(1).map(|()| self.search_line(line)).transpose();
            target = lines
                .chunks(rayon::current_num_threads())
                .find_map(|lines| lines.par_iter().find_map_first(hit))
                .transpose()?;
            self.next_line += ROUND as u64;
            if target.is_some() {
                break;
            }
        }
        if target.is_none() && self.bits <= WALK_BITS && self.pairing.is_none() {
            target = self.walk()?;
        }
        let target = target.ok_or_else(|| lack_of_primes(self.field, self.bits, self.found.len()))?;
        self.found.push(target.frobenius.clone());
        Ok(target)
    }
}

/// The error of a search that has run out of primes of this size, after it has found so many.
pub(crate) fn lack_of_primes(field: impl std::fmt::Display, bits: usize, found: usize) -> Error {
    let too_few = "there are too few primes of that size";
    if found > 0 {
        return error!(
            OutOfReach,
            "found only {found} of the curves with CM by {field} over primes of {bits} bits: {too_few}; ask for fewer \
             curves or more bits, or allow a larger cofactor"
        );
    }
    let cause = if bits <= WALK_BITS { format!(": {too_few}") } else { String::new() };
    error!(
        OutOfReach,
        "found no prime of {bits} bits at which {field} gives such an order{cause}; ask for more bits, or allow a larger \
         cofactor"
    )
}

/// Random primes of at least 40 bits that split completely in the field and have a Weil number.
pub(crate) fn split_primes(field: &CmField, count: usize, context: &Context) -> Result<Vec<Int>> {
    let family = field.principal_families()?.remove(0);
    let [d, ..] = field.dab();
    let mut random = context.random(0);
    let mut primes = Vec::new();
    while primes.len() < count {
        let coordinates = [(); 4].map(|()| random.random_range(-1024..=1024).into());
        let p = family.frobenius(&coordinates).q;
        if p.bits() >= 40 && d.kronecker(&p) == 1 && p.is_probable_prime() {
            primes.push(p);
        }
    }
    Ok(primes)
}
