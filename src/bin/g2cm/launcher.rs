//! The environment variables by which `mpirun`, `mpiexec` and `srun` tell a process its place in a job.
//!
//! The variables are those of Open MPI's mpirun(1) (`OMPI_`), of MPICH's Hydra (`PMI_`, `MPI_`) and of Slurm's srun(1).

use std::env;
use std::path::Path;

use g2cm::process::linux;

/// The place of this process among the tasks that a launcher started.
pub struct Task {
    /// The number of this task, from 0.
    pub index: usize,
    /// The number of tasks in the job.
    pub count: usize,
    /// Whether the launcher lets the tasks find each other, by PMI or PMIx. A plain `srun` may not.
    pub has_pmi: bool,
    /// The number of cores that the task could have without taking any from another, if that is known.
    fair_cores: Option<usize>,
}

/// Returns the value of an environment variable, if it is set to a number.
fn number(variable: &str) -> Option<usize> {
    env::var(variable).ok()?.parse().ok()
}

/// Returns the counts in an environment variable that holds one of Slurm's lists by node, such as `72(x2),36`.
fn counts_by_node(variable: &str) -> Vec<usize> {
    let list = env::var(variable).unwrap_or_default();
    list.split(',').filter_map(|entry| entry.split('(').next()?.parse().ok()).collect()
}

/// Returns the number of cores in one of Linux's lists, such as `0-3,8`, or `None` if the list is malformed.
fn count_cores(list: &str) -> Option<usize> {
    let size = |range: &str| {
        let (first, last) = range.split_once('-').unwrap_or((range, range));
        Some(last.parse::<usize>().ok()?.checked_sub(first.parse().ok()?)? + 1)
    };
    list.trim().split(',').map(size).sum()
}

/// Returns the number of cores that this process is bound to. Only Linux tells it; elsewhere the result is `None`.
fn bound_cores() -> Option<usize> {
    let status = linux::kernel_file(Path::new("/proc/self/status"))?;
    count_cores(status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:"))?)
}

/// Returns the number of cores that Slurm reserved for a task, or else the share of each of the `tasks_here` tasks on
/// this machine. It is `None` if neither is known.
fn fair_cores(tasks_here: Option<usize>) -> Option<usize> {
    let online = || count_cores(&linux::kernel_file(Path::new("/sys/devices/system/cpu/online"))?);
    let allocated = counts_by_node("SLURM_JOB_CPUS_PER_NODE").into_iter().min();
    number("SLURM_CPUS_PER_TASK").or_else(|| allocated.or_else(online)?.checked_div(tasks_here?))
}

impl Task {
    /// Returns the task that this process is, or `None` if no launcher started it. `mpirun` inside a Slurm job passes
    /// on the variables of Slurm, so its own variables are read first.
    pub fn of_this_process() -> Option<Self> {
        let task = |count: &str, index: &str, has_pmi: bool, tasks_here: Option<usize>| {
            let count = number(count)?;
            Some(Self { index: number(index).unwrap_or(0), count, has_pmi, fair_cores: fair_cores(tasks_here) })
        };
        let of_slurm = counts_by_node("SLURM_STEP_TASKS_PER_NODE").into_iter().max();
        task("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK", true, number("OMPI_COMM_WORLD_LOCAL_SIZE"))
            .or_else(|| task("PMI_SIZE", "PMI_RANK", true, number("MPI_LOCALNRANKS").or(of_slurm)))
            .or_else(|| task("SLURM_STEP_NUM_TASKS", "SLURM_PROCID", env::var_os("PMIX_RANK").is_some(), of_slurm))
    }

    /// Returns a warning if the task is bound to fewer cores than it wants: `threads` if that is given, and else as
    /// many as it could have.
    pub fn binding_warning(&self, threads: Option<usize>) -> Option<String> {
        let bound = bound_cores()?;
        let wanted = threads.or(self.fair_cores).filter(|&wanted| wanted > bound)?;
        let reason = if threads.is_some() { "--threads asks for" } else { "it could have" };
        Some(format!(
            "warning: task {} is bound to {bound} {}, but {reason} {wanted}; use mpirun --bind-to none, \
             or srun --cpus-per-task {wanted}",
            self.index,
            if bound == 1 { "core" } else { "cores" }
        ))
    }
}

/// Returns the command line without the options that may differ among the ranks of one job.
#[cfg(feature = "mpi")]
pub fn job_description() -> Vec<u8> {
    const FLAGS: [&str; 3] = ["-q", "--quiet", "--mpi"];
    const WITH_VALUE: [&str; 6] = ["--threads", "--memory", "--memory-budget", "--work-dir", "--output", "-o"];

    let mut words = env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let mut kept = Vec::new();
    while let Some(word) = words.next() {
        let has_attached_value = WITH_VALUE.iter().any(|option| word.starts_with(&format!("{option}=")));
        if WITH_VALUE.contains(&word.as_str()) {
            words.next();
        } else if !(has_attached_value || word.starts_with("-o") || FLAGS.contains(&word.as_str())) {
            kept.push(word);
        }
    }
    kept.join("\0").into_bytes()
}
