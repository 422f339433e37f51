//! Runs a command on one CM field, or on each field of a list.

use std::io::Write;
use std::path::{Path, PathBuf};

use g2cm::{CmField, FieldRow, Format, Report, read_fields};

use crate::arguments;
use crate::failure::{Failure, Outcome};
use crate::output::Output;
use crate::session::Session;

#[derive(clap::Args)]
pub struct Fields {
    /// 5,46,449 or 46,449 for x^4+46*x^2+449; any quartic polynomial; or i*sqrt(23+4*sqrt(5))
    #[arg(value_name = "FIELD")]
    field: Vec<String>,
    /// A list of fields, one on a line or as CSV; - is standard input
    #[arg(long, alias = "batch", value_name = "FILE", conflicts_with = "field")]
    fields: Option<PathBuf>,
    /// With a list: write one file for each field into DIR
    #[arg(long, value_name = "DIR", conflicts_with = "output")]
    output_dir: Option<PathBuf>,
}

/// A result that is ready to be written: a function that writes it in a given format.
pub type Writer<'a> = Box<dyn Fn(Format, &mut dyn Write) -> g2cm::Result<()> + 'a>;

/// Returns the writer of a report.
pub fn writer(report: Report) -> Writer<'static> {
    Box::new(move |format, out| report.write(format, out))
}

/// Returns the field of a command that cannot do without one, or fails if none was given.
pub fn required(field: Option<&CmField>) -> Outcome<&CmField> {
    field.ok_or_else(|| Failure::input("give a FIELD such as 5,46,449"))
}

/// Returns the name `D_A_B` that a file or a folder of this field gets.
pub fn file_stem(field: &CmField) -> String {
    field.dab().map(|n| n.to_string()).join("_")
}

impl Fields {
    pub fn is_given(&self) -> bool {
        !self.field.is_empty() || self.fields.is_some()
    }

    /// Returns the text of the field on the command line, whose parts the shell may have split at spaces. It is `None`
    /// if neither a field nor a list is given.
    pub fn text(&self) -> Option<String> {
        self.is_given().then(|| self.field.join(" "))
    }

    /// Reads the field on the command line, if one is given.
    pub fn single(&self) -> Outcome<Option<CmField>> {
        Ok(self.text().map(|text| text.parse()).transpose()?)
    }

    /// Returns the path of the list of fields, which is `-` for standard input, or `None` if no list is given.
    pub fn list(&self) -> Option<&Path> {
        self.fields.as_deref().or((self.field == ["-"]).then_some(Path::new("-")))
    }

    /// Computes one result and writes it, for a command line without a list. The format `unsupported`, which the result
    /// lacks, is refused before the work starts.
    pub fn run_once<'a>(
        &self,
        output: &Output,
        unsupported: Format,
        session: &Session,
        compute: impl FnOnce() -> Outcome<Writer<'a>>,
    ) -> Outcome {
        output.check(unsupported)?;
        if self.output_dir.is_some() {
            return Err(Failure::input("--output-dir needs a list of fields"));
        }
        let writer = compute()?;
        output.write(session, |out| Ok(writer(output.format(), out)?))
    }

    /// Calls `compute` on the field or on each field of the list, and writes the results. `compute` gets `None` if no
    /// field is given. The format `unsupported`, which its results lack, is refused before the work starts.
    pub fn run<'a>(
        &self,
        output: &Output,
        unsupported: Format,
        session: &Session,
        compute: impl Fn(Option<&CmField>) -> Outcome<Writer<'a>>,
    ) -> Outcome {
        let Some(list) = self.list() else {
            return self.run_once(output, unsupported, session, || compute(self.single()?.as_ref()));
        };
        output.check(unsupported)?;
        let rows = arguments::read(list, |input| read_fields(input))?;
        let mut failed_rows = FailedRows { session, failures: 0, status: 0 };
        if let Some(folder) = &self.output_dir {
            std::fs::create_dir_all(folder)
                .map_err(|error| Failure::input(format!("cannot create {}: {error}", folder.display())))?;
            for row in &rows {
                let Some((field, writer)) = failed_rows.attempt(row, &compute)? else { continue };
                let own = output.in_folder(folder, &file_stem(&field));
                own.write(session, |out| Ok(writer(own.format(), out)?))?;
            }
        } else {
            output.write(session, |out| failed_rows.write_all(&rows, output.format(), &compute, out))?;
        }
        failed_rows.outcome(rows.len())
    }
}

/// Returns a CSV table with `left_out` as its last column. A result that leaves nothing out lacks that column, but
/// results that share one header must all have it.
fn with_left_out_column(table: &str) -> String {
    let (header, rows) = table.split_once('\n').unwrap_or((table, ""));
    if header.ends_with(",left_out") {
        return table.into();
    }
    format!("{header},left_out\n{}", rows.replace('\n', ",\n"))
}

/// The count of the rows of a list that have failed. Each is reported, and the work goes on with the others.
struct FailedRows<'a> {
    session: &'a Session,
    failures: usize,
    /// The greatest exit status of a failed row.
    status: u8,
}

impl FailedRows<'_> {
    /// Returns the field of a row with its result, or reports why the row failed and returns `None`. A failure without
    /// a message, such as an interruption, is returned, and so ends the whole list.
    fn attempt<'a>(
        &mut self,
        row: &FieldRow,
        compute: &impl Fn(Option<&CmField>) -> Outcome<Writer<'a>>,
    ) -> Outcome<Option<(CmField, Writer<'a>)>> {
        match row.field().map_err(Failure::from).and_then(|field| compute(Some(&field)).map(|writer| (field, writer))) {
            Err(failure) if !failure.message.is_empty() => {
                self.failures += 1;
                self.status = self.status.max(failure.status);
                self.session.report(&failure.at(format!("line {}", row.line())));
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Writes the results one after another: JSON as lines, and CSV under one header.
    fn write_all<'a>(
        &mut self,
        rows: &[FieldRow],
        format: Format,
        compute: &impl Fn(Option<&CmField>) -> Outcome<Writer<'a>>,
        out: &mut dyn Write,
    ) -> Outcome {
        if matches!(format, Format::Gp | Format::Sage | Format::Magma | Format::Binary) {
            return Err(Failure::input(
                "this format holds one result; add --output-dir DIR to get a file for each field",
            ));
        }
        let mut written = 0;
        let mut header = String::new();
        for row in rows {
            let Some((_, writer)) = self.attempt(row, compute)? else { continue };
            self.session.clear();
            match format {
                Format::Json | Format::JsonLines => writer(Format::JsonLines, out)?,
                Format::Csv => {
                    let mut table = Vec::new();
                    writer(format, &mut table)?;
                    let table = with_left_out_column(&String::from_utf8_lossy(&table));
                    out.write_all(table.strip_prefix(&header).unwrap_or(&table).as_bytes())?;
                    header = table.split_inclusive('\n').take(1).collect();
                }
                _ => {
                    if written > 0 {
                        writeln!(out)?;
                    }
                    writer(format, out)?;
                }
            }
            written += 1;
        }
        // With nothing to show, an existing file must stay as it is.
        if written == 0 { self.outcome(rows.len()) } else { Ok(()) }
    }

    /// Fails if any row has failed, and says how many of all `rows` did.
    fn outcome(&self, rows: usize) -> Outcome {
        if self.failures == 0 {
            Ok(())
        } else {
            Err(Failure { status: self.status, message: format!("{} of {rows} fields failed", self.failures) })
        }
    }
}
