//! The parser of formulas, which works by recursive descent.
//!
//! From the loosest binding to the tightest, the levels are the list, the equation, the sum, the product, the factor
//! with its sign and exponent, and the atom. The sign of a product may be left out.

use super::expression::{Expression, Kind};
use super::functions::{Function, size_in_name};
use super::tokens::{Source, Token, is_letter};
use crate::error::Result;

/// Brackets, signs and exponents may be nested at most this deep.
const MAX_DEPTH: usize = 40;

/// People use these names for a finite field whose definition they leave out of a paste.
const FIELD_NAMES: [&str; 6] = ["F", "K", "FF", "Fp", "Fq", "F_p"];

/// These words end a formula within a sentence.
pub(super) const CONNECTIVES: [&str; 8] = ["over", "mod", "modulo", "with", "defined", "given", "and", "of"];

/// What is known about the names in a text.
#[derive(Default)]
pub(crate) struct Names {
    /// Earlier statements have assigned to these names.
    pub(crate) defined: Vec<String>,
    /// These names are variables or generators: they are declared as such, or stand alone as one letter.
    pub(crate) symbols: Vec<String>,
    /// This says whether a word such as `xy` may be a product, as it is in the equation of a curve.
    pub(crate) splits_words: bool,
}

impl Names {
    /// Returns whether a word such as `xy` or `axz` is a product of its letters. Beside a coordinate x, y or z, one
    /// letter may be new; all others must be known.
    pub(super) fn is_product(&self, word: &str) -> bool {
        let is_coordinate = |c: char| "xyzXYZ".contains(c);
        let is_known = |c: char| is_coordinate(c) || self.symbols.iter().any(|symbol| symbol.chars().eq([c]));
        let is_short = (2..=3).contains(&word.len()) && word.chars().all(|c| c.is_ascii_alphabetic());
        if !self.splits_words || !is_short || is_letter(word) || self.symbols.iter().any(|symbol| symbol == word) {
            return false;
        }
        let repeats = word.chars().any(|c| !"xy".contains(c) && word.matches(c).count() > 1);
        !repeats && word.chars().filter(|&c| !is_known(c)).count() <= usize::from(word.contains(is_coordinate))
    }
}

/// A reader of the tokens of one value.
pub(super) struct Parser<'a> {
    source: &'a Source,
    tokens: Vec<(Token, usize)>,
    names: &'a Names,
    /// This is the index of the first token that has not been taken.
    next: usize,
    /// The parser is inside this many nested parts of the formula.
    depth: usize,
}

impl<'a> Parser<'a> {
    /// Returns a parser at the start of `tokens`, which come from `source`, each with its position.
    pub(super) fn new(source: &'a Source, tokens: &[(Token, usize)], names: &'a Names) -> Self {
        Self { source, tokens: tokens.to_vec(), names, next: 0, depth: 0 }
    }

    /// Returns the position in the text of the next token, or the end of the text if no token is left.
    pub(super) fn position(&self) -> usize {
        self.tokens.get(self.next).map_or(self.source.len(), |(_, position)| *position)
    }

    /// Returns the next token without taking it, or `None` at the end.
    pub(super) fn peek(&self) -> Option<&Token> {
        self.ahead(0)
    }

    /// Returns the token that comes `count` places after the next one, or `None` beyond the end.
    pub(super) fn ahead(&self, count: usize) -> Option<&Token> {
        self.tokens.get(self.next + count).map(|(token, _)| token)
    }

    /// Takes the next `count` tokens.
    pub(super) fn skip(&mut self, count: usize) {
        self.next += count;
    }

    /// Returns whether the token `count` places after the next one is among `words`, in any case of letters.
    pub(super) fn is_among(&self, count: usize, words: &[&str]) -> bool {
        matches!(self.ahead(count), Some(Token::Name(name)) if words.iter().any(|word| name.eq_ignore_ascii_case(word)))
    }

