//! Times and sizes, for people to read and to write.

use crate::error::{Result, bail};

/// Returns a time in words, such as "3 hours", in the largest unit of which it holds at least two.
pub(crate) fn duration(seconds: f64) -> String {
    let units = [(3.15e7, "years"), (86400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (unit, name) = units.into_iter().find(|(unit, _)| seconds >= 2.0 * unit).unwrap_or((1.0, "s"));
    let decimals = if seconds < 0.095 { 2 } else { usize::from(seconds < 9.5) };
    format!("{:.decimals$} {name}", seconds.max(0.01) / unit)
}

/// Returns a number of bytes in words, such as "3.6 GB", with units that are powers of 1000.
pub(crate) fn size(bytes: f64) -> String {
    let units = [(1e15, "PB"), (1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, name) = units.into_iter().find(|(unit, _)| bytes >= *unit).unwrap_or((1e3, "kB"));
    let decimals = usize::from(bytes < 9.95 * unit);
    format!("{:.decimals$} {name}", bytes.max(100.0) / unit)
}

/// Returns the number of bytes in a size such as `500M`, `4GB` or `2GiB`. It serves the program and the Python package.
pub fn read_size(text: &str) -> Result<usize> {
    let lower = text.trim().to_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let units = ["", "k", "m", "g", "t"];
    let power = units.iter().position(|own| *own == unit.trim_end_matches('b').trim_end_matches('i'));
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            let base: f64 = if unit.contains('i') { 1024.0 } else { 1000.0 };
            Ok((number * base.powi(power as i32)) as usize)
        }
        _ => bail!(Input, "expected a size such as 500M or 4G"),
    }
}
