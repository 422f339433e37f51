//! Arguments that several commands take.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use g2cm::front_end::{Builder, Choice, Name, check_threads};
use g2cm::{BaseField, GivenCurve, Int, Stored};

use crate::failure::{Failure, Outcome};

/// Puts a space before each value that starts with a minus sign, so that it is not taken for an option.
/// The only short options are letters that no such value starts with.
pub fn with_negative_values(arguments: impl Iterator<Item = OsString>) -> impl Iterator<Item = OsString> {
    arguments.map(|argument| match argument.to_str().and_then(|text| text.strip_prefix('-')) {
        Some(rest)
            if rest.starts_with(|c: char| c.is_ascii_digit() || "( ".contains(c))
                || (rest.contains(['^', '*', '(']) && !rest.starts_with(['-', 'o'])) =>
        {
            format!(" -{rest}").into()
        }
        _ => argument,
    })
}

/// Reads an integer, which may be an expression such as `2^127-1`.
pub fn integer(text: &str) -> Result<Int, String> {
    text.parse().map_err(|error: g2cm::Error| error.to_string())
}

/// Reads an integer that must fit the machine type `T`. It may be written in any way that an integer may be.
pub fn small<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    integer(text)?.to_string().parse().map_err(|_| "the number is negative or too large".into())
}

/// Reads a size such as `500M` or `4GB`, and returns it in bytes.
pub fn bytes(text: &str) -> Result<usize, String> {
    g2cm::read_size(text).map_err(|error| error.to_string())
}

/// Reads a number of threads, within the limit of the library.
pub fn threads(text: &str) -> Result<usize, String> {
    check_threads(small(text)?).map_err(|error| error.to_string())
}

/// Returns the parser of an option whose values are chosen by the names that the library gives them.
pub fn choice<T: Choice>() -> impl TypedValueParser<Value = T> {
    let value = |Name { name, aliases, help, .. }| {
        PossibleValue::new(name).aliases(aliases).when(!help.is_empty(), |value| value.help(help))
    };
    PossibleValuesParser::new(T::names().into_iter().map(value)).try_map(|word| T::named(&word).ok_or("unknown name"))
}

/// Returns the name of the library's default for an option, so that the help can show it.
pub fn default_name<T: Choice + Default>() -> &'static str {
    T::names().into_iter().find(|entry| entry.value == T::default()).map_or("", |entry| entry.name)
}

/// Returns the failure for an error in the input file `path`. A file that cannot be read counts as bad input.
fn failure_in(path: &Path, error: g2cm::Error) -> Failure {
    match error.kind() {
        g2cm::ErrorKind::Io => Failure::input(format!("cannot read {}: {error}", path.display())),
        _ => Failure::from(error).at(path.display()),
    }
}

/// Applies `read` to the file `path`, or to standard input if the path is `-`.
pub fn read<T>(path: &Path, read: impl FnOnce(&mut dyn Read) -> g2cm::Result<T>) -> Outcome<T> {
    let outcome = if path == Path::new("-") {
        read(&mut io::stdin().lock())
    } else {
        File::open(path).map_err(Into::into).and_then(|mut file| read(&mut file))
    };
    outcome.map_err(|error| failure_in(path, error))
}

/// Reads the stored results in the file `path`, or on standard input if the path is `-`.
pub fn stored(path: &Path) -> Outcome<Vec<Stored>> {
    let outcome = if path == Path::new("-") { Stored::read(io::stdin().lock()) } else { Stored::open(path) };
    outcome.map_err(|error| failure_in(path, error))
}

#[derive(clap::Args)]
pub struct Base {
    /// The characteristic, or the size of the field: 7, 47^5, GF(7); by default the field that the input names, or Q
    #[arg(long, value_name = "P")]
    prime: Option<String>,
    /// The polynomial that defines the finite field, such as t^3+t+1, or a field such as GF(2^9); without a prime,
    /// coefficients 0 and 1 are taken modulo 2
    #[arg(long, value_name = "POLY")]
    modulus: Option<String>,
}

impl Base {
    /// Returns the base field that these options and the text `input` name together. They must agree.
    pub fn field_of(&self, input: &str) -> Outcome<BaseField> {
        Ok(BaseField::of_input(input, self.prime.as_deref(), self.modulus.as_deref())?)
    }

    /// Reads the curve in `text`, over the base field that the text and these options name.
    pub fn curve(&self, text: &str) -> Outcome<GivenCurve> {
        Ok(self.field_of(text)?.curve(text)?)
    }

    pub fn is_given(&self) -> bool {
        self.prime.is_some() || self.modulus.is_some()
    }
}

#[derive(clap::Args)]
pub struct CurveArguments {
    /// The curve: 'y^2+h*y=f', or f alone, or the pair [f, h]; or as Sage, Magma or GP has it
    #[arg(long, value_name = "EQUATION")]
    curve: String,
    #[command(flatten)]
    base: Base,
}

impl CurveArguments {
    pub fn curve(&self) -> Outcome<GivenCurve> {
        self.base.curve(&self.curve)
    }
}
