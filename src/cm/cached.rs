//! Values that are computed on first use.

use std::sync::OnceLock;

use crate::error::Result;

/// Returns the value in `cell`, and first fills the cell by `compute` if it is empty. An error leaves it empty.
pub(crate) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = compute()?;
    Ok(cell.get_or_init(|| value))
}
