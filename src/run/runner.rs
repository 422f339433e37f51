//! What one job runs on: its ranks, its memory budget, and its checkpoints.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::Once;

use super::budget::{Budget, Demand};
use super::folder::WorkFolder;
use super::limits::MemoryLimit;
use super::pools::PoolLimit;
use super::serialise::Serialise;
use super::units::size;
use crate::context::Context;
use crate::error::{Result, ensure};
use crate::sys::cluster::{Link, Ranks};

/// The folder, memory and processes that the user grants a job. No result depends on them.
#[derive(Clone, Debug)]
pub(crate) struct Resources {
    /// The job keeps its checkpoints in this folder. With `None` it keeps none.
    pub(crate) work_folder: Option<PathBuf>,
    /// The user allows this many bytes. With `None`, only the limits of the process apply.
    pub(crate) memory: Option<usize>,
    /// These are the processes that share the job, and the place of this process among them.
    pub(crate) ranks: Ranks,
}

impl Default for Resources {
    fn default() -> Self {
        Self { work_folder: None, memory: None, ranks: Ranks::ALONE }
    }
}

/// A job that does not fit in memory needs this many times the size of its root on disk, since the leaves, the two
/// halves and their join are there at one time.
const SPILLED_ROOTS: f64 = 3.0;

/// Fails unless the disk of `folder` has room for `bytes` bytes. A folder that is not there yet is taken to lie on the
/// disk of its nearest parent.
fn check_disk(folder: &Path, bytes: f64) -> Result<()> {
    let folder = std::path::absolute(folder)?;
    let Some(disk) = folder.ancestors().find_map(|path| rustix::fs::statvfs(path).ok()) else { return Ok(()) };
    // What an earlier run left there will be used again.
    let files = std::fs::read_dir(&folder).into_iter().flatten().flatten();
    let checkpoints = files.filter(|file| file.path().extension().is_some_and(|extension| extension == "bin"));
    let taken: u64 = checkpoints.flat_map(|file| file.metadata()).map(|metadata| metadata.len()).sum();
    let room = disk.f_bavail as f64 * disk.f_frsize as f64 + taken as f64;
    ensure!(
        room >= bytes,
        OutOfReach,
        "the job does not fit in memory, and needs about {} of disk; {} has {}",
        size(bytes),
        folder.display(),
        size(room)
    );
    Ok(())
}

/// A running job: it keeps the checkpoints, holds the memory budget, and passes values between the ranks.
pub(crate) struct Runner<'a> {
    pub(crate) context: &'a Context,
    pub(crate) budget: Budget,
    pub(super) ranks: Ranks,
    /// The checkpoints lie in this folder. With `None` the job keeps none.
    folder: Option<WorkFolder>,
    /// This makes sure that the user is told only once that the job resumes from checkpoints.
    resumed: Once,
    /// This limits the freed buffers of each thread for as long as the runner lives.
    _pool_limit: Option<PoolLimit>,
}

impl<'a> Runner<'a> {
    /// Returns a runner that works in this process alone, without checkpoints and without a limit on memory.
    pub(crate) fn plain(context: &'a Context) -> Self {
        Self {
            context,
            budget: Budget { context: Some(context.clone()), ..Budget::UNLIMITED },
            ranks: Ranks::ALONE,
            folder: None,
            resumed: Once::new(),
            _pool_limit: None,
        }
    }

