//! Keeps values that are costly to compute, so that neither a higher precision nor a resumed job starts them afresh.

use std::fs::File;
use std::io;
use std::ops::Range;
use std::os::unix::fs::FileExt;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::budget::Budget;
use super::runner::Runner;
use super::serialise::Serialise;
use crate::context::Context;
use crate::error::{Error, Result};

/// A list of values, each of which can be computed to any precision.
pub(crate) trait Approximations: Sync {
    /// This type holds one value of the list, to some precision.
    type Value: Serialise + Send + Sync;

    /// This says whether a value of low precision is of any use in computing it to more bits.
    const CAN_BE_CONTINUED: bool;

    /// Returns the number of values in the list.
    fn count(&self) -> usize;

    /// Returns the name of the checkpoint of the value of this index. No other value of the same job has that name.
    fn name(&self, index: usize) -> String;

    /// Returns whether `value` has a precision of at least `bits` bits.
    fn is_precise(&self, value: &Self::Value, bits: usize) -> bool;

    /// Computes the value of this index to `bits` bits. If `earlier` is given, it is the same value to fewer bits.
    fn approximate(&self, index: usize, bits: usize, earlier: Option<&Self::Value>) -> Result<Self::Value>;
}

/// An optional item for each value of a list, each behind a lock of its own.
struct Slots<T>(Vec<Mutex<Option<T>>>);

impl<T> Slots<T> {
    fn new(count: usize) -> Self {
        Self((0..count).map(|_| Mutex::new(None)).collect())
    }

    /// Locks the slot of this index, and returns it.
    fn at(&self, index: usize) -> MutexGuard<'_, Option<T>> {
        self.0[index].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Serialised values, one after another in a file without a name, which vanishes with the process.
struct Log {
    file: File,
    /// The next value will be written at this position in the file.
    end: AtomicU64,
    /// The latest approximation of each value takes this range of bytes in the file.
    places: Slots<Range<u64>>,
}

impl Log {
    /// Writes `value` at the end of the file, as the latest approximation of the value of this index.
    fn append(&self, index: usize, value: &impl Serialise) -> io::Result<()> {
        let mut bytes = Vec::new();
        value.write(&mut bytes)?;
        let start = self.end.fetch_add(bytes.len() as u64, Ordering::Relaxed);
        self.file.write_all_at(&bytes, start)?;
        *self.places.at(index) = Some(start..start + bytes.len() as u64);
        Ok(())
    }

    /// Reads the latest approximation of the value of this index, or returns `None` if none was written.
    fn latest<T: Serialise>(&self, index: usize) -> io::Result<Option<T>> {
        let Some(place) = self.places.at(index).clone() else { return Ok(None) };
        let mut bytes = vec![0; (place.end - place.start) as usize];
        self.file.read_exact_at(&mut bytes, place.start)?;
        T::read(&mut bytes.as_slice(), &Budget::UNLIMITED).map(Some)
    }
}

/// The place in which a [`Memo`] keeps its values.
enum Store<'a, T> {
    /// The values are not kept, since they are of no use at a higher precision.
    Nowhere,
    /// The values are kept in memory.
    Memory(Slots<Arc<T>>),
    /// The values are kept in a temporary file, since the memory budget has no room for them.
    Disk(Log),
    /// Each value is a checkpoint in the work folder of this runner.
    Checkpoints(&'a Runner<'a>),
}

/// A list of values, together with the most precise approximation of each that has been computed so far.
pub(crate) struct Memo<'a, A: Approximations> {
    /// This computes the values.
    pub(crate) source: A,
    store: Store<'a, A::Value>,
    /// The job may be cancelled through this context before each value.
    context: Context,
}

impl<'a, A: Approximations> Memo<'a, A> {
    /// Returns a memo that keeps the values of `source` in memory, and cannot be cancelled.
    pub(crate) fn in_memory(source: A) -> Self {
        Self { store: Store::Memory(Slots::new(source.count())), source, context: Context::new() }
    }

    /// Returns a memo for the values of `source`. It keeps them in the work folder of the runner if there is one.
    /// Otherwise it keeps them only if they can be continued: in memory, or in a temporary file if the budget is short.
    pub(crate) fn new(source: A, runner: &'a Runner<'a>) -> Result<Self> {
        let store = match &runner.budget.spill {
            _ if runner.keeps_checkpoints() => Store::Checkpoints(runner),
            _ if !A::CAN_BE_CONTINUED => Store::Nowhere,
            None => Store::Memory(Slots::new(source.count())),
            Some(spill) => {
                let unwritable = |error| Error::from(error).at(format!("cannot write in {}", spill.folder.display()));
                let file = tempfile::tempfile_in(&spill.folder).map_err(unwritable)?;
                Store::Disk(Log { file, end: AtomicU64::new(0), places: Slots::new(source.count()) })
            }
        };
        Ok(Self { source, store, context: runner.context.clone() })
    }

    /// Returns the value of this index to at least `bits` bits. It is computed unless the kept one is precise enough.
    pub(crate) fn get(&self, index: usize, bits: usize) -> Result<Arc<A::Value>> {
        self.get_or(index, bits, |earlier| self.source.approximate(index, bits, earlier))
    }

    /// Returns the value of this index to at least `bits` bits, for a caller who has a cheaper way to it than the
    /// source. Unless the kept value is precise enough, `approximate` computes a new one, and is given the kept one if
    /// there is any.
    pub(crate) fn get_or(
        &self,
        index: usize,
        bits: usize,
        approximate: impl FnOnce(Option<&A::Value>) -> Result<A::Value>,
    ) -> Result<Arc<A::Value>> {
        self.context.heartbeat()?;
        let earlier = match &self.store {
            Store::Nowhere => None,
            Store::Memory(slots) => slots.at(index).clone(),
            Store::Disk(log) => log.latest(index)?.map(Arc::new),
            Store::Checkpoints(runner) => runner.load(&self.source.name(index))?.map(Arc::new),
        };
        if let Some(value) = earlier.as_ref().filter(|value| self.source.is_precise(value, bits)) {
            return Ok(value.clone());
        }
        let value = Arc::new(approximate(earlier.as_deref())?);
        match &self.store {
            Store::Nowhere => {}
            Store::Memory(slots) => *slots.at(index) = Some(value.clone()),
            Store::Disk(log) => {
                log.append(index, &*value).map_err(|error| Error::from(error).at("cannot write a temporary file"))?
            }
            Store::Checkpoints(runner) => runner.save(&self.source.name(index), &*value)?,
        }
        Ok(value)
    }
}
