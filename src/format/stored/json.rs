//! Reads JSON as editors leave it, with errors that name the place.

use rayon::prelude::*;
use serde_json::Value as Json;

use crate::error::{Error, Result, error};
use crate::sys::int::Int;

/// The end of the string that `body` is the inside of: the position and length of its closing quote.
fn closing_quote(body: &str, is_curly: bool) -> Option<(usize, usize)> {
    let mut is_escaped = false;
    body.char_indices().find_map(|(i, c)| {
        let closes = !is_escaped && (c == '"' || (is_curly && c == '”'));
        is_escaped = c == '\\' && !is_escaped;
        closes.then_some((i, c.len_utf8()))
    })
}

/// Blanks out comments and trailing commas, and straightens curly quotes. Lines keep their numbers.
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

/// The values of a file, which may hold several one after another.
pub(super) fn parse(text: &str) -> Result<Vec<Json>> {
    let read = |text: &str| {
        serde_json::Deserializer::from_str(text).into_iter().collect::<std::result::Result<Vec<Json>, _>>()
    };
    read(text).or_else(|_| read(&mended(text))).map_err(|cause| error!(Input, "not valid JSON: {cause}"))
}

/// A JSON value, and the path to it.
pub(super) struct Object<'a> {
    pub(super) value: &'a Json,
    pub(super) path: String,
}

fn integer(value: &Json) -> Option<Int> {
    let text = if let Json::Number(number) = value { number.as_str() } else { value.as_str()?.trim() };
    // A double holds 15 digits; a longer number that ends in .0 has been rounded.
    let text = text.strip_suffix(".0").filter(|digits| digits.len() <= 15).unwrap_or(text);
    Int::from_digits(&text.trim_start_matches('+').replace('−', "-"), 10)
}

impl Object<'_> {
    pub(super) fn error(&self, cause: &str) -> Error {
        error!(Input, "`{}` {cause}", self.path)
    }

    pub(super) fn get(&self, name: &str) -> Result<Self> {
        let mut entries = self.value.as_object().into_iter().flatten();
        let entry = entries.find(|(key, _)| key.trim().eq_ignore_ascii_case(name));
        let child = Self {
            value: entry.map_or(&Json::Null, |(_, value)| value),
            path: format!("{}.{name}", self.path).trim_start_matches('.').into(),
        };
        if child.value.is_null() { Err(child.error("is missing")) } else { Ok(child) }
    }

    pub(super) fn optional<T>(&self, name: &str, read: impl FnOnce(&Self) -> Result<T>) -> Result<Option<T>> {
        self.get(name).ok().as_ref().map(read).transpose()
    }

    /// PowerShell writes a list of one as its item, which is accepted too.
    pub(super) fn items(&self) -> Vec<Self> {
        let items = self.value.as_array().map_or(std::slice::from_ref(self.value), Vec::as_slice);
        items.iter().enumerate().map(|(i, value)| Self { value, path: format!("{}[{i}]", self.path) }).collect()
    }

    pub(super) fn int(&self) -> Result<Int> {
        integer(self.value).ok_or_else(|| self.error("must be an integer with all its digits"))
    }

    pub(super) fn ints(&self) -> Result<Vec<Int>> {
        self.items().par_iter().map(Self::int).collect::<Vec<_>>().into_iter().collect()
    }

    pub(super) fn flag(&self) -> Result<bool> {
        self.choice(&[(true, "true"), (false, "false"), (true, "1"), (false, "0")])
    }

    /// The item of the table that this value names.
    pub(super) fn choice<T: Copy>(&self, table: &[(T, &str)]) -> Result<T> {
        let text = self.value.as_str().map_or_else(|| self.value.to_string(), String::from);
        let names = || table.iter().map(|(_, name)| *name).collect::<Vec<_>>().join(", ");
        let found = table.iter().find(|(_, name)| text.trim().eq_ignore_ascii_case(name));
        found.map(|(item, _)| *item).ok_or_else(|| self.error(&format!("must be one of {}", names())))
    }
}
