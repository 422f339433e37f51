//! `--prove`: what each format says, what a stored claim is worth, and what is refused.

use std::fs;

use serde_json::Value;

use crate::support::{SMALL, assert_fails, assert_in_gp, data, g2cm, json, succeed, text};

const PROVE: &str = "classpoly 5,46,449 --prove";
const STATEMENT: &str =
    "H1, H2hat and H3hat are exactly the class polynomials of all points with CM by the maximal order, of one CM type";
const CLAIM: &str = "claims a proof, which was not checked";

fn sample(name: &str) -> Vec<u8> {
    fs::read(data(name)).unwrap()
}

/// Returns what a command prints when it has `file` on its standard input.
fn text_from(arguments: &str, file: &[u8]) -> String {
    String::from_utf8(succeed(&mut g2cm(arguments), file)).unwrap()
}

fn json_from(arguments: &str, file: &[u8]) -> Value {
    serde_json::from_str(&text_from(&format!("{arguments} --format json"), file)).unwrap()
}

fn bytes(value: &Value) -> Vec<u8> {
    value.to_string().into_bytes()
}

#[test]
fn text_and_scripts_change_only_in_their_line_of_certainty() {
    for format in ["text", "gp", "sage", "magma"] {
        let plain = text(&format!("classpoly 5,46,449 --format {format}"));
        let expected =
            plain.replace("checked, not proved; the degree assumes GRH", &format!("proved, without GRH: {STATEMENT}"));
        assert_ne!(plain, expected);
        assert_eq!(text(&format!("{PROVE} --format {format}")), expected);
    }
    assert_in_gp(PROVE, "poldegree(classpols[1][1]) == 3");
}

#[test]
fn without_a_proof_the_stored_forms_are_those_of_version_1() {
    for (format, name) in [("json", "version-1/polynomials.json"), ("binary", "version-1/polynomials.g2cm")] {
        assert!(succeed(&mut g2cm(&format!("classpoly 5,46,449 --format {format}")), b"") == sample(name), "{name}");
    }
    for name in ["version-1/polynomials.json", "version-1/curve.json"] {
        assert_eq!(json_from("verify -", &sample(name)).get("proved"), None);
    }
}

#[test]
fn every_form_is_proved_as_it_is_computed_and_again_from_its_file() {
    let whole = "H1, H2hat and H3hat are exactly";
    let each = "the triples are exactly the irreducible components";
    let one = "each triple is an irreducible component";
    for (job, subject, types) in [
        ("5,46,449 --method 2adic", whole, "one CM type"),
        ("5,46,449 --method analytic --integral", whole, "one CM type"),
        ("5,46,449 --over rational --integral", whole, "all CM types"),
        ("5,46,449 --invariants igusa", whole, "one CM type"),
        ("13,45,425 --factor", each, "one CM type"),
        ("13,45,425 --factor --invariants igusa --over rational --integral", each, "all CM types"),
        ("13,45,425 --one-component", one, "one CM type"),
        ("13,45,425 --one-component --over rational", one, "all CM types"),
        ("5,65,845", whole, "all CM types"),
        ("5,65,845 --factor", each, "all CM types"),
    ] {
        let proved = json(&format!("classpoly {job} --prove"));
        let statement = proved["statement"].as_str().unwrap();
        assert!(statement.starts_with(subject) && statement.ends_with(types), "{job}: {statement}");
        assert_eq!(proved["proved"], true, "{job}");
        assert_eq!(proved["components"], json(&format!("classpoly {job}"))["components"], "{job}");

        let binary = succeed(&mut g2cm("convert - --format binary"), &bytes(&proved));
        let verdict = json_from("verify - --prove", &binary);
        assert!(verdict["proved"] == true && verdict["checks"][0] == statement, "{job}: {verdict}");
        assert_eq!(verdict["left_out"].to_string().contains("the first"), subject == one, "{job}: {verdict}");
    }
}

#[test]
fn the_place_of_a_given_curve_is_not_proved() {
    let job = format!("classpoly {SMALL} --method lll --prove");
    assert!(text(&job).contains("the place of the given curve is not proved"));
    assert!(text_from("verify - --prove", &bytes(&json(&job))).contains("left out: which component holds"));
}

#[test]
fn the_samples_of_version_1_are_proved() {
    for name in ["version-1/polynomials.json", "version-1/polynomials.g2cm"] {
        let expected = format!("class polynomials of [5,46,449]: proved, without GRH\n  ok  {STATEMENT}\n");
        assert_eq!(text_from("verify - --prove", &sample(name)), expected);
    }
}

#[test]
fn the_samples_of_version_3_open_whole_as_claims() {
    let plain = json("classpoly 5,46,449");
    for name in ["polynomials.json", "polynomials.g2cm", "claimed.json", "claimed.g2cm"] {
        let file = sample(&format!("version-3/{name}"));
        let converted = json_from("convert -", &file);
        assert!(converted["components"] == plain["components"] && converted["proof_claimed"] == true, "{name}");

        let verdict = json_from("verify -", &file);
        assert!(verdict.get("proved").is_none() && verdict["left_out"].to_string().contains(CLAIM), "{verdict}");
        assert!(text_from("verify -", &file).contains(CLAIM), "{name}");
        assert_eq!(json_from("verify - --prove", &file)["proved"], true, "{name}");
    }
    assert!(succeed(&mut g2cm(&format!("{PROVE} --format binary")), b"") == sample("version-3/polynomials.g2cm"));
}

