//! A field is found from generators of every kind and size, and a refusal names its true cause.

use proptest::prelude::*;
use rand::SeedableRng;

use super::CmField;
use super::number::Number;
use super::squarefree::{SquarefreePart, coprime_base, squarefree_part};
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::context::{Random, fixed_random};
use crate::error::{ErrorKind, Result};
use crate::sys::int::Int;
use crate::sys::pari;
use crate::testing::{cases, field};

/// These fields are cyclic and not, have D even and odd and near its limit, h_K0 > 1, and large ramified primes.
const FIELDS: [&str; 9] = [
    "5,5,5",
    "8,4,2",
    "40,20,10",
    "5,46,449",
    "520,762,144641",
    "5781,5301,7023705",
    "5,20011,100110029",
    "10001,6011",
    "5000015,5000030000045",
];

fn random_bits(bits: usize, random: &mut Random) -> Int {
    Int::random_below(&Int::power_of_two(bits), random) + 1
}

fn prime_above(start: Int) -> Int {
    std::iter::successors(Some(start), |n| Some(n + 1)).find(Int::is_probable_prime).unwrap()
}

/// Returns a product of two primes that no test can split.
fn hard_composite() -> Int {
    prime_above(Int::from(3).pow(100)) * prime_above(Int::from(5).pow(70))
}

fn field_of(generator: &Number) -> Result<CmField> {
    let modulus = pari::vector(&generator.ring.modulus().value);
    let request = format!("Vecrev(charpoly(Mod(Polrev({}),Polrev({modulus}))))", pari::vector(&generator.value));
    CmField::from_polynomial(&Poly::new(&Q, pari::evaluate(&request)?.each(|c| Ok(Q.wrap(c.rational()?)))?))
}

#[test]
fn a_composite_beside_a_ramified_prime_is_no_obstacle() {
    let own = field("x^4+2906292401798951750*x^2+2111633643751978874140576031824203125");
    assert_eq!(own.dab(), [5, 20011, 100110029]);
}

#[test]
fn frobenius_polynomials_of_the_largest_size_name_their_field() {
    let random = &mut fixed_random();
    for own in FIELDS[..7].iter().copied().map(field) {
        let chi = own.principal_families().unwrap()[0].frobenius(&[(); 4].map(|()| random_bits(512, random)));
        assert!(chi.q.bits() > 2000);
        assert_eq!(chi.field().unwrap(), own);
    }
}

#[test]
fn a_ramified_prime_beyond_the_sieve_is_found_beside_a_hard_square() {
    let prime = prime_above(Int::power_of_two(38));
    let own = CmField::new(&prime * 5, prime.pow(2) * 5).unwrap();
    assert!(prime.pow(2).divides(&own.order().discriminant));
    let scale = &prime * hard_composite().pow(2);
    assert_eq!(CmField::new(&scale * 5, scale.pow(2) * 5).unwrap(), own);
}

#[test]
fn a_refusal_tells_a_large_field_from_a_failure_to_factor() {
    // The field of √scale·α, where α⁴ + 5α² + 5 = 0.
    let twisted = |scale: Int| CmField::new(&scale * 5, scale.pow(2) * 5).unwrap_err();
    let square = hard_composite().pow(2);
    let large_prime = prime_above(Int::power_of_two(200));
    for (error, kind, cause) in [
        (CmField::new(hard_composite(), 3).unwrap_err(), ErrorKind::Input, "real subfield is above the limit"),
        (twisted(large_prime.clone()), ErrorKind::Input, "the field is above the limit"),
        (twisted(hard_composite() * 1001), ErrorKind::Input, "the field is above the limit"),
        (twisted(square.pow(15) * large_prime), ErrorKind::OutOfReach, "could not factor"),
    ] {
        assert!(error.kind() == kind && error.to_string().contains(cause), "{error}");
    }
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn generators_of_every_kind_and_size_give_the_field(
        name in prop::sample::select(&FIELDS[..]),
        bits in prop::sample::select(&[8usize, 20, 33, 64, 150, 400][..]),
        kind in 0..6,
        seed in any::<u64>(),
    ) {
        let own = field(name);
        let random = &mut Random::seed_from_u64(seed);
        let ring = &own.order().field;
        let alpha = ring.generator();
        let [u, v, w, z] = [(); 4].map(|()| ring.big(&random_bits(bits, random)));
        let real = &u + &v * alpha.square();
        let generator = match kind {
            0 => alpha * u * v,
            1 => alpha * real,
            2 => alpha * real * w / z,
            3 => real / alpha,
            4 => alpha * real.pow(3) * u.square(),
            _ => real + alpha.pow(3) * w + alpha * z,
        };
        prop_assert_eq!(field_of(&generator).unwrap(), own);
    }

    #[test]
    fn the_sieve_finds_a_squarefree_part_just_if_it_is_within_the_bound(k in 1u64..200_000_000, seed in any::<u64>()) {
        let part = Int::from(k).squarefree_part();
        let n = Int::from(k) * random_bits(300, &mut Random::seed_from_u64(seed)).pow(2);
        prop_assert_eq!(squarefree_part(&n, &(&part - 1)), SquarefreePart::AboveBound);
        prop_assert_eq!(squarefree_part(&n, &part), SquarefreePart::Found(part));
    }

    #[test]
    fn a_coprime_base_is_coprime_and_generates(factors in any::<[[u8; 6]; 3]>()) {
        let numbers = factors.map(|row| row.iter().map(|&n| Int::from(i64::from(n) + 1)).product::<Int>());
        let base = coprime_base(&numbers);
        for (i, member) in base.iter().enumerate() {
            prop_assert!(base[..i].iter().all(|other| other.gcd(member) == 1));
        }
        for n in numbers {
            prop_assert_eq!(base.iter().fold(n, |rest, member| rest.remove(member).1), 1);
        }
    }
}
