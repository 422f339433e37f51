//! Tasks of `mpirun` and `srun`. Slurm is imitated by the variables that srun(1) documents.

use std::process::Command;

use crate::support::{PROGRAM, assert_fails, feed, g2cm, text};

const JOB: &str = "classpoly 5,46,449";

/// Returns the remarks of a task that has these environment variables and is bound to one core. It must give the usual
/// result.
fn remarks(variables: &str, options: &str) -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let cores = status.lines().find_map(|line| line.strip_prefix("Cpus_allowed_list:")).unwrap();
    let first_core = cores.trim().split(['-', ',']).next().unwrap();

    let mut command = Command::new("taskset");
    command.args(["-c", first_core, "env", "-i"]).args(variables.split_whitespace()).arg(PROGRAM);
    let output = feed(command.args(JOB.split(' ')).args(options.split_whitespace()), b"");
    let remarks = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success() && output.stdout == text(JOB).as_bytes(), "{remarks}");
    remarks
}

#[test]
fn a_task_that_is_bound_too_tightly_says_so() {
    let mpirun = "OMPI_COMM_WORLD_SIZE=1 OMPI_COMM_WORLD_LOCAL_SIZE=1";
    let srun = "SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=5 SLURM_JOB_CPUS_PER_NODE=72(x2),36";
    assert!(remarks(mpirun, "--threads 4").contains("bound to 1 core, but --threads asks for 4"));
    assert!(remarks(&format!("{srun} SLURM_CPUS_PER_TASK=32"), "").contains("task 5 is bound to 1 core"));
    assert!(remarks(&format!("{srun} SLURM_STEP_TASKS_PER_NODE=3(x2),2"), "").contains("could have 12"));

    assert!(!remarks(mpirun, "--threads 1").contains("warning"));
    assert!(!remarks(&format!("{srun} SLURM_CPUS_PER_TASK=1"), "").contains("warning"));
    assert!(!remarks("", "--threads 4").contains("warning"));
}

#[test]
fn tasks_of_srun_without_pmi_are_told_that_they_do_not_share() {
    let srun = "SLURM_STEP_NUM_TASKS=8 SLURM_PROCID=0";
    assert!(remarks(srun, "").contains("the 8 tasks do not share the work"));
    assert!(!remarks(srun, "--no-mpi").contains("warning"));
    // A batch script is no task.
    assert!(!remarks("SLURM_NTASKS=8 SLURM_PROCID=0", "").contains("warning"));
    assert_fails(g2cm(JOB).args(["--mpi", "--no-mpi"]), b"", 2, "cannot be used with");
}

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_runs_separate_jobs() {
    for launcher in ["OMPI_COMM_WORLD_SIZE=2", "PMI_SIZE=2", "SLURM_STEP_NUM_TASKS=2 PMIX_RANK=0"] {
        assert!(remarks(launcher, "").contains("built without MPI"));
    }
    assert_fails(g2cm(JOB).arg("--mpi"), b"", 2, "built without MPI");
}

#[cfg(feature = "mpi")]
mod ranks {
    use std::fs;
    use std::path::Path;

    use super::*;
    use crate::support::succeed;

    /// Returns the command that starts two ranks on the loopback interface, with the arguments `first` and `second`.
    fn mpirun(folder: &Path, first: &str, second: &str) -> Command {
        let options = "--allow-run-as-root --oversubscribe --mca btl self,tcp --mca btl_tcp_if_include lo \
            --mca oob_tcp_if_include lo";
        let mut command = Command::new("mpirun");
        command.args(options.split(' ')).current_dir(folder);
        command.args(["-n", "1", PROGRAM]).args(first.split(' '));
        command.args([":", "-n", "1", PROGRAM]).args(second.split(' '));
        command
    }

    #[test]
    fn different_jobs_are_never_mixed() {
        let folder = tempfile::tempdir().unwrap();
        let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
        let other = "classpoly 5,13,41";
        assert_fails(&mut mpirun(folder.path(), JOB, other), b"", 2, "different jobs");

        succeed(&mut mpirun(folder.path(), &format!("{JOB} --no-mpi -o a"), &format!("{other} --no-mpi -o b")), b"");
        assert!(read("a") == text(JOB) && read("b") == text(other));

        succeed(&mut mpirun(folder.path(), &format!("{JOB} --threads 1 -o c"), &format!("{JOB} --threads=2")), b"");
        assert!(read("c") == text(JOB));
    }

    #[test]
    fn the_ranks_share_a_proof() {
        let folder = tempfile::tempdir().unwrap();
        let job = format!("{JOB} --prove");
        succeed(&mut mpirun(folder.path(), &format!("{job} -o h"), &job), b"");
        assert_eq!(fs::read_to_string(folder.path().join("h")).unwrap(), text(&job));
    }

    #[test]
    fn tasks_that_mpi_does_not_connect_are_refused() {
        let mut command = g2cm(JOB);
        command.env("PMI_SIZE", "2").env("OMPI_MCA_ess_singleton_isolated", "1").env("OMPI_MCA_btl", "self");
        assert_fails(&mut command, b"", 2, "does not connect");
    }
}
