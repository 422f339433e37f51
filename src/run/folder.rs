//! The work folder of a job: a manifest that names the job, a lock, and checkpoints that each carry a checksum.
//!
//! A checkpoint gets its name only when it is complete. One that is damaged all the same is treated as absent. Its
//! checksum also covers the name of the job and its own name, so it cannot be mistaken for another.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufReader, BufWriter, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::budget::Budget;
use super::checksum::Checksummed;
use super::serialise::Serialise;
use crate::error::{Error, Result, bail, ensure};
use crate::sys::linux;

/// The file of this name says which job a work folder belongs to.
const MANIFEST: &str = "g2cm-job.txt";
/// A running job holds a lock on the file of this name.
const LOCK: &str = "g2cm-job.lock";

/// The manifest starts with one of these lines, by version. The versions differ only in the names of checkpoints.
const HEADERS: [&str; 2] = ["g2cm work folder, version 1\n", "g2cm work folder, version 2\n"];

/// The file of a complete checkpoint has this extension.
const COMPLETE: &str = "bin";
/// A file that is still being written has this extension, if it has a name at all.
const PARTIAL: &str = "part";

/// The lock is tried this many times, since a job that was just killed holds it until the system has taken its memory
/// back.
const LOCK_ATTEMPTS: usize = 20;
/// This much time passes between two attempts to take the lock.
const LOCK_PAUSE: Duration = Duration::from_millis(50);

/// An open folder that holds the checkpoints of one job.
pub(super) struct WorkFolder {
    path: PathBuf,
    /// This is the name of the job, as the manifest states it.
    job: String,
    /// This process holds a lock of flock(2) on this file, which the system releases however the process ends. It is
    /// `None` on all ranks but the first, and on a file system without locks.
    lock: Option<File>,
}

impl WorkFolder {
    /// Opens the folder at `path` for the named job, and locks other jobs out of it. Fails unless the folder is new, is
    /// empty or belongs to the same job, and fails if a running job holds it.
    pub(super) fn claim(path: &Path, job: &str) -> Result<Self> {
        Self::open(path, job, |folder| {
            folder.lock()?;
            // Another job may have come and gone since the first look.
            folder.check_owner()?;
            folder.remove_partial_files()?;
            folder.write_manifest(MANIFEST)
        })
    }

    /// Opens the folder that the first rank has claimed, on another rank. A rank that does not see the manifest at
    /// `path`, as on a disk of its own, makes its own folder there.
    pub(super) fn join(path: &Path, job: &str, rank: usize) -> Result<Self> {
        Self::open(path, job, |folder| {
            if path.join(MANIFEST).exists() { Ok(()) } else { folder.write_manifest(&format!("{MANIFEST}.{rank}")) }
        })
    }

    /// Checks that the folder may serve the job, and then calls `prepare` on it. An error names the folder.
    fn open(path: &Path, job: &str, prepare: impl FnOnce(&mut Self) -> Result<()>) -> Result<Self> {
        let mut folder = Self { path: path.into(), job: job.into(), lock: None };
        let outcome = folder.check_owner().and_then(|()| prepare(&mut folder));
        outcome.map_err(|error| error.at(format!("work folder {}", path.display())))?;
        Ok(folder)
    }

