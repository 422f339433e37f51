//! A list of large integers, in memory or in a file.
//!
//! The length of the list and the sizes of its entries are known without reading the file, and entries can be read,
//! written and mapped one at a time. Using a list as a slice loads all of it.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::Deref;
use std::os::unix::fs::FileExt;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;

use super::budget::{Budget, Spill};
use super::serialise::{Serialise, skip_integer, to_bytes, to_words};
use crate::sys::int::Int;

/// A list goes to disk when this many lists of its size would exceed what one node of a product tree may take in
/// memory. The share is smaller because a result has up to twelve lists.
const LISTS_FOR_A_NODE: usize = 4;

/// The place of the limbs of one integer in a file, with the length in bits and the sign of that integer.
#[derive(Clone, Copy)]
struct Entry {
    offset: u64,
    bits: usize,
    is_negative: bool,
}

/// A list of integers whose limbs lie in a file.
#[derive(Clone)]
struct OnDisk {
    file: Arc<File>,
    entries: Vec<Entry>,
    /// The files of lists that are computed from this one go into this folder.
    folder: PathBuf,
    /// This holds all entries once the list is loaded. From then on the file is not read again.
    loaded: OnceLock<Vec<Int>>,
}

impl OnDisk {
    /// Reads the integer of this index from the file.
    fn get(&self, index: usize) -> io::Result<Int> {
        let Entry { offset, bits, is_negative } = self.entries[index];
        let mut bytes = vec![0; 8 * bits.div_ceil(64)];
        self.file.read_exact_at(&mut bytes, offset)?;
        let magnitude = Int::from_limbs(&to_words(&bytes));
        Ok(if is_negative { -magnitude } else { magnitude })
    }

    /// Appends `n` to the list. The file must be one that this process made, and must end with the last entry.
    fn push(&mut self, n: &Int) -> io::Result<()> {
        let offset = self.entries.last().map_or(0, |last| last.offset + 8 * last.bits.div_ceil(64) as u64);
        self.file.write_all_at(&to_bytes(&n.abs().to_limbs(n.bits().div_ceil(64))), offset)?;
        self.entries.push(Entry { offset, bits: n.bits(), is_negative: n.sign() < 0 });
        Ok(())
    }
}

/// The place in which the integers of a list lie.
#[derive(Clone)]
enum Backing {
    Memory(Vec<Int>),
    Disk(OnDisk),
}

/// A list of integers that lies in memory or in a file.
#[derive(Clone)]
pub(crate) struct IntegerList(Backing);

impl IntegerList {
    pub(crate) const EMPTY: Self = Self(Backing::Memory(Vec::new()));

    /// Passes over a serialised list in `input`, and returns a list whose entries stay in `file`. The reader `input`
    /// must have read `file` from its start, so that its position is the position in the file.
    pub(crate) fn in_file(input: &mut Counted<impl Read>, file: &Arc<File>) -> io::Result<Self> {
        let mut entries = Vec::new();
        for _ in 0..usize::read(input, &Budget::UNLIMITED)? {
            let offset = input.position + 8;
            let (bits, is_negative) = skip_integer(input)?;
            entries.push(Entry { offset, bits, is_negative });
        }
        let folder = std::env::temp_dir();
        Ok(Self(Backing::Disk(OnDisk { file: file.clone(), entries, folder, loaded: OnceLock::new() })))
    }

    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Backing::Memory(items) => items.len(),
            Backing::Disk(disk) => disk.entries.len(),
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Returns the length in bits of the entry of this index. Beyond the end of the list, entries are zero.
    pub(crate) fn bits_at(&self, index: usize) -> usize {
        match &self.0 {
            Backing::Memory(items) => items.get(index).map_or(0, Int::bits),
            Backing::Disk(disk) => disk.entries.get(index).map_or(0, |entry| entry.bits),
        }
    }

    /// Returns the lengths in bits of all entries, without reading them.
    pub(crate) fn sizes(&self) -> impl Iterator<Item = usize> {
        (0..self.len()).map(|index| self.bits_at(index))
    }

