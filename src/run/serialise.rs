//! The byte form of values, for files and for messages to other ranks.
//!
//! A count is a 64-bit little-endian word. An integer of n limbs is the count 2·n, plus 1 if it is negative, and then
//! the limbs of its absolute value. Readers allocate only as the bytes arrive, so a damaged count ends in an error.

use std::io::{self, Read, Write};

use super::budget::Budget;
use crate::sys::ball::Real;
use crate::sys::ball::magnitude::Magnitude;
use crate::sys::int::Int;

/// A value that can be written as bytes and read back.
pub(crate) trait Serialise: Sized {
    /// Writes the byte form of the value to `out`.
    fn write(&self, out: &mut dyn Write) -> io::Result<()>;
    /// Reads one value from `input`. The budget says whether a large value is kept in memory or on disk.
    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self>;
}

/// Returns the little-endian bytes of the words.
pub(super) fn to_bytes(words: &[u64]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// Returns the words that have these little-endian bytes. An incomplete word at the end is dropped.
pub(super) fn to_words(bytes: &[u8]) -> Vec<u64> {
    bytes.as_chunks().0.iter().map(|&word| u64::from_le_bytes(word)).collect()
}

/// Writes the words in little-endian order, without their count.
pub(crate) fn write_words(words: &[u64], out: &mut dyn Write) -> io::Result<()> {
    out.write_all(&to_bytes(words))
}

/// Reads `count` little-endian words, and fails if the input ends before them.
pub(crate) fn read_words(count: usize, input: &mut dyn Read) -> io::Result<Vec<u64>> {
    let mut bytes = Vec::new();
    input.take((count as u64).saturating_mul(8)).read_to_end(&mut bytes)?;
    if bytes.len() / 8 == count { Ok(to_words(&bytes)) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
}

/// Passes over a serialised integer without building it. Returns its length in bits, and whether it is negative.
pub(super) fn skip_integer(input: &mut dyn Read) -> io::Result<(usize, bool)> {
    let count = usize::read(input, &Budget::UNLIMITED)?;
    let limbs = count / 2;
    let mut buffer = [[0; 8]; 512];
    let mut bits = 0;
    for start in (0..limbs).step_by(buffer.len()) {
        let length = buffer.len().min(limbs - start);
        let run = &mut buffer[..length];
        input.read_exact(run.as_flattened_mut())?;
        if let Some(top) = run.iter().rposition(|&limb| limb != [0; 8]) {
            bits = 64 * (start + top + 1) - u64::from_le_bytes(run[top]).leading_zeros() as usize;
        }
    }
    Ok((bits, count % 2 == 1))
}

impl Serialise for usize {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        write_words(&[*self as u64], out)
    }

    fn read(input: &mut dyn Read, _: &Budget) -> io::Result<Self> {
        Ok(read_words(1, input)?[0] as usize)
    }
}

impl Serialise for Int {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let limbs = self.bits().div_ceil(64);
        (2 * limbs + usize::from(self.sign() < 0)).write(out)?;
        write_words(&self.abs().to_limbs(limbs), out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let count = usize::read(input, budget)?;
        let magnitude = Int::from_limbs(&read_words(count / 2, input)?);
        Ok(if count % 2 == 1 { -magnitude } else { magnitude })
    }
}

impl Serialise for Real {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.to_parts().write(out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        Ok(Self::from_parts(Option::<[Int; 4]>::read(input, budget)?.as_ref()))
    }
}

/// A magnitude is written as the real ball of that radius around zero.
impl Serialise for Magnitude {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        Real::new(&Int::ZERO, 0, *self).write(out)
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        Ok(Real::read(input, budget)?.magnitude())
    }
}

impl<T: Serialise> Serialise for Vec<T> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.len().write(out)?;
        self.iter().try_for_each(|item| item.write(out))
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        (0..usize::read(input, budget)?).map(|_| T::read(input, budget)).collect()
    }
}

impl<T: Serialise, const N: usize> Serialise for [T; N] {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.iter().try_for_each(|item| item.write(out))
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        let items: Vec<T> = (0..N).map(|_| T::read(input, budget)).collect::<io::Result<_>>()?;
        items.try_into().map_err(|_| io::ErrorKind::InvalidData.into())
    }
}

impl<T: Serialise> Serialise for Option<T> {
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        usize::from(self.is_some()).write(out)?;
        self.iter().try_for_each(|item| item.write(out))
    }

    fn read(input: &mut dyn Read, budget: &Budget) -> io::Result<Self> {
        Ok(Vec::read(input, budget)?.pop())
    }
}