    /// Creates the folder if it is missing. Fails if it belongs to another job, or holds files but no manifest.
    fn check_owner(&self) -> Result<()> {
        fs::create_dir_all(&self.path)?;
        // Listed before the manifest is read, since another process may be writing that.
        let is_foreign = |name: &String| !name.starts_with("g2cm-job.") && !name.starts_with(".tmp");
        let has_files = self.file_names()?.iter().any(is_foreign);
        let text = match fs::read(self.path.join(MANIFEST)) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).replace('\r', ""),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {
                ensure!(!has_files, Input, "it is not empty, and is not a work folder of g2cm");
                return Ok(());
            }
            Err(error) => return Err(error.into()),
        };
        // A manifest that a crash cut short is written again.
        if HEADERS.iter().any(|header| format!("{header}{}\n", self.job).starts_with(&text)) {
            return Ok(());
        }
        match HEADERS.iter().find_map(|header| text.strip_prefix(header)) {
            Some(other) => bail!(Input, "it belongs to another job ({}); this one is {}", other.trim(), self.job),
            None => bail!(Input, "{MANIFEST} is damaged, or from a later version of g2cm"),
        }
    }

    /// Locks the folder, unless the file system has no locks. Fails if another job keeps the lock.
    fn lock(&mut self) -> Result<()> {
        let file = File::options().append(true).create(true).open(self.path.join(LOCK))?;
        for _ in 0..LOCK_ATTEMPTS {
            match file.try_lock() {
                Ok(()) => {
                    self.lock = Some(file);
                    return Ok(());
                }
                Err(TryLockError::WouldBlock) => std::thread::sleep(LOCK_PAUSE),
                // Some network file systems have no locks.
                Err(TryLockError::Error(_)) => return Ok(()),
            }
        }
        bail!(Input, "it is in use by another job, which is still running")
    }

    /// Returns whether this process holds the lock of the folder.
    pub(super) fn is_locked(&self) -> bool {
        self.lock.is_some()
    }

    /// Removes the files that an earlier run did not finish writing.
    fn remove_partial_files(&self) -> io::Result<()> {
        let partial = self.file_names()?.into_iter().filter(|name| name.ends_with(&format!(".{PARTIAL}")));
        partial.into_iter().try_for_each(|name| fs::remove_file(self.path.join(name)))
    }

    /// Writes the manifest. Its temporary name is made from `stem`, so that ranks do not share one.
    fn write_manifest(&self, stem: &str) -> Result<()> {
        let text = format!("{}{}\n", HEADERS[HEADERS.len() - 1], self.job);
        let write = |mut file: &File| file.write_all(text.as_bytes()).and_then(|()| file.sync_all());
        Ok(self.write_whole(stem, &self.path.join(MANIFEST), write)?)
    }

    /// Creates the file `target` with the content that `write` gives it, by way of the temporary name `stem`.part.
    ///
    /// The file has no name until it is complete, so that no signal leaves a part of it behind. Where the system cannot
    /// do that, the part has the temporary name, and the next job removes it.
    fn write_whole(&self, stem: &str, target: &Path, write: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
        let partial = self.path.join(format!("{stem}.{PARTIAL}"));
        let written = match linux::nameless_file(&self.path, 0o666) {
            Some(file) => write(&file).and_then(|()| linux::give_name(&file, &partial)),
            None => File::create(&partial).and_then(|file| write(&file)),
        };
        written.and_then(|()| fs::rename(&partial, target)).inspect_err(|_| drop(fs::remove_file(&partial)))
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    fn file_names(&self) -> io::Result<Vec<String>> {
        fs::read_dir(&self.path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into_owned())).collect()
    }

    /// Returns the names of all checkpoints in the folder, sorted.
    pub(super) fn names(&self) -> Result<Vec<String>> {
        let suffix = format!(".{COMPLETE}");
        let mut names: Vec<String> =
            self.file_names()?.iter().filter_map(|file| file.strip_suffix(&suffix)).map(String::from).collect();
        names.sort();
        Ok(names)
    }

    /// Returns the path of the checkpoint of this name.
    fn file(&self, name: &str) -> PathBuf {
        self.path.join(format!("{name}.{COMPLETE}"))
    }

    /// Returns the text that enters the checksum of the named checkpoint before its content.
    fn salt(&self, name: &str) -> String {
        format!("{}/{name}", self.job)
    }

    /// Saves `value` as the checkpoint of this name, in place of any earlier one.
    pub(super) fn save(&self, name: &str, value: &impl Serialise) -> Result<()> {
        let write = |file: &File| {
            let mut out = Checksummed::new(BufWriter::new(file), &self.salt(name));
            value.write(&mut out)?;
            out.seal()
        };
        let target = self.file(name);
        self.write_whole(name, &target, write)
            .map_err(|error| Error::from(error).at(format!("cannot write {}", target.display())))
    }

    /// Returns the value of the named checkpoint, or `None` if it is missing or fails its checksum. The budget says
    /// whether a large value is kept in memory or on disk.
    pub(super) fn load<T: Serialise>(&self, name: &str, budget: &Budget) -> Result<Option<T>> {
        let Ok(mut file) = File::open(self.file(name)) else { return Ok(None) };
        let content = file.metadata()?.len().saturating_sub(4);
        let mut input = Checksummed::new(BufReader::new(&file), &self.salt(name));
        io::copy(&mut input.by_ref().take(content), &mut io::sink())?;
        if !input.ends_with_seal()? {
            return Ok(None);
        }
        file.rewind()?;
        Ok(Some(T::read(&mut BufReader::new(file), budget)?))
    }

    /// Removes the named checkpoint, if it is there and can be removed.
    pub(super) fn remove(&self, name: &str) {
        let _ = fs::remove_file(self.file(name));
    }
}
