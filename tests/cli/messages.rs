//! Refusals name their true cause, and requests that once searched for minutes end.

use std::fs;
use std::path::Path;

use crate::support::{assert_fails, assert_in_gp, data, feed, g2cm, json, succeed, text};

#[test]
fn a_refusal_names_its_true_cause() {
    for (arguments, status, cause) in [
        ("curve zeta8 --bits 6 --count 50", 1, "too few primes"),
        ("curve 5,46,449 --bits 6 --count 50", 1, "too few primes"),
        ("curve 5,46,449 --prime 8 --embedding-degree 3", 1, "prime factor with the embedding degree 3"),
        ("curve 5,46,449 --prime 8 --subgroup-order 13", 1, "no order is a multiple"),
        (
            "curve 5,46,449 --prime 8 --subgroup-order 11 --embedding-degree 3",
            1,
            "does not have the embedding degree 3",
        ),
        ("curve 8,14,41 --over reflex", 1, "2 curves with invariants in the real reflex field but no model there"),
        ("curve zeta8 --over rational", 2, "nor its curves over number fields"),
        ("curve --min-degree 50 --bits 64 --model quintic --max-cofactor 3", 2, "a cofactor of at least 4"),
        ("curve --min-degree 50 --bits 64 --model rosenhain --max-cofactor 8", 2, "a cofactor of at least 16"),
        ("classpoly 8,74,1297 --method 2adic", 1, "use --method analytic, or --method lll if"),
        ("verify README.md", 2, "with --format json"),
        ("hilbert -20 --prime 73 --order 70", 1, "no curve over F_73"),
        ("hilbert -20 --prime 73 --order 74", 1, "no curve over F_73"),
        ("invariants --curve x^5+sqrt(5)*x+1", 2, "number fields are not supported"),
        ("invariants --curve x^5+w*x+1", 2, "number fields are not supported"),
        ("invariants --curve K<a>:=QuadraticField(5);HyperellipticCurve(x^5+a*x+1)", 2, "number fields are not"),
        ("invariants --curve K.<a>=NumberField(x^2-5);R.<x>=K[];x^5+a*x+1", 2, "number fields are not supported"),
        ("reconstruct --igusa-clebsch 1,2,sqrt(5),4", 2, "number fields are not supported"),
    ] {
        assert_fails(&mut g2cm(arguments), b"", status, cause);
    }
    let over_f8 = text("curve 5,46,449 --prime 8 --format json");
    assert!(succeed(&mut g2cm("verify -"), over_f8.as_bytes()).starts_with(b"curve over the field of 2^3 elements"));
}

#[test]
fn a_proof_refuses_what_the_checks_refuse() {
    for command in ["verify", "verify --prove"] {
        assert_fails(g2cm(command).arg(data("repeated-root.json")), b"", 1, "H1 has a repeated root");
    }
}

#[test]
fn a_multiple_of_the_exponent_is_not_taken_for_the_order() {
    let curve = "3082473x^6+30078x^5+1554651x^4+2883224x^3+2818257x^2+2897649x+723012 --prime 3206471";
    assert_fails(&mut g2cm(&format!("invariants --curve {curve} --order 10297632865056")), b"", 1, "order is wrong");
    let output = feed(&mut g2cm(&format!("invariants --curve {curve} --order 10297629656064")), b"");
    assert!(output.status.success() && String::from_utf8_lossy(&output.stderr).contains("warning"));

    // The Jacobian of y² = x⁶ + 1 is isogenous to the square of a curve with p + 1 points.
    for other in ["(2^64-58)*(2^64-57)", "(2^64-58)*(2^64-58+2^32)", "(2^64-58)*(2^64-60)"] {
        assert_fails(&mut g2cm(&format!("invariants --curve x^6+1 --prime 2^64-59 --order {other}")), b"", 1, "wrong");
    }
}

#[test]
fn a_field_of_large_degree_is_found_for_a_quintic() {
    assert_in_gp("curve --min-degree 50 --bits 64 --model quintic", "poldegree(f) == 5 && cofactor <= 16");
}

#[test]
fn a_supersingular_class_gets_a_curve_from_a_subfield() {
    for root in [27, -27, 2187, -128] {
        let weil = format!("x^4+({root})*x^3+({root})^2*x^2+({root})^3*x+({root})^4");
        let curve = json(&format!("curve --weil {weil}"));
        assert_eq!(curve["frobenius"][3], root.to_string());
        assert!(curve["checks"].to_string().contains("Frobenius polynomial"));
    }
    assert_in_gp("curve --weil x^4-27*x^3+729*x^2-19683*x+531441", "hyperellcharpoly(f) == frobenius");
}

#[test]
fn a_form_with_a_cluster_of_roots_is_reduced() {
    let curve = json("reconstruct --igusa-clebsch 0,776,0,46");
    assert_eq!(curve["f"][6], "36903252831039245725");
}

/// Adds to `found` the lines of the library's source, outside comments and tests, that hold an option such as
/// `--prove`.
fn lines_with_options(folder: &Path, found: &mut Vec<String>) {
    for path in fs::read_dir(folder).unwrap().flatten().map(|entry| entry.path()) {
        if path.is_dir() && !path.ends_with("bin") {
            lines_with_options(&path, found);
        } else if path.is_file() && !path.to_string_lossy().ends_with("tests.rs") {
            let has_option = |line: &&str| line.split("--").skip(1).any(|rest| rest.starts_with(char::is_alphabetic));
            let source = fs::read_to_string(&path).unwrap();
            let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
            found.extend(code.filter(has_option).map(|line| format!("{}: {line}", path.display())));
        }
    }
}

#[test]
fn no_message_of_the_library_names_an_option_of_the_program() {
    let mut found = Vec::new();
    lines_with_options(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &mut found);
    assert!(found.is_empty(), "{found:#?}");
}
