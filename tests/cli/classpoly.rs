//! Class polynomials against outside values, and the engines against each other.

use serde_json::Value;

use crate::support::{SMALL, assert_fails, assert_in_gp, feed, g2cm, json, reference, succeed, text, vector};

const AS_IN_THE_PAPER: &str = "--invariants igusa --over rational --integral";

/// Fields, each with the values at 2 of its H1, Ĥ2 and Ĥ3 over Q, modulo 2^61 − 1.
const LADDER: [(&str, [u64; 3]); 6] = [
    ("5,46,449", [1002459567476286890, 818726914262896003, 2004895750011637981]),
    ("17,86,1577", [172498763760986974, 651327962206798399, 1376059004910113421]),
    ("17,150,3177", [779935653580782307, 2224752228564924045, 1822727062133793176]),
    ("65,118,2441", [1799008641237219613, 339250497408523324, 58480127047083664]),
    ("41,166,6233", [294881386479350128, 1693543873401726295, 234486438210262212]),
    ("89,326,25145", [1027374612177209887, 417857403528030900, 1448584900759272370]),
];

fn is_the_triple(row: &Value, names: [&str; 3]) -> String {
    format!("classpols == [[{}]]", names.map(|name| format!("Polrev({})", vector(&row[name]))).join(","))
}

fn is_the_factor(factor: &Value) -> String {
    let [leading, value] = ["leading", "H1_at_2_mod_2^61-1"].map(|key| factor[key].as_str().unwrap());
    format!("#[c | c <- classpols, pollead(c[1]) == {leading} && subst(c[1], x, 2) % (2^61-1) == {value}] == 1")
}

#[test]
fn the_small_example_comes_out_digit_for_digit() {
    let condition = is_the_triple(&reference("paper-examples.json")[0]["small"], ["H1", "G2", "G3"]);
    for source in ["5,46,449", SMALL] {
        assert_in_gp(&format!("classpoly {source} --method 2adic {AS_IN_THE_PAPER}"), &condition);
    }
    for method in ["analytic", "lll", "lll --single-root"] {
        assert_in_gp(&format!("classpoly {SMALL} --method {method} {AS_IN_THE_PAPER}"), &condition);
    }
}

#[test]
fn the_large_example_gives_both_factors() {
    let large = &reference("paper-examples.json")[0]["large"];
    let curve = format!("--curve {} --modulus {}", large["curve"], large["modulus"]).replace('"', "");
    let [own, other] = [0, 1].map(|k| is_the_factor(&large["factors"][k]));
    for source in ["17,150,3177", &curve] {
        assert_in_gp(
            &format!("classpoly {source} --method 2adic --factor {AS_IN_THE_PAPER}"),
            &format!("{own} && {other}"),
        );
    }
    for method in ["lll", "analytic --one-component"] {
        assert_in_gp(
            &format!("classpoly {curve} --method {method} {AS_IN_THE_PAPER}"),
            &format!("#classpols == 1 && {own}"),
        );
    }
    let file = text(&format!("classpoly 17,150,3177 --factor {AS_IN_THE_PAPER} --format json"));
    let report = succeed(&mut g2cm("verify - --prime 47653"), file.as_bytes());
    assert!(String::from_utf8(report).unwrap().contains("modulo 47653"));
}

#[test]
fn every_engine_matches_recip() {
    for row in reference("classpolys.jsonl") {
        let serves = |method: &&str| *method != "2adic" || row["d"].as_u64().is_some_and(|d| d <= 12);
        for method in ["auto", "analytic", "2adic"].into_iter().filter(serves) {
            let arguments = format!("classpoly {} --method {method} --over rational", row["dab"]);
            assert_in_gp(&arguments, &is_the_triple(&row, ["H1", "H2hat", "H3hat"]));
        }
    }
}

#[test]
fn the_reference_values_are_proved() {
    for row in reference("classpolys.jsonl") {
        let arguments = format!("classpoly {} --over rational", row["dab"]);
        assert_in_gp(&format!("{arguments} --prove"), &is_the_triple(&row, ["H1", "H2hat", "H3hat"]));
        succeed(&mut g2cm("verify - --prove"), text(&format!("{arguments} --format json")).as_bytes());
    }
    for source in ["5,46,449", "17,150,3177 --factor"] {
        let file = text(&format!("classpoly {source} --method 2adic {AS_IN_THE_PAPER} --format json"));
        succeed(&mut g2cm("verify - --prove"), file.as_bytes());
    }
}

#[test]
fn the_ladder_has_its_fingerprints_by_both_engines() {
    for (field, fingerprint) in LADDER {
        let [two_adic, analytic] = ["2adic", "analytic"]
            .map(|method| succeed(&mut g2cm(&format!("classpoly {field} --method {method} --format binary")), b""));
        assert!(two_adic == analytic, "{field}");
        let condition = format!("[subst(f*Mod(1, 2^61-1), x, 2) | f <- classpols[1]] == {fingerprint:?}");
        assert_in_gp(&format!("classpoly {field} --over rational"), &condition);
    }
}

