//! Orders with more than one large prime factor.

use serde_json::Value;

use crate::support::{assert_in_gp, json, reference};

fn number(value: &Value) -> &str {
    value.as_str().unwrap()
}

fn asked_again(field: &str, curve: &Value) -> Value {
    json(&format!("curve {field} --prime {} --order {}", number(&curve["p"]), number(&curve["order"])))
}

#[test]
fn the_subgroup_order_is_the_largest_prime_factor() {
    let curve = json("curve zeta8 --prime 18446744073709553401 --order 340282366915034050169985778080614847458");
    assert_eq!((number(&curve["subgroup_order"]), curve.get("left_out")), ("1270432011575462441", None));

    let is_largest = "subgroup_order == vecmax([vecmax(factor(n)[, 1]) | n <- orders])";
    for prime in ["18446744073709553401", "18446744073709551697", "1208925819614629174706633"] {
        assert_in_gp(&format!("curve zeta8 --prime {prime}"), is_largest);
    }
    let of_both_twists = "subgroup_order == vecmax([vecmax(factor(n)[, 1]) | n <- [order, twist_order]])";
    for seed in 0..6 {
        let p = json(&format!("hilbert -7 --bits 140 --seed {seed}"));
        assert_in_gp(&format!("hilbert -7 --prime {}", number(&p["p"])), of_both_twists);
        let again = format!("hilbert -7 --prime {} --order {}", number(&p["p"]), number(&p["twist_order"]));
        assert_in_gp(&again, "subgroup_order == vecmax(factor(order)[, 1])");
    }
}

#[test]
fn a_pairing_friendly_curve_keeps_its_subgroup_when_it_is_asked_for_again() {
    let published = reference("kawazoe-takahashi.json").remove(0);
    let own = json("curve 13,26,117 --bits 320 --embedding-degree 12");
    for (field, curve) in [("zeta8", published), ("13,26,117", own)] {
        let again = asked_again(field, &curve);
        assert_eq!(again["subgroup_order"], curve["subgroup_order"]);
        assert_eq!(again["embedding_degree"], curve["embedding_degree"]);
        assert!(again["left_out"][0].as_str().unwrap().contains("could not be factored"), "{again}");
    }
}
