//! The memory that this process may use: the least of all limits that apply to it.
//!
//! The files are those of proc(5) and cgroups(7). Slurm, systemd and containers all work through control
//! groups, and put their limit on a group of the process or on any group above it.
//! A system without those files still tells the memory of the machine and the limits of the shell.

use std::fmt;
use std::path::Path;

use super::units::size;
use crate::sys::linux;
use crate::sys::process::PosixMemory;

/// A job plans with this share of a hard limit on memory. The rest is for what the estimates miss.
const PLANNED_SHARE: f64 = 0.9;

/// A job plans with this share of a limit on address space, which also counts memory that is reserved and never
/// touched.
const PLANNED_ADDRESS_SHARE: f64 = 0.75;

/// The number of bytes that a job may plan with, and what sets that limit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct MemoryLimit {
    pub(crate) bytes: f64,
    /// A message puts these words before the size, such as "the Slurm allocation allows".
    source: &'static str,
}

impl MemoryLimit {
    /// Returns the least of the user's `budget` in bytes, if there is one, and the limits of this process.
    pub(crate) fn least(budget: Option<usize>) -> Self {
        let variable = |name: &str| std::env::var(name).ok();
        System { read: &linux::kernel_file, variable: &variable, posix: PosixMemory::of_this_process() }.least(budget)
    }
}

impl fmt::Display for MemoryLimit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.source, size(self.bytes))
    }
}

/// The sources from which limits on memory are read. Tests replace them.
pub(super) struct System<'a> {
    /// This function returns the text of a file of the kernel, or `None` if it cannot be read.
    pub(super) read: &'a dyn Fn(&Path) -> Option<String>,
    /// This function returns the value of an environment variable, or `None` if it is not set.
    pub(super) variable: &'a dyn Fn(&str) -> Option<String>,
    /// These are the installed memory and the limits of the shell, as the calls of POSIX give them.
    pub(super) posix: PosixMemory,
}

impl System<'_> {
    /// Returns the least of the user's `budget` in bytes, if there is one, and the limits that these sources state.
    pub(super) fn least(&self, budget: Option<usize>) -> MemoryLimit {
        let share = |limit: Option<f64>| limit.map(|bytes| PLANNED_SHARE * bytes);
        let limits = [
            (budget.map(|bytes| bytes as f64), "the budget is"),
            (self.installed(budget.is_some()), "the memory of this machine is"),
            (share(self.control_groups()), "the control group of this process allows"),
            (share(self.slurm()), "the Slurm allocation allows"),
            (self.unused(self.posix.address_space, "VmSize:"), "the limit on address space (ulimit -v) leaves"),
            (self.unused(self.posix.data, "VmData:"), "the limit on data (ulimit -d) leaves"),
        ];
        let known = limits.into_iter().filter_map(|(bytes, source)| Some(MemoryLimit { bytes: bytes?, source }));
        let unknown = MemoryLimit { bytes: f64::MAX, source: "the limit is" };
        known.min_by(|a, b| a.bytes.total_cmp(&b.bytes)).unwrap_or(unknown)
    }

    /// Returns the first number on the line of a file that starts with `label`, or `None` if there is no such number.
    fn number_after(&self, path: &str, label: &str) -> Option<f64> {
        let text = (self.read)(Path::new(path))?;
        text.lines().find_map(|line| line.strip_prefix(label))?.split_whitespace().next()?.parse().ok()
    }

    /// Returns the bytes of the machine's memory that a job may plan with, or `None` if they are not known.
    ///
    /// A user who names a budget may mean to use all of the machine and its swap space too, so `has_budget` allows
    /// that.
    fn installed(&self, has_budget: bool) -> Option<f64> {
        // A container may show its own share in the file, so that comes first.
        let of_linux = self.number_after("/proc/meminfo", "MemTotal:").map(|kilobytes| 1024.0 * kilobytes);
        let memory = of_linux.or(self.posix.installed.map(|bytes| bytes as f64))?;
        let swap = 1024.0 * self.number_after("/proc/meminfo", "SwapTotal:").unwrap_or(0.0);
        Some(if has_budget { memory + swap } else { PLANNED_SHARE * memory })
    }

    /// Returns the bytes that a job may plan with under a `limit` of setrlimit(2), or `None` if there is no limit. The
    /// line of `/proc/self/status` with the label `usage` says how much of it is used already.
    fn unused(&self, limit: Option<usize>, usage: &str) -> Option<f64> {
        let limit = limit? as f64;
        let used = 1024.0 * self.number_after("/proc/self/status", usage).unwrap_or(0.0);
        Some(PLANNED_ADDRESS_SHARE * (limit - used).max(0.0))
    }

    /// Returns the bytes that Slurm has allocated on this node, or `None` if it states no limit.
    ///
    /// Slurm may enforce `--mem` and `--mem-per-cpu` by polling, without a control group. The value zero means all
    /// memory.
    fn slurm(&self) -> Option<f64> {
        let number = |name: &str| (self.variable)(name)?.parse::<f64>().ok().filter(|number| *number > 0.0);
        let by_processors = || Some(number("SLURM_MEM_PER_CPU")? * number("SLURM_CPUS_ON_NODE")?);
        Some(number("SLURM_MEM_PER_NODE").or_else(by_processors)? * f64::from(1 << 20))
    }

    /// Returns the least limit in bytes of the control groups of this process and the groups above them, or `None` if
    /// none has a limit.
    fn control_groups(&self) -> Option<f64> {
        let memberships = (self.read)(Path::new("/proc/self/cgroup"))?;
        let mounts = (self.read)(Path::new("/proc/self/mountinfo"))?;
        let mut limits = Vec::new();
        for mount in mounts.lines().filter_map(Hierarchy::mounted) {
            let group = mount.group_of_process(&memberships);
            // If the group lies outside of what is mounted, only the top of the mount can be read.
            let below_top = group.and_then(|group| group.strip_prefix(mount.top).ok()).unwrap_or(Path::new(""));
            for folder in below_top.ancestors() {
                let texts = mount.files().iter().filter_map(|file| (self.read)(&mount.point.join(folder).join(file)));
                limits.extend(texts.filter_map(|text| text.trim().parse::<f64>().ok()));
            }
        }
        limits.into_iter().min_by(f64::total_cmp)
    }
}

