//! Cuts a pasted script into statements, and tells an assignment from an equation.

use super::expression::Expression;
use super::functions::Function;
use super::parser::{CONNECTIVES, Names, Parser};
use super::sentences::phrase;
use super::tokens::{Source, Token};
use crate::error::Result;

/// A text may hold at most this many assignments.
const MAX_STATEMENTS: usize = 40;

/// A run of tokens, each with its position in the text.
type Tokens = [(Token, usize)];

/// The left side of an assignment.
#[derive(Default)]
pub(crate) struct Target {
    /// The value is assigned to this name.
    pub(crate) name: String,
    /// The assignment also declares these names of generators, such as the `a` of `K.<a>`, `K<a>` or `K, a`.
    pub(crate) generators: Vec<String>,
    /// The assignment defines a function of this parameter, such as the `x` of `f(x)`.
    pub(crate) parameter: Option<String>,
}

/// An assignment, or the bare value that ends a text.
pub(crate) struct Statement {
    /// This is the left side of an assignment, and `None` for a bare value.
    pub(crate) target: Option<Target>,
    /// This is the right side of an assignment, or the bare value.
    pub(crate) value: Expression,
}

/// Returns the names in a list of names with commas between them, or `None` if the tokens are anything else.
fn name_list(tokens: &Tokens) -> Option<Vec<String>> {
    let name = |pair: &Tokens| match pair {
        [(Token::Name(name), _)] | [(Token::Name(name), _), (Token::Sign(','), _)] => Some(name.clone()),
        _ => None,
    };
    tokens.chunks(2).map(name).collect()
}

/// Reads the tokens as the left side of an assignment, or returns `None` if they cannot be one.
fn target(source: &Source, tokens: &Tokens) -> Option<Target> {
    let [(Token::Name(name), _), rest @ ..] = tokens else { return None };
    let plain = Target { name: name.clone(), ..Target::default() };
    match rest {
        [] => Some(plain),
        [(Token::Sign(','), _), names @ ..] => Some(Target { generators: name_list(names)?, ..plain }),
        [(Token::Sign('('), bracket), names @ .., (Token::Sign(')'), _)] if source.peek(*bracket) == '<' => {
            Some(Target { generators: name_list(names)?, ..plain })
        }
        [(Token::Sign('('), _), (Token::Name(parameter), _), (Token::Sign(')'), _)] => {
            Some(Target { parameter: Some(parameter.clone()), ..plain })
        }
        _ => None,
    }
}

/// Returns the indices of the tokens that are outside all brackets, or open a bracket there.
fn outermost(tokens: &Tokens) -> impl Iterator<Item = usize> {
    let mut depth = 0usize;
    (0..tokens.len()).filter(move |&i| {
        let is_outside = depth == 0;
        let (token, _) = &tokens[i];
        match token {
            Token::Sign('(') => depth += 1,
            Token::Sign(')') => depth = depth.saturating_sub(1),
            _ => {}
        }
        is_outside
    })
}

/// Returns the first of `tokens` that form the right side of an assignment. It ends at a semicolon, or with a line that
/// the next does not continue.
fn right_side<'a>(source: &Source, tokens: &'a Tokens) -> &'a Tokens {
    let starts_statement = |i: usize| {
        let [.., (previous, _), (Token::Name(word), position)] = &tokens[..=i] else { return false };
        source.before(*position) == '\n'
            && matches!(previous, Token::Name(_) | Token::Number(_) | Token::Sign(')' | '.'))
            && !CONNECTIVES.contains(&word.as_str())
    };
    let end = outermost(tokens).find(|&i| matches!(tokens[i], (Token::Sign(';'), _)) || starts_statement(i));
    &tokens[..end.unwrap_or(tokens.len())]
}

/// Returns whether `name = right` is no assignment, but an equation such as `x = x^4 + 3`, or the start of a list such
/// as `A = 46, B = 449`.
fn is_equation(name: &str, right: &Tokens, names: &Names) -> bool {
    let occurs = |wanted: &str| right.iter().any(|(token, _)| matches!(token, Token::Name(own) if own == wanted));
    let is_call = |token: &Token| {
        matches!(token, Token::Name(own) if Function::named(own).is_some()) || *token == Token::Sign('.')
    };
    let has_call = right.iter().any(|(token, _)| is_call(token));
    let has_sign = |sign: char| outermost(right).any(|i| matches!(right[i], (Token::Sign(own), _) if own == sign));
    let is_unknown = occurs(name)
        || (names.splits_words && name.starts_with(['y', 'Y']))
        || (names.is_product(name) && name.chars().all(|c| occurs(&c.to_string())));
    (has_sign(',') && has_sign('=')) || (is_unknown && !has_call && !names.defined.iter().any(|own| own == name))
}

/// Returns the left side of the assignment that the tokens start with, and the index at which its right side starts.
/// Returns `None` if they do not start with an assignment.
fn assignment(source: &Source, tokens: &Tokens, names: &Names) -> Option<(Target, usize)> {
    let sign = outermost(tokens).find(|&i| matches!(tokens[i], (Token::Becomes | Token::Sign('=' | ':'), _)))?;
    let target = target(source, &tokens[..sign])?;
    let right = right_side(source, &tokens[sign + 1..]);
    let (token, _) = &tokens[sign];
    let is_assignment = match token {
        // The name of a curve, as in C: y^2 = f.
        Token::Sign(':') => sign == 1 && right.iter().any(|(token, _)| *token == Token::Sign('=')),
        Token::Sign(_) => !is_equation(&target.name, right, names),
        _ => true,
    };
    is_assignment.then_some((target, sign + 1))
}

/// Returns the statements of a text. There is at least one, and all but the last are assignments. The argument `names`
/// holds what the caller knows about the names in the text.
pub(crate) fn statements(source: &Source, mut names: Names) -> Result<Vec<Statement>> {
    let tokens = source.tokens()?;
    for (token, _) in &tokens {
        if let Token::Name(name) = token
            && name.len() == 1
            && !names.symbols.contains(name)
        {
            names.symbols.push(name.clone());
        }
    }
    let mut statements = Vec::new();
    let mut rest = &tokens[..];
    while let Some((target, start)) = assignment(source, rest, &names) {
        if statements.len() == MAX_STATEMENTS {
            let (_, position) = rest[0];
            return Err(source.error(position, format!("more statements than the limit of {MAX_STATEMENTS}")));
        }
        let right = right_side(source, &rest[start..]);
        let value = phrase(&mut Parser::new(source, right, &names))?;
        names.defined.push(target.name.clone());
        names.symbols.extend(target.generators.iter().cloned());
        statements.push(Statement { target: Some(target), value });
        rest = &rest[start + right.len()..];
        while let [(Token::Sign(';'), _), later @ ..] = rest {
            rest = later;
        }
    }
    if !rest.is_empty() || statements.is_empty() {
        statements.push(Statement { target: None, value: phrase(&mut Parser::new(source, rest, &names))? });
    }
    Ok(statements)
}
