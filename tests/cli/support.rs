//! Runs the program, and PARI/GP as an oracle.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_g2cm");

/// The values of `G2CM_SYSTEM`. Under `posix`, the program uses none of the services that only Linux has.
pub const SYSTEMS: [&str; 2] = ["linux", "posix"];

/// The options that give the small example curve of [GHKRW], whose CM field is [5,46,449].
pub const SMALL: &str = "--curve y^2+(x^2+x)*y=x^5+t^6*x^3+t^5*x^2+t^3*x --modulus t^3+t+1";

/// Returns the path of a file in `tests/data`.
pub fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data").join(name)
}

/// Returns the JSON values in a file of reference values.
pub fn reference(name: &str) -> Vec<Value> {
    serde_json::Deserializer::from_slice(&std::fs::read(data(name)).unwrap()).into_iter().map(Result::unwrap).collect()
}

/// Returns the command that runs the program with these arguments, which are split at spaces.
pub fn g2cm(arguments: &str) -> Command {
    let mut command = Command::new(PROGRAM);
    command.args(arguments.split_whitespace());
    command
}

/// Runs a command with `input` on its standard input, and returns its status and all that it printed.
pub fn feed(command: &mut Command, input: &[u8]) -> Output {
    let child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
    let mut child = child.unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    })
}

/// Runs a command that must succeed, and returns its standard output.
pub fn succeed(command: &mut Command, input: &[u8]) -> Vec<u8> {
    let output = feed(command, input);
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// Runs the program, which must succeed, and returns what it printed.
pub fn text(arguments: &str) -> String {
    String::from_utf8(succeed(&mut g2cm(arguments), b"")).unwrap()
}

/// Runs the program, which must succeed, and returns its result as JSON.
pub fn json(arguments: &str) -> Value {
    serde_json::from_str(&text(&format!("{arguments} --format json"))).unwrap()
}

/// Asserts that a command ends with this exit status, and has `cause` in its message.
#[track_caller]
pub fn assert_fails(command: &mut Command, input: &[u8], status: i32, cause: &str) {
    let output = feed(command, input);
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(
        output.status.code() == Some(status) && message.contains(cause),
        "{command:?}: {}: {message}",
        output.status
    );
}

/// Returns a JSON list of numbers as a vector of GP.
pub fn vector(list: &Value) -> String {
    list.to_string().replace('"', "")
}

/// Loads the `gp` output of a command in PARI/GP, where the condition must then hold.
#[track_caller]
pub fn assert_in_gp(arguments: &str, condition: &str) {
    let script = format!("{}\nprint({condition})\n", text(&format!("{arguments} --format gp")));
    let output = feed(Command::new("gp").args(["-qf", "-s", "500M"]), script.as_bytes());
    let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    assert_eq!(printed, ["1\n", ""], "{arguments}: {condition:.200}");
}
