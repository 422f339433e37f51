//! The names that users type for the values of options, and the file extensions that imply a format.

use std::path::Path;

use super::options::{CoefficientRing, FieldOfCurves};
use crate::census::selection::CensusOrder;
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::{Components, Method};
use crate::cm_curves::Model;
use crate::curve::coordinates::Coordinates;
use crate::elliptic::class_polynomial::ModularFunction;
use crate::format::Format;
use crate::format::stored::header::SCOPES;
use crate::lift::canonical::LiftMethod;
use crate::results::field::GaloisType;

/// One value of an option, with the words for it.
pub struct Name<T> {
    /// The value that the words stand for.
    pub value: T,
    /// The word that help texts and messages show. Python writes its hyphens as underscores.
    pub name: &'static str,
    /// Further words that are accepted, but not shown.
    pub aliases: &'static [&'static str],
    /// The line that describes the value in the help of the program. It is empty if the name says enough.
    pub help: &'static str,
}

/// The type of an option whose values are chosen by name.
pub trait Choice: Copy + PartialEq + Send + Sync + 'static {
    /// Returns the values that a user can choose, in the order in which they are shown.
    fn names() -> Vec<Name<Self>>;

    /// Returns the value that has `word` as its name or as an alias, in any case of letters; `None` if there is none.
    fn named(word: &str) -> Option<Self> {
        let is_word = |own: &&str| own.eq_ignore_ascii_case(word);
        let entry = Self::names().into_iter().find(|entry| is_word(&entry.name) || entry.aliases.iter().any(is_word));
        entry.map(|entry| entry.value)
    }
}

impl Choice for Invariants {
    fn names() -> Vec<Name<Self>> {
        Self::ALL.iter().map(|&set| Name { value: set, name: set.name(), aliases: &[], help: set.summary() }).collect()
    }
}

/// Implements [`Choice`] for each enum from rows `Variant: name, aliases, help;`.
macro_rules! choices {
    ($($type:ty { $($variant:ident: $name:expr, $aliases:expr, $help:expr;)+ })+) => {$(
        impl Choice for $type {
            fn names() -> Vec<Name<Self>> {
                vec![$(Name { value: Self::$variant, name: $name, aliases: &$aliases, help: $help }),+]
            }
        }
    )+};
}

choices! {
    Method {
        Auto: Self::Auto.name(), [], "The engine of the least estimated cost";
        TwoAdic: Self::TwoAdic.name(), ["2-adic"], "Canonical lifts of curves in characteristic 2";
        Lattice: Self::Lattice.name(), [], "One lift and lattice reduction; needs a curve";
        Analytic: Self::Analytic.name(), [], "Complex approximations in ball arithmetic";
    }
    LiftMethod {
        Theta: "theta", [], "Newton's iteration in theta coordinates";
        Richelot: "richelot", [], "Newton's iteration on Richelot's equations";
        Agm: "agm", [], "The plain Richelot iteration, one bit a step";
    }
    Model {
        Any: "any", [], "A quintic if the curve has one, else a sextic";
        Sextic: "sextic", [], "";
        Quintic: "quintic", [], "";
        Rosenhain: "rosenhain", [], "x(x-1)(x-a)(x-b)(x-c); the order is a multiple of 16";
    }
    CoefficientRing {
        Reflex: "reflex", [],
            "The points of one CM type, over the real reflex field Q(w); theta class invariants need the whole one";
        Rational: "rational", ["Q"], "All points, over Q";
    }
    FieldOfCurves {
        Rational: "rational", [], "Q";
        Reflex: "reflex", [], "The real subfield Q(w) of the reflex field";
    }
    ModularFunction {
        J: "j", [], "";
        U: "u", ["x0(8)"], "The function on X0(8), of smaller height; needs D = 1 mod 8";
    }
    CensusOrder {
        Frobenius: "frobenius", [], "";
        Degree: "degree", [], "";
        ClassNumber: "class-number", [], "";
        Index: "index", [], "";
        Discriminant: "discriminant", [], "";
    }
    Coordinates {
        Igusa: "igusa", [], "";
        IgusaClebsch: "igusa-clebsch", [], "";
        AbsoluteIgusa: "absolute-igusa", [], "";
        AbsoluteStreng: "absolute-streng", [], "";
        G2: "g2", [], "";
        Clebsch: "clebsch", [], "";
        AbsoluteKohel: "absolute-kohel", [], "";
        AbsoluteWamelen: "absolute-wamelen", [], "";
        Moduli: "moduli", [], "";
        NormalForm: "normal-form", [], "";
    }
    Format {
        Text: "text", ["table"], "";
        Json: "json", [], "";
        JsonLines: "jsonl", ["json-lines", "jsonlines"], "JSON, one result a line";
        Csv: "csv", [], "";
        Gp: "gp", ["pari"], "";
        Sage: "sage", [], "";
        Magma: "magma", [], "";
        Binary: "binary", [], "Compact and checksummed; class polynomials only";
    }
}

/// The file extensions that imply a format. A new file of a format gets the first of its extensions.
const EXTENSIONS: [(&str, Format); 10] = [
    ("txt", Format::Text),
    ("json", Format::Json),
    ("jsonl", Format::JsonLines),
    ("csv", Format::Csv),
    ("gp", Format::Gp),
    ("sage", Format::Sage),
    ("magma", Format::Magma),
    ("m", Format::Magma),
    ("g2cm", Format::Binary),
    ("bin", Format::Binary),
];

/// Returns the format that the extension of `path` implies, or `None` if it implies none.
pub fn format_of(path: &Path) -> Option<Format> {
    let extension = path.extension()?;
    EXTENSIONS.into_iter().find(|(own, _)| extension.eq_ignore_ascii_case(own)).map(|(_, format)| format)
}

/// Returns the extension for a new file in this format.
pub fn extension_of(format: Format) -> &'static str {
    EXTENSIONS.into_iter().find(|(_, own)| *own == format).map_or("txt", |(extension, _)| extension)
}

/// Returns the name that a Galois group has in results.
pub fn galois_name(group: &GaloisType) -> &'static str {
    group.name()
}

/// Returns the name that a set of CM points has in results.
pub fn points_name(points: &Components) -> &'static str {
    SCOPES.into_iter().find(|(own, _)| own == points).map_or("", |(_, name)| name)
}