#[test]
fn convert_passes_on_a_claim_as_a_claim_and_none_of_its_words() {
    let mut file = json(PROVE);
    file["statement"] = "trust me".into();
    file["description"] = "trust me".into();
    for format in ["text", "json", "jsonl", "gp", "sage", "magma"] {
        for options in ["", "--over rational --integral"] {
            let converted = text_from(&format!("convert - --format {format} {options}"), &bytes(&file));
            assert!(converted.contains(CLAIM), "{converted}");
            assert!(!converted.contains("proved") && !converted.contains("trust me"), "{converted}");
        }
    }
    assert!(succeed(&mut g2cm("convert - --format binary"), &bytes(&file)) == sample("version-3/claimed.g2cm"));
}

#[test]
fn a_claim_in_json_is_true_or_false_or_refused() {
    for name in ["proved", "proof_claimed"] {
        let with = |value: &str| {
            let mut file: Value = serde_json::from_slice(&sample("version-1/polynomials.json")).unwrap();
            file[name] = value.parse().unwrap();
            bytes(&file)
        };
        for value in ["true", "\"True\"", "1"] {
            assert!(text_from("convert -", &with(value)).contains(CLAIM), "{name}: {value}");
        }
        for value in ["false", "\"false\"", "0", "null"] {
            assert!(text_from("convert -", &with(value)).contains("checked, not proved"), "{name}: {value}");
        }
        for value in ["\"yes\"", "\"no\"", "\"\"", "2", "[]"] {
            assert_fails(&mut g2cm("convert -"), &with(value), 2, &format!("`{name}` must be one of true, false"));
        }
    }
}

#[test]
fn a_false_claim_fails_and_the_wrong_coefficient_is_named() {
    let mut file = json(PROVE);
    let numerator = &mut file["components"][0]["H1"]["u"][2];
    let changed = numerator.as_str().unwrap().parse::<i64>().unwrap() + 1;
    *numerator = changed.to_string().into();
    assert_fails(&mut g2cm("verify - --prove"), &bytes(&file), 1, "the coefficient of x^2 in H1");
}

#[test]
fn theta_class_invariants_are_proved_as_they_are_computed_and_from_older_files() {
    for field in ["5,46,449", "5,11,29"] {
        assert_eq!(json(&format!("classpoly {field} --invariants theta --prove"))["proved"], true);
    }
    for name in ["polynomials.json", "polynomials.g2cm"] {
        let printed = succeed(&mut g2cm("verify - --prove"), &sample(&format!("version-2/{name}")));
        assert!(String::from_utf8(printed).unwrap().contains("proved, without GRH"));
    }
}

#[test]
fn options_that_do_not_serve_are_refused() {
    let polynomials = sample("version-1/polynomials.json");
    assert_fails(&mut g2cm("verify - --prove --prime 47653"), &polynomials, 2, "cannot be used with");
    assert_fails(&mut g2cm("verify - --memory 1G"), &polynomials, 2, "--prove");
    assert_fails(&mut g2cm("verify - --memory 1G --prime 47653"), &polynomials, 2, "cannot be used with");
    assert_fails(&mut g2cm("verify - --prove --memory 1M"), &polynomials, 1, "the budget is");
    let curve = sample("version-1/curve.json");
    assert_fails(&mut g2cm("verify - --prove --memory 1G"), &curve, 2, "--memory belongs to class polynomials");
}

#[test]
fn a_curve_is_proved_only_if_every_check_is_a_proof() {
    let verdict = json_from("verify - --prove", &sample("version-1/curve.json"));
    assert!(verdict["proved"] == true && verdict["summary"] == "curve over a prime of 64 bits: proved", "{verdict}");

    let of_small_subgroup = bytes(&json("curve zeta5 --bits 128 --embedding-degree 10"));
    assert!(text_from("verify -", &of_small_subgroup).contains("probability"));
    assert_fails(&mut g2cm("verify - --prove"), &of_small_subgroup, 1, "its order is not proved");
}

#[test]
fn one_work_folder_serves_the_job_and_its_proof() {
    let folder = tempfile::tempdir().unwrap();
    let in_folder = |arguments: &str| {
        let mut command = g2cm(arguments);
        command.args(["--work-dir", "work", "--memory", "500M", "--threads", "1"]).current_dir(&folder);
        command
    };
    let file = sample("version-1/polynomials.g2cm");
    let verdict = succeed(&mut in_folder("verify - --prove"), &file);
    assert_eq!(succeed(&mut in_folder(PROVE), b""), text(PROVE).as_bytes());
    assert_eq!(succeed(&mut in_folder("verify - --prove"), &file), verdict);
    assert_fails(&mut in_folder("verify - --prove"), &bytes(&json("classpoly 5,13,41")), 2, "another job");
}

#[test]
fn each_field_of_a_list_is_proved_in_a_work_folder_of_its_own() {
    let folder = tempfile::tempdir().unwrap();
    let run = |arguments: &str, input: &[u8]| {
        let options = ["--prove", "--work-dir", "work", "--format", "json"];
        let lines = succeed(g2cm(arguments).args(options).current_dir(&folder), input);
        let results = serde_json::Deserializer::from_slice(&lines).into_iter::<Value>();
        assert_eq!(results.map(|result| result.unwrap()["proved"].clone()).collect::<Vec<_>>(), [true, true]);
        lines
    };
    run("verify -", &run("classpoly -", b"5,46,449\n5,13,41\n"));
    assert_eq!(fs::read_dir(folder.path().join("work")).unwrap().count(), 2);
}