/// A mounted hierarchy of control groups that may limit memory.
struct Hierarchy<'a> {
    /// The mount point shows this group of the hierarchy.
    top: &'a Path,
    /// The hierarchy is mounted at this path.
    point: &'a Path,
    is_version_2: bool,
}

impl<'a> Hierarchy<'a> {
    /// Returns the hierarchy that a line of `/proc/self/mountinfo` mounts, or `None` if the line mounts nothing that
    /// can limit memory.
    fn mounted(line: &'a str) -> Option<Self> {
        let (mount, file_system) = line.split_once(" - ")?;
        let [_, _, _, top, point, ..] = mount.split(' ').collect::<Vec<_>>()[..] else { return None };
        let [kind, _, options, ..] = file_system.split(' ').collect::<Vec<_>>()[..] else { return None };
        let is_version_2 = kind == "cgroup2";
        let limits_memory = is_version_2 || (kind == "cgroup" && names_memory(options));
        limits_memory.then_some(Self { top: Path::new(top), point: Path::new(point), is_version_2 })
    }

    /// Returns the group of this process in the hierarchy, given the text `memberships` of `/proc/self/cgroup`. Each
    /// line of that is `number:controllers:group`, with no controllers in version 2.
    fn group_of_process<'b>(&self, memberships: &'b str) -> Option<&'b Path> {
        memberships.lines().find_map(|line| {
            let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
            let is_here = if self.is_version_2 { controllers.is_empty() } else { names_memory(controllers) };
            is_here.then_some(Path::new(group))
        })
    }

    /// Returns the names of the files in which a group states its limits. These include `memory.high`, above which a
    /// process is not killed, but hardly moves.
    fn files(&self) -> &'static [&'static str] {
        if self.is_version_2 { &["memory.max", "memory.high"] } else { &["memory.limit_in_bytes"] }
    }
}

/// Returns whether a list of controllers, with commas between them, holds the one for memory.
fn names_memory(controllers: &str) -> bool {
    controllers.split(',').any(|controller| controller == "memory")
}
