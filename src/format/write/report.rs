//! Small results as lists of named values, and how such a list is laid out as text, JSON, CSV or a script.

use std::io::Write;

use serde_json::Value as Json;

use super::output_format::Format;
use super::script::{Generator, Script};
use super::value::Value;
use crate::error::{Result, bail, ensure};

/// A summary leaves out a value of more characters than this.
const SUMMARY_LENGTH: usize = 12_000;

/// The sentences that say what a result leaves out are listed under this name.
const LEFT_OUT: &str = "left_out";

/// The values of one result, each with its name, in the order in which they are written.
pub(crate) type Record = Vec<(&'static str, Value)>;

/// Returns the entry of a record that lists these sentences on what is left out, or `None` if there are none. The entry
/// belongs at the end of its record.
pub(super) fn left_out_entry(sentences: &[String]) -> Option<(&'static str, Value)> {
    (!sentences.is_empty()).then(|| (LEFT_OUT, Value::list(sentences.iter().cloned())))
}

/// How a table is laid out as plain text.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    /// Each record takes one line, in aligned columns under a header.
    Lines,
    /// Each record takes a paragraph, with one line for each value.
    Paragraphs,
}

/// The name and the columns of a report that holds any number of records.
#[derive(Clone, Debug)]
pub(super) struct Table {
    /// A script assigns the list of rows to a variable of this name.
    pub(super) name: &'static str,
    /// A row holds the values of these names. JSON and paragraphs of text give all values of a record instead.
    pub(super) columns: Vec<&'static str>,
    /// The table is laid out in this way as plain text.
    pub(super) layout: Layout,
}

/// A result that is a list of named values, or a table of them.
///
/// The names are those of the command line's JSON output, and stay the same in later releases. If
/// anything is left out, the last is `left_out`, a list of sentences.
#[derive(Clone, Debug)]
pub struct Report {
    /// These are the rows of a table, or the one record of any other report.
    pub(super) records: Vec<Record>,
    /// This describes the table, and is `None` if the report is a single record.
    pub(super) table: Option<Table>,
    /// A script must define these generators before the values. Two adjacent ones have the same name only if the
    /// records are over different extension fields, which no script can hold.
    pub(super) generators: Vec<Generator>,
}

/// Returns the record as a JSON object.
pub(super) fn json_object(record: &Record) -> Json {
    Json::Object(record.iter().map(|(name, value)| (name.to_string(), value.json())).collect())
}

/// Returns the entries of a record without `format` and `version`, which only mark a stored file.
fn shown(record: &Record) -> impl Iterator<Item = &(&'static str, Value)> {
    record.iter().filter(|(name, _)| !["format", "version"].contains(name))
}

/// Returns the record as text, with the names in one column and the values in another. Each sentence of a list gets its
/// own line. A value of more than `max_length` characters is replaced by a remark on its length.
pub(super) fn aligned(record: &Record, max_length: usize) -> String {
    let width = shown(record).map(|(name, _)| name.len()).max().unwrap_or(0);
    let line = |(name, value): &(&str, Value)| {
        let mut text = match value {
            Value::List(items) if matches!(items.first(), Some(Value::Words(_))) => {
                items.iter().map(Value::text).collect::<Vec<_>>().join(&format!("\n{:width$}  ", ""))
            }
            _ => value.text(),
        };
        if text.len() > max_length {
            text = format!("({} characters; to get them, write to a file or ask for the text format)", text.len());
        }
        format!("{:width$}  {text}\n", name.replace('_', " "))
    };
    shown(record).map(line).collect()
}

impl Report {
    /// Returns the report of a single record, whose values are written in these generators.
    pub(super) fn new(record: Record, generators: Vec<Generator>) -> Self {
        Self { records: vec![record], table: None, generators }
    }

    /// Returns the report with these sentences, on what is left out, added to the end of each record.
    pub(super) fn leaving_out(mut self, sentences: &[String]) -> Self {
        for record in &mut self.records {
            record.extend(left_out_entry(sentences));
        }
        self
    }

    /// Returns the sentences that say what any of the records leaves out, each once.
    fn left_out(&self) -> Vec<String> {
        let mut sentences = Vec::new();
        for (name, value) in self.records.iter().flatten() {
            let (LEFT_OUT, Value::List(items)) = (*name, value) else { continue };
            for sentence in items.iter().map(Value::text) {
                if !sentences.contains(&sentence) {
                    sentences.push(sentence);
                }
            }
        }
        sentences
    }

