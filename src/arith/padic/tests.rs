use super::local_field::{LocalField, ResidueField};
use super::roots::{RootSearch, Step, square_roots};
use crate::arith::extension::Extension;
use crate::arith::finite::tables::Tabulated;
use crate::arith::finite::{FiniteField, PrimeField};
use crate::arith::poly::Poly;
use crate::arith::ring::{El, Ring, taylor_series};
use crate::context::{Random, fixed_random};
use crate::sys::int::Int;

/// Triples (p, n, r) that stand for Q_(pⁿ), with √r if that ramifies. They cover each kind of uniformiser, over prime
/// fields and extensions.
const FIELDS: [(i64, usize, i64); 8] =
    [(2, 1, 1), (2, 3, 1), (2, 2, 6), (2, 1, 7), (3, 2, 15), (5, 1, 5), (7, 3, 1), (1_000_003, 2, 1_000_003)];

fn residue_field(p: i64, degree: usize) -> ResidueField {
    Extension::of_degree(&PrimeField::new(&p.into()), degree)
}

/// Returns Σ d_i·ϖ^i, for these `digits` d_i.
fn number(field: &LocalField, digits: &[El<ResidueField>]) -> El<LocalField> {
    digits.iter().zip(0..).fold(field.int(0), |sum, (digit, i)| sum + field.lift(digit) * field.uniformiser_power(i))
}

fn random_digits(field: &ResidueField, count: usize, random: &mut Random) -> Vec<El<ResidueField>> {
    (0..count).map(|_| field.random(random)).collect()
}

/// Returns the valuation of `x`, and its digits from there on as far as the ball determines them. Returns `None` if the
/// ball holds 0.
fn expansion(x: &El<LocalField>) -> Option<(i64, Vec<El<ResidueField>>)> {
    let field = &x.ring;
    let mut rest = x * field.uniformiser_power(-x.valuation()?);
    let mut digits = Vec::new();
    while let Some(digit) = rest.residue() {
        rest = (rest - field.lift(&digit)) * field.uniformiser_power(-1);
        digits.push(digit);
    }
    Some((x.valuation()?, digits))
}

#[test]
fn each_digit_that_a_ball_claims_stays_at_a_higher_precision() {
    let random = &mut fixed_random();
    for (p, n, r) in FIELDS {
        let residues = residue_field(p, n);
        let mut compared = 0;
        for _ in 0..40 {
            let inputs = [(); 3].map(|()| random_digits(&residues, 9, random));
            let [low, high] = [4, 40].map(|digits| {
                let field = LocalField::new(&residues, &r.into(), digits);
                let [a, b, c] = inputs.each_ref().map(|digits| number(&field, digits));
                let cancelling = (&a + &b * p).square() - a.square();
                expansion(&((cancelling * &c - &b / 6) * (a * b + c * p).inverse()?))
            });
            let Some((valuation, digits)) = low else { continue };
            let (true_valuation, true_digits) = high.unwrap();
            assert!(valuation == true_valuation && true_digits.starts_with(&digits), "{p}^{n}, {r}");
            compared += digits.len();
        }
        assert!(compared > 40, "{p}^{n}, {r}");
    }
}

#[test]
fn a_square_root_is_found_just_if_the_field_holds_it() {
    for (p, n, r, square, count) in [
        (2, 1, 1, 17, 2),
        (2, 1, 1, 5, 0),
        (2, 2, 1, 5, 2),
        (2, 2, 1, 7, 0),
        (2, 1, 7, 7, 2),
        (2, 1, 6, 6, 2),
        (3, 1, 15, 15, 2),
        (3, 1, 15, 3, 0),
        (3, 2, 15, 3, 2),
    ] {
        let field = LocalField::new(&residue_field(p, n), &r.into(), 20);
        let roots = square_roots(&field.int(square)).unwrap().unwrap();
        assert_eq!(roots.len(), count, "{square} in {p}^{n}, {r}");
        assert!(roots.iter().all(|root| (root.square() - square).least_valuation() >= 15));
    }
}

