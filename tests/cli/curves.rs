//! Curves over prime fields.

use crate::support::{assert_fails, assert_in_gp, g2cm, json, succeed, text, vector};

/// Asserts that one of the curves of the best order has the absolute invariants of y² = f.
fn assert_holds_curve(arguments: &str, f: &str, p: &str, order: &str) {
    let absolute = |f: &str| json(&format!("invariants --curve {f} --prime {p}"))["absolute_igusa"].clone();
    let (curves, published) = (json(&format!("curve {arguments} --prime {p} --all")), absolute(f));
    let curves = curves.as_array().unwrap();
    assert!(curves.iter().all(|curve| curve["order"] == order), "{arguments}");
    assert!(curves.iter().any(|curve| absolute(&vector(&curve["f"])) == published), "{arguments}");
}

#[test]
fn the_cofactor_is_the_least_that_the_field_allows() {
    for (field, cofactor) in [("5,46,449", 1), ("8,46,497", 4), ("17,150,3177", 16)] {
        let condition =
            format!("order == {cofactor}*subgroup_order && isprime(subgroup_order) && isprime(p) && #binary(p) == 128");
        assert_in_gp(&format!("curve {field} --bits 128"), &condition);
    }
    assert_in_gp("curve 5,46,449 --bits 128 --twist-secure", "isprime(order) && isprime(twist_order)");
    assert_in_gp("curve 5,13,41 --bits 1024", "ispseudoprime(order) && #binary(p) == 1024");
}

#[test]
fn pari_counts_the_printed_frobenius_polynomial() {
    // The h of the second and third is irreducible.
    for (field, bits) in [("5,46,449", 10), ("317,97,2273", 12), ("173,933,217233", 15)] {
        let condition = "hyperellcharpoly(f) == frobenius && (f - generator[2]^2) % generator[1] == 0";
        assert_in_gp(&format!("curve {field} --bits {bits} --max-cofactor 1000000 --method 2adic"), condition);
    }
}

#[test]
fn the_published_curves_are_found() {
    assert_holds_curve(
        "13,137,4429",
        "x^5+34744234758245218589390329770704207149*x^3+132713617209345335075125059444256188021*x^2\
         +90907655901711006083734360528442376758*x+6667986622173728337823560857179992816",
        "2^127-1",
        "28948022309329048848169239995659025138451177973091551374101475732892580332259",
    );
    let order = "115792089237316195401210495125503591471546519982099914586091636775415022457661";
    assert_holds_curve("5,5,5", "x^5+3^7", "2^128-24935", order);
    // The invariants do not tell the ten twists apart; the class of the constant modulo tenth powers does.
    assert_in_gp(
        "curve zeta5 --prime 2^128-24935",
        "#orders == 10 && poldegree(f - x^5) == 0 && (polcoef(f, 0)/3^7)^((p - 1)/10) == 1",
    );
}

#[test]
fn the_pairing_friendly_example_comes_from_its_weil_polynomial() {
    let weil = json("invariants --curve x^5+18 --prime 2023621")["frobenius"].clone();
    assert_in_gp(
        &format!("curve --weil {} --subgroup-order 1021", vector(&weil)),
        "order == 4092747290896 && embedding_degree == 2 && poldegree(f - x^5) == 0 && (polcoef(f, 0)/18)^((p - 1)/10) == 1",
    );
}

#[test]
fn a_weil_polynomial_of_cryptographic_size_names_its_field() {
    let curve = json("curve 13,137,4429 --bits 256");
    let again = json(&format!("curve --weil {}", vector(&curve["frobenius"])));
    assert_eq!([&again["field"], &again["order"]], [&curve["field"], &curve["order"]]);
}

#[test]
fn stored_polynomials_give_curves_that_verify_and_a_changed_one_fails() {
    let file = text("classpoly 5,46,449 --format json");
    let curves = succeed(&mut g2cm("curve --from - --bits 96 --count 3 --format json"), file.as_bytes());
    assert_eq!(
        String::from_utf8(succeed(&mut g2cm("verify -"), &curves)).unwrap().matches("96 bits: checked").count(),
        3
    );
    let mut changed: serde_json::Value = serde_json::from_slice(&curves).unwrap();
    changed[1]["f"][0] = "1".into();
    assert_fails(&mut g2cm("verify -"), changed.to_string().as_bytes(), 1, "result 2");
}

#[test]
fn what_cannot_be_built_is_refused_with_the_reason() {
    for (arguments, status, cause) in [
        ("5,46,449 --prime 91", 2, "not prime"),
        ("5,46,449 --prime 13", 1, "no ordinary curve"),
        ("5,5,5 --bits 3", 1, "ask for more bits"),
        ("5,46,449 --bits 5000", 2, "between 3 and 2048"),
        ("17,150,3177 --bits 64 --max-cofactor 4", 2, "at least 16"),
        ("13,137,4429 --prime 2^127-1 --order 5", 2, "the orders are"),
        ("--weil x^4+x+1", 2, "not a Weil polynomial"),
    ] {
        assert_fails(&mut g2cm(&format!("curve {arguments}")), b"", status, cause);
    }
}

#[test]
fn the_family_of_zeta8_is_served_under_every_name_of_its_field() {
    let published = "57896044618658097706542424143127279595817201688638085882569066869306899160801";
    for name in ["zeta8", "x^4+1", "CyclotomicField(8)", "8,6,1", "sqrt(2)+sqrt(-1)"] {
        let curve = json(&format!("curve {name} --prime 2^128-24935"));
        assert_eq!([&curve["subgroup_order"], &curve["cofactor"]], [published, "2"], "{name}");
    }
    let is_right = "hyperellcharpoly(f)==frobenius&&poldegree(f-x^5)==1&&order==2*subgroup_order";
    assert_in_gp("curve zeta8 --bits 12", is_right);
    assert_in_gp("curve --weil x^4+8*x^3+32*x^2+136*x+289", "hyperellcharpoly(f)==frobenius");
    for (arguments, status, cause) in [
        ("zeta8 --prime 23", 1, "supersingular"),
        ("zeta8 --prime 17^2", 1, "only over prime fields"),
        ("zeta8 --bits 64 --method analytic", 2, "without class polynomials"),
        ("zeta8 --weil 2.19.ae_w", 1, "no curve y^2 = x^5 + a*x has this Frobenius polynomial"),
        ("5,6,1 --bits 64", 2, "biquadratic"),
        ("zeta12 --bits 64", 2, "biquadratic"),
    ] {
        assert_fails(&mut g2cm(&format!("curve {arguments}")), b"", status, cause);
    }
}
