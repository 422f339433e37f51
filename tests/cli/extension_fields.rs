//! Curves over extension fields, in small characteristic, and of p-rank 1.

use std::process::Command;

use serde_json::Value;

use crate::support::{assert_fails, assert_in_gp, data, feed, g2cm, json, succeed, text, vector};

/// A function of GP for the Frobenius polynomial of y² + h·y = f. Over F_(2^n), which `hyperellcharpoly` does not
/// serve, it counts the points over F_q and F_(q²).
const CHARPOLY: &str = "\
    excess = ((f, h, t) -> my(g = ffprimroot(t), above = ((F, H) -> if(H == 0, 0, trace(F/H^2) == 0, 1, -1))); \
        above(polcoef(f, 6), polcoef(h, 3)) + above(polcoef(f, 0), polcoef(h, 0)) \
        + sum(i = 2, 2^t.f, above(subst(f, x, g^i), subst(h, x, g^i)))); \
    chi = ((f, h) -> my(t = pollead(f)); if(type(t) != \"t_FFELT\" || t.p > 2, return(hyperellcharpoly([f, h]))); \
        my(q = 2^t.f, T = ffgen(q^2, 'T), e = ffembed(ffgen(t), T), a = excess(f, h, t)); \
        x^4 + a*x^3 + (a^2 + excess(ffmap(e, f), ffmap(e, h), T))/2*x^2 + q*a*x + q^2)";

/// Asserts, by GP, that the printed curve has this Frobenius polynomial, and that the generator lies on it.
#[track_caller]
fn assert_has_frobenius(arguments: &str, frobenius: &str) {
    let condition = format!(
        "{CHARPOLY}; if(h === 'h, h = 0); [u, v] = generator; \
         frobenius == {frobenius} && chi(f, h) == frobenius && (v^2 + h*v - f) % u == 0"
    );
    assert_in_gp(&format!("curve {arguments}"), &format!("if(1, {condition})"));
}

#[test]
fn the_classes_that_users_asked_for_have_a_curve() {
    assert_has_frobenius("--weil x^4-9*x^3+37*x^2-81*x+81", "x^4 - 9*x^3 + 37*x^2 - 81*x + 81");
    assert_has_frobenius("--weil 2.9.aj_bl --modulus t^2+1", "x^4 - 9*x^3 + 37*x^2 - 81*x + 81 && t^2 == -1");
    assert_has_frobenius("--weil x^4-7*x^3-427*x+3721", "x^4 - 7*x^3 - 427*x + 3721");
    assert_eq!(json("curve --weil 2.61.ah_a")["version"], 1);
}

#[test]
fn the_polynomials_of_random_curves_give_curves() {
    // A field is primitive if the norm of (π − π̄)² is no square.
    let script = format!(
        "{CHARPOLY}; setrand(1);
        foreach([2, 3, 4, 5, 7, 8, 9, 11, 16, 25, 27, 32, 49], q, for(i = 1, 3, \
            t = ffgen(q, 't); r = (d -> Pol(vector(d + 1, i, random(t)))); \
            until(polisirreducible(c) && !issquare((polcoef(c, 2) + 2*q)^2 - 4*q*polcoef(c, 3)^2) \
                    && (i > 1 || polcoef(c, 2) % t.p == 0), \
                f = r(6); h = if(t.p == 2, r(2) + x^3, 0); \
                singular = if(t.p == 2, gcd(h, h'^2*f + f'^2), gcd(f, f')); \
                c = if(poldegree(f) == 6 && poldegree(singular) == 0, chi(f, h), 1)); \
            print(c)))\n"
    );
    let cases = String::from_utf8(feed(Command::new("gp").arg("-qf"), script.as_bytes()).stdout).unwrap();
    assert_eq!(cases.lines().count(), 39, "{cases}");
    for chi in cases.lines().map(|line| line.replace(' ', "")) {
        assert_has_frobenius(&format!("--weil {chi}"), &chi);
    }
}

#[test]
fn supersingular_polynomials_of_the_cyclotomic_field_have_a_curve() {
    // The first three are those of twists of the CM curve.
    for chi in ["x^4+5*x^3+15*x^2+25*x+25", "x^4+4*x^3+16*x^2+64*x+256", "x^4-19*x^3+361*x^2-6859*x+130321", "2.9.d_j"]
    {
        let curve = json(&format!("curve --weil {chi}"));
        assert_has_frobenius(&format!("--weil {chi}"), &format!("Polrev({})", vector(&curve["frobenius"])));
        assert_eq!(curve["left_out"].is_null(), chi != "2.9.d_j");
    }
}

#[test]
fn a_large_class_over_a_small_field_is_found_by_trials_and_says_so() {
    for chi in ["x^4+x^3+3*x^2+128*x+16384", "x^4+x^3+2*x^2+81*x+6561"] {
        assert_has_frobenius(&format!("--weil {chi}"), chi);
        let remarks = feed(&mut g2cm(&format!("curve --weil {chi}")), b"").stderr;
        assert!(String::from_utf8_lossy(&remarks).contains("random curves are tried"), "{chi}");
    }
}

