//! Curves from invariants over every finite field, with all twists.

use serde_json::{Value, json};

use crate::invariants::has_igusa;
use crate::support::{assert_fails, assert_in_gp, g2cm, json, vector};

/// Returns the curve of a reconstruction and its twists, each as the pair [f,h].
fn curves(found: &Value) -> Vec<String> {
    let pair = |entry: &Value| if entry[0].is_array() { entry.clone() } else { json!([entry, found["h"]]) };
    let entries = std::iter::once(&found["f"]).chain(found["twists"].as_array().unwrap());
    entries.map(|entry| vector(&pair(entry)).replace(' ', "").replace("[]", "0")).collect()
}

/// The input comes from Hecke's tests.
#[test]
fn a_point_with_extra_automorphisms_has_all_its_twists() {
    let found = json("reconstruct --igusa 8,0,6,1,4 --prime 11");
    assert_eq!(curves(&found).len(), 7);
    for curve in curves(&found) {
        assert_in_gp(&format!("invariants --curve {curve} --prime 11"), &has_igusa("[8,0,6,1,4]"));
    }
    assert_in_gp(
        "reconstruct --igusa 8,0,6,1,4 --prime 11",
        "1/automorphisms + vecsum([1/n | n <- twist_automorphisms]) == 1 && geometric_automorphisms == 24",
    );
}

/// The input comes from Hecke's tests.
#[test]
fn small_characteristics_are_served() {
    for (point, field) in
        [("0,0,0,0,1", "--prime 3"), ("1,3,2,2,1", "--prime 5"), ("0,0,0,1,t^12", "--modulus t^4+t+1")]
    {
        for curve in curves(&json(&format!("reconstruct --igusa {point} {field}"))) {
            assert_in_gp(&format!("invariants --curve {curve} {field}"), &has_igusa(&format!("[{point}]")));
        }
    }
}

#[test]
fn a_twist_with_another_h_is_a_pair_that_pari_takes() {
    // The form h splits, has a quadratic factor, or is irreducible. The last two are quadratic twists.
    assert_in_gp(
        "reconstruct --normal-form 1,1,1 --prime 2",
        "[type(c) | c <- twists] == [\"t_VEC\", \"t_VEC\", \"t_VEC\"] && twist_automorphisms == [2, 6, 6] \
         && [poldegree(c[2]) | c <- twists] == [2, 3, 3] \
         && hyperellcharpoly(twists[2]) == subst(hyperellcharpoly(twists[3]), x, -x)",
    );
}

#[test]
fn large_fields_are_served() {
    // Over the last field, every element of the prime field is a tenth power.
    for (field, order, count) in [
        ("2^256", 160, 13),
        ("3^20", 10, 10),
        ("5^12", 240, 12),
        ("2^256-189", 10, 2),
        ("2^89-693 --modulus t^2+1", 10, 10),
    ] {
        let found = json(&format!("reconstruct --igusa 0,0,0,0,1 --prime {field}"));
        assert_eq!((&found["geometric_automorphisms"], curves(&found).len()), (&json!(order), count), "{field}");
    }
}

/// The input comes from AVIsogenies.
#[test]
fn absolute_invariants_are_read_in_the_stated_convention() {
    let found = json("reconstruct --absolute-igusa 500,1260,1148 --prime 1609");
    assert!(found["read_as"].as_str().unwrap().starts_with("Igusa's absolute invariants J2^5/J10"));
    let invariants = format!("invariants --curve {} --prime 1609", curves(&found)[0]);
    assert_in_gp(&invariants, &has_igusa("[500,881,1061,129,782]"));
    let frobenius = vector(&json(&invariants)["frobenius"]);
    assert_in_gp("field 12,22,73", &format!("nfisisom(polynomial, Polrev({frobenius})) != 0"));

    for (convention, field) in [("igusa", "3^2"), ("igusa", "5"), ("streng", "5"), ("streng", "1609")] {
        let found = json(&format!("reconstruct --absolute-{convention} 1,0,2 --prime {field}"));
        let own = json(&format!("invariants --curve {} --prime {field}", curves(&found)[0]));
        assert_eq!(vector(&own[format!("absolute_{convention}")]), "[1,0,2]");
    }
    assert_in_gp("reconstruct --absolute-streng 1,2,3 --prime 101", "type(read_as) == \"t_STR\"");
}

#[test]
fn a_triple_that_names_no_single_point_is_refused() {
    for (arguments, cause) in [
        ("igusa 0,0,0 --prime 101", "every curve with J2 = 0"),
        ("igusa 0,1,2 --prime 101", "no curve has"),
        ("igusa 1,1,1 --prime 2", "nothing of J8"),
        ("streng 0,0,0 --prime 101", "every curve with I4 = 0"),
        ("streng 1,2,0 --prime 101", "no curve has"),
        ("streng 1,1,1 --prime 2", "characteristic 2"),
        ("streng 1,1,1 --prime 3", "characteristic 3"),
        ("streng 1,1,1,1 --prime 101", "found 4"),
    ] {
        assert_fails(&mut g2cm(&format!("reconstruct --absolute-{arguments}")), b"", 2, cause);
    }
}
