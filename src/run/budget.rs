//! How a job divides its memory, and what it keeps on disk instead.
//!
//! A job computes leaves, and joins them in pairs up to the root of a tree; see [`tree`](super::tree). If the whole
//! tree does not fit in memory, the large nodes *spill*: they are kept in temporary files.

use std::path::{Path, PathBuf};

use super::pools::POOL_BYTES;
use crate::context::Context;
use crate::error::Result;

/// The program and its libraries take this many bytes before any work.
pub(crate) const BASE_BYTES: f64 = 40e6;

/// The memory that a job expects to need, in bytes.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Demand {
    /// The root of the product tree takes this many bytes.
    pub(crate) root: f64,
    /// The leaves that are computed at one time need this many bytes of working space together.
    pub(crate) scratch: f64,
    /// The job needs this many bytes in memory, however much goes to disk.
    pub(crate) least: f64,
    /// The joins would gain from this many bytes of working space. They get it only if it is more than usual and memory
    /// is to spare.
    pub(crate) welcome: f64,
}

/// The shares into which the memory of one job is divided.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    /// A join of two nodes may use this many bytes of working space. A larger join is done in blocks.
    pub(crate) join_bytes: usize,
    /// Each thread may keep this many bytes of freed buffers.
    pub(crate) pool_bytes: usize,
    /// This says which nodes go to disk, and where. It is `None` if everything fits in memory.
    pub(crate) spill: Option<Spill>,
    /// A long join is cancelled through this context of the job. With `None` it cannot be cancelled.
    pub(crate) context: Option<Context>,
}

/// The rule that nodes of more than `bytes` bytes are kept in nameless files in `folder`.
#[derive(Clone, Debug)]
pub(crate) struct Spill {
    pub(crate) bytes: usize,
    pub(crate) folder: PathBuf,
}

impl Budget {
    /// This budget keeps everything in memory, and does every join in one piece.
    pub(crate) const UNLIMITED: Self =
        Self { join_bytes: usize::MAX, pool_bytes: POOL_BYTES, spill: None, context: None };

    /// Divides `memory` bytes for a job with this demand; they must cover `demand.least`. What does not fit goes to
    /// files in `spill_folder`. The factors are fitted to measured peaks.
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

    /// Returns an error if the job has been cancelled. A long join calls this from time to time.
    pub(crate) fn heartbeat(&self) -> Result<()> {
        self.context.as_ref().map_or(Ok(()), Context::heartbeat)
    }

    /// Returns the folder in which a node of `bytes` bytes is kept, or `None` if it is kept in memory.
    pub(crate) fn folder_for(&self, bytes: usize) -> Option<&Path> {
        self.spill.as_ref().filter(|spill| bytes > spill.bytes).map(|spill| spill.folder.as_path())
    }
}
