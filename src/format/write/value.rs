//! One value of a result, and how it is written as text and as JSON.

use serde_json::Value as Json;

use crate::checks::Check;
use crate::cm::{CmField, Frobenius};
use crate::results::element::Element;
use crate::sys::int::Int;
use crate::sys::rational::Rational;

/// A value in a report.
///
/// It never holds a text that the user typed: only numbers, words of this crate, and the plain sentences of a stored
/// curve. So a value can go into a script without escapes.
#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// The value is missing or does not apply.
    None,
    /// The value is yes or no.
    Flag(bool),
    /// The value is a small integer, which JSON holds as a number.
    Count(usize),
    /// The value is an integer of any size, which JSON holds as a decimal string.
    Number(Int),
    /// The value is a name or a sentence.
    Words(String),
    /// The value is one element of a field: the polynomial with these coefficients, from the constant term, in the
    /// generator of this name. JSON holds it as a string.
    Element(Vec<Rational>, &'static str),
    /// The value is a polynomial in x, listed from the constant term. It is over F_p if a prime p is given, and
    /// otherwise over the ring of its coefficients.
    Polynomial(Vec<Value>, Option<Int>),
    /// The value is a list of other values.
    List(Vec<Value>),
}

/// Implements `From` for each listed type, by the expression that follows it.
macro_rules! conversions {
    ($($type:ty => |$x:ident| $value:expr;)+) => {$(
        impl From<$type> for Value {
            fn from($x: $type) -> Self {
                $value
            }
        }
    )+};
}
conversions! {
    bool => |x| Self::Flag(x);
    usize => |x| Self::Count(x);
    Int => |x| Self::Number(x);
    &Int => |x| Self::Number(x.clone());
    &str => |x| Self::Words(x.into());
    String => |x| Self::Words(x);
    &Check => |x| Self::Words(x.description.clone());
    &CmField => |x| Self::list(x.dab());
    &Frobenius => |x| Self::integers(&x.coefficients(), None);
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(x: Option<T>) -> Self {
        x.map_or(Self::None, Into::into)
    }
}

/// Returns the text of the term `coefficient*variable^exponent`, without a factor 1 or an exponent 0 or 1.
pub(super) fn monomial(coefficient: &str, variable: &str, exponent: usize) -> String {
    let factor = if coefficient == "1" { String::new() } else { format!("{coefficient}*") };
    match exponent {
        0 => coefficient.into(),
        1 => format!("{factor}{variable}"),
        _ => format!("{factor}{variable}^{exponent}"),
    }
}

/// Returns the text of the polynomial in `variable` whose coefficients, from the constant term, have these texts. It
/// starts with the highest power, in a syntax that people, GP, Sage and Magma all read.
fn sum_of_powers(coefficients: Vec<String>, variable: &str) -> String {
    let mut text = String::new();
    for (i, coefficient) in coefficients.into_iter().enumerate().rev().filter(|(_, c)| c != "0") {
        let (sign, size) = match coefficient.strip_prefix('-') {
            _ if coefficient.contains(' ') => ("+", format!("({coefficient})")),
            Some(size) => ("-", size.into()),
            None => ("+", coefficient),
        };
        let term = monomial(&size, variable, i);
        text += &if text.is_empty() { format!("{}{term}", sign.trim_matches('+')) } else { format!(" {sign} {term}") };
    }
    if text.is_empty() { "0".into() } else { text }
}

impl Value {
    /// Returns the list of these items.
    pub(crate) fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    /// Returns the polynomial in x with these coefficients from the constant term: over F_p if `prime` is given, and
    /// otherwise over Q.
    pub(crate) fn integers(coefficients: &[Int], prime: Option<&Int>) -> Self {
        Self::Polynomial(coefficients.iter().map(Into::into).collect(), prime.cloned())
    }

    /// Returns the element `x`, to be written as a polynomial in the generator of this name.
    pub(super) fn element(x: &Element, generator: &'static str) -> Self {
        Self::Element(x.coefficients().to_vec(), generator)
    }

    /// Returns the list of these elements of a base field, each to be written as a polynomial in the generator t.
    pub(super) fn elements<const N: usize>(items: &[Element; N]) -> Self {
        Self::list(items.iter().map(|x| Self::element(x, "t")))
    }

    /// Returns the polynomial in x with these coefficients from the constant term, each to be written as a polynomial
    /// in the generator of this name.
    pub(super) fn polynomial(coefficients: &[Element], generator: &'static str) -> Self {
        Self::Polynomial(coefficients.iter().map(|c| Self::element(c, generator)).collect(), None)
    }

    /// Returns the value as it stands in plain text and in CSV.
    pub(crate) fn text(&self) -> String {
        match self {
            Self::None => "-".into(),
            Self::Flag(flag) => if *flag { "yes" } else { "no" }.into(),
            Self::Count(count) => count.to_string(),
            Self::Number(number) => number.to_string(),
            Self::Words(words) => words.clone(),
            Self::Element(coefficients, variable) => {
                sum_of_powers(coefficients.iter().map(Rational::to_string).collect(), variable)
            }
            Self::Polynomial(coefficients, _) => sum_of_powers(coefficients.iter().map(Self::text).collect(), "x"),
            Self::List(items) => {
                let separator =
                    if items.iter().all(|item| matches!(item, Self::Number(n) if n.bits() <= 64)) { "," } else { ", " };
                format!("[{}]", items.iter().map(Self::text).collect::<Vec<_>>().join(separator))
            }
        }
    }

    /// Returns the value as JSON, in which a polynomial in x is the list of its coefficients.
    pub(super) fn json(&self) -> Json {
        match self {
            Self::None => Json::Null,
            Self::Flag(flag) => (*flag).into(),
            Self::Count(count) => (*count).into(),
            Self::Polynomial(items, _) | Self::List(items) => items.iter().map(Self::json).collect(),
            _ => self.text().into(),
        }
    }
}
