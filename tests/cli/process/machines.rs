//! Limits of the process, signals, and older processors.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::support::{PROGRAM, assert_fails, feed, g2cm, succeed, text};

/// Returns the command that runs the program after a shell has run `setup`.
fn after(setup: &str, arguments: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setup}; exec \"$0\" {arguments}"), PROGRAM]);
    command
}

#[test]
fn a_small_job_needs_little_room() {
    for job in ["classpoly 17,150,3177 --threads 4", "curve 5,46,449 --bits 128"] {
        let expected = succeed(&mut g2cm(job), b"");
        for limit in ["ulimit -v 150000", "ulimit -d 80000"] {
            assert!(succeed(&mut after(limit, job), b"") == expected, "{limit}");
        }
    }
}

#[test]
fn every_limit_gives_the_result_or_says_that_memory_ran_out() {
    let mut statuses = Vec::new();
    for job in ["hilbert -100003 --threads 2", "field 5,46,449"] {
        let expected = succeed(&mut g2cm(job), b"");
        for megabytes in (6..=36).step_by(2).chain([200]) {
            let output = feed(&mut after(&format!("ulimit -d {}", megabytes << 10), job), b"");
            let message = String::from_utf8_lossy(&output.stderr);
            let is_right = match output.status.code() {
                Some(0) => output.stdout == expected,
                Some(1) => message.contains("memory ran out"),
                _ => false,
            };
            assert!(is_right, "{job} in {megabytes} MB: {}: {message}", output.status);
            statuses.extend(output.status.code());
        }
    }
    assert!(statuses.contains(&0) && statuses.contains(&1));
}

#[test]
fn an_input_beyond_the_memory_is_an_error() {
    let mut command = after("ulimit -d 30000", "verify - --threads 1");
    let list = format!("{{\"a\":[{}0]}}", "0,".repeat(4 << 20));
    assert_fails(&mut command, list.as_bytes(), 1, "memory ran out");
}

#[test]
fn threads_that_cannot_start_are_an_error() {
    assert_fails(&mut after("ulimit -v 500000", "field 5,46,449 --threads 1000"), b"", 1, "cannot start 1000 threads");
}

#[test]
fn a_limit_on_the_size_of_files_is_a_failed_write() {
    let folder = tempfile::tempdir().unwrap();
    for output in ["-o h", "> log", "--format binary > log"] {
        let mut command = after("ulimit -f 1", &format!("classpoly 17,150,3177 {output}"));
        assert_fails(command.current_dir(&folder), b"", 1, "too large");
    }
    assert_eq!(names_in(folder.path()), ["log"]);
}