    /// Takes the next token if it is this sign, and returns whether it was.
    pub(super) fn eat(&mut self, sign: char) -> bool {
        let found = self.peek() == Some(&Token::Sign(sign));
        self.next += usize::from(found);
        found
    }

    /// Returns an error with this cause that points at the next token.
    pub(super) fn fail<T>(&self, cause: &str) -> Result<T> {
        Err(self.source.error(self.position(), cause))
    }

    /// Calls `parse` one level deeper, and fails if that is beyond [`MAX_DEPTH`].
    pub(super) fn nested<T>(&mut self, parse: fn(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return self.fail(&format!("nested deeper than the limit of {MAX_DEPTH}"));
        }
        self.depth += 1;
        let expression = parse(self);
        self.depth -= 1;
        expression
    }

    /// Takes two or more integers with only spaces between them, such as `0 -1200 2304`, up to a bracket or the end.
    /// Returns `None`, and takes nothing, if the next tokens are anything else or could be a difference.
    fn spaced_integers(&mut self) -> Option<Vec<Expression>> {
        let mut items = Vec::new();
        let mut length = 0;
        let mut is_list = false;
        while !matches!(self.ahead(length), None | Some(Token::Sign(')'))) {
            let (_, position) = self.tokens[self.next + length];
            let is_negative = self.ahead(length) == Some(&Token::Sign('-'))
                && (length == 0 || self.source.before(position).is_whitespace())
                && self.source.peek(position + 1).is_ascii_digit();
            length += usize::from(is_negative);
            let Some(Token::Number(number)) = self.ahead(length) else { return None };
            is_list |= !is_negative && !items.is_empty();
            items.push(Kind::Number(if is_negative { -number } else { number.clone() }).at(position));
            length += 1;
        }
        self.skip(if is_list { length } else { 0 });
        is_list.then_some(items)
    }

    /// Takes the start of `[a : a in list]` or `[a for a in list]`, which is that list itself. Returns whether it was
    /// there.
    fn eat_identity_comprehension(&mut self) -> bool {
        let is_start = matches!(self.peek(), Some(Token::Name(_)))
            && (self.ahead(1) == Some(&Token::Sign(':')) || self.is_among(1, &["for"]))
            && self.ahead(2) == self.peek()
            && self.is_among(3, &["in"]);
        self.skip(if is_start { 4 } else { 0 });
        is_start
    }

    /// Returns whether an integer or a fraction in round brackets comes next, and nothing else is in them.
    fn has_number_in_brackets(&self) -> bool {
        let is_numeric = |count: &usize| matches!(self.ahead(*count), Some(Token::Number(_) | Token::Sign('-' | '/')));
        let length = (1..).take_while(is_numeric).count();
        self.source.peek(self.position()) == '(' && length > 0 && self.ahead(length + 1) == Some(&Token::Sign(')'))
    }

    /// Takes and returns the sign that separates the item `last` from the next, or returns `None` if no item follows.
    /// Only numbers may be separated by a space.
    fn separator(&mut self, last: &Expression) -> Option<char> {
        let is_spaced = matches!((&last.kind, self.peek()), (Kind::Number(_), Some(Token::Number(_))));
        [',', ';', ':'].into_iter().find(|&sign| self.eat(sign)).or(is_spaced.then_some(' '))
    }

