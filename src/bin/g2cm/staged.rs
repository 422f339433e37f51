//! A regular file that gets its new content only when that is complete.
//!
//! The content is staged in a file without a name, which vanishes however the process ends. Where there are none such
//! (NFS, macOS), the staged file has a hidden name, which [`abandon`] removes. It is then renamed to the target,
//! with the target's owner, mode and attributes. Where a rename would not keep all that, or would cut a hard link,
//! the content is copied into the target.

use std::ffi::CString;
use std::fs::{self, File, Metadata};
use std::io::{self, Read, Seek, SeekFrom};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

use g2cm::process::linux;
use rustix::fs::XattrFlags;

/// The name of the staged file, if it has one; there is one such file at a time. Whoever names it or changes the
/// target holds the lock, so that a signal ends the process before that or after it.
static NAME: Mutex<Option<CString>> = Mutex::new(None);

fn lock_name() -> MutexGuard<'static, Option<CString>> {
    NAME.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Removes the file with this name, if there is one, and forgets the name.
fn remove(name: &mut Option<CString>) {
    if let Some(name) = name.take() {
        let _ = rustix::fs::unlink(name.as_c_str());
    }
}

/// Removes the staged file of a process that is about to end, and lets no other be started or committed.
pub fn abandon() {
    let mut name = lock_name();
    remove(&mut name);
    std::mem::forget(name);
}

/// Removes the staged file without waiting and without allocating, for a process that has run out of memory. It does
/// nothing if another thread holds the lock.
pub fn abandon_at_once() {
    if let Ok(mut name) = NAME.try_lock() {
        remove(&mut name);
        std::mem::forget(name);
    }
}

/// Calls `create` on an unused hidden path in `folder`, records that path in `name`, and returns it with what was
/// created.
fn with_hidden_name<T>(
    folder: &Path,
    name: &mut Option<CString>,
    create: impl FnMut(&Path) -> io::Result<T>,
) -> io::Result<(T, PathBuf)> {
    let (created, path) = tempfile::Builder::new().prefix(".g2cm-").make_in(folder, create)?.keep()?;
    *name = Some(CString::new(path.as_os_str().as_bytes())?);
    Ok((created, path))
}

/// The place where the new content lies until it is complete.
enum Place {
    /// A file without a name in the folder of the target.
    Nameless,
    /// A file with this hidden name in the folder of the target.
    Hidden(PathBuf),
    /// A file under `TMPDIR`, since the folder of the target cannot be written.
    Elsewhere,
}

/// The new content of the file `target`, which stays apart from it until [`Staged::commit`].
pub struct Staged {
    pub file: File,
    place: Place,
    target: PathBuf,
}

fn folder_of(target: &Path) -> &Path {
    target.parent().unwrap_or(target)
}

/// Creates an empty file with the permissions `mode` in `folder`: without a name if the system allows it, and else with
/// a hidden one.
fn create_in(folder: &Path, mode: u32) -> io::Result<(File, Place)> {
    if let Some(file) = linux::nameless_file(folder, mode) {
        return Ok((file, Place::Nameless));
    }
    let create = |path: &Path| File::options().read(true).write(true).mode(mode).create_new(true).open(path);
    let (file, path) = with_hidden_name(folder, &mut lock_name(), create)?;
    Ok((file, Place::Hidden(path)))
}

impl Staged {
    /// Starts new content for `target`, which must be an absolute path of a regular file or of nothing yet. It fails if
    /// the target cannot be written.
    pub fn new(target: &Path) -> io::Result<Self> {
        let exists = target.exists();
        if exists {
            File::options().write(true).open(target)?;
        }
        // The new content of a file is private until it has the permissions of the old.
        let (file, place) = match create_in(folder_of(target), if exists { 0o600 } else { 0o666 }) {
            Err(_) if exists => (tempfile::tempfile()?, Place::Elsewhere),
            created => created?,
        };
        Ok(Self { file, place, target: target.into() })
    }

    /// Makes what was written the content of the target.
    pub fn commit(mut self) -> io::Result<()> {
        self.file.sync_all()?;
        let mut name = lock_name();
        let Ok(old) = fs::metadata(&self.target) else { return self.rename(&mut name) };
        // A rename also fails if the target is a mount point, as a file given to a container is.
        if old.nlink() == 1 && self.imitate(&old).is_ok() && self.rename(&mut name).is_ok() {
            return Ok(());
        }
        self.copy()
    }

    /// Gives the staged file the owner, the access control list, the other attributes and the mode of the target.
    /// Linux keeps that list among the attributes. macOS does not, so there the list is not carried over.
    fn imitate(&self, old: &Metadata) -> io::Result<()> {
        /// The limit of Linux on a list of attributes and on a value; see xattr(7).
        const ATTRIBUTE_BYTES: usize = 1 << 16;

        let new = self.file.metadata()?;
        if new.uid() != old.uid() || new.gid() != old.gid() {
            fchown(&self.file, Some(old.uid()), Some(old.gid()))?;
        }
        // The staged file may have got a list from its folder that the target does not have.
        let _ = rustix::fs::fremovexattr(&self.file, "system.posix_acl_access");
        let mut names = vec![0; ATTRIBUTE_BYTES];
        let mut value = vec![0; ATTRIBUTE_BYTES];
        let length = rustix::fs::listxattr(&self.target, &mut names[..]).unwrap_or(0);
        for name in names[..length].split(|&byte| byte == 0).filter(|name| !name.is_empty()) {
            let length = rustix::fs::getxattr(&self.target, name, &mut value[..])?;
            rustix::fs::fsetxattr(&self.file, name, &value[..length], XattrFlags::empty())?;
        }
        self.file.set_permissions(old.permissions())
    }

    /// Moves the staged file to the target. `name` is the content of the lock [`NAME`], which the caller holds.
    fn rename(&self, name: &mut Option<CString>) -> io::Result<()> {
        let link = |path: &Path| linux::give_name(&self.file, path);
        let hidden = match &self.place {
            Place::Nameless => with_hidden_name(folder_of(&self.target), name, link)?.1,
            Place::Hidden(path) => path.clone(),
            Place::Elsewhere => return Err(io::ErrorKind::CrossesDevices.into()),
        };
        fs::rename(hidden, &self.target)?;
        *name = None;
        Ok(())
    }

    /// Copies the staged content into the target, which so keeps its links, its owner and its attributes.
    fn copy(&mut self) -> io::Result<()> {
        let length = self.file.metadata()?.len();
        let mut target = File::options().write(true).open(&self.target)?;
        let old_length = target.metadata()?.len();
        let mut copy_range = |start: u64, end: u64, target: &mut File| {
            self.file.seek(SeekFrom::Start(start))?;
            target.seek(SeekFrom::Start(start))?;
            io::copy(&mut (&self.file).take(end.saturating_sub(start)), target)?;
            target.sync_all()
        };
        // What lies beyond the old content goes first, so that a full disk shows before that content is touched.
        if let Err(error) = copy_range(old_length, length, &mut target) {
            target.set_len(old_length)?;
            return Err(error);
        }
        copy_range(0, old_length, &mut target)?;
        target.set_len(length)?;
        target.sync_all()
    }
}

impl Drop for Staged {
    fn drop(&mut self) {
        remove(&mut lock_name());
    }
}
