//! The sentences that Sage, Magma and OSCAR print for fields and curves, as calls of the functions that build them.
//!
//! Every word must be known. So "twist of", "order in" or "over its base field" is refused, and never dropped.

use super::expression::{Expression, Kind};
use super::functions::Function;
use super::parser::Parser;
use super::tokens::Token;
use crate::error::Result;

/// These openings of a sentence add nothing to the field or curve that follows.
const OPENINGS: [&str; 8] = [
    "the",
    "jacobian of",
    "ring of integers of",
    "maximal order in",
    "maximal order of",
    "maximal equation order",
    "genus 2",
    "a",
];
/// A run of these words says that a number field is defined, as in "Quartic CM field".
const FIELD_WORDS: [&str; 6] = ["number", "field", "cm", "quartic", "primitive", "cyclic"];
/// A run of these words says that a curve is defined, as in "Hyperelliptic Curve".
const CURVE_WORDS: [&str; 5] = ["hyperelliptic", "curve", "affine", "projective", "plane"];
/// One of these phrases stands just before the defining polynomial or equation.
const INTRODUCTIONS: [&str; 5] =
    ["defined by", "given by", "with defining polynomial", "defining polynomial", "with equation"];

/// Takes `words`, which are separated by spaces, if they come next. Returns whether they did.
fn eat(parser: &mut Parser, words: &str) -> bool {
    let is_next = |(i, word): (usize, &str)| match parser.ahead(i) {
        Some(Token::Number(number)) => word.parse::<i64>().is_ok_and(|own| *number == own),
        _ => parser.is_among(i, &[word]),
    };
    let found = words.split(' ').enumerate().all(is_next);
    parser.skip(if found { words.split(' ').count() } else { 0 });
    found
}

/// Takes the first of these phrases that comes next, and returns whether there was one.
fn eat_any(parser: &mut Parser, choices: &[&str]) -> bool {
    choices.iter().any(|words| eat(parser, words))
}

/// Takes `words`, and fails if they do not come next.
fn expect(parser: &mut Parser, words: &str) -> Result<()> {
    if eat(parser, words) { Ok(()) } else { parser.fail(&format!("expected `{words}`")) }
}

/// Takes a phrase such as "in a", and returns it as the argument `name = a`. Returns `None` if none comes next.
fn generator_name(parser: &mut Parser) -> Option<Expression> {
    let Some(Token::Name(name)) = parser.ahead(1).cloned().filter(|_| parser.is_among(0, &["in"])) else { return None };
    let position = parser.position();
    parser.skip(2);
    let sides = ["name".into(), name].map(|word| Kind::Name(word).at(position));
    Some(Kind::Equation(Box::new(sides)).at(position))
}

/// Reads the words after "Finite Field", and returns the call that builds that field.
fn finite_field(parser: &mut Parser) -> Result<Kind> {
    let name = generator_name(parser);
    if eat(parser, "of degree") {
        let degree = parser.sum()?;
        if eat(parser, "over") {
            let position = degree.position;
            let over = Kind::Call(Function::Over, vec![degree, parser.nested(base_field)?]);
            return Ok(Kind::Call(Function::Extension, vec![over.at(position)]));
        }
        expect(parser, "and characteristic")?;
        return Ok(Kind::Call(Function::FiniteField, vec![parser.sum()?, degree]));
    }
    if !eat(parser, "of order") {
        expect(parser, "of size")?;
    }
    Ok(Kind::Call(Function::FiniteField, [parser.sum()?].into_iter().chain(name).collect()))
}

/// Reads Q, Z or a finite field in words, as the call that builds it. Returns `None` if no such words come next.
fn field_in_words(parser: &mut Parser) -> Result<Option<Expression>> {
    let position = parser.position();
    let prime_fields = ["prime field of characteristic", "galois field with characteristic", "ring of integers modulo"];
    let kind = if eat_any(parser, &["rational field", "the rational field", "the rationals"]) {
        Kind::Call(Function::Rationals, Vec::new())
    } else if eat_any(parser, &["integer ring", "the integers", "its ground order"]) {
        Kind::Call(Function::Integers, Vec::new())
    } else if eat_any(parser, &prime_fields) {
        Kind::Call(Function::Integers, vec![parser.sum()?])
    } else if eat_any(parser, &["finite field", "the finite field"]) {
        finite_field(parser)?
    } else {
        return Ok(None);
    };
    Ok(Some(kind.at(position)))
}

