//! Claimed orders, orders that are cheap to find, and endomorphism rings in odd characteristic.

use serde_json::{Value, json};

use crate::support::{assert_fails, assert_in_gp, g2cm, json, vector};

/// The generic curve of Bos, Costello, Hisil and Lauter, and its prime order.
const GENERIC: &str = "x^5+34744234758245218589390329770704207149*x^3+132713617209345335075125059444256188021*x^2\
                       +90907655901711006083734360528442376758*x+6667986622173728337823560857179992816 --prime 2^127-1";
const GENERIC_ORDER: &str = "28948022309329048848169239995659025138451177973091551374101475732892580332259";

/// Published curves whose order is cheap: Koblitz's, three of SUPERCOP and of Bos, Costello, Hisil and Lauter, and a
/// pairing-friendly one.
const CHEAP: [(&str, &str); 5] = [
    ("y^2+x*y=x^5+x^2+1 --prime 2^113", "107839786668602557431646595347682461521285605430038087099528386736762"),
    (
        "x^5+7^10 --prime 2^128-7689975",
        "115792089237316195429580215861987646921784333348485336314874930114341360106480",
    ),
    ("x^5+3^7 --prime 2^128-24935", "115792089237316195401210495125503591471546519982099914586091636775415022457661"),
    ("x^5+3^7*x --prime 2^128-24935", "115792089237316195413084848286254559191634403377276171765138133738613798321602"),
    ("x^5+18 --prime 2023621", "4092747290896"),
];

#[test]
fn published_orders_are_found_and_proved() {
    for (curve, order) in CHEAP {
        let found = json(&format!("invariants --curve {curve}"));
        assert_eq!(found["order"], order, "{curve}");
        assert!(found.get("proved").is_none() && found.get("left_out").is_none());
        let checked = json(&format!("invariants --curve {curve} --order {order}"));
        assert_eq!((&checked["proved"], &checked["frobenius"]), (&json!(true), &found["frobenius"]));
        assert_fails(&mut g2cm(&format!("invariants --curve {curve} --order {order}+2")), b"", 1, order);
    }
}

#[test]
fn a_prime_order_is_proved_by_points_and_gives_the_frobenius_polynomial() {
    let arguments = format!("invariants --curve {GENERIC} --order {GENERIC_ORDER}");
    assert_eq!(json(&arguments)["proved"], true);
    assert_in_gp(&arguments, "subst(frobenius, x, 1) == order && nfisisom(frobenius, x^4 + 137*x^2 + 4429) != 0");
}

#[test]
fn a_wrong_order_is_refuted_and_bad_input_refused() {
    for (arguments, status, cause) in [
        (format!("{GENERIC} --order {GENERIC_ORDER}+2"), 1, "does not kill"),
        (format!("{GENERIC} --order 2*{GENERIC_ORDER}"), 1, "Hasse-Weil"),
        ("x^6+x+1 --prime 7 --order 68".into(), 1, "has 67 points"),
        ("x^6+x+1 --prime 7 --order 0".into(), 2, "positive"),
        ("x^6+x+1 --prime 7 --order -67".into(), 2, "positive"),
        ("x^6+x+1 --order 67".into(), 2, "finite field"),
    ] {
        assert_fails(&mut g2cm(&format!("invariants --curve {arguments}")), b"", status, cause);
    }
}

#[test]
fn orders_are_checked_in_every_characteristic() {
    // The first is Koblitz's curve with x + t for x. The order of the last is from PARI's hyperellcharpoly.
    for (curve, order) in [
        ("y^2+(x+t)*y=(x+t)^5+(x+t)^2+1 --prime 2^113", CHEAP[0].1),
        ("y^2+x*y=x^6+t*x+1 --prime 3 --modulus t^13+2*t+1", "2541157830375"),
    ] {
        assert_eq!(json(&format!("invariants --curve {curve} --order {order}"))["proved"], true);
        assert_fails(&mut g2cm(&format!("invariants --curve {curve} --order {order}+1")), b"", 1, "wrong");
    }
}

#[test]
fn the_order_of_a_group_of_small_exponent_is_only_checked() {
    // Both elliptic quotients of y² = x⁶ + 1 are supersingular, so p + 1 kills the group.
    let curve = "x^6+1 --prime 2^64-59";
    let checked = json(&format!("invariants --curve {curve} --order (2^64-58)^2"));
    assert_eq!((&checked["proved"], checked.get("frobenius")), (&json!(false), None));
    assert!(checked["left_out"][0].as_str().unwrap().contains("a proof of the order"));
}

