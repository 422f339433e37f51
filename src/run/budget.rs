//! How a job divides its memory, and what it keeps on disk instead.

use std::path::{Path, PathBuf};

use super::pools::POOL_BYTES;
use crate::context::Context;
use crate::error::Result;

/// What the program and its libraries take before any work.
pub(crate) const BASE_BYTES: f64 = 40e6;

/// What a job needs, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Demand {
    /// The root of its tree.
    pub(crate) root: f64,
    /// What the leaves that are computed at one time work in.
    pub(crate) scratch: f64,
    /// What it cannot do without, whatever goes to disk.
    pub(crate) least: f64,
    /// The working space that its joins would gain from, if that is more than usual and memory is to spare.
    pub(crate) welcome: f64,
}

/// The shares of the memory of one job.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    /// The working space of a join. A larger join is done in blocks.
    pub(crate) join_bytes: usize,
    /// The freed buffers that each thread may keep.
    pub(crate) pool_bytes: usize,
    /// `None` if everything fits in memory.
    pub(crate) spill: Option<Spill>,
    /// The context of the job, through which a long join is cancelled.
    pub(crate) context: Option<Context>,
}

/// Nodes of more than `bytes` are kept in nameless files in the folder.
#[derive(Clone, Debug)]
pub(crate) struct Spill {
    pub(crate) bytes: usize,
    pub(crate) folder: PathBuf,
}

impl Budget {
    pub(crate) const UNLIMITED: Self =
        Self { join_bytes: usize::MAX, pool_bytes: POOL_BYTES, spill: None, context: None };

    /// Divides `memory` bytes, which must cover the least demand. The factors are fitted to measured peaks.
    pub(crate) fn new(memory: f64, demand: Demand, spill_folder: &Path) -> Self {
        let pools = rayon::current_num_threads() as f64 + 1.0;
        let pool_bytes = ((memory - BASE_BYTES) / 3.0 / pools).min(POOL_BYTES as f64);
        let free = memory - BASE_BYTES - demand.scratch.max(pools * pool_bytes);

        // The leaves, the two halves and their join each take as much as the root, and the working space more.
        let spare = free - 7.0 * demand.root - demand.least - BASE_BYTES;
        let is_in_memory = spare >= 0.0;
        let ample_join = (3.4 * demand.root).max(demand.welcome.min(spare / 2.0));
        let join_bytes =
            if is_in_memory { ample_join.max(free.min(100e6)) } else { (free / 2.5).clamp(8e6, ample_join + 8e6) };
        let spill = Spill { bytes: (free / 16.0) as usize, folder: spill_folder.into() };
        Self {
            join_bytes: join_bytes as usize,
            pool_bytes: pool_bytes as usize,
            spill: (!is_in_memory).then_some(spill),
            context: None,
        }
    }

    /// Fails if the job is cancelled.
    pub(crate) fn heartbeat(&self) -> Result<()> {
        self.context.as_ref().map_or(Ok(()), Context::heartbeat)
    }

    /// Where a node of this size is kept, if not in memory.
    pub(crate) fn folder_for(&self, bytes: usize) -> Option<&Path> {
        self.spill.as_ref().filter(|spill| bytes > spill.bytes).map(|spill| spill.folder.as_path())
    }
}