/// Reads the field after the word "over", in words or as a formula. Fails for a number field in words.
fn base_field(parser: &mut Parser) -> Result<Expression> {
    match field_in_words(parser)? {
        Some(field) => Ok(field),
        None if parser.is_among(0, &["its", "number", "cyclotomic", "quadratic"]) => {
            parser.fail("the base field must be Q or a finite field; relative and number fields are not supported")
        }
        None => parser.sum(),
    }
}

/// Reads the words after "Cyclotomic Field of order", and returns the call that builds that field.
fn cyclotomic_field(parser: &mut Parser) -> Result<Expression> {
    let order = parser.sum()?;
    if eat(parser, "and degree") && !eat(parser, "4") {
        return parser.fail("not a quartic field");
    }
    let position = order.position;
    Ok(Kind::Call(Function::CyclotomicField, vec![order]).at(position))
}

/// Takes the words that say whether a number field or a curve is defined, and returns the function that builds it.
/// Returns `None` if no such words come next.
fn subject(parser: &mut Parser) -> Option<Function> {
    let is_curve = parser.is_among(0, &CURVE_WORDS);
    let words: &[&str] = if is_curve { &CURVE_WORDS } else { &FIELD_WORDS };
    let mut found = None;
    while matches!(parser.ahead(1), Some(Token::Name(_))) && eat_any(parser, words) {
        found = Some(if is_curve { Function::Curve } else { Function::NumberField });
    }
    if found == Some(Function::Curve) {
        eat(parser, "of genus 2");
    }
    found
}

/// Reads a bare formula, or a sentence around one as the call that builds the field or curve.
fn described(parser: &mut Parser) -> Result<Expression> {
    let position = parser.position();
    if let Some(field) = field_in_words(parser)? {
        return Ok(field);
    }
    // The article is a variable, unless a word follows it.
    let is_variable = |parser: &Parser| {
        parser.is_among(0, &["a"]) && !matches!(parser.ahead(1), Some(Token::Name(word)) if word.len() > 4)
    };
    while !is_variable(parser) && eat_any(parser, &OPENINGS) {}
    if eat(parser, "cyclotomic field of order") {
        return cyclotomic_field(parser);
    }
    let Some(function) = subject(parser) else {
        eat_any(parser, &INTRODUCTIONS);
        let is_word = |i: usize| matches!(parser.ahead(i), Some(Token::Name(word)) if word.len() > 1);
        if is_word(0) && is_word(1) && is_word(2) {
            return parser.fail("these words are not understood; give the polynomial or the equation itself");
        }
        return parser.list();
    };
    generator_name(parser);
    let base = eat(parser, "over").then(|| base_field(parser)).transpose()?;
    if !eat_any(parser, &INTRODUCTIONS) && (function != Function::Curve || base.is_some()) {
        return parser.fail("expected `defined by` or `with defining polynomial`, after no base field but Q or GF(q)");
    }
    let thing = Kind::Call(function, vec![parser.list()?]).at(position);
    Ok(match base {
        Some(base) => Kind::Call(Function::Over, vec![thing, base]).at(position),
        None => thing,
    })
}

/// Reads all the tokens of a parser: a formula or a sentence, and then perhaps "over F", "mod p" or "(mod p)". Fails if
/// any token is left.
pub(super) fn phrase(parser: &mut Parser) -> Result<Expression> {
    let mut phrase = described(parser)?;
    let position = phrase.position;
    if eat(parser, "over") {
        phrase = Kind::Call(Function::Over, vec![phrase, base_field(parser)?]).at(position);
    }
    let has_bracket = parser.is_among(1, &["mod"]) && parser.eat('(');
    if eat_any(parser, &["mod", "modulo"]) {
        phrase = Kind::Call(Function::Mod, vec![phrase, parser.sum()?]).at(position);
    }
    if has_bracket {
        parser.closed(())?;
    }
    if parser.peek().is_some() { parser.fail("expected an operator or the end") } else { Ok(phrase) }
}