#[test]
fn the_integral_roots_are_found_however_near_they_are() {
    let random = &mut fixed_random();
    for (p, n, r) in FIELDS {
        let residues = residue_field(p, n);
        // Each root leaves a common expansion at another place.
        let common = random_digits(&residues, 8, random);
        let leaving_at = |k: usize| [&common[..k], &[&common[k] + 1], &common[..3]].concat();
        let roots = [0, 1, 2, 5, 7].map(leaving_at);
        let polynomial = |digits: usize| {
            let field = LocalField::new(&residues, &r.into(), digits);
            let x = Poly::variable(&field);
            let near = &x - Poly::constant(&number(&field, &common));
            // These have a root that is not integral, and two that ramify.
            let others = (&x * p - 1) * (near.square() - Poly::constant(&field.uniformiser_power(7)));
            let f = roots.iter().fold(others, |f, root| f * (&x - Poly::constant(&number(&field, root))));
            f.coefficients().collect::<Vec<_>>()
        };
        let mut search = RootSearch::new(8, fixed_random());
        let mut digits = 1;
        let mut found = Vec::new();
        loop {
            match search.advance(&polynomial(digits)).unwrap() {
                Step::Isolated(class) => {
                    let root = class.root(&polynomial(80)).unwrap();
                    let is_it = |own: &Vec<_>| (&root - number(&root.ring, own)).least_valuation() > 30;
                    found.push(roots.iter().position(is_it).unwrap());
                }
                Step::NeedsDigits => digits *= 2,
                Step::Done => break,
            }
        }
        found.sort();
        assert_eq!(found, [0, 1, 2, 3, 4], "{p}^{n}, {r}");
    }
}

#[test]
fn each_digit_of_a_taylor_coefficient_over_q_p_is_right() {
    let random = &mut fixed_random();
    for p in [2, 7, 1_000_003] {
        let residues = residue_field(p, 1);
        for pole in 0..6 {
            let inputs = [(); 6].map(|()| random_digits(&residues, 12, random));
            let [low, high] = [8, 40].map(|digits| {
                let field = LocalField::q_p(&p.into(), digits);
                let [x, f @ ..] = inputs.each_ref().map(|digits| number(&field, digits));
                let scaled = f.iter().zip(0..).map(|(c, i)| c * field.uniformiser_power(i % 3 - pole));
                (scaled.collect::<Vec<_>>(), x)
            });
            let by_integers = low.1.ring.taylor_coefficients(&low.0, &low.1, 5);
            for (own, by_balls) in by_integers.iter().zip(taylor_series(high.0, &high.1)) {
                assert!(own.accuracy() >= 8 - pole);
                let Some((valuation, digits)) = expansion(own) else { continue };
                let (true_valuation, true_digits) = expansion(&by_balls).unwrap();
                assert!(valuation == true_valuation && true_digits.starts_with(&digits), "{p}, {pole}");
            }
        }
    }
}

#[test]
fn tables_are_isomorphic_to_their_field() {
    for (p, n) in [(2, 1), (3, 1), (2, 3), (3, 3), (5, 2)] {
        let field = residue_field(p, n);
        let tabulated = Tabulated::new(&field);
        let tables = &tabulated.tables;
        for a in field.elements() {
            let x = tabulated.image(&a);
            assert_eq!(tables.is_residue(&x), field.is_residue(&a));
            assert_eq!(tables.sqrt(&x).map(|root| root.square()), field.sqrt(&a).map(|_| x.clone()));
            assert_eq!(x.inverse().map(|y| tabulated.preimage(&y)), a.inverse());
            for b in field.elements() {
                let y = tabulated.image(&b);
                assert_eq!(tabulated.preimage(&(&x * &y - &x + y * -7)), &a * &b - &a + b * -7);
            }
        }
    }
}

#[test]
fn a_product_that_is_reduced_once_is_the_remainder_of_the_product() {
    let random = &mut fixed_random();
    for modulus in [Int::from(2), Int::from(3).pow(40), Int::power_of_two(127) - 1] {
        let base = PrimeField::new(&modulus);
        for degree in 1..7 {
            let mut polynomial = |length: usize| Poly::new(&base, (0..length).map(|_| base.random(random)));
            let ring = Extension::new(&(polynomial(degree) + Poly::variable(&base).pow(degree)));
            for length in 0..=degree {
                let [a, b] = [length, degree].map(&mut polynomial);
                assert_eq!((ring.reduce(&a) * ring.reduce(&b)).value, ring.reduce(&(a * b)).value);
            }
        }
    }
}
