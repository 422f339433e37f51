//! The file, stream or descriptor that the path after `-o` stands for, once its symbolic links are followed.

use std::fs::{self, File};
use std::io;
use std::os::fd::RawFd;
use std::os::unix::fs::FileTypeExt;
use std::path::{Path, PathBuf};

use g2cm::process::linux::{self, Owner};
use rustix::fs::Access;
use rustix::io::Errno;

use crate::staged::Staged;

/// The most links that Linux follows in one path; see path_resolution(7).
const MOST_LINKS: usize = 40;

/// The kind of thing that a result is written to, which decides how it is opened.
pub enum Destination {
    /// A descriptor of this process, such as `/dev/stderr` or `/dev/fd/3`.
    Descriptor(RawFd),
    /// A device, a named pipe, or a descriptor of another process. It is appended to.
    Stream(PathBuf),
    /// A regular file, or the place for a new one.
    File(PathBuf),
}

/// Returns the process whose descriptors the canonical path `folder` lists, or `None` for an ordinary folder. Every
/// system has `/dev/fd`, and Linux has more such folders.
fn owner_of_descriptors(folder: &Path) -> Option<Owner> {
    let is_own = fs::canonicalize("/dev/fd").is_ok_and(|own| own == folder);
    if is_own { Some(Owner::ThisProcess) } else { linux::owner_of_descriptors(folder) }
}

impl Destination {
    /// Returns the destination that `path` names. It fails for a folder, a socket, or a place in a missing folder.
    pub fn of(path: &Path) -> io::Result<Self> {
        let kind = match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => return Err(Errno::ISDIR.into()),
            Ok(metadata) => Some(metadata.file_type()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        // The links are followed one by one, since the last may dangle, and one that is a descriptor must not be.
        let mut path = std::path::absolute(path)?;
        for _ in 0..=MOST_LINKS {
            let names_a_folder = path.as_os_str().as_encoded_bytes().ends_with(b"/");
            let name = path.file_name().filter(|_| !names_a_folder).ok_or(Errno::NOENT)?;
            let folder = path.parent().ok_or(Errno::NOENT)?.canonicalize()?;
            let entry = folder.join(name);
            if let Some(owner) = owner_of_descriptors(&folder) {
                let descriptor = name.to_string_lossy().parse().map_err(|_| Errno::NOENT)?;
                return Ok(if owner == Owner::ThisProcess {
                    Self::Descriptor(descriptor)
                } else {
                    Self::Stream(entry)
                });
            }
            match (fs::read_link(&entry), kind) {
                (Ok(next), _) => path = folder.join(next),
                (_, Some(kind)) if kind.is_socket() => return Err(io::Error::other("it is a socket")),
                (_, Some(kind)) if !kind.is_file() => return Ok(Self::Stream(entry)),
                _ => return Ok(Self::File(entry)),
            }
        }
        Err(Errno::LOOP.into())
    }

    /// Fails if this destination cannot be written. It does not open a named pipe, whose reader would take that for an
    /// empty result.
    pub fn check(&self) -> io::Result<()> {
        match self {
            Self::Stream(path) => Ok(rustix::fs::access(path, Access::WRITE_OK)?),
            _ => self.open().map(drop),
        }
    }

    pub fn open(&self) -> io::Result<Opened> {
        match self {
            Self::Descriptor(descriptor) => g2cm::process::inherited_output(*descriptor).map(Opened::Direct),
            Self::Stream(path) => File::options().append(true).open(path).map(Opened::Direct),
            Self::File(path) => Staged::new(path).map(Opened::Staged),
        }
    }
}

/// A destination that is being written.
pub enum Opened {
    Direct(File),
    Staged(Staged),
}

impl Opened {
    pub fn file(&mut self) -> &mut File {
        match self {
            Self::Direct(file) => file,
            Self::Staged(staged) => &mut staged.file,
        }
    }

    /// Declares the result complete, which puts a staged file in place. Without this call, a regular file stays as it
    /// was.
    pub fn finish(self) -> io::Result<()> {
        match self {
            Self::Direct(_) => Ok(()),
            Self::Staged(staged) => staged.commit(),
        }
    }
}
