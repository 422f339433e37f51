//! The search for a prime of a given size over which y² = x⁵ + a·x has a good order.
//!
//! For p = c² + 2d² with c odd and d even, a non-square a gives the Frobenius ζ8·(c + d·√−2), up to sign. Its order is
//! 2 modulo 16. Along a line on which only c moves, the prime and the orders are polynomials, and are sieved.
//!
//! For a pairing-friendly curve, c and d are fixed modulo the subgroup order r [Kawazoe–Takahashi 2008]. So p has about
//! twice the bits of r.

use rayon::prelude::*;

use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::ring::El;
use crate::cm::Frobenius;
use crate::cm_curves::differences::{Differences, POINTS};
use crate::cm_curves::orders::{OrderConditions, Target, has_embedding_degree};
use crate::cm_curves::search::lack_of_primes;
use crate::context::{Context, Random};
use crate::curve::orders::octahedral::{Class, Scalar};
use crate::error::{Result, bail, ensure};
use crate::sys::int::Int;
use crate::sys::primes::Primes;

const LEAST_COFACTOR: u64 = 2;

/// The most points on one line.
const LINE_LENGTH: usize = 1 << 15;

/// The search gives up after this many lines for each bit of p, many times what the density of primes asks for.
const LINES_PER_BIT: usize = 400;

/// The bits by which c and d exceed the subgroup order of a pairing-friendly curve, so that the search can move.
const ROOM_BITS: usize = 8;

/// The prime order r and the embedding degree k of a subgroup.
struct Pairing {
    r: Int,
    k: usize,
}

impl Pairing {
    fn new(bits: usize, k: usize, given: Option<&Int>, random: &mut Random) -> Result<Self> {
        let period = Int::from(k).lcm(&8.into());
        let most_bits = (bits / 2).saturating_sub(ROOM_BITS);
        if let Some(r) = given {
            ensure!(period.divides(&(r - 1)), Input, "the subgroup order must be a prime that is 1 modulo {period}");
            let least_bits = 2 * (r.bits() + ROOM_BITS);
            ensure!(bits >= least_bits, Input, "this subgroup order needs a p of at least {least_bits} bits");
            return Ok(Self { r: r.clone(), k });
        }
        ensure!(
            most_bits >= period.bits() + 8,
            Input,
            "{bits} bits are too few for a pairing-friendly curve: p has about twice the bits of the subgroup order"
        );
        let low = Int::power_of_two(most_bits - 1);
        for _ in 0..1 << 20 {
            let r = (Int::random_below(&low, random) + &low).div(&period) * &period + 1;
            if r.bits() == most_bits && r.is_probable_prime() {
                return Ok(Self { r, k });
            }
        }
        bail!(OutOfReach, "found no subgroup order of {most_bits} bits")
    }

    /// A random root of unity of this order modulo r.
    fn root_of_unity(&self, order: usize, random: &mut Random) -> El<PrimeField> {
        let residues = PrimeField::new(&self.r);
        let exponent = (&self.r - 1).div(&order.into());
        let mut roots = std::iter::repeat_with(|| residues.random(random).pow_big(&exponent));
        roots.find(|root| has_embedding_degree(&root.value, &self.r, order)).expect("the units are cyclic")
    }

    /// Random residues of c and d for which π ≡ 1 modulo a prime above r, and π̄, which is then p, has order k.
    fn residues(&self, random: &mut Random) -> [Int; 2] {
        let zeta = self.root_of_unity(8, random);
        let p = self.root_of_unity(self.k, random);
        // c + d·√−2 = 1/ζ8 and c − d·√−2 = p·ζ8, where √−2 = ζ8 + ζ8³.
        let alpha = zeta.pow(7);
        let conjugate = p * &zeta;
        let c = (&alpha + &conjugate) / 2;
        let d = (alpha - conjugate) / ((zeta.pow(3) + zeta) * 2);
        [c.value, d.value]
    }
}

pub(super) struct Search<'a> {
    bits: usize,
    conditions: &'a OrderConditions,
    pairing: Option<Pairing>,
    context: &'a Context,
    next_line: u64,
    /// The primes that have been returned.
    found: Vec<Int>,
}

impl<'a> Search<'a> {
    pub(crate) fn new(bits: usize, conditions: &'a OrderConditions, context: &'a Context) -> Result<Self> {
        ensure!(
            conditions.max_cofactor.is_none_or(|most| most >= LEAST_COFACTOR),
            Input,
            "Q(zeta8) forces a cofactor of at least {LEAST_COFACTOR}"
        );
        let pairing_of = |k| Pairing::new(bits, k, conditions.subgroup_order.as_ref(), &mut context.random(u64::MAX));
        let pairing = conditions.embedding_degree.map(pairing_of).transpose()?;
        Ok(Self { bits, conditions, pairing, context, next_line: 0, found: Vec::new() })
    }