#[test]
fn other_models_and_large_extensions_are_recognised() {
    let frobenius = |curve: &str| json(&format!("invariants --curve {curve}"))["frobenius"].clone();
    let p = "--prime 2^128-24935";
    assert_eq!(frobenius(&format!("3^7*x^6+x {p}")), frobenius(&format!("x^5+3^7 {p}")));
    assert_eq!(frobenius(&format!("y^2+2*x*y=(x+1)^5+3*(x+1)-x^2 {p}")), frobenius(&format!("x^5+3*x {p}")));
    for curve in
        ["x^5+x+3 --prime 7^13", "t*(x^5+t^4*x+t^5) --prime 11^12", "x^5+t --prime 11^9", "x^5+t*x --prime 3^30"]
    {
        let (f, _) = curve.split_once(' ').unwrap();
        assert_in_gp(&format!("invariants --curve {curve}"), &format!("frobenius == hyperellcharpoly(t^0*({f}))"));
    }
    // Over F_(p²), the twists by t are not defined over F_p.
    for curve in ["x^5+t+2", "x^5+(t+2)*x"] {
        assert!(frobenius(&format!("{curve} --prime 2^89-1 --modulus t^2+1")).is_array());
    }
}

fn ring(curve: &str) -> Value {
    json(&format!("endo --curve {curve}"))
}

#[test]
fn one_curve_of_a_class_is_maximal_and_another_is_not() {
    // The class 2.19.ae_w of the LMFDB.
    let other = ring("3*x^6+18*x^5+15*x^4+12*x^3+x^2+5*x+18 --prime 19");
    assert_eq!(other["frobenius"], json!(["361", "-76", "22", "-4", "1"]));
    assert_eq!((&other["maximal"], &other["not_maximal_at"]), (&json!(false), &json!(["2"])));
    let maximal = json("curve --weil 2.19.ae_w");
    let own = ring(&format!("[{},0] --prime 19", vector(&maximal["f"])));
    assert_eq!((&own["maximal"], &own["field"], &own["index"]), (&json!(true), &maximal["field"], &other["index"]));
}

#[test]
fn class_polynomials_decide_where_the_torsion_is_out_of_reach() {
    for (field, base) in [("17,150,3177", "47653"), ("5,46,449", "251^2")] {
        let built = json(&format!("curve {field} --prime {base}"));
        let own = ring(&format!("[{},0] --prime {base}", vector(&built["f"]).replace(' ', "")));
        assert_eq!((&own["maximal"], &own["undecided_at"]), (&json!(true), &json!([])));
        assert!(own["checks"][1].as_str().unwrap().contains("class polynomials"));
    }
}

#[test]
fn the_ring_of_a_large_curve_is_found_where_its_order_is() {
    let cyclotomic = ring("x^5+3^7 --prime 2^128-24935");
    assert_eq!((&cyclotomic["field"], &cyclotomic["maximal"]), (&json!(["5", "5", "5"]), &json!(true)));
    let extended = ring("3*x^6+18*x^5+15*x^4+12*x^3+x^2+5*x+18 --prime 19^23");
    assert_eq!(extended["not_maximal_at"], json!(["2"]));
}

#[test]
fn a_ring_is_refused_with_the_true_reason() {
    for (curve, cause) in [
        ("x^5+1 --prime 19", "not ordinary"),
        ("x^6+x^2+1 --prime 163", "not simple"),
        ("x^5+3*x --prime 17", "biquadratic"),
        ("x^5+3^7*x --prime 2^128-24935", "biquadratic"),
        ("x^5+x+1 --prime 2^61-1", "too large"),
        ("x^5+x+1", "finite field"),
    ] {
        assert_fails(&mut g2cm(&format!("endo --curve {curve}")), b"", 2, cause);
    }
}

#[test]
fn an_elliptic_curve_has_the_order_that_is_named() {
    for (arguments, order) in [("-3 --prime 103", "97"), ("-4 --prime 5", "10"), ("-4 --prime 2^127-1", "2^127")] {
        let condition = format!("order == {order} && ellcard(ellinit([polcoef(f, 1), polcoef(f, 0)])) == order");
        assert_in_gp(&format!("hilbert {arguments} --order {order}"), &condition);
    }
    for (arguments, status, cause) in [
        ("-3 --prime 103 --order 104", 2, "[84,91,97,111,117,124]"),
        ("-4 --prime 103 --order 100", 2, "[104]"),
        ("-15 --prime 43 --order 44", 1, "no root"),
        ("-3 --order 97", 2, "--prime"),
        ("-3 --bits 64 --order 97", 2, "--order"),
    ] {
        assert_fails(&mut g2cm(&format!("hilbert {arguments}")), b"", status, cause);
    }
}
