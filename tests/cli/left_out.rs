//! Every command says what it left out, in every format, and says nothing if nothing is.

use serde_json::Value;

use crate::support::{SMALL, assert_fails, assert_in_gp, g2cm, json, succeed, text, vector};

const ALL_OF_ONE_ORDER: &str = "curve --weil x^4-4*x^3+22*x^2-76*x+361 --all";

/// Asserts that the result, or the first row of a table, has one sentence about what it leaves out for each of these
/// phrases, and no other.
#[track_caller]
fn assert_leaves_out(result: &Value, phrases: &[&str]) {
    let record = result.get(0).unwrap_or(result);
    assert_eq!(record.get("left_out").is_none(), phrases.is_empty(), "{record}");
    let sentences = record["left_out"].as_array().cloned().unwrap_or_default();
    assert_eq!(sentences.len(), phrases.len(), "{sentences:?}");
    for (sentence, phrase) in sentences.iter().zip(phrases) {
        assert!(sentence.as_str().unwrap().contains(phrase), "{sentence}");
    }
}

fn piped(arguments: &str, input: &str) -> Value {
    serde_json::from_slice(&succeed(&mut g2cm(&format!("{arguments} --format json")), input.as_bytes())).unwrap()
}

#[test]
fn every_format_holds_the_sentences() {
    for arguments in
        [ALL_OF_ONE_ORDER, "invariants --curve x^5+x+1 --prime 2^61-1", "census --degree 3 --min-degree 10"]
    {
        let result = json(arguments);
        let sentence = result.get(0).unwrap_or(&result)["left_out"][0].as_str().unwrap();
        for format in ["text", "jsonl", "csv", "sage", "magma"] {
            assert!(text(&format!("{arguments} --quiet --format {format}")).contains(sentence), "{arguments} {format}");
        }
        assert_in_gp(arguments, &format!("left_out == [\"{sentence}\"]"));
    }
}

#[test]
fn a_list_of_fields_keeps_one_csv_header() {
    let table = succeed(&mut g2cm("field - --format csv"), b"5,5,5\n17,150,3177\n5,5,5\n");
    let mut reader = csv::Reader::from_reader(table.as_slice());
    assert_eq!(reader.headers().unwrap().iter().next_back(), Some("left_out"));
    let is_empty = reader.records().map(|row| row.unwrap().iter().next_back() == Some(""));
    assert_eq!(is_empty.collect::<Vec<_>>(), [true, false, true]);
}

#[test]
fn a_list_of_curves_names_the_curves_that_it_lacks() {
    assert_leaves_out(&json(ALL_OF_ONE_ORDER), &["not maximal"]);
    assert_leaves_out(&json("curve --weil x^4+x^3+x^2+7*x+49 --all"), &[]);
    assert_leaves_out(&json("curve 5,46,449 --bits 32 --count 2"), &[]);
    assert_leaves_out(&json("curve 17,150,3177 --prime 47653"), &[]);
    assert_leaves_out(&json("curve 5,13,41 --prime 23"), &["supersingular"]);
    let component = text("classpoly 17,150,3177 --one-component --format json");
    let curves = piped("curve --from - --prime 47653 --all", &component);
    assert_leaves_out(&curves, &["not maximal", "components", "other Frobenius polynomials"]);
    assert_leaves_out(&piped("verify -", &component), &["other components"]);
}

#[test]
fn curves_without_the_model_are_counted() {
    let request = "curve --weil x^4+2*x^3+4*x^2+58*x+841 --all";
    let all = json(request).as_array().unwrap().len();
    let quintics = json(&format!("{request} --model quintic"));
    let missing = all - quintics.as_array().unwrap().len();
    assert_leaves_out(&quintics, &["not maximal", &format!("lack the model: {missing} ")]);
}

#[test]
fn a_stored_curve_keeps_its_sentences_and_they_cannot_become_code() {
    let mut stored = json(ALL_OF_ONE_ORDER);
    let converted = piped("convert -", &stored.to_string());
    assert_leaves_out(&converted, &["not maximal", "the checks"]);
    assert_eq!(piped("convert -", &converted.to_string()), converted);
    assert_leaves_out(&piped("verify -", &stored.to_string()), &["maximal order"]);
    stored[0]["left_out"][0] = "\"]; x = [\"".into();
    assert_fails(&mut g2cm("convert - --format gp"), stored.to_string().as_bytes(), 2, "`left_out[0]` must be");
}

#[test]
fn no_twist_is_missing() {
    for arguments in [
        "--igusa 8,0,6,1,4 --prime 11",
        "--igusa-clebsch -240,1620,-119880,-46656 --prime 101",
        "--igusa-clebsch 0,0,0,3125 --prime 11",
        "--igusa-clebsch 1,2,3,4 --prime 65537",
        "--normal-form t,1,t --modulus t^3+t+1",
        "--normal-form 1,t,t^2 --modulus t^3+t+1",
    ] {
        assert_leaves_out(&json(&format!("reconstruct {arguments}")), &[]);
    }
    let found = json("reconstruct --normal-form 1,t,t^2 --modulus t^3+t+1");
    let trace = |f: &Value| {
        let pair = format!("[{},{}]", vector(f), vector(&found["h"])).replace(' ', "");
        vector(&json(&format!("invariants --curve {pair} --modulus t^3+t+1"))["frobenius"][3]).parse::<i64>().unwrap()
    };
    assert!(trace(&found["f"]) != 0 && trace(&found["f"]) == -trace(&found["twists"][0]));
}

#[test]
fn the_other_commands_say_what_they_did_not_compute() {
    for (arguments, phrases) in [
        ("invariants --curve x^5+x+1", &[][..]),
        ("invariants --curve x^5+x+1 --prime 101", &[]),
        ("invariants --curve x^5+x+1 --prime 2^61-1", &["21 bits"]),
        ("invariants --curve x^5+x+1 --prime 1019 --modulus t^2+1", &[]),
        ("invariants --curve x^5+x+t+2 --prime 1019 --modulus t^2+1", &["16 bits"]),
        ("invariants --curve y^2+y=x^5+t*x^3 --modulus t^31+t^3+1", &["ordinary"]),
        ("field 5,46,449", &[]),
        ("field 17,150,3177 --prime 47653", &["second CM type"]),
        ("field 5,5,5 --prime 7", &["supersingular"]),
        ("field 3006,113", &["d is above 240"]),
        ("census --degree 3 --prime-order", &[]),
        ("census --degree 3 --min-degree 10", &["estimate"]),
        ("hilbert -1555 --bits 64", &[]),
        (&format!("endo {SMALL}"), &[]),
        (&format!("lift {SMALL} --precision 20"), &[]),
    ] {
        assert_leaves_out(&json(arguments), phrases);
    }
}

#[test]
fn the_estimate_of_the_degree_loses_no_row_of_a_census() {
    let name = |row: &Value| format!("{},{}", row["a1"], row["a2"]);
    let all = json("census --degree 4 --primitive");
    for range in [1..=1, 7..=12, 30..=36, 5000..=6000] {
        let kept = json(&format!("census --degree 4 --min-degree {} --max-degree {}", range.start(), range.end()));
        let wanted = all.as_array().unwrap().iter().filter(|row| range.contains(&row["degree"].as_u64().unwrap()));
        assert_eq!(Vec::from_iter(kept.as_array().unwrap().iter().map(name)), Vec::from_iter(wanted.map(name)));
    }
}