    /// Returns a runner that divides the memory `limit` for this demand, and has opened the work folder if the
    /// resources name one. Only a job with the same `name` may resume from that folder.
    ///
    /// Fails if the folder cannot serve the job, or if the job fits neither in memory nor on the disk.
    pub(crate) fn start(
        name: &str,
        resources: &Resources,
        limit: MemoryLimit,
        demand: Demand,
        context: &'a Context,
    ) -> Result<Self> {
        let spill_folder = resources.work_folder.clone().unwrap_or_else(std::env::temp_dir);
        let budget = Budget { context: Some(context.clone()), ..Budget::new(limit.bytes, demand, &spill_folder) };
        if budget.spill.is_some() {
            check_disk(&spill_folder, SPILLED_ROOTS * demand.root)?;
        }
        let _pool_limit = Some(PoolLimit::impose(budget.pool_bytes));
        let mut runner = Self { budget, _pool_limit, ranks: resources.ranks, ..Self::plain(context) };
        let Some(path) = &resources.work_folder else { return Ok(runner) };

        // The first rank holds the lock for all, and the others wait until it does.
        let mut claimed = None;
        runner.once(|| {
            if !claimed.insert(WorkFolder::claim(path, name)?).is_locked() {
                context.note(format!("{} cannot be locked; make sure that no other job uses it", path.display()))?;
            }
            Ok(0)
        })?;
        runner.folder = Some(claimed.map_or_else(|| WorkFolder::join(path, name, runner.ranks.own), Ok)?);
        Ok(runner)
    }

    /// Returns whether the job has a work folder.
    pub(super) fn keeps_checkpoints(&self) -> bool {
        self.folder.is_some()
    }

    /// Returns the sorted names of the checkpoints in the work folder. Without a folder there are none.
    pub(crate) fn checkpoints(&self) -> Result<Vec<String>> {
        self.folder.as_ref().map_or(Ok(Vec::new()), WorkFolder::names)
    }

    /// Returns the value of the named checkpoint, or `None` if it is missing or damaged. The user is not told.
    pub(crate) fn peek<T: Serialise>(&self, name: &str) -> Result<Option<T>> {
        self.folder.as_ref().map_or(Ok(None), |folder| folder.load(name, &self.budget))
    }

    /// Returns the value of the named checkpoint, or `None` if it is missing or damaged. The first time that one is
    /// found, the user is told that the job resumes.
    pub(super) fn load<T: Serialise>(&self, name: &str) -> Result<Option<T>> {
        let value = self.peek(name)?;
        let mut told = Ok(());
        if let Some(folder) = self.folder.as_ref().filter(|_| value.is_some()) {
            let remark = format!("resuming from the checkpoints in {}", folder.path().display());
            self.resumed.call_once(|| told = self.context.note(remark));
        }
        told.map(|()| value)
    }

    /// Saves `value` as the checkpoint of this name, if the job has a work folder.
    pub(crate) fn save(&self, name: &str, value: &impl Serialise) -> Result<()> {
        self.folder.as_ref().map_or(Ok(()), |folder| folder.save(name, value))
    }

    /// Removes the named checkpoint, if there is one.
    pub(crate) fn discard(&self, name: &str) {
        self.folder.iter().for_each(|folder| folder.remove(name));
    }

    /// Returns a setting on which checkpoints depend, the same on every rank. It is the value that the work folder
    /// holds under `name`; if there is none, it is the value of `propose`, which is then saved.
    pub(crate) fn settle(&self, name: &str, propose: impl FnOnce() -> Result<usize>) -> Result<usize> {
        self.once(|| match self.peek(name)? {
            Some(settled) => Ok(settled),
            None => propose().and_then(|proposed| self.save(name, &proposed).map(|()| proposed)),
        })
    }

    /// Calls `compute` on the first rank alone, and returns its value on every rank.
    pub(crate) fn once<T: Serialise>(&self, compute: impl FnOnce() -> Result<T>) -> Result<T> {
        if self.ranks.own > 0 {
            return self.receive(0);
        }
        let value = compute()?;
        (1..self.ranks.count).try_for_each(|rank| self.send(&value, rank))?;
        Ok(value)
    }

    /// Sends `value` to the given rank, which must call [`Self::receive`].
    pub(super) fn send(&self, value: &impl Serialise, rank: usize) -> Result<()> {
        let mut out = BufWriter::with_capacity(1 << 20, Link::to(rank));
        value.write(&mut out)?;
        Ok(out.flush()?)
    }

    /// Waits for the next value that the given rank sends, and returns it.
    pub(super) fn receive<T: Serialise>(&self, rank: usize) -> Result<T> {
        Ok(T::read(&mut Link::to(rank), &self.budget)?)
    }
}
