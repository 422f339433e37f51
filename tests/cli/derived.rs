//! The theta class invariants of fields that are not ordinary at 2, in every command and format.

use std::process::Command;

use crate::support::{assert_fails, assert_in_gp, data, feed, g2cm, json, succeed, text};

/// A field whose CM points have two genera, and whose functions need the factor z.
const TWO_GENERA: &str = "classpoly 15,37 --invariants theta";

#[test]
fn every_stored_form_converts_to_every_other_and_gives_curves() {
    for options in ["", "--one-component --integral", "--over rational --factor"] {
        let job = format!("{TWO_GENERA} {options}");
        let forms = ["binary", "json"].map(|format| succeed(&mut g2cm(&format!("{job} --format {format}")), b""));
        for (stored, (format, expected)) in [(&forms[0], ("json", &forms[1])), (&forms[1], ("binary", &forms[0]))] {
            assert!(succeed(&mut g2cm(&format!("convert - --format {format}")), stored) == *expected, "{options}");
        }
        succeed(&mut g2cm("verify -"), &forms[0]);
        succeed(&mut g2cm("curve --from - --bits 64"), &forms[1]);
    }
}

#[test]
fn the_samples_of_version_4_open_whole_and_are_proved() {
    for (name, count) in [("polynomials", 5), ("rational", 6)] {
        let in_samples = |arguments: String| succeed(g2cm(&arguments).current_dir(data("version-4")), b"");
        let binary = std::fs::read(data(&format!("version-4/{name}.g2cm"))).unwrap();
        assert!(in_samples(format!("convert {name}.json --format binary")) == binary);
        let file: serde_json::Value =
            serde_json::from_slice(&in_samples(format!("convert {name}.g2cm --format json"))).unwrap();
        assert!(file["version"] == 4 && file["components"][1][format!("H{count}hat")].is_object());
        in_samples(format!("verify {name}.g2cm --prove"));
    }
}

#[test]
fn a_file_without_its_functions_or_with_wrong_ones_is_refused() {
    let file = json(TWO_GENERA);
    for (place, value, cause) in [
        ("functions", serde_json::Value::Null, "must state its functions"),
        ("functions/zeta_order", "7".into(), "a wrong `zeta_order`"),
        ("functions/denominators/1", "77".into(), "without the predicted Frobenius"),
        ("H5hat/v/2", "12345".into(), "without the predicted Frobenius"),
    ] {
        let mut changed = file.clone();
        *changed.pointer_mut(&format!("/components/0/{place}")).unwrap() = value;
        assert_fails(&mut g2cm("verify -"), changed.to_string().as_bytes(), 1, cause);
    }
}

#[test]
fn a_curve_at_which_the_root_has_a_pole_modulo_p_is_found() {
    for (field, p, degree) in [("17,62", 13441, 10), ("17,46", 257, 16)] {
        assert_in_gp(
            &format!("classpoly {field} --invariants theta"),
            &format!("denominator(liftpol(classpols[1][1]), 1) % {p} == 0"),
        );
        let curves = text(&format!("curve {field} --prime {p} --all --invariants theta --format jsonl"));
        assert_eq!(curves.lines().count(), degree, "{field}");
    }
}

#[test]
fn the_components_are_irreducible_and_each_has_its_functions() {
    let condition = "#classfunctions == #classpols && Set([#nffactor(w.mod, c[1])[, 1] | c <- classpols]) == [1]";
    assert_in_gp(&format!("{TWO_GENERA} --factor"), condition);
}

#[test]
fn the_manual_gives_the_way_back_to_the_roots_of_strengs_polynomials() {
    let manual = include_str!("../../docs/conventions.md");
    let function = manual.split("```gp\n").nth(2).unwrap().split("```").next().unwrap();
    // The groups G have the orders 4, 4 and 6.
    for name in ["15,37", "10,19", "75,1136"] {
        let script = format!(
            "{}\nstreng = classpols[1];\n{}\n{function}
            values(H, t) = concat(t, [subst(f, x, t)/subst(H[1]', x, t) | f <- H[2..#H]]);
            modulo(H, s) = subst(liftpol(H), 'w, s)*Mod(1, p);
            radicand = -polcoef(w.mod, 0);
            p = 2^40; until(issquare(Mod(radicand, p), &s) && #roots = polrootsmod(modulo(classpols[1][1], s)), p = nextprime(p + 1));
            z2 = -dab[2] - 2*sqrtint(dab[3]/radicand)*s;
            absolute = streng_invariants(classfunctions[1], values(modulo(classpols[1], s), roots[1]), z2);
            print(subst(streng[1], x, absolute[1]) == 0 && values(streng, absolute[1]) == absolute)\n",
            text(&format!("classpoly {name} --over rational --format gp")),
            text(&format!("classpoly {name} --invariants theta --format gp")),
        );
        let output = feed(Command::new("gp").args(["-qf", "-s", "100M"]), script.as_bytes());
        assert_eq!(
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap()),
            ["1\n", ""],
            "{name}"
        );
    }
}

#[test]
fn a_seed_gives_one_curve_whether_or_not_it_goes_through_derived_functions() {
    let field = "143,4659";
    let stored = succeed(&mut g2cm(&format!("classpoly {field} --one-component --format binary")), b"");
    let wishes = "--bits 64 --seed 3 --format json";
    let output = feed(&mut g2cm(&format!("curve {field} {wishes}")), b"");
    assert!(String::from_utf8_lossy(&output.stderr).contains("theta"));
    assert!(output.stdout == succeed(&mut g2cm(&format!("curve --from - {wishes}")), &stored));
}