    /// Returns the entry of this index, from the file if need be. Beyond the end of the list, entries are zero.
    pub(crate) fn entry(&self, index: usize) -> io::Result<Cow<'_, Int>> {
        match &self.0 {
            _ if index >= self.len() => Ok(Cow::Owned(Int::ZERO)),
            Backing::Memory(items) => Ok(Cow::Borrowed(&items[index])),
            Backing::Disk(disk) => match disk.loaded.get() {
                Some(items) => Ok(Cow::Borrowed(&items[index])),
                None => disk.get(index).map(Cow::Owned),
            },
        }
    }

    /// Returns what holds the entries, so that they can be changed. A list that was loaded lets go of its file first.
    fn backing_mut(&mut self) -> &mut Backing {
        if let Backing::Disk(disk) = &mut self.0
            && let Some(items) = disk.loaded.take()
        {
            self.0 = Backing::Memory(items);
        }
        &mut self.0
    }

    /// Returns the values `f(index, entry)` for all entries. They are computed in parallel, and held in memory.
    pub(crate) fn collect<T: Send>(&self, f: impl Fn(usize, &Int) -> T + Sync) -> io::Result<Vec<T>> {
        (0..self.len()).into_par_iter().with_min_len(16).map(|index| Ok(f(index, &*self.entry(index)?))).collect()
    }

    /// Replaces each entry by `f(index, entry)`. A list that is only on disk stays on disk, in a new file.
    pub(crate) fn replace(&mut self, f: impl Fn(usize, &Int) -> Int + Sync) -> io::Result<()> {
        let disk = match self.backing_mut() {
            Backing::Memory(items) => {
                items.par_iter_mut().enumerate().with_min_len(16).for_each(|(index, n)| *n = f(index, n));
                return Ok(());
            }
            Backing::Disk(disk) => disk,
        };
        let mut builder = ListBuilder::above(Some(Spill { bytes: 0, folder: disk.folder.clone() }));
        let indices: Vec<usize> = (0..disk.entries.len()).collect();
        for run in indices.chunks(8 * rayon::current_num_threads()) {
            let images: Vec<Int> = run.par_iter().map(|&i| Ok(f(i, &disk.get(i)?))).collect::<io::Result<_>>()?;
            images.into_iter().try_for_each(|image| builder.push(image))?;
        }
        *self = builder.finish();
        Ok(())
    }

    /// Changes the sign of every entry, without reading or writing the file.
    pub(crate) fn negate(&mut self) {
        match self.backing_mut() {
            Backing::Memory(items) => items.iter_mut().for_each(|n| *n = -&*n),
            Backing::Disk(disk) => disk.entries.iter_mut().for_each(|entry| entry.is_negative ^= true),
        }
    }

    /// Reads all entries into memory, and holds them there from now on.
    pub(crate) fn load(&self) -> io::Result<()> {
        if let Backing::Disk(disk) = &self.0
            && disk.loaded.get().is_none()
        {
            let _ = disk.loaded.set(self.collect(|_, n| n.clone())?);
        }
        Ok(())
    }
}

/// An [`IntegerList`] that is being made entry by entry, and moves to disk once it has outgrown the budget.
pub(crate) struct ListBuilder {
    list: IntegerList,
    /// The entries so far take about this many bytes.
    bytes: usize,
    /// This says when and where the list moves to disk. It is `None` if the list never moves, or has moved already.
    spill: Option<Spill>,
}

impl ListBuilder {
    /// Starts an empty list, which may take the share of `budget` that one list of a result has.
    pub(crate) fn new(budget: &Budget) -> Self {
        Self::above(budget.spill.clone().map(|spill| Spill { bytes: spill.bytes / LISTS_FOR_A_NODE, ..spill }))
    }

    /// Starts an empty list, which moves to disk above the size in `spill`. With `None` it stays in memory.
    fn above(spill: Option<Spill>) -> Self {
        Self { list: IntegerList::EMPTY, bytes: 0, spill }
    }

    /// Appends `n` to the list, after moving the list to disk if `n` makes it too large.
    pub(crate) fn push(&mut self, n: Int) -> io::Result<()> {
        self.bytes += n.bits() / 8;
        if let Some(Spill { folder, .. }) = self.spill.take_if(|spill| self.bytes > spill.bytes) {
            let file = Arc::new(tempfile::tempfile_in(&folder)?);
            let mut disk = OnDisk { file, entries: Vec::new(), folder, loaded: OnceLock::new() };
            self.list.iter().try_for_each(|earlier| disk.push(earlier))?;
            self.list = IntegerList(Backing::Disk(disk));
        }
        match &mut self.list.0 {
            Backing::Memory(items) => items.push(n),
            Backing::Disk(disk) => disk.push(&n)?,
        }
        Ok(())
    }

    pub(crate) fn finish(self) -> IntegerList {
        self.list
    }
}

/// A reader that counts, in `position`, the bytes that it has read.
pub(crate) struct Counted<R> {
    pub(crate) inner: R,
    pub(crate) position: u64,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).inspect(|&count| self.position += count as u64)
    }
}

impl Deref for IntegerList {
    type Target = [Int];

    /// Returns all entries, and panics if their file cannot be read. Code that can report an error calls
    /// [`IntegerList::load`] first, or reads entry by entry.
    fn deref(&self) -> &[Int] {
        match &self.0 {
            Backing::Memory(items) => items,
            Backing::Disk(disk) => {
                self.load().expect("the file that holds the coefficients can be read");
                disk.loaded.get().expect("the list was loaded")
            }
        }
    }
}

/// Tests that tamper with a result change the entries of a list in memory through this.
#[cfg(test)]
impl std::ops::DerefMut for IntegerList {
    fn deref_mut(&mut self) -> &mut [Int] {
        let Backing::Memory(items) = &mut self.0 else { panic!("the list is on disk") };
        items
    }
}

impl From<Vec<Int>> for IntegerList {
    fn from(items: Vec<Int>) -> Self {
        Self(Backing::Memory(items))
    }
}

impl PartialEq for IntegerList {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl Eq for IntegerList {}

impl Ord for IntegerList {
    fn cmp(&self, other: &Self) -> Ordering {
        (**self).cmp(other)
    }
}

impl PartialOrd for IntegerList {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl std::fmt::Debug for IntegerList {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (**self).fmt(f)
    }
}

/// A list is written as the same bytes as a `Vec<Int>`.
impl Serialise for IntegerList {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.len().write(out)?;
        (0..self.len()).try_for_each(|index| self.entry(index)?.write(out))
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let mut builder = ListBuilder::new(budget);
        for _ in 0..usize::read(input, budget)? {
            builder.push(Int::read(input, budget)?)?;
        }
        Ok(builder.finish())
    }
}
