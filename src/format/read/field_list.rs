//! Lists of CM fields: one on a line, or as CSV.
//!
//! Comments are found here by the rules of tables, in which quotes guard a cell and `#N/A` is a value. Those of pasted
//! code, in which `#` and `//` may be operators, are in `syntax::comments`.

use std::io::Read;

use super::encoding::decode;
use super::lmfdb_labels::{is_number, isogeny_label};
use super::syntax::{Function, after_result_number};
use super::table_cells::{SEPARATORS, cells, cells_between, record_length, separates};
use crate::cm::CmField;
use crate::error::{Result, ensure, error};
use crate::sys::int::Int;

/// A list of this many bytes or more is refused.
const MAX_BYTES: usize = 64 << 20;

/// These words and signs occur in the definition of a field, so a line that holds one is no title.
const FIELD_WORDS: [&str; 7] = ["sqrt", "zeta", "^", "**4", "⁴", "field of order", "lmfdb.org/variety"];

/// A spreadsheet writes these in place of a value that it cannot compute or show.
const CELL_ERRORS: [&str; 10] =
    ["#N/A", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#DIV/0!", "#NULL!", "#ERROR!", "##,", "##;"];

/// One row of a list of CM fields, which [`read_fields`] returns. Its field has not been read yet.
#[derive(Clone, Debug)]
pub struct FieldRow {
    /// The row starts on the line of this number, counted from 1.
    line: usize,
    /// These are the cells of the row that hold the field.
    cells: Vec<String>,
    /// This says whether a number follows the last column of the header, as when a cell holds a separator.
    is_too_long: bool,
}

impl FieldRow {
    /// Returns the number of the line on which the row starts, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Reads the CM field of this row. Fails if the row is malformed, or names no primitive quartic CM field.
    pub fn field(&self) -> Result<CmField> {
        ensure!(!self.is_too_long, Input, "the row has more numbers than the header has columns");
        for cell in &self.cells {
            ensure!(!cell.is_empty(), Input, "a cell is empty");
            if self.cells.len() > 1 {
                cell.parse::<Int>().map_err(|_| {
                    error!(Input, "`{cell:.40}` is not an integer; write all its digits, without separators")
                })?;
            }
        }
        self.cells.join(",").parse()
    }
}

/// Returns the cells of a line; or if there is only one, its words, since spaces then separate the columns.
fn spaced(cells: &[String]) -> Vec<String> {
    if let [single] = cells { single.split_whitespace().map(String::from).collect() } else { cells.to_vec() }
}

/// Returns the indices of the columns that hold the field, or `None` unless the cells are a header that names them.
fn columns(cells: &[String]) -> Option<Vec<usize>> {
    let names = spaced(cells);
    // Exact case first, since a table may have both D and d.
    let position = |wanted: &&str| {
        let exact = names.iter().position(|name| name == wanted);
        exact.or(names.iter().position(|name| name.eq_ignore_ascii_case(wanted)))
    };
    let choices: [&[&str]; 7] =
        [&["D", "A", "B"], &["A", "B"], &["field"], &["dab"], &["polynomial"], &["poly"], &["coeffs"]];
    choices
        .into_iter()
        .find_map(|wanted| wanted.iter().map(position).collect())
        .filter(|_| cells.len() > 1 || names.iter().all(|name| name.len() == 1))
}

/// A line that names the columns. It decides the separator for all the rows below it.
struct Header {
    /// This character separates the cells.
    separator: u8,
    /// The columns of these indices hold the field.
    columns: Vec<usize>,
    /// The header names this many columns.
    width: usize,
}

impl Header {
    /// Returns the header that this line is, or `None` if it names no columns that hold a field.
    fn read(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().filter(|&separator| separator == b',' || separates(line, separator)).find_map(
            |separator| {
                let cells = cells_between(line, separator, usize::MAX);
                Some(Self { separator, columns: columns(&cells)?, width: spaced(&cells).len() })
            },
        )
    }

    /// Returns how many of `lines` the next record takes, since a quoted cell may hold line breaks. Before any header,
    /// only a header may take several.
    fn extent(header: Option<&Self>, lines: &[&str]) -> usize {
        if row_without_comment(lines[0]).is_empty() {
            return 1;
        }
        let is_header = |&length: &usize| length > 1 && Self::read(&lines[..length].join(" ")).is_some();
        match header {
            Some(header) => record_length(lines, header.separator),
            None => {
                SEPARATORS.into_iter().map(|separator| record_length(lines, separator)).find(is_header).unwrap_or(1)
            }
        }
    }

    /// Returns the cells of a row under this header. The mark of a comment counts unless the field comes after it, and
    /// a row that does not have the header's separator may have another.
    fn cells(&self, record: &str) -> Vec<String> {
        let line = row_without_comment(record);
        if line.is_empty() {
            return Vec::new();
        }
        let mut readings = [line, record].into_iter().map(|text| cells_between(text, self.separator, self.width));
        let is_whole = |cells: &Vec<String>| cells.len() > 1 && self.columns.iter().all(|&column| column < cells.len());
        readings.find(is_whole).unwrap_or_else(|| cells(line))
    }

    /// Returns whether each column of the field holds a digit in these cells, so that they are data and no new header.
    fn finds_field_in(&self, cells: &[String]) -> bool {
        self.columns.iter().all(|&column| cells.get(column).is_some_and(|cell| cell.contains(char::is_numeric)))
    }

    /// Returns whether a number follows the last column in these cells, as when a cell holds a separator.
    fn is_exceeded_by(&self, cells: &[String]) -> bool {
        self.columns.len() > 1 && spaced(cells).get(self.width).is_some_and(|cell| is_number(cell))
    }
}

/// Returns a line of a table up to its comment. A spreadsheet's error value, such as `#N/A`, is no comment: its row
/// must be reported.
fn row_without_comment(line: &str) -> &str {
    let start = line.trim_start_matches(['"', ' ', '\u{feff}']);
    if CELL_ERRORS.iter().any(|error| line.contains(error)) || after_result_number(start).is_some() {
        line
    } else if ["#", "//", "\\\\", "%", "```"].iter().any(|mark| start.starts_with(mark)) {
        ""
    } else {
        let marks = [" #", "\t#", " //"].into_iter().flat_map(|mark| line.match_indices(mark));
        let is_unquoted = |&place: &usize| line[..place].matches('"').count().is_multiple_of(2);
        &line[..marks.map(|(place, _)| place).filter(is_unquoted).min().unwrap_or(line.len())]
    }
}

/// Returns whether a line calls a known function such as `CyclotomicField`, and holds a number.
fn has_call(line: &str) -> bool {
    line.match_indices('(').any(|(bracket, _)| {
        let name = line[..bracket].rsplit(|c: char| !c.is_alphabetic() && c != '_').next();
        name.and_then(Function::named).is_some()
    }) && line.contains(char::is_numeric)
}

/// Returns whether a line has adjacent numbers A and B with A² > 4B, which could define a CM field. A title seldom has.
fn has_invariants(line: &str) -> bool {
    let words = line.split(|c: char| c.is_whitespace() || ",;|[]()\"".contains(c)).filter(|word| !word.is_empty());
    let numbers: Vec<Option<u128>> = words.map(|word| word.parse().ok()).collect();
    numbers.windows(2).any(|pair| matches!(*pair, [Some(a), Some(b)] if b > 0 && a.saturating_mul(a) / 4 > b))
}

/// Returns whether a line is code, such as `K, a = number_field(f)`, whose commas and semicolons separate no cells.
fn is_code(line: &str) -> bool {
    let is_quoted = line.trim_start().starts_with(['"', '=', '\'']);
    !is_quoted && line.contains('=') && !line.contains("=\"") && line.contains(char::is_alphabetic)
}

/// Returns whether a line reads as a title: it has no digit, or has words and nothing that looks like a field.
fn is_prose(line: &str) -> bool {
    let lower = line.to_lowercase();
    let has_word = lower.split(|c: char| !c.is_alphabetic()).any(|word| word.chars().count() >= 3);
    let is_data =
        FIELD_WORDS.iter().any(|word| lower.contains(word)) || CELL_ERRORS.iter().any(|error| line.contains(error));
    let is_data = is_data || has_call(line) || has_invariants(line) || isogeny_label(line).is_some();
    !lower.contains(char::is_numeric) || (has_word && !is_data)
}

/// Returns the cells of a row that hold its field: those in the given columns, or without a header all from the first
/// to the last that is not empty.
fn selected(cells: Vec<String>, columns: Option<&[usize]>) -> Vec<String> {
    let Some(columns) = columns else {
        let last = cells.iter().rposition(|cell| !cell.is_empty()).unwrap_or(0);
        return cells.into_iter().take(last + 1).skip_while(String::is_empty).collect();
    };
    let cells = if columns.len() > 1 { spaced(&cells) } else { cells };
    columns.iter().map(|&i| cells.get(i).cloned().unwrap_or_default()).collect()
}

/// Reads a list of fields, one on a line or as CSV, in any common encoding.
///
/// Blank lines, comments, and titles above the first field are skipped. A header may name the columns:
/// `D`, `A`, `B`, or `field` or `polynomial`; other columns are then ignored.
///
/// ```
/// let rows = g2cm::read_fields("name;D;A;B\r\nsmall;5;46;449\r\nwrong;5;46;450\r\n".as_bytes())?;
/// assert_eq!(rows[0].field()?.to_string(), "[5,46,449]");
/// assert!(rows[1].field().is_err() && rows[1].line() == 3);
/// # Ok::<(), g2cm::Error>(())
/// ```
pub fn read_fields(input: impl Read) -> Result<Vec<FieldRow>> {
    let mut bytes = Vec::new();
    input.take(MAX_BYTES as u64).read_to_end(&mut bytes)?;
    ensure!(bytes.len() < MAX_BYTES, Input, "the list is above the limit of {} MB", MAX_BYTES >> 20);
    let text = decode(bytes)?.replace("\r\n", "\n").replace(['\r', '\u{2028}'], "\n");
    let mut rows = Vec::new();
    let mut header: Option<Header> = None;
    let lines: Vec<&str> = text.lines().collect();
    let mut next = 0;
    while next < lines.len() {
        let number = next + 1;
        // A quoted cell may hold line breaks.
        let length = Header::extent(header.as_ref(), &lines[next..]);
        let record = lines[next..next + length].join(" ");
        next += length;

        let line = row_without_comment(&record);
        let cells = header.as_ref().map_or_else(|| cells(line), |header| header.cells(&record));
        let is_data = header.as_ref().is_some_and(|header| header.finds_field_in(&cells));
        if !is_data && let Some(found) = Header::read(line) {
            header = Some(found);
            continue;
        }
        let is_rule = cells.concat().chars().all(|c| "-=: ".contains(c));
        let is_title = header.is_none() && rows.is_empty() && is_prose(line);
        if !is_rule && !is_title {
            let is_too_long = header.as_ref().is_some_and(|header| header.is_exceeded_by(&cells));
            let cells = if header.is_none() && is_code(line) {
                vec![line.trim_end_matches([',', ';', '\t', ' ']).into()]
            } else {
                selected(cells, header.as_ref().map(|header| &header.columns[..]))
            };
            rows.push(FieldRow { line: number, cells, is_too_long });
        }
    }
    ensure!(!rows.is_empty(), Input, "the list holds no fields");
    Ok(rows)
}