    fn max_cofactor(&self) -> u64 {
        self.conditions.max_cofactor.unwrap_or(LEAST_COFACTOR)
    }

    /// The prime that is left of an order after a small cofactor.
    fn subgroup_order(&self, order: Int) -> Option<Int> {
        let mut rest = order.clone();
        for prime in Primes::above(1).take_while(|&prime| prime <= self.max_cofactor()) {
            while rest.residue(prime) == 0 && rest != Int::from(prime) {
                rest = rest.div(&prime.into());
            }
        }
        (order.div(&rest) <= Int::from(self.max_cofactor()) && rest.is_probable_prime()).then_some(rest)
    }

    fn accept(&self, frobenius: Frobenius) -> Option<Target> {
        let p = &frobenius.q;
        if p.bits() != self.bits || !p.is_probable_prime() || self.found.contains(p) {
            return None;
        }
        let subgroup_order = match &self.pairing {
            Some(pairing) => pairing.r.clone(),
            // The subgroup of order p of an anomalous curve is weak.
            None => self.subgroup_order(frobenius.order()).filter(|prime| prime != p)?,
        };
        let twist_subgroup_order =
            if self.conditions.goal.with_twist { Some(self.subgroup_order(frobenius.twist().order())?) } else { None };
        Some(Target { frobenius, subgroup_order, twist_subgroup_order, left_out: None })
    }

    /// The first target on a random line.
    fn search_line(&self, line: u64) -> Option<Target> {
        let mut random = self.context.random(line);
        let (modulus, [c_residue, d_residue]) = match &self.pairing {
            Some(pairing) => (pairing.r.clone(), pairing.residues(&mut random)),
            None => (Int::ONE, [Int::ZERO, Int::ZERO]),
        };
        let step = &modulus * 2;
        // The least number from `start` on that has this residue and parity.
        let lift = |start: Int, residue: Int, is_odd: bool| {
            let class = if residue.bit(0) == is_odd { residue } else { residue + &modulus };
            (class - &start).modulo(&step) + start
        };

        // 2^(bits − 1) < c² + 2d² < 2^bits
        let half = Int::power_of_two(self.bits - 1);
        let d_bound = half.root(2);
        let d = lift(Int::random_below(&(&d_bound * 2), &mut random) - d_bound, d_residue, false);
        let [c_low, c_high] = [&half, &(&half * 2)].map(|p| (p - &d * &d * 2).max(Int::ZERO).root(2));
        let steps = (c_high - &c_low).div(&step) + 1;
        let length = steps.to_usize().unwrap_or(usize::MAX).min(LINE_LENGTH);
        let skipped = Int::random_below(&(steps - length as i64 + 1), &mut random);
        let c = lift(c_low + skipped * &step, c_residue, true);

        let frobenius_at = |t: usize| Scalar { c: &c + &step * t as i64, d: d.clone() }.times(Class::QuarterTurn);
        let is_out = self.sieve(&std::array::from_fn(frobenius_at), length);
        (0..length).filter(|&t| !is_out[t]).find_map(|t| self.accept(frobenius_at(t)))
    }

    /// Marks the points of a line at which a small prime rules out p or an order, from the first points of the line.
    fn sieve(&self, values: &[Frobenius; POINTS], length: usize) -> Vec<bool> {
        let polynomial = |value: fn(&Frobenius) -> Int| Differences::new(values.each_ref().map(value));
        let p = polynomial(|chi| chi.q.clone());
        let own = self.pairing.is_none().then(|| polynomial(Frobenius::order));
        let twist = self.conditions.goal.with_twist.then(|| polynomial(|chi| chi.twist().order()));
        let mut is_out = vec![false; length];
        let bound = (length / 8).min(4 * self.bits) as u64;
        for prime in Primes::above(2).take_while(|&prime| prime < bound) {
            p.sieve(prime, &mut is_out);
            if prime * LEAST_COFACTOR > self.max_cofactor() {
                own.iter().chain(&twist).for_each(|order| order.sieve(prime, &mut is_out));
            }
        }
        is_out
    }

    /// A target over a prime that has not been returned before. It is that of the first line that has one, whatever the
    /// number of threads.
    pub(super) fn next_target(&mut self) -> Result<Target> {
        let stage = self.context.stage("searching for a prime", 0)?;
        let lines: Vec<u64> = (self.next_line..).take(LINES_PER_BIT * self.bits).collect();
        let hit =
            |&line: &u64| stage.advance(1).map(|()| self.search_line(line).map(|target| (line, target))).transpose();
        let first = lines.chunks(rayon::current_num_threads()).find_map(|lines| lines.par_iter().find_map_first(hit));
        let (line, target) =
            first.transpose()?.ok_or_else(|| lack_of_primes("Q(zeta8)", self.bits, self.found.len()))?;
        self.next_line = line + 1;
        self.found.push(target.frobenius.q.clone());
        Ok(target)
    }
}
