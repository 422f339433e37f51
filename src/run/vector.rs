//! A vector whose entries all have the same number of 64-bit limbs, in memory or on disk.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;

use super::serialise::{read_words, to_bytes, to_words, write_words};

/// The place in which the limbs of all entries lie, one entry after another.
enum Backing {
    Memory(Vec<u64>),
    /// The limbs lie in a file that has no name, so that it vanishes with the process.
    Disk(File),
}

/// A vector of `len` entries, each of which is `limbs` words of 64 bits.
pub(crate) struct LimbVector {
    len: usize,
    limbs: usize,
    backing: Backing,
}

impl LimbVector {
    /// Returns the vector in memory whose entries are the consecutive runs of `limbs` words in `words`.
    pub(crate) fn from_words(words: Vec<u64>, limbs: usize) -> Self {
        Self { len: words.len() / limbs, limbs, backing: Backing::Memory(words) }
    }

    /// Returns a vector of `len` zeros of `limbs` limbs each. It lies in a file in `folder` if that is given, and
    /// otherwise in memory.
    pub(crate) fn zero(len: usize, limbs: usize, folder: Option<&Path>) -> io::Result<Self> {
        let Some(folder) = folder else { return Ok(Self::from_words(vec![0; len * limbs], limbs)) };
        let file = tempfile::tempfile_in(folder)?;
        file.set_len((8 * len * limbs) as u64)?;
        Ok(Self { len, limbs, backing: Backing::Disk(file) })
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// Returns the number of limbs of each entry.
    pub(crate) fn limbs(&self) -> usize {
        self.limbs
    }

    /// Returns the position in the file at which the entry of this index starts.
    fn byte_offset(&self, index: usize) -> u64 {
        (8 * index * self.limbs) as u64
    }

    /// Returns the limbs of the entry of this index.
    pub(crate) fn get(&self, index: usize) -> io::Result<Cow<'_, [u64]>> {
        match &self.backing {
            Backing::Memory(words) => Ok(words[index * self.limbs..][..self.limbs].into()),
            Backing::Disk(file) => {
                let mut bytes = vec![0; 8 * self.limbs];
                file.read_exact_at(&mut bytes, self.byte_offset(index))?;
                Ok(to_words(&bytes).into())
            }
        }
    }

    /// Lets `change` alter the limbs of the entry of this index, and stores the result.
    pub(crate) fn update(&mut self, index: usize, change: impl FnOnce(&mut [u64])) -> io::Result<()> {
        if let Backing::Memory(words) = &mut self.backing {
            change(&mut words[index * self.limbs..][..self.limbs]);
        } else if let Backing::Disk(file) = &self.backing {
            let mut entry = self.get(index)?.into_owned();
            change(&mut entry);
            file.write_all_at(&to_bytes(&entry), self.byte_offset(index))?;
        }
        Ok(())
    }

    /// Writes the limbs of all entries to `out`, without their count.
    pub(crate) fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        (0..self.len).try_for_each(|index| write_words(&self.get(index)?, out))
    }

    /// Replaces the entries with those that [`Self::write`] wrote for a vector of the same shape.
    pub(crate) fn fill_from(&mut self, input: &mut dyn Read) -> io::Result<()> {
        for index in 0..self.len {
            let words = read_words(self.limbs, input)?;
            self.update(index, |entry| entry.copy_from_slice(&words))?;
        }
        Ok(())
    }
}
