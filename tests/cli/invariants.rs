//! Invariants and reconstruction, on inputs that other programs get wrong or refuse.

use crate::support::{assert_fails, assert_in_gp, g2cm, json, vector};

/// Returns the condition, in GP, that the printed `igusa` is this point of weighted projective space.
pub fn has_igusa(point: &str) -> String {
    format!(
        "my(J = {point}*igusa[5]^0); matrix(5, 5, i, j, igusa[i]^j*J[j]^i == J[i]^j*igusa[j]^i && !igusa[i] == !J[i]) == matrix(5, 5, i, j, 1)"
    )
}

#[test]
fn invariants_are_right_in_every_characteristic() {
    for (curve, point) in [
        ("y^2=x^6+x+1 --prime 3", "[0,0,2,0,2]"),
        ("y^2+y=x^6+t^2*x^5+(t^3+t)*x^4+(t+1)*x^2+t*x+1 --modulus t^4+t+1", "[0,0,0,1,t^12]"),
        ("y^2+(x+2)*y=x^6+3*x+5", "[-2880,190078,4428544,-12220963201,-91424898432]"),
    ] {
        assert_in_gp(&format!("invariants --curve {curve}"), &has_igusa(point));
    }
    let other = vector(&json("invariants --curve y^2=x^6+2*x")["igusa"]);
    assert_in_gp("invariants --curve y^2=2*x^5+1", &format!("igusa == {other}"));
}

#[test]
fn points_are_counted_whatever_lies_at_infinity() {
    for (curve, condition) in [
        ("x^6+x+1 --prime 3", "frobenius == x^4 + 3*x^3 + 6*x^2 + 9*x + 9"),
        ("x^6+x+1 --prime 7", "frobenius == x^4 + x^3 + 9*x^2 + 7*x + 49 && order == 67"),
        ("x^6+x^2+1 --prime 163", "order == 35343"),
        ("2*x^6+2*x^5+2*x+1 --prime 3", "frobenius == x^4 - x^2 + 9"),
        ("x^6+t*x+1 --prime 5 --modulus t^3+t+1", "frobenius == hyperellcharpoly(x^6 + t*x + 1)"),
    ] {
        assert_in_gp(&format!("invariants --curve y^2={curve}"), condition);
    }
}

#[test]
fn special_points_are_reconstructed_modulo_several_primes() {
    for (invariants, curve) in [
        ("0,-1200,2304,15148", "y^2+y=x^5-x^2"),
        ("-240,1620,-119880,-46656", "y^2=x^6+1"),
        ("-40,-80,320,-256", "y^2=x^5-x"),
        ("0,0,0,3125", "y^2=x^5-1"),
    ] {
        for p in ["11", "13", "101", "65537", "2^127-1", "11 --modulus t^2+1"] {
            let found = json(&format!("reconstruct --igusa-clebsch {invariants} --prime {p}"));
            let igusa = vector(&json(&format!("invariants --curve {curve} --prime {p}"))["igusa"]);
            let pair = format!("[{},0]", vector(&found["f"]).replace(' ', ""));
            assert_in_gp(&format!("invariants --curve {pair} --prime {p}"), &has_igusa(&igusa));
        }
    }
    assert_eq!(json("reconstruct --igusa-clebsch 0,0,0,3125 --prime 11")["twists"].as_array().unwrap().len(), 9);
}

#[test]
fn characteristic_two_goes_both_ways() {
    let found = json("reconstruct --normal-form 1,t,t^2 --modulus t^3+t+1");
    let [f, h, igusa] = ["f", "h", "igusa"].map(|name| vector(&found[name]).replace(' ', ""));
    assert_in_gp(&format!("invariants --curve [{f},{h}] --modulus t^3+t+1"), "Set(normal_form) == Set([t^0, t, t^2])");
    assert_eq!(json(&format!("reconstruct --igusa {igusa} --modulus t^3+t+1")), found);
}

#[test]
fn anything_else_is_refused() {
    for (arguments, cause) in [
        ("--igusa-clebsch 1,2,3,0", "singular"),
        ("--igusa-clebsch 1,2,3,4 --prime 3", "do not determine a curve in characteristic 3"),
        ("--igusa-clebsch 1,2,3,7 --prime 7", "singular"),
        ("--igusa 1,2,3,4,5 --prime 101", "4*J8"),
        ("--igusa 0,0,0,1,0 --modulus t^4+t+1", "singular"),
        ("--moduli 1,2,3 --prime 5", "characteristic 2"),
    ] {
        assert_fails(&mut g2cm(&format!("reconstruct {arguments}")), b"", 2, cause);
    }
}
