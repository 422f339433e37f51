//! The CRC-32 that ends every checkpoint and every file in the binary format.

use std::io::{self, Read, Write};

/// A reader or writer that passes bytes through, and keeps their CRC-32.
pub(crate) struct Checksummed<T> {
    inner: T,
    hasher: crc32fast::Hasher,
}

impl<T> Checksummed<T> {
    /// Wraps the reader or writer `inner`. The `salt` counts toward the checksum without being read or written.
    pub(crate) fn new(inner: T, salt: &str) -> Self {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(salt.as_bytes());
        Self { inner, hasher }
    }
}

impl<T: Write> Checksummed<T> {
    /// Appends the four bytes of the checksum of all that was written, and flushes the writer.
    pub(crate) fn seal(mut self) -> io::Result<()> {
        self.inner.write_all(&self.hasher.finalize().to_le_bytes())?;
        self.inner.flush()
    }
}

impl<T: Read> Checksummed<T> {
    /// Returns whether the rest of the input is exactly the checksum of all that was read.
    pub(crate) fn ends_with_seal(self) -> io::Result<bool> {
        let mut rest = Vec::new();
        self.inner.take(5).read_to_end(&mut rest)?;
        Ok(rest == self.hasher.finalize().to_le_bytes())
    }
}

impl<T: Write> Write for Checksummed<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.inner.write(bytes).inspect(|&count| self.hasher.update(&bytes[..count]))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

impl<T: Read> Read for Checksummed<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).inspect(|&count| self.hasher.update(&buffer[..count]))
    }
}
