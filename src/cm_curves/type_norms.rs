//! The lines of Weil numbers of a primitive quartic CM field, on which a prime is searched for.
//!
//! A Weil number is the type norm of a ξ in the reflex field [FSS 2008]. The type norm is quadratic, so a line
//! ξ0 + t·ξ1 in the reflex field gives a line of Weil numbers that can be sieved.

use rand::Rng;

use super::orders::{OrderConditions, Target};
use super::pairing::pairing_congruence;
use super::search::{FEW_PRIMES_BITS, Family, Orders, Search};
use super::sieve::Line;
use crate::cm::{CmField, Frobenius, WeilFamily};
use crate::context::{Context, Random};
use crate::error::{Result, bail};
use crate::sys::int::Int;
use crate::sys::primes::Primes;

/// The type norms of the ξ in some ideals of the reflex field whose coordinates are ≡ `offset` modulo `step`.
pub(super) struct TypeNorms<'a> {
    field: &'a CmField,
    /// The ideals in which ξ may lie, each with the factor that makes its type norms Weil numbers.
    families: Vec<WeilFamily>,
    /// The subgroup order of a pairing-friendly curve, and otherwise 1.
    step: Int,
    offset: Vec<Int>,
}

impl<'a> TypeNorms<'a> {
    /// Starts a search for primes of `bits` bits over which the field gives an order that meets the conditions.
    pub(super) fn search(
        field: &'a CmField,
        bits: usize,
        conditions: &'a OrderConditions,
        context: &'a Context,
    ) -> Result<Search<'a, Self>> {
        if let Some(k) = conditions.embedding_degree {
            let family = field.principal_families()?.remove(0);
            let given = conditions.subgroup_order.as_ref();
            let (r, offset) = pairing_congruence(field, &family, bits, k, given, &mut context.random(u64::MAX))?;
            let norms = Self { field, families: vec![family], step: r.clone(), offset };
            return Search::new(norms, Orders::MultiplesOf(r), bits, conditions, context);
        }
        let Some((least, families)) = field.least_cofactor(conditions.goal)? else {
            bail!(OutOfReach, "no curve with CM by {field} has that model over a prime field")
        };
        let norms = Self { field, families, step: Int::ONE, offset: vec![Int::ZERO; 4] };
        Search::new(norms, Orders::LeastCofactor(least), bits, conditions, context)
    }

    /// Returns the coordinates of a random ξ, of which the i-th lies within about 2^`radii[i]` steps of 0.
    fn random_start(&self, radii: [f64; 4], random: &mut Random) -> [Int; 4] {
        [0, 1, 2, 3].map(|i| {
            // 2^radius, from a mantissa of 16 bits.
            let mantissa = Int::from((radii[i].fract() + 16.0).exp2() as i64);
            let bound = (&mantissa << radii[i].max(0.0) as usize).round_shift(16) + 1;
            let steps = Int::random_below(&(&bound * 2 + 1), random) - bound;
            steps * &self.step + &self.offset[i]
        })
    }
}

/// Returns whether a Frobenius polynomial meets the conditions of the search as far as one small prime can tell: the
/// prime does not divide q, and its powers in the orders fit into the cofactors.
fn is_allowed_at(search: &Search<TypeNorms>, frobenius: &Frobenius, prime: u64) -> bool {
    let goal = search.conditions.goal;
    let prime = Int::from(prime);
    let primary_part = |order: Int| prime.pow(order.remove(&prime).0);
    let own = primary_part(frobenius.order());
    let twist = if goal.with_twist { primary_part(frobenius.twist().order()) } else { Int::ONE };
    let fits = match (search.conditions.max_cofactor, &search.orders) {
        (Some(most), _) => own.max(twist) <= Int::from(most),
        (None, &Orders::LeastCofactor(least)) => (own * twist).divides(&least.into()),
        (None, Orders::MultiplesOf(_)) => true,
    };
    fits && !prime.divides(&frobenius.q) && (prime != 2 || goal.two_torsion.allows(frobenius))
}

impl Family for TypeNorms<'_> {
    const ROUND: usize = 64;

    fn name(&self) -> String {
        self.field.to_string()
    }

    fn most_lines(bits: usize) -> usize {
        Self::ROUND * if bits <= FEW_PRIMES_BITS { 4 * bits } else { 5000 }
    }

    fn random_line(search: &Search<Self>, random: &mut Random) -> Option<Line> {
        let Self { families, step, .. } = &search.family;
        let family = &families[random.random_range(0..families.len())];
        let radii = family.radii(search.bits).map(|radius| radius - step.log2());
        let mut starts = (0..64).map(|_| search.family.random_start(radii, random));
        let start = starts.find(|start| family.frobenius(start).q.bits() == search.bits)?;

        // Only the first coordinate moves along the line.
        let most_length_bits = if search.conditions.goal.with_twist { 18.0 } else { 13.0 };
        let length = (radii[0] - 3.0).clamp(0.0, most_length_bits).exp2() as usize;
        let mut line = Line::new(length, |t| {
            let mut coordinates = start.clone();
            coordinates[0] = &start[0] + step * t as i64;
            family.frobenius(&coordinates)
        });
        if length >= 256 {
            // The power of a small prime in the order hardly changes within a class of t.
            for (prime, period) in [(2, 16), (3, 9), (5, 5)] {
                for t in 0..period {
                    if !is_allowed_at(search, &line.at(t), prime) {
                        line.exclude_class(t, period);
                    }
                }
                line.remaining().next()?;
            }
        }
        Some(line)
    }

    fn repeats(new: &Frobenius, old: &Frobenius) -> bool {
        new == old
    }

    /// Goes through the primes of a small size one by one, from a random one on. The lines miss the primes of a ξ whose
    /// coordinates are of very different sizes.
    fn last_resort(search: &Search<Self>) -> Result<Option<Target>> {
        if search.bits > FEW_PRIMES_BITS || search.conditions.embedding_degree.is_some() {
            return Ok(None);
        }
        let field = search.family.field;
        let stage = search.context.stage("going through the primes", 0)?;
        let low = 1u64 << (search.bits - 1);
        let start = search.context.random(search.next_line as u64).random_range(low..2 * low);
        let primes =
            Primes::above(start).take_while(|&p| p < 2 * low).chain(Primes::above(low).take_while(|&p| p <= start));
        let radicand = field.reflex_radicand();
        for p in primes.take(100_000).map(Int::from).filter(|p| radicand.kronecker(p) == 1) {
            stage.advance(1)?;
            let by_type = field.frobenius_polynomials(&p)?;
            if let Some(target) = by_type.into_iter().flatten().find_map(|chi| search.accept(chi)) {
                return Ok(Some(target));
            }
        }
        Ok(None)
    }
}
