//! Each operation on discs against FLINT's balls of a far higher precision, at numbers inside the discs.

use proptest::prelude::*;
use rand::{Rng, SeedableRng};

use super::Discs;
use super::disc::Disc;
use crate::arith::complex::balls::Balls;
use crate::arith::ring::{El, Ring};
use crate::context::Random;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;
use crate::testing::cases;

/// Returns a random disc that has about as many right limbs as `ring` keeps, and a number near its edge. The disc may
/// be real, be exact, or have long runs of equal bits.
fn sample(ring: Discs, random: &mut Random) -> (El<Discs>, El<Balls>) {
    let len = if random.random_ratio(1, 4) { random.random_range(1..=ring.limbs + 2) } else { ring.limbs };
    let parts = random.random_range(1..=2);
    let pattern = [0, u64::MAX, 0x8000_8000_8000_8000, 0x7fff_7fff_7fff_7fff][random.random_range(0..4)];
    let is_patterned = random.random_ratio(1, 4);
    let limb = |i: usize| match i % len {
        top if top == len - 1 => ((random.random::<i64>() | 4) >> (30 * random.random_range(0..3)) | 2) as u64,
        _ if is_patterned => pattern,
        _ => random.random(),
    };
    let words = (0..parts * len).map(limb).collect();
    let exponent = random.random_range(-3..3) - len as i64;
    let centre = ring.element(Disc::new(words, len, exponent, Magnitude::ZERO));
    let exact = Balls { precision: 256 * ring.limbs + 1024 };
    let point = exact.wrap(centre.value.to_ball(len));
    if random.random() {
        return (centre, point);
    }
    // |3 + 4i| = 5
    let place = 64 * (exponent + len as i64 - ring.limbs as i64) - 2;
    let offset = Disc::from_integers(&[Int::from(-3), Int::from(4)], 0, Magnitude::ZERO).to_ball(1);
    let scale = if place < 0 { exact.int(1) / exact.big(&Int::power_of_two(-place as usize)) } else { exact.int(0) };
    (centre.widened(Magnitude::new(5, place)), point + exact.wrap(offset) * scale)
}

fn holds(disc: &El<Discs>, point: &El<Balls>) -> bool {
    let difference = point - point.ring.wrap(disc.value.with_radius(Magnitude::ZERO).to_ball(usize::MAX));
    let ample = Discs { limbs: point.ring.precision / 64 };
    ample.enclose(&difference.value).widened(disc.radius()).is_zero()
}

/// Returns whether the radius of `disc` leaves all but two limbs right in a number of this `size`.
fn is_narrow(disc: &El<Discs>, size: Magnitude) -> bool {
    disc.radius().bits() <= size.bits() - 64 * (disc.ring.limbs as i64 - 2)
}

fn assert_operations(ring: Discs, random: &mut Random) {
    let (x, p) = sample(ring, random);
    let (y, q) = sample(ring, random);
    let divisor = Int::from(random.random::<u32>()).pow(3) + 1;
    let sums = [(&x + &y, &p + &q), (&x * 3 - &y * -5, &p * 3 + &q * 5)];
    for (disc, point) in sums {
        assert!(holds(&disc, &point) && is_narrow(&disc, x.magnitude() + y.magnitude()));
    }
    let i = p.ring.int(-1).sqrt();
    assert!(holds(&ring.gaussian([([2, -7], &x), ([0, 1], &y)].into_iter()), &(&p * (&i * -7 + 2) + &q * &i)));
    let real_part = p.ring.wrap(crate::sys::ball::Complex { im: p.ring.int(0).value.re, ..p.value.clone() });
    assert!(holds(&x.real_part(), &real_part) && holds(&x.conjugate(), &(real_part * 2 - &p)));

    let products = [
        (&x * &y, &p * &q),
        (x.square(), p.square()),
        (&x / &y, &p / &q),
        (&x / 1024, &p / 1024),
        (&x / -24, &p / -24),
        (x.over_big(&divisor), &p / p.ring.big(&divisor)),
        (ring.enclose(&p.value), p.clone()),
    ];
    for (k, (disc, point)) in products.iter().enumerate() {
        assert!(holds(disc, point) && is_narrow(disc, disc.magnitude()), "operation {k}");
    }
    // Turned away from the negative axis, where FLINT's root jumps.
    let true_root = if p.value.re.sign() == Some(-1) { (-&p).sqrt() * &i } else { p.sqrt() };
    let root = x.any_square_root();
    assert!(holds(&root, &true_root) != holds(&root, &-true_root) && is_narrow(&root, root.magnitude()));
    assert!(x.to_ball() == p);
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn discs_hold_the_true_results_and_stay_narrow(seed: u64, limbs in prop_oneof![3usize..40, 40usize..400]) {
        assert_operations(Discs { limbs }, &mut Random::seed_from_u64(seed));
    }

    #[test]
    fn integers_multiply_as_in_flint(seed: u64, bits in [1usize..20_000, 1usize..20_000]) {
        let random = &mut Random::seed_from_u64(seed);
        let [a, b] = bits.map(|bits| Int::random_below(&Int::power_of_two(bits + 1), random) - Int::power_of_two(bits));
        prop_assert_eq!(super::integer_product(&a, &b), a * b);
    }
}

#[test]
fn long_discs_are_right_on_narrow_digits_and_where_the_error_bound_fails() {
    for (seed, limbs) in [(0, 9000), (1, 9000), (2, 20_000), (3, 20_000)] {
        assert_operations(Discs { limbs }, &mut Random::seed_from_u64(seed));
    }
    // The digits are three times as large as the choice of their width expects.
    let ring = Discs { limbs: 9000 };
    let x = ring.element(Disc::new(vec![0x7fff_7fff_7fff_7fff; 2 * ring.limbs], ring.limbs, 0, Magnitude::ZERO));
    assert!(holds(&x.square(), &Balls { precision: 256 * ring.limbs }.wrap(x.to_ball().value).square()));
}

#[test]
fn a_disc_around_zero_has_no_inverse_and_no_root() {
    for limbs in [4, 100] {
        let ring = Discs { limbs };
        let wide = ring.int(1).widened(Magnitude::new(2, 0));
        let inverse = ring.int(1) / &wide;
        assert!(wide.is_zero() && !inverse.radius().is_finite() && !(inverse * 3 + 1).square().radius().is_finite());
        assert!(wide.any_square_root().is_zero() && !ring.int(1).is_zero());
    }
}
