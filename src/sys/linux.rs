//! The services that only Linux has. Each function says when the service is absent, and its caller has a fallback.
//!
//! `G2CM_SYSTEM=posix` makes them absent on Linux too. That is how the tests reach the code that macOS runs.

use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::os::unix::fs::OpenOptionsExt;
use std::path::{Path, PathBuf};

use rustix::fs::{AtFlags, CWD};

/// Returns whether the services of Linux may be used.
fn is_linux() -> bool {
    cfg!(target_os = "linux") && std::env::var_os("G2CM_SYSTEM").is_none_or(|system| system != "posix")
}

/// Returns the text of a file of proc(5), sysfs(5) or cgroups(7), or `None` if it cannot be read or this is not Linux.
pub fn kernel_file(path: &Path) -> Option<String> {
    is_linux().then(|| fs::read_to_string(path).ok())?
}

/// The process whose open descriptors a folder lists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Owner {
    /// The descriptors belong to this process.
    ThisProcess,
    /// The descriptors belong to another process.
    OtherProcess,
}

/// Returns the process whose descriptors a `folder` lists, or `None` unless its canonical path is `/proc/N/fd` or
/// `/proc/N/task/M/fd`.
pub fn owner_of_descriptors(folder: &Path) -> Option<Owner> {
    let process = folder.strip_prefix("/proc").ok()?.iter().next()?;
    let is_own = fs::read_link("/proc/self").is_ok_and(|own| own == process);
    (is_linux() && folder.ends_with("fd")).then_some(if is_own { Owner::ThisProcess } else { Owner::OtherProcess })
}

/// Returns a new file in `folder` that has no name, and so vanishes however the process ends; see O_TMPFILE in open(2).
/// It is open for reading and writing. Returns `None` where there are no such files, as on some file systems of Linux,
/// such as NFS.
pub fn nameless_file(folder: &Path, mode: u32) -> Option<File> {
    #[cfg(target_os = "linux")]
    const NAMELESS: Option<i32> = Some(libc::O_TMPFILE);
    #[cfg(not(target_os = "linux"))]
    const NAMELESS: Option<i32> = None;

    let flag = NAMELESS.filter(|_| is_linux())?;
    let file = File::options().read(true).write(true).mode(mode).custom_flags(flag).open(folder).ok()?;
    handle(&file).exists().then_some(file)
}

/// Gives a file of [`nameless_file`] a name, which must be unused and on the same file system.
pub fn give_name(file: &File, name: &Path) -> io::Result<()> {
    Ok(rustix::fs::linkat(CWD, handle(file), CWD, name, AtFlags::SYMLINK_FOLLOW)?)
}

/// Returns the path through which a file without a name can be reached.
fn handle(file: &File) -> PathBuf {
    format!("/proc/self/fd/{}", file.as_raw_fd()).into()
}
