//! Lists of fields, output files, stored formats, and the ends of a run.

use std::fs;
use std::io::Read;
use std::process::Stdio;

use crate::support::{assert_fails, data, feed, g2cm, succeed, text};

#[test]
fn a_bad_row_is_reported_by_number_and_the_others_are_done() {
    let output = feed(&mut g2cm("field --fields - --format csv"), b"D;A;B\r\n5;46;449\r\n5;3;1\r\n\r\n5;13;41\r\n");
    let (table, message) = (String::from_utf8(output.stdout).unwrap(), String::from_utf8(output.stderr).unwrap());
    assert!(output.status.code() == Some(2) && message.contains("line 3: the field is biquadratic"), "{message}");
    assert!(table.lines().count() == 3 && table.lines().last().unwrap().starts_with("\"[5,13,41]\""));

    let folder = tempfile::tempdir().unwrap();
    succeed(g2cm("classpoly - --format gp --output-dir out").current_dir(&folder), b"5,46,449\n13,41\n");
    assert_eq!(fs::read_to_string(folder.path().join("out/5_13_41.gp")).unwrap(), text("classpoly 13,41 --format gp"));
}

#[test]
fn a_failed_run_leaves_the_output_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("h.json"), "precious").unwrap();
    assert_fails(g2cm("classpoly 5,11,29 --method 2adic -o h.json").current_dir(&folder), b"", 1, "not ordinary");
    assert_fails(g2cm("classpoly - -o h.json").current_dir(&folder), b"3,1\n", 2, "biquadratic");
    assert_fails(g2cm("classpoly 5,46,449 -o missing/h.json").current_dir(&folder), b"", 2, "cannot write");
    assert_eq!(fs::read_to_string(folder.path().join("h.json")).unwrap(), "precious");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn the_samples_of_version_1_open_whole() {
    let in_samples = |arguments: &str| succeed(g2cm(arguments).current_dir(data("version-1")), b"");
    for name in ["polynomials.json", "polynomials.g2cm"] {
        assert_eq!(
            in_samples(&format!("convert {name} --format gp")),
            text("classpoly 5,46,449 --format gp").as_bytes()
        );
    }
    let [stored, converted] =
        [fs::read(data("version-1/curve.json")).unwrap(), in_samples("convert curve.json --format json")]
            .map(|bytes| serde_json::from_slice::<serde_json::Value>(&bytes).unwrap());
    assert!(stored.as_object().unwrap().iter().all(|(name, value)| name == "checks" || converted[name] == *value));
    in_samples("verify curve.json");
}

#[test]
fn a_damaged_or_later_file_is_named_as_such() {
    let mut file = fs::read(data("version-1/polynomials.g2cm")).unwrap();
    assert_fails(&mut g2cm("convert -"), &file[..file.len() - 9], 1, "cut short");
    file[200] ^= 1;
    assert_fails(&mut g2cm("convert -"), &file, 1, "damaged");
    file[8] = 5;
    assert_fails(&mut g2cm("convert -"), &file, 2, "version 5");
    assert_fails(&mut g2cm("verify -"), text("classpoly 5,46,449 --format gp").as_bytes(), 2, "not a stored result");
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child =
        g2cm("classpoly 41,166,6233 --quiet").stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn the_manual_page_and_the_completions_know_the_options() {
    assert!(text("man").contains("twist\\-secure") && text("completions bash").contains("--twist-secure"));
}
