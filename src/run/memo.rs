//! Keeps dear values, so that neither a higher precision nor a resumed job starts them afresh.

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
    type Value: Serialise + Send + Sync;

    /// Whether a value is of any use in computing it to more bits.
    const CAN_BE_CONTINUED: bool;

    fn count(&self) -> usize;

    /// A name that no other value of the same job has.
    fn name(&self, index: usize) -> String;

    fn is_precise(&self, value: &Self::Value, bits: usize) -> bool;

    /// The value to `bits` bits; `earlier` is the same value to fewer.
    fn approximate(&self, index: usize, bits: usize, earlier: Option<&Self::Value>) -> Result<Self::Value>;
}

/// One place for each value.
struct Slots<T>(Vec<Mutex<Option<T>>>);

impl<T> Slots<T> {
    fn new(count: usize) -> Self {
        Self((0..count).map(|_| Mutex::new(None)).collect())
    }

    fn at(&self, index: usize) -> MutexGuard<'_, Option<T>> {
        self.0[index].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Values one after another in a file without a name, which vanishes with the process.
struct Log {
    file: File,
    end: AtomicU64,
    places: Slots<Range<u64>>,
}

impl Log {
    fn append(&self, index: usize, value: &impl Serialise) -> io::Result<()> {
        let mut bytes = Vec::new();
        value.write(&mut bytes)?;
        let start = self.end.fetch_add(bytes.len() as u64, Ordering::Relaxed);
        self.file.write_all_at(&bytes, start)?;
        *self.places.at(index) = Some(start..start + bytes.len() as u64);
        Ok(())
    }

    fn latest<T: Serialise>(&self, index: usize) -> io::Result<Option<T>> {
        let Some(place) = self.places.at(index).clone() else { return Ok(None) };
        let mut bytes = vec![0; (place.end - place.start) as usize];
        self.file.read_exact_at(&mut bytes, place.start)?;
        T::read(&mut bytes.as_slice(), &Budget::UNLIMITED).map(Some)
    }
}

enum Store<'a, T> {
    Nowhere,
    Memory(Slots<Arc<T>>),
    Disk(Log),
    Checkpoints(&'a Runner<'a>),
}

/// The best approximations so far.
pub(crate) struct Memo<'a, A: Approximations> {
    pub(crate) source: A,
    store: Store<'a, A::Value>,
    /// The context of the job, which may cancel it before each value.
    context: Context,
}

impl<'a, A: Approximations> Memo<'a, A> {
    pub(crate) fn in_memory(source: A) -> Self {
        Self { store: Store::Memory(Slots::new(source.count())), source, context: Context::new() }
    }

    /// In the work folder if there is one, and otherwise wherever the budget has room.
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

    /// A value to at least `bits` bits.
    pub(crate) fn get(&self, index: usize, bits: usize) -> Result<Arc<A::Value>> {
        self.get_or(index, bits, |earlier| self.source.approximate(index, bits, earlier))
    }

    /// As [`Self::get`], for a caller who has a cheaper way to the same value.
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
