//! The program still accepts the commands, options and names of values that `command_line.txt` lists.

use std::process::Command;

/// The options that every command takes.
const GENERAL_OPTIONS: [&str; 4] = ["--threads=1", "--seed=1", "--quiet", "-q"];

/// Returns whether the program knows these arguments. It reads them in order, and stops at `--help` before any work.
fn accepts(arguments: &[&str]) -> bool {
    Command::new(env!("CARGO_BIN_EXE_g2cm")).args(arguments).arg("--help").output().unwrap().status.success()
}

/// Returns the arguments that a line of the list stands for: `--a=x|y` stands for `--a=x` and `--a=y`.
fn arguments_of(line: &str) -> Vec<String> {
    match line.split_once('=') {
        Some((option, values)) => values.split('|').map(|value| format!("{option}={value}")).collect(),
        None => vec![line.into()],
    }
}

#[test]
fn the_released_commands_and_options_are_accepted() {
    for block in include_str!("command_line.txt").split("\n\n").skip(1) {
        let mut lines = block.lines().map(str::trim);
        let command = lines.next().unwrap();
        for argument in lines.chain(GENERAL_OPTIONS).flat_map(arguments_of) {
            assert!(accepts(&[command, &argument]), "g2cm {command} {argument}");
        }
    }
    assert!(accepts(&["--version"]) && accepts(&["-V"]));
}

#[test]
fn a_word_that_is_gone_would_be_noticed() {
    for arguments in [&["gone"][..], &["curve", "--gone"], &["curve", "--model=gone"], &["curve", "--all=1"]] {
        assert!(!accepts(arguments), "{arguments:?}");
    }
}