fn names_in(folder: &Path) -> Vec<String> {
    let entries = fs::read_dir(folder).unwrap().flatten();
    let mut names: Vec<String> = entries.map(|entry| entry.file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

/// Builds a library for `LD_PRELOAD`, under which no file system has nameless files.
fn without_nameless_files(folder: &Path) -> PathBuf {
    const SOURCE: &str = "
        #define _GNU_SOURCE
        #include <errno.h>
        #include <fcntl.h>
        #include <stdarg.h>
        int open64(const char *path, int flags, ...) {
          if ((flags & O_TMPFILE) == O_TMPFILE) return errno = EOPNOTSUPP, -1;
          va_list rest;
          va_start(rest, flags);
          return openat(AT_FDCWD, path, flags, flags & O_CREAT ? va_arg(rest, int) : 0);
        }";
    let library = folder.join("mock.so");
    succeed(Command::new("cc").args(["-shared", "-fPIC", "-x", "c", "-", "-o"]).arg(&library), SOURCE.as_bytes());
    library
}

/// Starts to replace the file `h` by the results of a list, and returns while the first is being computed.
fn start_writing(setup: &str, folder: &Path, rows: usize) -> Child {
    fs::write(folder.join("h"), "precious").unwrap();
    fs::write(folder.join("list"), "41,166,6233\n".repeat(rows)).unwrap();
    let mut command = after(setup, "classpoly --fields list --threads 1 -o h");
    let mut child = command.current_dir(folder).stderr(Stdio::piped()).spawn().unwrap();
    let mut remark = String::new();
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut remark).unwrap();
    assert!(remark.contains("engine"), "{remark}");
    child
}

fn send(signal: &str, child: &Child) {
    succeed(Command::new("sh").args(["-c", &format!("kill -{signal} {}", child.id())]), b"");
}

#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    let tools = tempfile::tempdir().unwrap();
    let preload = format!("export LD_PRELOAD={}", without_nameless_files(tools.path()).display());
    // If the tests themselves run under nohup or in the background, the program inherits an ignored signal.
    let is_heard = |signal: i32| !g2cm::process::is_ignored(signal);
    for (name, signal) in [("HUP", 1), ("INT", 2), ("KILL", 9), ("TERM", 15)].into_iter().filter(|s| is_heard(s.1)) {
        for setup in [":", &preload, "export G2CM_SYSTEM=posix"] {
            let folder = tempfile::tempdir().unwrap();
            let mut child = start_writing(setup, folder.path(), 1000);
            let has_hidden_file = names_in(folder.path()).len() == 3;
            send(name, &child);
            let status = child.wait().unwrap();

            assert!(has_hidden_file || setup == ":");
            assert!(
                if name == "INT" { status.code() == Some(130) } else { status.signal() == Some(signal) },
                "{status}"
            );
            assert_eq!(fs::read_to_string(folder.path().join("h")).unwrap(), "precious");
            if !(name == "KILL" && has_hidden_file) {
                assert_eq!(names_in(folder.path()), ["h", "list"], "{name}");
            }
        }
    }

    let folder = tempfile::tempdir().unwrap();
    succeed(after(&preload, "field 5,46,449 -o h").current_dir(&folder), b"");
    assert!(fs::read(folder.path().join("h")).unwrap() == succeed(&mut g2cm("field 5,46,449"), b""));
    assert_eq!(names_in(folder.path()), ["h"]);
}

#[test]
fn an_ignored_signal_stays_ignored() {
    let folder = tempfile::tempdir().unwrap();
    let mut child = start_writing("trap '' HUP INT TERM", folder.path(), 2);
    for signal in ["HUP", "INT", "TERM"] {
        send(signal, &child);
    }
    assert!(child.wait().unwrap().success());
    assert!(fs::read_to_string(folder.path().join("h")).unwrap().contains("6233"));
}

#[test]
fn the_version_names_the_libraries_that_are_linked() {
    let version = text("--version");
    let of_pari = succeed(Command::new("gp").arg("--version-short"), b"");
    assert!(version.contains(&format!("PARI {},", String::from_utf8_lossy(&of_pari).trim())), "{version}");
    for library in ["FLINT 3.", "GMP 6.", "MPFR 4."] {
        assert!(version.contains(library), "{version}");
    }
}

/// With `-C target-cpu`, the Rust code itself needs a newer processor, and cannot check for it.
#[cfg(all(target_arch = "x86_64", not(target_feature = "avx")))]
#[test]
fn an_older_processor_gives_the_result_or_names_what_it_lacks() {
    const NEHALEM: &str = "sse3 ssse3 sse4.1 sse4.2 popcnt";
    const HASWELL: &str = "sse3 ssse3 sse4.1 sse4.2 popcnt lzcnt movbe bmi1 bmi2 avx avx2 fma f16c";

    for (model, present, advice) in [("Nehalem", NEHALEM, "-march=x86-64\""), ("Haswell", HASWELL, "-march=x86-64-v3")]
    {
        let needed = env!("G2CM_FLINT_EXTENSIONS").split_whitespace();
        let missing: Vec<&str> = needed.filter(|name| !present.split(' ').any(|own| own == *name)).collect();
        for job in ["classpoly 5,46,449 --method analytic", "classpoly 5,46,449", "curve 5,46,449 --bits 128"] {
            let mut command = Command::new("qemu-x86_64");
            command.args(["-cpu", model, PROGRAM]).args(job.split(' '));
            if missing.is_empty() {
                assert!(succeed(&mut command, b"") == succeed(&mut g2cm(job), b""), "{model}: {job}");
            } else {
                assert_fails(&mut command, b"", 1, &format!("built for: {}.", missing.join(", ")));
                assert_fails(&mut command, b"", 1, advice);
            }
        }
    }
}