#[test]
fn a_field_is_named_as_in_the_other_commands() {
    let expected = json("curve 5,46,449 --prime 8");
    assert_eq!([&expected["p"], &expected["q"]], ["2", "8"]);
    assert!(expected["modulus_choice"].as_str().unwrap().contains("Conway"));
    for base in ["--prime 2^3", "--prime GF(8)", "--modulus GF(2^3)", "--prime 2 --modulus GF(8)"] {
        assert_eq!(json(&format!("curve 5,46,449 {base}")), expected, "{base}");
    }
    assert_has_frobenius(
        "5,46,449 --modulus t^3+t^2+1 --order 44",
        "x^4 - 4*x^3 + 15*x^2 - 32*x + 64 && t^3 == t^2 + 1",
    );
    assert_eq!(json("field 5,46,449 --prime GF(8)")["orders"], expected["orders"]);
}

#[test]
fn all_curves_of_an_order_are_listed_from_stored_polynomials_too() {
    assert_in_gp("curve 5,21,109 --prime 9 --all", "#curves == 1 && hyperellcharpoly(curves[1][3]) == curves[1][8]");
    let file = text("classpoly 17,150,3177 --invariants theta --format json");
    let curves = succeed(&mut g2cm("curve --from - --prime 32 --all --format json"), file.as_bytes());
    let verdicts = String::from_utf8(succeed(&mut g2cm("verify - --prove"), &curves)).unwrap();
    assert_eq!(verdicts.matches("2^5 elements: proved").count(), 50);
    assert_eq!(json("curve 17,150,3177 --prime 32 --count 4").as_array().unwrap().len(), 4);
}

#[test]
fn curves_of_cryptographic_size_are_built() {
    let p = "170141183460469231731687303715884106721";
    assert_fails(&mut g2cm(&format!("curve 5,46,449 --prime {p}")), b"", 1, &format!("--prime {p}^2"));
    assert_in_gp(
        &format!("curve 5,46,449 --prime {p}^2"),
        "q == p^2 && polcoef(frobenius, 2) % p == 0 && polcoef(frobenius, 3) % p && (generator[2]^2 - f) % generator[1] == 0",
    );
    // The curves of this field are defined over F_59, where PARI counts their points.
    let over_p = json("curve 5,13,41 --prime 59");
    let over_p = format!("hyperellcharpoly(Polrev({})*Mod(1, 59))", vector(&over_p["f"]));
    assert_in_gp("curve 5,13,41 --prime 59^5", &format!("setsearch(orders, polresultant({over_p}, x^5 - 1)) > 0"));
}

#[test]
fn a_stored_curve_opens_and_a_changed_one_fails() {
    for name in ["curve-binary.json", "curve-extension.json"] {
        let file = std::fs::read(data(&format!("version-2/{name}"))).unwrap();
        let stored: Value = serde_json::from_slice(&file).unwrap();
        assert!(String::from_utf8(succeed(&mut g2cm("verify - --prove"), &file)).unwrap().contains("proved"));
        let converted: Value = serde_json::from_slice(&succeed(&mut g2cm("convert - --format json"), &file)).unwrap();
        for key in ["version", "p", "q", "modulus", "modulus_choice", "f", "h", "generator", "frobenius"] {
            assert_eq!(converted[key], stored[key], "{name}: {key}");
        }
        for (place, value, status, cause) in [
            ("/f/1", "t", 1, "generator"),
            ("/f/1", "t +", 2, "`f[1]` must be a polynomial in t"),
            ("/q", "64", 1, "`q` does not agree"),
            ("/p", "15", 1, "not prime"),
            ("/modulus/0", "0", 1, "reducible"),
        ] {
            let mut changed = stored.clone();
            *changed.pointer_mut(place).unwrap() = value.into();
            assert_fails(&mut g2cm("verify -"), changed.to_string().as_bytes(), status, cause);
        }
    }
    let both =
        ["5,46,449 --prime 8", "5,21,109 --prime 9"].map(|request| text(&format!("curve {request} --format json")));
    assert_fails(&mut g2cm("convert - --format gp"), both.concat().as_bytes(), 2, "different extension fields");
}

#[test]
fn what_cannot_be_built_is_refused_with_the_reason() {
    for (arguments, status, cause) in [
        ("5,46,449 --prime 4", 1, "--prime 2^3"),
        ("5,46,449 --prime 13^2", 1, "supersingular"),
        ("5,46,449 --prime 36", 2, "not prime"),
        ("5,46,449 --prime 1009^250", 2, "limit of 2048 bits"),
        ("5,46,449 --prime 8 --modulus t^2+t+1", 2, "two different"),
        ("5,46,449 --prime 8 --model rosenhain", 2, "characteristic 2"),
        ("5,46,449 --prime 8 --order 5", 2, "the orders are"),
        ("5,46,449 --bits 64 --modulus t^2+1", 2, "cannot be used with"),
        ("--weil 2.61.ah_a --modulus t^2+2", 2, "over a prime field"),
        ("--weil 2.9.a_b", 2, "biquadratic"),
        ("--weil 2.9.c_t", 2, "reducible"),
        ("--weil 2.8.b_c", 2, "no abelian surface"),
        ("--weil x^4+11*x^3+121*x^2+1331*x+14641", 2, "no abelian surface"),
        ("--weil x^4+37*x^3+37^2*x^2+37^3*x+37^4", 1, "only by trials"),
    ] {
        assert_fails(&mut g2cm(&format!("curve {arguments}")), b"", status, cause);
    }
}
