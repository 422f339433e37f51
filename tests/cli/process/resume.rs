//! Work folders: a run that is killed, interrupted or starved resumes to the same bytes.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use crate::support::{PROGRAM, SYSTEMS, assert_fails, data, feed, g2cm, succeed};

const TWO_ADIC: &str = "classpoly 89,326,25145 --method 2adic --format binary";
const ANALYTIC: &str = "classpoly 41,166,6233 --method analytic --format binary";
const PROOF: &str = "classpoly 41,166,6233 --prove --format binary";
const THETA: &str = "classpoly 129,694,101833 --invariants theta --format binary";
const THETA_ANALYTIC: &str = "classpoly 89,326,25145 --invariants theta --method analytic --format binary";
const DERIVED: &str = "classpoly 143,4659 --invariants theta --format binary";

fn checkpoints(folder: &Path) -> Vec<PathBuf> {
    let files = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
    files.filter(|path| path.extension().is_some_and(|extension| extension == "bin")).collect()
}

/// Starts a run, and returns once a checkpoint whose name holds `stage` is written.
fn run_until(arguments: &str, folder: &Path, stage: &str) -> Child {
    // Tests that run in the background would pass on an ignored SIGINT.
    let mut command = Command::new("env");
    command.args(["--default-signal=INT", PROGRAM]).args(arguments.split(' '));
    // Nothing reads the output, so the run cannot end before it is stopped.
    command.args(["--quiet", "--threads", "1", "--work-dir"]).arg(folder).stdout(Stdio::piped()).stderr(Stdio::piped());
    let child = command.spawn().unwrap();
    let is_reached = (0..20_000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(3));
        checkpoints(folder).iter().any(|path| path.to_string_lossy().contains(stage))
    });
    assert!(is_reached, "no checkpoint {stage}");
    child
}

fn copy_of(sample: &str) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for entry in fs::read_dir(data(sample)).unwrap().flatten() {
        fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    folder
}

fn assert_resumes(arguments: &str, folder: &Path, expected: &[u8]) {
    let output = feed(g2cm(arguments).arg("--work-dir").arg(folder), b"");
    let remarks = String::from_utf8_lossy(&output.stderr);
    assert!(output.stdout == expected && remarks.contains("resuming"), "{remarks}");
}

#[test]
fn a_run_that_is_killed_at_any_stage_resumes() {
    for (arguments, stages) in [
        (TWO_ADIC, ["lift-1.", "from-0-to-34", "from-0-to-68"]),
        (ANALYTIC, ["point-1.", "from-0-to", "point-50."]),
        (PROOF, ["from-0-to", "-0-to-2", "proof"]),
        (THETA, ["lift-1.", "from-0-to", "lift-150."]),
        (THETA_ANALYTIC, ["point-1.", "from-0-to", "point-50."]),
        (DERIVED, ["point-1.", "from-0-to", "point-50."]),
    ] {
        let expected = succeed(&mut g2cm(arguments), b"");
        for stage in stages {
            let folder = tempfile::tempdir().unwrap();
            let mut child = run_until(arguments, folder.path(), stage);
            child.kill().and_then(|()| child.wait()).unwrap();
            assert_resumes(arguments, folder.path(), &expected);
        }
    }
}

#[test]
fn ctrl_c_ends_a_run_quietly_and_damaged_checkpoints_are_done_again() {
    let folder = tempfile::tempdir().unwrap();
    let child = run_until(TWO_ADIC, folder.path(), "from-0-to-17");
    succeed(Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]), b"");
    let output = child.wait_with_output().unwrap();
    assert!(output.status.code() == Some(130) && output.stderr.is_empty(), "{}", output.status);

    for (i, path) in checkpoints(folder.path()).iter().filter(|path| !path.ends_with("lift-0.bin")).enumerate() {
        let mut bytes = fs::read(path).unwrap();
        bytes[9] ^= 1;
        fs::write(path, &bytes[..[0, 10, bytes.len()][i % 3]]).unwrap();
    }
    assert_resumes(TWO_ADIC, folder.path(), &succeed(&mut g2cm(TWO_ADIC), b""));
}

#[test]
fn a_run_that_cannot_write_says_so_and_resumes() {
    let folder = tempfile::tempdir().unwrap();
    // A limit on the size of files stands in for a full disk: the lifts fit, and the subtrees do not.
    let script = format!("trap '' XFSZ; ulimit -f 1000; exec \"$0\" {TWO_ADIC} --work-dir .");
    assert_fails(Command::new("sh").args(["-c", &script, PROGRAM]).current_dir(&folder), b"", 1, "cannot write");
    assert_resumes(TWO_ADIC, folder.path(), &succeed(&mut g2cm(TWO_ADIC), b""));
}

#[test]
fn a_tight_memory_budget_gives_the_same_bytes() {
    let analytic = "classpoly 89,326,25145 --method analytic --format binary";
    let proof = "classpoly 500,35844 --prove --format binary";
    for (arguments, memory) in [(TWO_ADIC, "90M"), (analytic, "70M"), (THETA_ANALYTIC, "50M"), (proof, "90M")] {
        let cramped = succeed(g2cm(arguments).args(["--memory", memory, "--threads", "1"]), b"");
        assert!(cramped == succeed(&mut g2cm(arguments), b""), "{arguments}");
    }
}