    /// Reads items up to a closing bracket or the end. Returns them, and whether they form a list rather than one
    /// value. They must have one kind of separator, since a mixture would hide the slips in `1 000, 2` or `1,5; 2`.
    fn items(&mut self) -> Result<(Vec<Expression>, bool)> {
        if let Some(items) = self.spaced_integers() {
            return Ok((items, true));
        }
        if self.peek() == Some(&Token::Sign(')')) {
            return Ok((Vec::new(), true));
        }
        if self.eat_identity_comprehension() {
            return Ok((vec![self.sum()?], false));
        }
        let mut items = vec![self.equation()?];
        if self.eat('|') {
            // Magma's [F | 1, 2, 3] and ext<F | f>.
            let position = items[0].position;
            items.insert(0, self.nested(Self::list)?);
            return Ok((vec![Kind::Call(Function::Over, items).at(position)], false));
        }
        let mut first_separator = None;
        while let Some(separator) = self.separator(&items[items.len() - 1]) {
            if *first_separator.get_or_insert(separator) != separator {
                return self.fail("the items are separated in two ways; use commas, and none inside a number");
            }
            if matches!(self.peek(), None | Some(Token::Sign(')'))) {
                break;
            }
            let item = self.equation()?;
            if separator == ' ' && matches!(item.kind, Kind::Sum(_)) {
                return Err(self.source.error(item.position, "this may be one item or two; use commas"));
            }
            items.push(item);
        }
        Ok((items, first_separator.is_some()))
    }

    /// Reads a list, or a single item if no separator follows it.
    pub(super) fn list(&mut self) -> Result<Expression> {
        let position = self.position();
        let (mut items, is_list) = self.items()?;
        Ok(if is_list { Kind::List(items).at(position) } else { items.remove(0) })
    }

    /// Reads an equation between two sums, or a single sum.
    fn equation(&mut self) -> Result<Expression> {
        let position = self.position();
        let left = self.sum()?;
        Ok(if self.eat('=') { Kind::Equation(Box::new([left, self.sum()?])).at(position) } else { left })
    }

    /// Reads one or more products with plus and minus signs between them.
    pub(super) fn sum(&mut self) -> Result<Expression> {
        let position = self.position();
        let mut terms = vec![(false, self.product()?)];
        while let Some(&Token::Sign(sign @ ('+' | '-'))) = self.peek() {
            self.next += 1;
            terms.push((sign == '-', self.product()?));
        }
        Ok(if terms.len() == 1 { terms.remove(0).1 } else { Kind::Sum(terms).at(position) })
    }

    /// Reads one or more factors that are multiplied or divided. Factors side by side are multiplied.
    fn product(&mut self) -> Result<Expression> {
        let position = self.position();
        let mut factors = vec![(false, self.factor()?)];
        loop {
            let divides = self.eat('/');
            let is_implicit = match self.peek() {
                Some(Token::Name(_)) => !self.is_among(0, &CONNECTIVES),
                Some(Token::Sign('(')) => !self.is_among(1, &["mod"]) || self.ahead(2) == Some(&Token::Sign('(')),
                token => matches!(token, Some(Token::Sqrt | Token::Fraction)),
            };
            if !(divides || self.eat('*') || is_implicit) {
                break;
            }
            factors.push((divides, self.factor()?));
        }
        Ok(if factors.len() == 1 { factors.remove(0).1 } else { Kind::Product(factors).at(position) })
    }

    /// Reads an atom with any signs before it and any exponent after it. So `-2^2` is −4, and `2^3^2` is 512.
    fn factor(&mut self) -> Result<Expression> {
        let position = self.position();
        if let Some(&Token::Sign(sign @ ('+' | '-'))) = self.peek() {
            self.next += 1;
            return Ok(Kind::Sum(vec![(sign == '-', self.nested(Self::factor)?)]).at(position));
        }
        let base = self.atom()?;
        Ok(if self.eat('^') { Kind::Power(Box::new([base, self.nested(Self::factor)?])).at(position) } else { base })
    }

    /// Takes a closing bracket and returns `inner`, or fails if something else comes next.
    pub(super) fn closed<T>(&mut self, inner: T) -> Result<T> {
        if self.eat(')') { Ok(inner) } else { self.fail("expected an operator or a closing bracket") }
    }

    /// Reads the items in the brackets that the next token opens, and takes both brackets.
    fn arguments(&mut self) -> Result<Vec<Expression>> {
        self.skip(1);
        let (items, _) = self.nested(Self::items)?;
        self.closed(items)
    }

