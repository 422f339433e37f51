//! The names that users type for the values of options, and the file extensions that imply a format.

use std::path::Path;

use super::options::{CoefficientRing, FieldOfCurves};
use crate::classpoly::invariants::Invariants;
use crate::classpoly::job::Method;
use crate::cm_curves::Model;
use crate::elliptic::class_polynomial::ModularFunction;
use crate::format::Format;
use crate::lift::canonical::LiftMethod;
use crate::requests::census::CensusOrder;
use crate::requests::reconstruct::Coordinates;

/// One value of an option, with the words for it.
pub struct Name<T> {
    /// The value that the words stand for.
    pub value: T,
    /// The word that help texts and messages show. Python writes its hyphens as underscores.
    pub name: &'static str,
    /// Further words that are accepted, but not shown.
    pub aliases: &'static [&'static str],
    /// The line that describes the value in the help of the program, if the name does not say enough.
    pub help: Option<&'static str>,
}

impl<T> Name<T> {
    fn new(value: T, name: &'static str) -> Self {
        Self { value, name, aliases: &[], help: None }
    }

    fn aliases(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    fn help(self, help: &'static str) -> Self {
        Self { help: Some(help), ..self }
    }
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
        Self::ALL.iter().map(|&set| Name::new(set, set.name()).help(set.summary())).collect()
    }
}

impl Choice for Method {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Auto, Self::Auto.name()).help("The engine of the least estimated cost"),
            Name::new(Self::TwoAdic, Self::TwoAdic.name())
                .help("Canonical lifts of curves in characteristic 2")
                .aliases(&["2-adic"]),
            Name::new(Self::Lattice, Self::Lattice.name()).help("One lift and lattice reduction; needs a curve"),
            Name::new(Self::Analytic, Self::Analytic.name()).help("Complex approximations in ball arithmetic"),
        ]
    }
}

impl Choice for LiftMethod {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Theta, "theta").help("Newton's iteration in theta coordinates"),
            Name::new(Self::Richelot, "richelot").help("Newton's iteration on Richelot's equations"),
            Name::new(Self::Agm, "agm").help("The plain Richelot iteration, one bit a step"),
        ]
    }
}

impl Choice for Model {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Any, "any").help("A quintic if the curve has one, else a sextic"),
            Name::new(Self::Sextic, "sextic"),
            Name::new(Self::Quintic, "quintic"),
            Name::new(Self::Rosenhain, "rosenhain").help("x(x-1)(x-a)(x-b)(x-c); the order is a multiple of 16"),
        ]
    }
}

impl Choice for CoefficientRing {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Reflex, "reflex").help(
                "The points of one CM type, over the real reflex field Q(w); theta class invariants need the whole one",
            ),
            Name::new(Self::Rational, "rational").help("All points, over Q").aliases(&["Q"]),
        ]
    }
}

impl Choice for FieldOfCurves {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Rational, "rational").help("Q"),
            Name::new(Self::Reflex, "reflex").help("The real subfield Q(w) of the reflex field"),
        ]
    }
}

impl Choice for ModularFunction {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::J, "j"),
            Name::new(Self::U, "u")
                .help("The function on X0(8), of smaller height; needs D = 1 mod 8")
                .aliases(&["x0(8)"]),
        ]
    }
}

impl Choice for CensusOrder {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Frobenius, "frobenius"),
            Name::new(Self::Degree, "degree"),
            Name::new(Self::ClassNumber, "class-number"),
            Name::new(Self::Index, "index"),
            Name::new(Self::Discriminant, "discriminant"),
        ]
    }
}

impl Choice for Coordinates {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Igusa, "igusa"),
            Name::new(Self::IgusaClebsch, "igusa-clebsch"),
            Name::new(Self::AbsoluteIgusa, "absolute-igusa"),
            Name::new(Self::AbsoluteStreng, "absolute-streng"),
            Name::new(Self::G2, "g2"),
            Name::new(Self::Clebsch, "clebsch"),
            Name::new(Self::AbsoluteKohel, "absolute-kohel"),
            Name::new(Self::AbsoluteWamelen, "absolute-wamelen"),
            Name::new(Self::Moduli, "moduli"),
            Name::new(Self::NormalForm, "normal-form"),
        ]
    }
}

impl Choice for Format {
    fn names() -> Vec<Name<Self>> {
        vec![
            Name::new(Self::Text, "text").aliases(&["table"]),
            Name::new(Self::Json, "json"),
            Name::new(Self::JsonLines, "jsonl").help("JSON, one result a line").aliases(&["json-lines", "jsonlines"]),
            Name::new(Self::Csv, "csv"),
            Name::new(Self::Gp, "gp").aliases(&["pari"]),
            Name::new(Self::Sage, "sage"),
            Name::new(Self::Magma, "magma"),
            Name::new(Self::Binary, "binary").help("Compact and checksummed; class polynomials only"),
        ]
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
