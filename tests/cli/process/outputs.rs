//! `-o` on descriptors, links, pipes, and files that exist.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};
use std::path::Path;
use std::process::Command;

use rustix::fs::{XattrFlags, getxattr, setxattr};

use crate::support::{PROGRAM, SYSTEMS, assert_fails, succeed, text};

const JOB: &str = "field 5,46,449";

/// Returns the command that runs a shell script in `folder`. In the script, `job` runs the program.
fn shell(folder: &Path, script: &str) -> Command {
    let mut command = Command::new("sh");
    command.args(["-ec", &format!("job() {{ \"$0\" {JOB} \"$@\"; }}; {script}"), PROGRAM]).current_dir(folder);
    command
}

fn printed_on(system: &str, script: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    String::from_utf8(succeed(shell(folder.path(), script).env("G2CM_SYSTEM", system), b"")).unwrap()
}

/// Returns the output of a script, which must be the same with the services of Linux and without them.
fn printed_by(script: &str) -> String {
    let [on_linux, on_posix] = SYSTEMS.map(|system| printed_on(system, script));
    assert_eq!(on_linux, on_posix, "{script}");
    on_linux
}

#[test]
fn a_descriptor_is_written_where_it_stands() {
    let expected = format!("before\n{}after\n", text(JOB));
    for redirection in [">", ">>"] {
        let script = |path| {
            let group = format!("{{ echo before; job -o {path}; echo after; }} {redirection} log 2>&1 3>&1");
            format!("ln -s /dev/fd/3 link; {group}; cat log")
        };
        for path in ["/dev/stdout", "/dev/stderr", "/dev/fd/1", "/dev/fd/3", "link"] {
            assert_eq!(printed_by(&script(path)), expected, "{path} {redirection}");
        }
        for path in ["/proc/self/fd/3", "/proc/thread-self/fd/3"] {
            assert_eq!(printed_on("linux", &script(path)), expected, "{path} {redirection}");
        }
    }
    let of_the_shell = "exec 3>> log; echo before >&3; job -o /proc/$$/fd/3; echo after >&3; cat log";
    assert_eq!(printed_on("linux", of_the_shell), expected);
    assert_eq!(printed_by("echo before; job -o /dev/fd/3 3>&1 | cat; echo after"), expected);
}

#[test]
fn a_descriptor_that_is_closed_or_only_read_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("input"), "precious").unwrap();
    for script in ["job -o /dev/fd/3 3>&-", "job -o /dev/fd/999", "job -o /dev/stdin < input"] {
        assert_fails(&mut shell(folder.path(), script), b"", 2, "not open for writing");
    }
    assert_eq!(fs::read_to_string(folder.path().join("input")).unwrap(), "precious");
}

#[test]
fn links_stay_links_and_pipes_stay_pipes() {
    for script in [
        "mkdir d; ln -s ../new d/dangling; ln -s d/dangling link; job -o link; test -L link; test -L d/dangling; cat new",
        "echo old > file; ln -s file link; job -o link; test -L link; cat file",
        "seq 9999 > file; ln file other; job -o file; test file -ef other; cat other",
        "echo old > file; ln file other; job -o file; test file -ef other; cat other",
        "mkfifo pipe; cat pipe & job -o pipe; wait; test -p pipe",
    ] {
        assert_eq!(printed_by(script), text(JOB), "{script}");
    }
    let folder = tempfile::tempdir().unwrap();
    for script in ["ln -s loop loop; job -o loop", "ln -s missing/file far; job -o far", "job -o new/", "job -o ."] {
        assert_fails(&mut shell(folder.path(), script), b"", 2, "cannot write");
    }
}

#[test]
fn a_file_keeps_its_mode_and_a_new_one_follows_the_umask() {
    assert_eq!(printed_by("echo > h; chmod 664 h; umask 077; job -o h; stat -c %a h"), "664\n");
    assert_eq!(printed_by("echo > h; chmod 600 h; umask 000; job -o h; stat -c %a h"), "600\n");
    assert_eq!(printed_by("umask 027; job -o h; stat -c %a h"), "640\n");
}

#[test]
fn a_file_keeps_its_owner_and_its_attributes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("h");
    fs::write(&path, "old").unwrap();
    // Only root can give a file away, and not every file system has attributes. What did get set must stay.
    let _ = chown(&path, Some(1234), Some(5678));
    let _ = setxattr(&path, "user.origin", b"notebook", XattrFlags::empty());
    let properties = || {
        let metadata = fs::metadata(&path).unwrap();
        let mut origin = [0; 8];
        let _ = getxattr(&path, "user.origin", &mut origin);
        (metadata.uid(), metadata.gid(), origin)
    };
    let before = properties();
    for system in SYSTEMS {
        fs::write(&path, "old").unwrap();
        succeed(shell(folder.path(), "job -o h").env("G2CM_SYSTEM", system), b"");
        assert_eq!(properties(), before);
        assert_eq!(fs::read_to_string(&path).unwrap(), text(JOB));
    }
}