    /// Reads what starts with `name`, which was just taken at this position: a variable, a call, or an element of a
    /// ring.
    fn named(&mut self, name: String, position: usize) -> Result<Expression> {
        let has_bracket = self.peek() == Some(&Token::Sign('('));
        let is_defined = self.names.defined.contains(&name);
        if let Some(function) = Function::named(&name).filter(|_| has_bracket && !is_defined) {
            let call = Kind::Call(function, self.arguments()?).at(position);
            return if function.gives_ring() { self.applied(call) } else { Ok(call) };
        }
        let takes_list = has_bracket && self.source.peek(self.position() + 1) == '[' && name.starts_with(['R', 'P']);
        let is_ring = ["Q", "QQ", "ZZ"].contains(&name.as_str())
            || (self.next == 1 && ["q", "qq", "Z"].contains(&name.as_str()) && !self.names.splits_words)
            || (size_in_name(&name).is_some() && self.source.peek(self.position()) == '[');
        if is_defined || is_ring || takes_list || self.peek() == Some(&Token::Sign('!')) {
            return self.applied(Kind::Name(name).at(position));
        }
        if FIELD_NAMES.contains(&name.as_str()) && self.has_number_in_brackets() {
            return Ok(Kind::Call(Function::ElementOfUnnamedField, self.arguments()?).at(position));
        }
        if self.names.is_product(&name) {
            self.next -= 1;
            let letters = name.chars().enumerate().map(|(i, c)| (Token::Name(c.into()), position + i));
            self.tokens.splice(self.next..=self.next, letters);
            return self.atom();
        }
        if has_bracket && !is_letter(&name) && !self.names.symbols.contains(&name) {
            return Err(self.source.error(position, format!("unknown function `{name:.30}`")));
        }
        Ok(Kind::Name(name).at(position))
    }

    /// Reads what may follow the ring `head`, as in `F[x]`, `R([1, 2])`, `R![1, 2]`, `F[x].gen()` or `F[x]([1, 2])`.
    /// Returns `head` itself if nothing of the kind follows.
    fn applied(&mut self, mut head: Expression) -> Result<Expression> {
        let position = head.position;
        if self.source.peek(self.position()) == '[' && self.peek() == Some(&Token::Sign('(')) {
            head = Kind::Call(Function::Adjoin, [vec![head], self.arguments()?].concat()).at(position);
        }
        if self.eat('.') {
            return Ok(Kind::Call(Function::Generator, vec![head]).at(position));
        }
        let arguments = if self.eat('!') {
            vec![self.nested(Self::factor)?]
        } else if self.peek() == Some(&Token::Sign('(')) && !self.is_among(1, &["mod"]) {
            self.arguments()?
        } else {
            return Ok(head);
        };
        Ok(Kind::Call(Function::Apply, [vec![head], arguments].concat()).at(position))
    }

    /// Reads a number, a name or call, a square root, a fraction of LaTeX, or anything in brackets.
    fn atom(&mut self) -> Result<Expression> {
        let position = self.position();
        let token = self.peek().cloned();
        if matches!(token, None | Some(Token::Becomes)) || matches!(token, Some(Token::Sign(sign)) if sign != '(') {
            return self.fail("expected a number, a variable or a bracket");
        }
        self.next += 1;
        let kind = match token {
            Some(Token::Number(number)) => Kind::Number(number),
            Some(Token::Name(name)) => return self.named(name, position),
            Some(Token::Sqrt) if self.peek() == Some(&Token::Sign('-')) => {
                Kind::Sqrt(Box::new(self.nested(Self::factor)?))
            }
            Some(Token::Sqrt) => Kind::Sqrt(Box::new(self.nested(Self::atom)?)),
            Some(Token::Fraction) => {
                Kind::Product(vec![(false, self.nested(Self::atom)?), (true, self.nested(Self::atom)?)])
            }
            _ => {
                let inner = self.nested(Self::list)?;
                return self.closed(inner);
            }
        };
        Ok(kind.at(position))
    }
}