#[test]
fn the_folder_of_version_1_resumes_and_is_refused_to_another_job() {
    for method in ["2adic", "analytic"] {
        let folder = copy_of("version-1/work");
        let arguments = format!("classpoly 5,46,449 --method {method}");
        assert_resumes(&arguments, folder.path(), &succeed(&mut g2cm(&arguments), b""));
        assert_fails(g2cm("classpoly 5,13,41 --work-dir .").current_dir(&folder), b"", 2, "another job");
        fs::remove_file(folder.path().join("g2cm-job.txt")).unwrap();
        assert_fails(g2cm("classpoly 5,46,449 --work-dir .").current_dir(&folder), b"", 2, "not a work folder");
    }
}

#[test]
fn stored_folders_resume_with_all_their_points_whichever_pari_numbered_them() {
    for (sample, job) in [
        ("version-1/work-pari-2.15", "13,45,425 --method analytic"),
        ("version-1/work-pari-2.17", "13,45,425 --method analytic"),
        ("version-1/work-equal-d", "17,38,89 --method 2adic"),
        ("version-2/work", "5,46,449 --method analytic"),
        ("version-2/work", "5,46,449 --method 2adic"),
        ("version-2/work-stretches", "17,86,1577 --method analytic --one-component"),
        ("version-2/work-proof", "13,45,425 --method analytic --prove"),
    ] {
        let folder = copy_of(sample);
        let arguments = format!("classpoly {job}");
        let is_value = |path: &&PathBuf| ["point", "lift"].iter().any(|word| path.to_string_lossy().contains(word));
        let values = || checkpoints(folder.path()).iter().filter(is_value).count();
        let before = values();
        assert_resumes(&arguments, folder.path(), &succeed(&mut g2cm(&arguments), b""));
        assert!(before > 0 && values() == before, "{sample}");
    }
}

#[test]
fn a_folder_is_refused_to_a_second_job_until_the_first_is_killed() {
    let folder = tempfile::tempdir().unwrap();
    let mut first = run_until(TWO_ADIC, folder.path(), "lift-1.");
    // Left to run, it could finish its work and free the folder before the second has given up.
    succeed(Command::new("sh").args(["-c", &format!("kill -STOP {}", first.id())]), b"");
    assert_fails(g2cm(TWO_ADIC).arg("--work-dir").arg(folder.path()), b"", 2, "in use by another job");
    first.kill().unwrap();
    assert_resumes(TWO_ADIC, folder.path(), &succeed(&mut g2cm(TWO_ADIC), b""));
    first.wait().unwrap();
}

#[test]
fn a_job_that_spills_has_no_temporary_file_that_could_be_left_behind() {
    let folder = tempfile::tempdir().unwrap();
    let mut command = g2cm(TWO_ADIC);
    command.args(["--memory", "90M", "--threads", "1", "--quiet"]).env("TMPDIR", folder.path());
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    let is_spilling = || {
        let descriptors = fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap().flatten();
        descriptors.flat_map(|entry| fs::read_link(entry.path())).any(|target| target.starts_with(folder.path()))
    };
    let has_spilled = (0..20_000).any(|_| {
        std::thread::sleep(std::time::Duration::from_millis(3));
        is_spilling()
    });
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(has_spilled && fs::read_dir(folder.path()).unwrap().count() == 0);
}

#[test]
fn a_job_fits_a_limit_of_the_shell_or_is_refused() {
    let limited = |limit: &str, arguments: &str| {
        let mut command = Command::new("sh");
        command.args(["-c", &format!("ulimit {limit}; exec \"$0\" {arguments} --threads 2"), PROGRAM]);
        command
    };
    let expected = succeed(&mut g2cm(TWO_ADIC), b"");
    for limit in ["-v 300000", "-d 200000"] {
        assert!(succeed(&mut limited(limit, TWO_ADIC), b"") == expected, "{limit}");
        let cause = format!("(ulimit {}) leaves", &limit[..2]);
        for system in SYSTEMS {
            let mut too_large = limited(limit, "classpoly 201,1614,638385 --memory 20G");
            assert_fails(too_large.env("G2CM_SYSTEM", system), b"", 1, &cause);
        }
    }
}

#[test]
fn a_job_spills_and_resumes_without_the_services_of_linux() {
    let folder = tempfile::tempdir().unwrap();
    let expected = succeed(&mut g2cm(THETA_ANALYTIC), b"");
    let mut command = g2cm(THETA_ANALYTIC);
    command.args(["--memory", "50M", "--threads", "1"]).env("G2CM_SYSTEM", "posix");
    assert!(succeed(&mut command, b"") == expected);
    assert!(succeed(command.arg("--work-dir").arg(folder.path()), b"") == expected);
    assert_resumes(THETA_ANALYTIC, folder.path(), &expected);
}

#[cfg(feature = "mpi")]
#[test]
fn ranks_give_the_bytes_of_one_process() {
    for (arguments, ranks) in [
        (TWO_ADIC, "2"),
        (ANALYTIC, "2"),
        (THETA, "2"),
        (THETA_ANALYTIC, "3"),
        (DERIVED, "2"),
        ("classpoly 17,150,3177 --method 2adic --factor --format binary", "3"),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let mut command = Command::new("mpirun");
        command.args([
            "--allow-run-as-root",
            "--oversubscribe",
            "--mca",
            "btl",
            "self,tcp",
            "--mca",
            "btl_tcp_if_include",
            "lo",
        ]);
        command.args(["--mca", "oob_tcp_if_include", "lo", "-n", ranks, PROGRAM]).args(arguments.split(' '));
        succeed(command.args(["--threads", "1", "--work-dir", "work", "-o", "h"]).current_dir(&folder), b"");
        assert!(fs::read(folder.path().join("h")).unwrap() == succeed(&mut g2cm(arguments), b""), "{arguments}");
    }
}
