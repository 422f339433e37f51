use std::path::Path;

use super::budget::Budget;
use super::folder::WorkFolder;
use super::limits::System;
use super::pools::{PoolLimit, pool_limit};
use super::serialise::{Serialise, skip_integer, write_words};
use crate::sys::int::Int;
use crate::sys::process::PosixMemory;

const GB: f64 = 1e9;

/// Returns the limit in bytes and in words on a machine of 64 GB with these further files and variables.
fn limit(files: &[(&str, &str)], variables: &[(&str, &str)], budget: Option<usize>) -> (f64, String) {
    limit_under(PosixMemory::default(), files, variables, budget)
}

/// Returns the limit in bytes and in words on a machine of 64 GB with these limits of the shell, further files and
/// variables.
fn limit_under(
    posix: PosixMemory,
    files: &[(&str, &str)],
    variables: &[(&str, &str)],
    budget: Option<usize>,
) -> (f64, String) {
    let machine = [("/proc/meminfo", "MemTotal: 62500000 kB\nSwapTotal: 0 kB\n")];
    let read = |path: &Path| {
        files.iter().chain(&machine).find(|(name, _)| Path::new(name) == path).map(|(_, text)| text.to_string())
    };
    let variable = |name: &str| variables.iter().find(|(own, _)| *own == name).map(|(_, value)| value.to_string());
    let limit = System { read: &read, variable: &variable, posix }.least(budget);
    (limit.bytes, limit.to_string())
}

#[test]
fn the_limit_of_any_control_group_above_the_process_counts() {
    let unified = ("/proc/self/mountinfo", "35 24 0:30 / /sys/fs/cgroup rw shared:9 - cgroup2 cgroup2 rw\n");
    let slurm = [
        unified,
        ("/proc/self/cgroup", "0::/system.slice/job_7/step_0/task_0\n"),
        ("/sys/fs/cgroup/system.slice/job_7/step_0/task_0/memory.max", "max\n"),
        ("/sys/fs/cgroup/system.slice/job_7/step_0/memory.max", "8000000000\n"),
        ("/sys/fs/cgroup/system.slice/job_7/memory.max", "4000000000\n"),
        ("/sys/fs/cgroup/system.slice/job_8/memory.max", "1000\n"),
    ];
    assert_eq!(limit(&slurm, &[], None), (3.6 * GB, "the control group of this process allows 3.6 GB".into()));

    let systemd =
        [unified, ("/proc/self/cgroup", "0::/a.scope\n"), ("/sys/fs/cgroup/a.scope/memory.high", "2000000000")];
    assert_eq!(limit(&systemd, &[], None).0, 1.8 * GB);

    // In a container the mount shows only a part of the hierarchy.
    let version_1 = [
        ("/proc/self/mountinfo", "36 32 0:33 /box /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"),
        ("/proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/box/job\n0::/\n"),
        ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "9223372036854771712\n"),
        ("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "1000000000\n"),
    ];
    assert_eq!(limit(&version_1, &[], None).0, 0.9 * GB);
}

#[test]
fn the_least_of_all_limits_counts() {
    let shell = PosixMemory { address_space: Some(5_024_000_000), ..PosixMemory::default() };
    let usage = [("/proc/self/status", "VmSize:\t 1000000 kB\nVmData:\t 5 kB\n")];
    assert_eq!(limit(&[], &[], None).0, 57.6 * GB);
    assert_eq!(limit(&[], &[], Some(100_000_000_000)).0, 64.0 * GB);
    assert_eq!(limit_under(shell, &usage, &[], Some(100_000_000_000)).0, 3.0 * GB);
    assert_eq!(limit_under(shell, &usage, &[], Some(2_000_000_000)), (2.0 * GB, "the budget is 2.0 GB".into()));
    let by_processors = [("SLURM_MEM_PER_CPU", "250"), ("SLURM_CPUS_ON_NODE", "4")];
    assert_eq!(limit_under(shell, &usage, &by_processors, None).0, 0.9 * 1_048_576_000.0);
    assert_eq!(limit_under(shell, &usage, &[("SLURM_MEM_PER_NODE", "0")], None).0, 3.0 * GB);
}

#[test]
fn without_the_files_of_linux_the_machine_and_the_shell_still_count() {
    let least = |posix| System { read: &|_| None, variable: &|_| None, posix }.least(None).bytes;
    let machine = PosixMemory { installed: Some(8_000_000_000), ..PosixMemory::default() };
    assert_eq!(least(machine), 7.2 * GB);
    assert_eq!(least(PosixMemory { data: Some(4_000_000_000), ..machine }), 3.0 * GB);
    assert!(PosixMemory::of_this_process().installed.is_some_and(|bytes| bytes > 1 << 28));
}

#[test]
fn a_folder_serves_one_job_at_a_time_and_drops_what_was_cut_short() {
    let path = tempfile::tempdir().unwrap();
    let first = WorkFolder::claim(path.path(), "a job").unwrap();
    first.save("number", &7).unwrap();
    assert!(WorkFolder::claim(path.path(), "a job").err().unwrap().to_string().contains("in use"));
    std::fs::write(path.path().join("other.part"), "cut short").unwrap();
    drop(first);

    let second = WorkFolder::claim(path.path(), "a job").unwrap();
    assert_eq!(second.load("number", &Budget::UNLIMITED).unwrap(), Some(7));
    assert!(!path.path().join("other.part").exists());
}

#[test]
fn the_limit_of_one_job_outlasts_another_and_ends_with_its_own() {
    let strict = PoolLimit::impose(1000);
    let lax = PoolLimit::impose(2000);
    assert_eq!(pool_limit(), 1000);
    drop(PoolLimit::impose(1000));
    assert_eq!(pool_limit(), 1000);
    drop(strict);
    assert_eq!(pool_limit(), 2000);
    drop(lax);
    assert!(pool_limit() > 2000);
}

#[test]
fn an_integer_that_is_passed_over_has_the_size_of_one_that_is_read() {
    // The limbs may end in zeros, which g2cm does not write.
    for limbs in [vec![], vec![0], vec![1], vec![0, u64::MAX], vec![5; 512], [vec![9; 513], vec![0; 600]].concat()] {
        let mut bytes = Vec::new();
        write_words(&[&[2 * limbs.len() as u64 + 1], &limbs[..]].concat(), &mut bytes).unwrap();
        let read = Int::read(&mut &bytes[..], &Budget::UNLIMITED).unwrap();
        let mut input = &bytes[..];
        assert_eq!(skip_integer(&mut input).unwrap(), (read.bits(), true));
        assert!(input.is_empty());
        assert!(skip_integer(&mut &bytes[..bytes.len() - 1]).is_err());
    }
}