    /// Returns the names of the columns of a table, or all names of a single record.
    fn columns(&self) -> Vec<&'static str> {
        match &self.table {
            Some(table) => table.columns.clone(),
            None => self.records[0].iter().map(|(name, _)| *name).collect(),
        }
    }

    /// Returns, for each record, its values in the named columns. One that the record lacks is [`Value::None`].
    fn rows(&self, columns: &[&str]) -> impl Iterator<Item = Vec<Value>> {
        let cell = |record: &Record, column: &str| {
            record.iter().find(|(name, _)| *name == column).map_or(Value::None, |(_, value)| value.clone())
        };
        self.records.iter().map(move |record| columns.iter().map(|column| cell(record, column)).collect())
    }

    /// Returns the header and then the rows, as the texts of the named columns. The text `missing` stands for a value
    /// that a record lacks.
    fn cells(&self, columns: &[&str], missing: &str) -> Vec<Vec<String>> {
        let texts = |row: Vec<Value>| {
            row.iter().map(|value| if let Value::None = value { missing.into() } else { value.text() }).collect()
        };
        let header = columns.iter().map(|name| name.to_string()).collect();
        std::iter::once(header).chain(self.rows(columns).map(texts)).collect()
    }

    /// Returns the report as plain text. Outside a table of lines, a value of more than `max_length` characters is
    /// replaced by a remark on its length.
    fn text(&self, max_length: usize) -> String {
        if self.table.as_ref().is_none_or(|table| table.layout == Layout::Paragraphs) {
            return self.records.iter().map(|record| aligned(record, max_length)).collect::<Vec<_>>().join("\n");
        }
        let lines = self.cells(&self.columns(), "-");
        let widths: Vec<usize> =
            (0..lines[0].len()).map(|k| lines.iter().map(|line| line[k].len()).max().unwrap_or(0)).collect();
        let padded = |line: &Vec<String>| {
            line.iter().zip(&widths).map(|(cell, width)| format!("{cell:width$}  ")).collect::<String>()
        };
        let table: String = lines.iter().map(|line| format!("{}\n", padded(line).trim_end())).collect();
        match left_out_entry(&self.left_out()) {
            Some(entry) => format!("{table}\n{}", aligned(&vec![entry], max_length)),
            None => table,
        }
    }

    /// Writes the report to `out` in the given format.
    ///
    /// It is an error to ask for [`Format::Binary`], or for a script of curves over different extension fields.
    pub fn write(&self, format: Format, out: impl Write) -> Result<()> {
        let mut out = std::io::BufWriter::new(out);
        match format {
            Format::Binary => bail!(Input, "the binary format holds only class polynomials of genus 2"),
            Format::Text => write!(out, "{self}")?,
            Format::Summary => write!(out, "{}", self.text(SUMMARY_LENGTH))?,
            Format::Json if self.table.is_none() => writeln!(out, "{:#}", json_object(&self.records[0]))?,
            Format::Json => writeln!(out, "{:#}", self.records.iter().map(json_object).collect::<Json>())?,
            Format::JsonLines => self.records.iter().try_for_each(|record| writeln!(out, "{}", json_object(record)))?,
            Format::Csv => out.write_all(&self.csv()?)?,
            Format::Gp | Format::Sage | Format::Magma => self.write_script(format, &mut out)?,
        }
        Ok(out.flush()?)
    }

    /// Returns the report as CSV, with a header. A table gets a last column for what is left out, if anything is.
    fn csv(&self) -> Result<Vec<u8>> {
        let mut table = csv::Writer::from_writer(Vec::new());
        let mut columns = self.columns();
        if self.table.is_some() && !self.left_out().is_empty() {
            columns.push(LEFT_OUT);
        }
        for row in self.cells(&columns, "") {
            table.write_record(row).map_err(std::io::Error::from)?;
        }
        Ok(table.into_inner().map_err(|error| error.into_error())?)
    }

    /// Writes the report as a script for GP, Sage or Magma: first the generators, and then one variable for each value,
    /// or one list of rows for a table.
    fn write_script(&self, format: Format, out: &mut impl Write) -> Result<()> {
        let has_distinct_names = self.generators.windows(2).all(|pair| pair[0].name != pair[1].name);
        ensure!(has_distinct_names, Input, "the curves are over different extension fields, and a script defines one");
        let script = Script { format, generators: &self.generators };
        write!(out, "{}", script.definitions())?;
        if let Some(Table { name, columns, .. }) = &self.table {
            write!(out, "{}", script.comment(&format!("Each entry is [{}].", columns.join(", "))))?;
            write!(out, "{}", script.assignment(name, &Value::list(self.rows(columns).map(Value::List))))?;
            if let Some((name, sentences)) = left_out_entry(&self.left_out()) {
                write!(out, "{}", script.assignment(name, &sentences))?;
            }
        } else {
            for (name, value) in shown(&self.records[0]) {
                write!(out, "{}", script.assignment(name, value))?;
            }
        }
        Ok(())
    }
}

impl std::fmt::Display for Report {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.text(usize::MAX))
    }
}
