//! The ordinary elliptic curves over F_(2^d) with a given endomorphism ring.
//!
//! The curve y² + xy = x³ + a has j = 1/a and q + 1 + K(a) points, where K is a Kloosterman sum.
//! One Walsh–Hadamard transform gives K for all a.
//!
//! Above x ≠ 0 there are 1 + (−1)^Tr(x + a/x²) points, and Tr(a/x²) = Tr(√a/x); K is the same at a and at √a.

use super::lifts::AgmLifts;
use super::order::{QuadraticOrder, TwoAdicFrobenius};
use crate::arith::finite::binary::BinaryField;
use crate::arith::finite::bits::Bits;
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Q, Ring};
use crate::census::tables::SmallField;
use crate::classpoly::two_adic::algebraicity::{AlgebraicityTest, TOO_LONG};
use crate::classpoly::two_adic::seconds_per_bit;
use crate::context::{Context, Random};
use crate::curve::Equation;
use crate::curve::elliptic::EllipticGroup;
use crate::curve::endomorphisms::maximality::{CONFIDENCE_BITS, discard_failures};
use crate::curve::endomorphisms::torsion::{LocalTests, TorsionTest};
use crate::error::{Result, ensure};
use crate::sys::int::Int;
use crate::sys::kernels::walsh::{self, Character};

/// The coefficient a that stands for the curve y² + xy = x³ + a.
type Coefficient = El<BinaryField>;

/// Returns the elements a of F_(2^degree) whose Kloosterman sum K(a) is `sum`. It takes one from each Frobenius orbit
/// of the full length `degree`, and none from a subfield.
fn curves_with_sum(degree: usize, sum: i64) -> Vec<Coefficient> {
    let tables = SmallField::new(degree);
    // K(a) = Σ (−1)^Tr(a·x + 1/x), over x ≠ 0.
    let character = |x: u32| Character { inner: x, outer: tables.inverse(x).unwrap_or(0) };
    let mut sums = walsh::blocks(tables.order);
    let characters: Vec<_> = (1..tables.order as u32).map(character).collect();
    walsh::sum_characters(&characters, tables.dual(1), &mut sums);
    drop(characters);

    // The transform is indexed by the dual of a.
    let duals: Vec<Bits> = (0..degree).map(|i| Bits::from_limbs(vec![tables.dual(1 << i).into()])).collect();
    let from_dual = Bits::invert_matrix(&duals).expect("the trace form is not degenerate");
    let coefficient = |dual: usize| tables.field.wrap(Bits::from_limbs(vec![dual as u64]).apply(&from_dual));
    let is_least_of_full_orbit = |a: &Coefficient| {
        let a = SmallField::bits(a);
        tables.conjugates(a).skip(1).all(|conjugate| conjugate > a)
    };
    let matches = (1..tables.order).filter(|&dual| walsh::value_at(&sums, dual) == sum);
    matches.map(coefficient).filter(is_least_of_full_orbit).collect()
}

/// Returns whether the curve y² + xy = x³ + a passes one random trial of a test on torsion points.
fn passes(test: &TorsionTest, a: &Coefficient, random: &mut Random) -> bool {
    let x = Poly::variable(&a.ring);
    test.passes(&Equation { f: x.pow(3) + Poly::constant(a), h: x }, EllipticGroup, random)
}

/// Returns whether the curve y² + xy = x³ + a passes all trials of those tests on torsion points that work in fields of
/// up to 256 bits.
fn passes_cheap_tests(local_tests: &[LocalTests], a: &Coefficient, context: &Context) -> bool {
    let passes_all_trials =
        |test: &TorsionTest| (0..test.trials(CONFIDENCE_BITS)).all(|k| passes(test, a, &mut context.random(k as u64)));
    let tests = local_tests.iter().flat_map(|local| &local.tests);
    tests.filter(|test| test.field_bits <= 256).all(passes_all_trials)
}

/// Returns those of the `curves` whose endomorphism ring is the order. All must have the Kloosterman sum `sum`, and
/// none may have a larger ring.
///
/// Tests on torsion points decide, and the canonical lifts where those would take too long. It is an error if the
/// number of curves that remain does not fit the class number.
fn select(
    order: &QuadraticOrder,
    frobenius: TwoAdicFrobenius,
    sum: i64,
    mut curves: Vec<Coefficient>,
    context: &Context,
) -> Result<Vec<Coefficient>> {
    let degree = frobenius.degree;
    let wanted = order.class_number / frobenius.degree;
    let chi = Poly::from_small(&Q, &[1 << degree, sum, 1]);
    // The order is spanned by 1 and √D = (2π + K)/v.
    let generators = [Poly::from_small(&Q, &[1]), Poly::from_small(&Q, &[sum, 2]) / frobenius.conductor];
    let q = Int::power_of_two(degree);
    let primes = Int::from(frobenius.conductor).factor();
    let local_tests: Vec<_> = primes.iter().map(|(prime, _)| LocalTests::new(&chi, &generators, prime, &q)).collect();
    let algebraicity = AlgebraicityTest {
        wanted,
        degree: wanted,
        radicand: None,
        height: order.height,
        lift_seconds_per_bit: seconds_per_bit(degree) / 3.0,
    };
    let time_limit = |count: usize| (4.0 * algebraicity.seconds(count)).min(TOO_LONG);
    let is_done = |curves: &[Coefficient]| curves.len() <= wanted;
    let untested = discard_failures(&mut curves, &local_tests, is_done, time_limit, passes, context)?;
    if curves.len() > wanted && !untested.is_empty() {
        algebraicity.refuse_if_too_long(curves.len(), &untested)?;
        let passes_tests = |i: usize| Ok(passes_cheap_tests(&local_tests, &curves[i], context));
        let lifts = AgmLifts::new(&curves);
        let traces = |batch, limbs| lifts.traces(batch, limbs);
        let chosen = algebraicity.choose(curves.len(), lifts.batches[0].len(), traces, passes_tests, context)?;
        curves = chosen.into_iter().map(|i| curves[i].clone()).collect();
    }
    ensure!(
        curves.len() == wanted,
        Check,
        "found {} curves of discriminant {}, where there must be {}",
        curves.len() * degree,
        order.discriminant,
        order.class_number
    );
    Ok(curves)
}

/// Returns the coefficient a of one curve y² + xy = x³ + a from each Frobenius orbit of the curves over F_(2^d) whose
/// endomorphism ring is the order. `frobenius` must be that of the order.
pub(super) fn curves_of_order(
    order: &QuadraticOrder,
    frobenius: TwoAdicFrobenius,
    context: &Context,
) -> Result<Vec<Coefficient>> {
    // The number of points is a multiple of 4.
    let q = 1 << frobenius.degree;
    let sum = if (q + 1 + frobenius.trace) % 4 == 0 { frobenius.trace } else { -frobenius.trace };
    let mut candidates = curves_with_sum(frobenius.degree, sum);
    // Larger orders whose curves have orbits of the same length are taken out first.
    let size = -order.discriminant;
    for index in (2..=size.isqrt()).rev().filter(|index| size % (index * index) == 0) {
        let larger = QuadraticOrder::new(&(order.discriminant / (index * index)).into())?;
        if let Some(own) = larger.frobenius_at_two().filter(|own| own.degree == frobenius.degree) {
            let taken = select(&larger, own, sum, candidates.clone(), context)?;
            candidates.retain(|a| !taken.contains(a));
        }
    }
    select(order, frobenius, sum, candidates, context)
}
