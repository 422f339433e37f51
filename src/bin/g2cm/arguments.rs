//! Arguments that several commands take.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use g2cm::{BaseField, GivenCurve, Int, Invariants, Method, Stored};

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

pub fn integer(text: &str) -> Result<Int, String> {
    text.parse().map_err(|error: g2cm::Error| error.to_string())
}

/// A count, written in any way that an integer may be.
pub fn small<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    integer(text)?.to_string().parse().map_err(|_| "the number is negative or too large".into())
}

/// A size such as `500M` or `4GB`.
pub fn bytes(text: &str) -> Result<usize, String> {
    g2cm::read_size(text).map_err(|error| error.to_string())
}

/// A file that cannot be read is bad input.
fn failure_in(path: &Path, error: g2cm::Error) -> Failure {
    match error.kind() {
        g2cm::ErrorKind::Io => Failure::input(format!("cannot read {}: {error}", path.display())),
        _ => Failure::from(error).at(path.display()),
    }
}

/// Reads a file, or standard input for `-`.
pub fn read<T>(path: &Path, read: impl FnOnce(&mut dyn Read) -> g2cm::Result<T>) -> Outcome<T> {
    let outcome = if path == Path::new("-") {
        read(&mut io::stdin().lock())
    } else {
        File::open(path).map_err(Into::into).and_then(|mut file| read(&mut file))
    };
    outcome.map_err(|error| failure_in(path, error))
}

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
    /// The field that the options and the input name together.
    pub fn field_of(&self, input: &str) -> Outcome<BaseField> {
        Ok(BaseField::of_input(input, self.prime.as_deref(), self.modulus.as_deref())?)
    }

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

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum MethodName {
    /// The engine of the least estimated cost
    #[default]
    Auto,
    /// Canonical lifts of curves in characteristic 2
    #[value(name = "2adic", alias = "2-adic")]
    TwoAdic,
    /// One lift and lattice reduction; needs a curve
    Lll,
    /// Complex approximations in ball arithmetic
    Analytic,
}

impl From<MethodName> for Method {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Auto => Self::Auto,
            MethodName::TwoAdic => Self::TwoAdic,
            MethodName::Lll => Self::Lattice,
            MethodName::Analytic => Self::Analytic,
        }
    }
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum InvariantsName {
    /// I4*I6'/I10, I2*I4^2/I10, I4^5/I10^2, as in CMH and RECIP
    #[default]
    Streng,
    /// J2^5/J10, J2^3*J4/J10, J2^2*J6/J10
    Igusa,
    /// Functions of the theta null point, with polynomials eleven times smaller; for fields that are ordinary at 2
    Theta,
}

impl From<InvariantsName> for Invariants {
    fn from(name: InvariantsName) -> Self {
        match name {
            InvariantsName::Streng => Self::Streng,
            InvariantsName::Igusa => Self::Igusa,
            InvariantsName::Theta => Self::Theta,
        }
    }
}
