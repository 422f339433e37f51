use proptest::prelude::*;

use super::{CmField, CofactorGoal, Frobenius, Reduction, TwoTorsion};
use crate::arith::poly::Poly;
use crate::arith::ring::{Q, Ring};
use crate::sys::int::Int;
use crate::sys::pari;
use crate::sys::primes::Primes;
use crate::testing::{cases, field, fields_with_a};

/// Each row holds a field; the degree d, the a1 and a2 and the index of its Frobenius over F_(2^d); and the number of
/// its CM points of one type.
const AT_TWO: [(&str, usize, i64, i64, i64, usize); 9] = [
    ("5,46,449", 3, 4, 15, 4, 3),
    ("17,86,1577", 4, 4, 19, 4, 36),
    ("317,97,2273", 5, 1, -15, 1, 45),
    ("17,150,3177", 5, 12, 83, 4, 50),
    ("173,933,217233", 7, 3, 215, 1, 378),
    ("89,326,25145", 6, 4, 43, 4, 408),
    ("520,762,144641", 7, 2, 127, 1, 1624),
    ("201,1614,638385", 8, 8, 327, 4, 3648),
    ("5781,5301,7023705", 10, 1, 603, 1, 20640),
];

#[test]
fn the_cheapest_type_has_the_known_frobenius_index_and_degree() {
    for (name, d, a1, a2, index, degree) in AT_TWO {
        let own = field(name);
        let frobenius = own.frobenius_at_two(&own.ordinary_types().unwrap()[0]).unwrap();
        assert_eq!(frobenius, Frobenius { q: Int::power_of_two(d), a1: a1.into(), a2: a2.into() }, "{name}");
        assert_eq!((frobenius.index(&own), own.degree().unwrap()), (index.into(), degree), "{name}");
        assert_eq!(frobenius.field().unwrap(), own);
        assert!((own.estimates().unwrap().degree / degree as f64 - 1.0).abs() < 0.1, "{name}");
    }
    assert_eq!(field("520,762,144641").class_number().unwrap(), 6496);
    assert_eq!(field("17,54,457").ordinary_types().unwrap()[0].degree, 19);
    assert!(field("5,11,29").ordinary_types().unwrap().is_empty());
}

#[test]
fn the_least_cofactor_counts_the_primes_of_degree_one_above_two() {
    for (name, least) in [("5,46,449", 1), ("8,46,497", 4), ("17,150,3177", 16), ("5,5,5", 1)] {
        assert_eq!(field(name).least_cofactor(CofactorGoal::PLAIN).unwrap().unwrap().0, least, "{name}");
    }
}

#[test]
fn a_huge_kernel_of_the_type_norm_is_not_gone_through() {
    // The reflex class number is above 10^10, and the degree below 10^6.
    assert!(field("3000000,2249999999998").other_families().unwrap().len() < 64);
}

#[test]
fn no_prime_beats_the_least_cofactor_and_some_prime_attains_it() {
    for own in [4, 5, 6, 7, 10, 13].into_iter().flat_map(fields_with_a) {
        for two_torsion in [TwoTorsion::Any, TwoTorsion::MayFixAPoint] {
            let least = own.least_cofactor(CofactorGoal { with_twist: false, two_torsion }).unwrap();
            let primes = Primes::above(1000).take(if least.is_some() { 5000 } else { 300 }).map(Int::from);
            let all = primes.flat_map(|p| own.frobenius_polynomials(&p).unwrap().concat());
            let allowed = all.filter(|chi| chi.p_rank() == 2 && two_torsion.allows(chi));
            let (mut small_parts, least) =
                (allowed.map(|chi| chi.order().gcd(&Int::from(30).pow(40))), least.map(|(least, _)| Int::from(least)));
            let first: Vec<Int> = small_parts.by_ref().take(40).collect();
            assert!(
                first.iter().all(|part| least.as_ref().is_some_and(|least| least.divides(part))),
                "{own} {two_torsion:?}"
            );
            assert_eq!(
                first.into_iter().chain(small_parts).find(|part| Some(part) <= least.as_ref()),
                least,
                "{own} {two_torsion:?}"
            );
        }
    }
}

#[test]
fn weil_numbers_have_the_p_rank_of_the_reduction() {
    let own = field("17,150,3177");
    for p in Primes::above(1).take(400).map(Int::from) {
        let rank = match own.reduction(&p).unwrap() {
            Reduction::Ordinary | Reduction::OrdinaryOrSupersingular => 2,
            Reduction::RankOne => 1,
            Reduction::Supersingular => 0,
        };
        for chi in own.frobenius_polynomials(&p).unwrap().concat() {
            assert!(chi.is_weil() && chi.q == p && chi.p_rank() == rank && own.is_generated_by(&chi).unwrap());
        }
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn every_generator_gives_the_same_normal_form(a in 4i64..60, b in 1i64..900, c in any::<[i32; 4]>()) {
        let Ok(own) = CmField::new(a, 1 + b % (a * a / 4)) else { return Ok(()) };
        prop_assume!(c[1] != 0);
        let request = format!("Vecrev(charpoly(Mod(Polrev({}),x^4+{}*x^2+{})))", pari::vector(c), own.dab()[1], own.dab()[2]);
        let f = pari::evaluate(&request).unwrap().each(|c| Ok(Q.wrap(c.rational()?))).unwrap();
        prop_assert_eq!(CmField::from_polynomial(&Poly::new(&Q, f)).unwrap(), own);
    }

    #[test]
    fn a_type_norm_is_a_weil_number_of_the_field(coordinates in any::<[i64; 4]>()) {
        let own = field("13,137,4429");
        let chi = own.principal_families().unwrap()[0].frobenius(&coordinates.map(Int::from));
        prop_assert!(chi.is_weil());
        prop_assert_eq!(chi.field().unwrap(), own);
    }
}
