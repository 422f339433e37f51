//! Reads JSON as editors leave it, with errors that name the place.

use rayon::prelude::*;
use serde_json::Value as Json;

use crate::error::{Error, Result, error};
use crate::sys::int::Int;

/// Returns the position and the length in bytes of the quote that closes a string, or `None` if it stays open. The text
/// `body` starts just after the opening quote. If that was curly, a curly quote may close the string too.
fn closing_quote(body: &str, is_curly: bool) -> Option<(usize, usize)> {
    let mut is_escaped = false;
    body.char_indices().find_map(|(i, c)| {
        let closes = !is_escaped && (c == '"' || (is_curly && c == '”'));
        is_escaped = c == '\\' && !is_escaped;
        closes.then_some((i, c.len_utf8()))
    })
}

/// Returns `text` without comments and trailing commas, and with straight quotes for curly ones. Lines keep their
/// numbers, so that an error names the right one.
fn mended(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    let mut rest = text;
    // Where a comma stands in `out`, if only white space has followed it.
    let mut comma = None;
    while let Some(c) = rest.chars().next() {
        let through = |end: &str, from: usize| rest[from..].find(end).map_or(rest.len(), |i| from + i + end.len());
        let mut length = c.len_utf8();
        if "\"“”".contains(c) {
            let Some((end, quote)) = closing_quote(&rest[length..], c != '"') else { return out + rest };
            out.extend(["\"", &rest[length..length + end], "\""]);
            length += end + quote;
            comma = None;
        } else if rest.starts_with("//") || rest.starts_with("/*") || c == '#' {
            length = if rest.starts_with("/*") { through("*/", 2) } else { through("\n", 1) };
            out.extend(rest[..length].matches('\n'));
        } else if c.is_whitespace() || c == '\u{feff}' {
            out.push(if c == '\n' { c } else { ' ' });
        } else {
            if let Some(at) = comma.filter(|_| "]}".contains(c)) {
                out.replace_range(at..=at, " ");
            }
            comma = (c == ',').then_some(out.len());
            out.push(c);
        }
        rest = &rest[length..];
    }
    out
}

/// Returns the JSON values of a file, which may hold several one after another. A text that is not strict JSON is
/// mended and tried again.
pub(super) fn parse(text: &str) -> Result<Vec<Json>> {
    let read = |text: &str| {
        serde_json::Deserializer::from_str(text).into_iter().collect::<std::result::Result<Vec<Json>, _>>()
    };
    read(text).or_else(|_| read(&mended(text))).map_err(|cause| error!(Input, "not valid JSON: {cause}"))
}

/// A JSON value within a file, with the path by which an error names it.
pub(super) struct Object<'a> {
    pub(super) value: &'a Json,
    /// This is the way from the top of the file to the value, such as `components[0].H1`.
    pub(super) path: String,
}

/// Returns the integer that a JSON number or string states, or `None` if it is no integer or may have lost digits.
fn integer(value: &Json) -> Option<Int> {
    let text = if let Json::Number(number) = value { number.as_str() } else { value.as_str()?.trim() };
    // A double holds 15 digits; a longer number that ends in .0 has been rounded.
    let text = text.strip_suffix(".0").filter(|digits| digits.len() <= 15).unwrap_or(text);
    Int::from_digits(&text.trim_start_matches('+').replace('−', "-"), 10)
}

impl Object<'_> {
    /// Returns an error that consists of the path of this value and then `cause`, such as "is missing".
    pub(super) fn error(&self, cause: &str) -> Error {
        error!(Input, "`{}` {cause}", self.path)
    }

    /// Returns the entry of this name in any case of letters, and fails if it is missing or null.
    pub(super) fn get(&self, name: &str) -> Result<Self> {
        let mut entries = self.value.as_object().into_iter().flatten();
        let entry = entries.find(|(key, _)| key.trim().eq_ignore_ascii_case(name));
        let child = Self {
            value: entry.map_or(&Json::Null, |(_, value)| value),
            path: format!("{}.{name}", self.path).trim_start_matches('.').into(),
        };
        if child.value.is_null() { Err(child.error("is missing")) } else { Ok(child) }
    }

    /// Returns what `read` makes of the entry of this name, or `None` if the entry is missing or null.
    pub(super) fn optional<T>(&self, name: &str, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.get(name).ok().as_ref().map(read).transpose()
    }

    /// Returns the items of a list. Any other value is taken as a list of one, since PowerShell writes such a list as
    /// its item.
    pub(super) fn items(&self) -> Vec<Self> {
        let items = self.value.as_array().map_or(std::slice::from_ref(self.value), Vec::as_slice);
        items.iter().enumerate().map(|(i, value)| Self { value, path: format!("{}[{i}]", self.path) }).collect()
    }

    /// Reads the value as an integer, which may be a number or a string.
    pub(super) fn int(&self) -> Result<Int> {
        integer(self.value).ok_or_else(|| self.error("must be an integer with all its digits"))
    }

    /// Reads the value as a list of integers, on all threads. An error names the first item that is no integer.
    pub(super) fn ints(&self) -> Result<Vec<Int>> {
        self.items().par_iter().map(Self::int).collect::<Vec<_>>().into_iter().collect()
    }

    /// Reads the value as true or false, for which 1 and 0 may stand.
    pub(super) fn flag(&self) -> Result<bool> {
        self.choice(&[(true, "true"), (false, "false"), (true, "1"), (false, "0")])
    }

    /// Returns the item of `table` whose name is this value, in any case of letters. An error lists all names.
    pub(super) fn choice<T: Copy>(&self, table: &[(T, &str)]) -> Result<T> {
        let text = self.value.as_str().map_or_else(|| self.value.to_string(), String::from);
        let names = || table.iter().map(|(_, name)| *name).collect::<Vec<_>>().join(", ");
        let found = table.iter().find(|(_, name)| text.trim().eq_ignore_ascii_case(name));
        found.map(|(item, _)| *item).ok_or_else(|| self.error(&format!("must be one of {}", names())))
    }
}