#[test]
fn the_engines_agree_on_every_option_that_they_share() {
    let large = &reference("paper-examples.json")[0]["large"];
    let curve = format!("--curve {} --modulus {}", large["curve"], large["modulus"]).replace('"', "");
    let mut requests = Vec::new();
    // Two components, and four; a cyclic field; and a field that is given by a curve.
    for source in ["17,150,3177", "5,429,44649", "17,51,612", &curve] {
        for points in ["", "--factor", "--one-component"] {
            for form in ["", "--invariants igusa --over rational", "--integral --verify"] {
                requests.push(format!("classpoly {source} {points} {form}"));
            }
        }
    }
    for wishes in [
        "--bits 64 --seed 1",
        "--bits 40 --count 2 --twist-secure",
        "--bits 40 --model quintic",
        "--bits 96 --embedding-degree 2",
        "--prime 47653",
        "--prime 47653 --all",
        "--prime 47653 --count 3 --order 2232939904",
    ] {
        requests.push(format!("curve 17,150,3177 {wishes}"));
    }
    requests.extend(["hilbert -55".into(), "hilbert -55 --bits 40 --seed 2".into()]);
    for request in requests {
        let by = |method: &str| text(&format!("{request} --method {method} --format json"));
        let expected = by("2adic");
        assert!(by("analytic") == expected, "{request}");
        if request.contains("--curve") && request.contains("--one-component") && !request.contains("igusa") {
            assert!(by("lll") == expected, "{request}");
        }
    }
}

#[test]
fn the_one_component_and_the_curve_of_a_seed_stay_as_they_are() {
    // The same under PARI 2.15 and 2.17, which number the components differently.
    assert_in_gp(
        "classpoly 41,276 --one-component --over rational",
        "subst(classpols[1][1]*Mod(1, 2^61-1), x, 2) == 833173879758242962",
    );
    // That of the first release, since the field has one component.
    assert_eq!(json("curve 5,46,449 --bits 64 --seed 1")["f"][0], "6242391881568746802");
}

#[test]
fn components_are_irreducible_over_the_reflex_field() {
    assert_in_gp(
        "classpoly 17,150,3177 --factor",
        "w^2 == 353 && #classpols > 1 && Set([#nffactor(w.mod, c[1])[, 1] | c <- classpols]) == [1]",
    );
}

#[test]
fn results_depend_neither_on_threads_nor_on_kernels() {
    for arguments in [
        "classpoly 317,97,2273 --method 2adic",
        "classpoly 17,86,1577 --method 2adic",
        "classpoly 17,150,3177 --method analytic --prove",
        "curve 5,46,449 --bits 80 --seed 5",
    ] {
        let expected = text(&format!("{arguments} --threads 1"));
        for kernels in ["portable", "avx2", ""] {
            assert!(
                succeed(g2cm(arguments).args(["--threads", "3"]).env("G2CM_KERNELS", kernels), b"")
                    == expected.as_bytes(),
                "{arguments}"
            );
        }
    }
}

#[test]
fn what_an_engine_cannot_serve_is_refused_with_the_reason() {
    for (arguments, status, cause) in [
        ("3,1 --method 2adic", 2, "biquadratic"),
        ("5,11,29 --method 2adic", 1, "not ordinary at 2, so the 2-adic method does not apply; use --method analytic"),
        ("8,74,1297 --method 2adic", 1, "F_(2^15)"),
        ("5,46,449 --method lll", 2, "needs a curve"),
        ("5,1000001,250000499999", 1, "CM points"),
        ("5781,5301,7023705 --memory 100M", 1, "the budget"),
        ("--curve y^2+x*y=x^5 --modulus t^3+t+1", 2, "singular"),
        ("--curve y^2+y=x^5+t --modulus t^3+t+1", 2, "not ordinary"),
        ("--curve y^2+(x^2+x)*y=x^5+1 --modulus t^4+1", 2, "reducible"),
    ] {
        assert_fails(&mut g2cm(&format!("classpoly {arguments}")), b"", status, cause);
    }
}

#[test]
fn auto_says_which_engine_runs_and_why() {
    let remark = String::from_utf8(feed(&mut g2cm("classpoly 5,11,29"), b"").stderr).unwrap();
    assert!(remark.contains("the analytic engine (the field is not ordinary at 2)"), "{remark}");
}

#[test]
fn a_tampered_file_fails_with_status_one() {
    let file = json("classpoly 17,150,3177");
    let changes = ["H1", "H2hat", "H3hat"].map(|name| (format!("/components/0/{name}/u/7"), "12345".into()));
    for (pointer, value) in changes.into_iter().chain([("/field".into(), serde_json::json!([17, 86, 1577]))]) {
        let mut changed = file.clone();
        *changed.pointer_mut(&pointer).unwrap() = value;
        assert_fails(&mut g2cm("verify -"), changed.to_string().as_bytes(), 1, "error");
    }
}

#[test]
fn hilbert_polynomials_match_pari() {
    for row in reference("hilbert.jsonl") {
        assert_eq!(json(&format!("hilbert {}", row["D"]))["H"], row["H"]);
    }
    assert_in_gp("hilbert -15 --method 2adic", "H == x^2 + 191025*x - 121287375");
    assert_in_gp("hilbert -15 --invariant u", "H == x^4 - 9*x^3 + 17*x^2 + 24*x + 16");
    assert_in_gp(
        "hilbert -55 --method 2adic --bits 80",
        "H == polclass(-55) && ellcard(ellinit([polcoef(f, 1), polcoef(f, 0)])) == order",
    );
    assert_fails(&mut g2cm("hilbert -16 --method 2adic"), b"", 1, "1 mod 8");
    assert_fails(&mut g2cm("hilbert -5"), b"", 2, "not a discriminant");
}
