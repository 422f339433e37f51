//! The invariants of other programs: the G2 invariants, and those of Clebsch, Kohel and van Wamelen.

use serde_json::{Value, json};

use crate::support::{assert_fails, g2cm, json, text, vector};

/// Returns the invariants of the curve that `reconstruct` gives for these values.
fn invariants_of_reconstruction(name: &str, values: &str, field: &str) -> Value {
    let printed = text(&format!("reconstruct --{} {values} {field}", name.replace('_', "-")));
    let [f, h] =
        ["f ", "h "].map(|label| printed.lines().find_map(|line| line.strip_prefix(label)).unwrap().replace(' ', ""));
    json(&format!("invariants --curve [{f},{h}] {field}"))
}

#[test]
fn the_g2_invariants_are_those_of_the_lmfdb_and_of_cardona_and_quer() {
    // The first is the LMFDB's curve 169.a.169.1.
    for (curve, g2) in [
        ("y^2+(x^3+x+1)*y=x^5+x^4", ["-1/169", "33/169", "43/169"]),
        ("x^5-x", ["50000", "3750", "-125"]),
        ("x^6-1", ["6400000/3", "440000/9", "-32000/81"]),
        ("x^5-1", ["0", "0", "0"]),
    ] {
        assert_eq!(json(&format!("invariants --curve {curve}"))["g2"], json!(g2), "{curve}");
    }
    assert_eq!(json("reconstruct --g2 0,0,0 --prime 11")["twists"].as_array().unwrap().len(), 9);
}

#[test]
fn every_triple_is_the_g2_invariants_of_a_curve() {
    for field in ["--prime 4", "--prime 8", "--prime 9", "--prime 25", "--prime 49"] {
        for mask in 0..8 {
            let triple: Vec<&str> =
                (0..3).map(|k| if mask >> k & 1 == 1 { ["t + 1", "1", "t"][k] } else { "0" }).collect();
            let own = invariants_of_reconstruction("g2", &triple.join(",").replace(' ', ""), field);
            assert_eq!(own["g2"], json!(triple), "{field}");
            // For an ordinary curve in characteristic 2, they are the symmetric functions of its normal form.
            if let Some(moduli) = own["moduli"].as_array() {
                assert!(moduli.iter().rev().eq(own["g2"].as_array().unwrap()), "{field}");
            }
        }
    }
}

#[test]
fn each_convention_leads_back_to_the_curve() {
    for field in ["", "--prime 101", "--prime 121"] {
        let curve = json(&format!("invariants --curve x^6+2*x^3+x^2+3*x+5 {field}"));
        for name in ["g2", "clebsch", "absolute_kohel", "absolute_wamelen"] {
            let again = invariants_of_reconstruction(name, &vector(&curve[name]).replace(' ', ""), field);
            assert_eq!(again["g2"], curve["g2"], "{name} {field}");
        }
    }
}

#[test]
fn a_convention_is_refused_where_it_names_no_single_curve() {
    for (arguments, cause) in [
        ("--clebsch 1,2,3,4 --prime 5", "not defined in the characteristics"),
        ("--clebsch 0,0,0,0", "singular"),
        ("--absolute-kohel 1,2,3 --prime 3", "characteristic 3"),
        ("--absolute-kohel 1,0,3", "no curve"),
        ("--absolute-kohel 0,0,3", "many curves"),
        ("--absolute-wamelen 0,1,3", "no curve"),
        ("--absolute-wamelen 0,0,0", "every curve with I2 = 0"),
    ] {
        assert_fails(&mut g2cm(&format!("reconstruct {arguments}")), b"", 2, cause);
    }
    let modulo_5 = json("invariants --curve x^5+x+2 --prime 5");
    assert!(modulo_5["clebsch"].is_null() && modulo_5["absolute_kohel"].is_array());
}
