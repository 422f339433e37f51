//! Values that are computed on first use.

use std::sync::OnceLock;

use crate::error::Result;

/// The value of a cell, which a fallible computation fills on first use.
pub(super) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}
