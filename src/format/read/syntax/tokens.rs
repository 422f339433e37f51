//! Cuts mathematics into tokens, as it comes from Sage, Magma, GP, web pages and LaTeX.

use std::cell::Cell;

use super::tidy::tidied;
use crate::error::{Error, Result, ensure, error};
use crate::sys::int::Int;

/// A text may have at most this many characters.
const MAX_LENGTH: usize = 20_000;

/// Reading one text may cost this much work, counted in products of small numbers. That takes a second at most.
const MAX_WORK: usize = 6_000_000;

/// A number, a name or a sign in a text.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// The token is an integer without a sign.
    Number(Int),
    /// The token is a word, together with any index that it has.
    Name(String),
    /// The token is one of `+ - * / ^ ( ) = , ; : ! |`, or `.` for a call such as `.gen()`. Every kind of bracket
    /// becomes a round one.
    Sign(char),
    /// The token is Magma's `:=`.
    Becomes,
    /// The token is the sign or the name of the square root.
    Sqrt,
    /// The token is LaTeX's `\frac`.
    Fraction,
}

/// The text that is being read, and the work that it may still cost. A *position* is the index of one of its
/// characters.
pub(crate) struct Source {
    characters: Vec<char>,
    work_left: Cell<usize>,
}

/// These LaTeX commands only decorate what follows, and give no token.
const DECORATIONS: [&str; 9] = ["left", "right", "mathbb", "mathbf", "mathrm", "displaystyle", "big", "quad", "qquad"];
/// Sage asks a ring for its first generator in these ways.
const GENERATOR_CALLS: [&str; 2] = [".gen()", ".gen(0)"];
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const SUBSCRIPTS: &str = "₀₁₂₃₄₅₆₇₈₉";

/// Returns the ordinary digit for `c`, where `set` lists ten digits from 0 to 9, or `None` if `c` is not among them.
fn digit_in(set: &str, c: char) -> Option<char> {
    char::from_digit(set.chars().position(|own| own == c)? as u32, 10)
}

/// These words are the Greek letters that may be spelled out, as in LaTeX.
const GREEK: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma \
                     tau upsilon phi varphi chi psi omega";

/// Returns a name without its index, such as `zeta` for `zeta5`.
pub(crate) fn stem(name: &str) -> &str {
    name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')
}

/// Returns whether a name is one letter, perhaps Greek and spelled out, and perhaps with an index.
pub(crate) fn is_letter(name: &str) -> bool {
    stem(name).chars().count() == 1 || GREEK.split(' ').any(|letter| letter == stem(name).to_lowercase())
}

/// Returns the tokens of a word, which is a LaTeX command if `is_command` says that a backslash precedes it. Returns
/// `None` for a command that is not known.
fn word_tokens(word: &str, is_command: bool) -> Option<Vec<Token>> {
    Some(match word.to_lowercase().as_str() {
        "cdot" | "times" if is_command => vec![Token::Sign('*')],
        "frac" | "tfrac" | "dfrac" if is_command => vec![Token::Fraction],
        "mod" | "pmod" | "bmod" if is_command => vec![Token::Name("mod".into())],
        "colon" if is_command => vec![Token::Sign(':')],
        lower if is_command && DECORATIONS.contains(&lower) => Vec::new(),
        "sqrt" | "squareroot" => vec![Token::Sqrt],
        "isqrt" => vec![Token::Name("i".into()), Token::Sqrt],
        _ if is_command && !is_letter(word) && !["QQ", "ZZ", "GF"].contains(&word) => return None,
        _ => vec![Token::Name(word.replace('ζ', "zeta"))],
    })
}

impl Source {
    /// Tidies `text` and makes it ready to be read. Fails if it is longer than [`MAX_LENGTH`].
    pub(crate) fn new(text: &str) -> Result<Self> {
        let is_short = text.chars().nth(MAX_LENGTH).is_none();
        ensure!(is_short, Input, "the input is longer than the limit of {MAX_LENGTH} characters");
        Ok(Self { characters: tidied(text).chars().collect(), work_left: Cell::new(MAX_WORK) })
    }

    /// Counts `cost` against the limit on work, and fails with an error at `position` if that is used up.
    pub(crate) fn charge(&self, cost: usize, position: usize) -> Result<()> {
        let left = self.work_left.get().checked_sub(cost);
        self.work_left.set(left.unwrap_or(0));
        left.map(drop).ok_or_else(|| self.error(position, "the expression takes too long to expand"))
    }

    /// Returns an error with this cause that shows the text around `position`, and points at it.
    pub(crate) fn error(&self, position: usize, cause: impl std::fmt::Display) -> Error {
        let start = position.saturating_sub(40);
        let shown: String =
            self.characters.iter().skip(start).take(72).map(|&c| if c.is_control() { ' ' } else { c }).collect();
        error!(Input, "{cause}, at character {}\n    {shown}\n    {}^", position + 1, " ".repeat(position - start))
    }

    /// Returns the number of characters in the text.
    pub(super) fn len(&self) -> usize {
        self.characters.len()
    }

    /// Returns the longest run of characters from `start` on that all satisfy `accept`.
    fn span(&self, start: usize, accept: impl Fn(char) -> bool) -> String {
        self.characters.iter().skip(start).take_while(|&&c| accept(c)).collect()
    }

    /// Returns the character at a position, or `'\0'` beyond the end of the text.
    pub(crate) fn peek(&self, position: usize) -> char {
        self.characters.get(position).copied().unwrap_or('\0')
    }

    /// Returns the character just before a position, or `'\0'` at the start of the text.
    pub(super) fn before(&self, position: usize) -> char {
        self.peek(position.wrapping_sub(1))
    }

    /// Returns the first character from a position on that is no space, or `'\0'` if there is none.
    fn next_visible(&self, position: usize) -> char {
        self.peek(position + self.span(position, char::is_whitespace).chars().count())
    }

    /// Returns whether `text` stands at this position.
    fn has_at(&self, position: usize, text: &str) -> bool {
        text.chars().enumerate().all(|(i, c)| self.peek(position + i) == c)
    }

    /// Returns whether `text` stands anywhere in the source.
    pub(crate) fn contains(&self, text: &str) -> bool {
        (0..self.len()).any(|position| self.has_at(position, text))
    }

    /// Returns the length of the `.gen()`, `.0` or `.1` at a position, or 0 if there is none.
    fn generator_call(&self, position: usize) -> usize {
        let is_here = |call: &&str| self.has_at(position, call) && !self.peek(position + call.len()).is_alphanumeric();
        GENERATOR_CALLS.into_iter().chain([".0", ".1"]).find(is_here).map_or(0, str::len)
    }

    /// Returns whether the position follows an opening bracket, a comma or an equals sign, apart from spaces.
    fn starts_argument(&self, position: usize) -> bool {
        self.characters[..position].iter().rfind(|c| **c != ' ').is_some_and(|c| "([,=".contains(*c))
    }

    /// Returns the base of the number at `start`: 16 after `0x`, 2 after `0b`, and otherwise 10.
    pub(crate) fn radix(&self, start: usize) -> u32 {
        match (self.peek(start), self.peek(start + 1), self.peek(start + 2)) {
            ('0', 'x' | 'X', digit) if digit.is_ascii_hexdigit() => 16,
            ('0', 'b', '0' | '1') => 2,
            _ => 10,
        }
    }

    /// Returns the integer at `start`, and its length in characters. Fails for a number that may not be exact.
    fn number(&self, start: usize) -> Result<(Int, usize)> {
        if let radix @ (2 | 16) = self.radix(start) {
            let digits = self.span(start + 2, |c| c.is_ascii_hexdigit() || c == '_');
            let number = Int::from_digits(&digits.replace('_', ""), radix);
            return Ok((number.ok_or_else(|| self.error(start, "not a binary number"))?, digits.len() + 2));
        }
        let digits = self.span(start, |c| c.is_ascii_digit() || c == '_');
        let mut end = start + digits.len();
        if self.peek(end) == '.' {
            // Spreadsheets write 46.0; but 3.000 may be three thousand.
            let decimals = self.span(end + 1, |c| c.is_ascii_digit());
            if !["0", "00"].contains(&decimals.as_str()) {
                return Err(self.error(
                    end,
                    "numbers must be exact: write an integer or a fraction, without a point or separators",
                ));
            }
            end += 1 + decimals.len();
        }
        let sign = usize::from(self.peek(end) == 'E' && self.peek(end + 1) == '+');
        if "eE".contains(self.peek(end)) && self.peek(end + 1 + sign).is_ascii_digit() {
            return Err(self.error(end, "scientific notation may have lost digits: write the whole integer"));
        }
        Ok((Int::from_digits(&digits.replace('_', ""), 10).unwrap_or_default(), end - start))
    }

    /// Returns the word at `start`, with any index as in `z3`, `a_1`, `\zeta_{5}` or `$.1`, and its length in
    /// characters.
    fn word(&self, start: usize) -> (String, usize) {
        let mut end = start + 1;
        while self.peek(end).is_alphabetic() || (self.peek(end) == '_' && self.peek(end + 1).is_alphabetic()) {
            end += 1;
        }
        let letters: String = self.characters[start..end].iter().collect();
        let is_followed_by = |text: &str| self.has_at(end, text);
        if let Some(call) = GENERATOR_CALLS.into_iter().find(|call| is_followed_by(call)) {
            return (letters + ".1", end + call.len() - start);
        }
        let is_digit = |c: char| c.is_ascii_digit() || SUBSCRIPTS.contains(c);
        let opens_index = |opening: &&str| is_followed_by(opening) && is_digit(self.peek(end + opening.len()));
        let opening = ["_{", "_", ".", ""].into_iter().find(opens_index);
        let is_command = self.before(start) == '\\';
        let is_name = matches!(word_tokens(&letters, is_command).as_deref(), Some([Token::Name(_)]))
            && !letters.to_lowercase().ends_with("mod");
        let Some(opening) = opening.filter(|_| is_name) else { return (letters, end - start) };
        let index = self.span(end + opening.len(), is_digit);
        let index_end = end + opening.len() + index.chars().count();
        if opening == "_{" && self.peek(index_end) != '}' {
            // The subscript of F_{2^9} is an argument.
            return if letters == "F" { ("GF".into(), end + 1 - start) } else { (letters, end - start) };
        }
        let digits: String = index.chars().map(|c| digit_in(SUBSCRIPTS, c).unwrap_or(c)).collect();
        let dot = if opening == "." { "." } else { "" };
        (format!("{letters}{dot}{digits}"), index_end + usize::from(opening == "_{") - start)
    }

    /// Returns the tokens of the word or LaTeX command at `start`, and its length in characters.
    fn word_at(&self, start: usize) -> Result<(Vec<Token>, usize)> {
        let (word, length) = self.word(start);
        let tokens = word_tokens(&word, self.before(start) == '\\');
        let tokens = tokens.ok_or_else(|| self.error(start, format!("unknown command `\\{word:.20}`")))?;
        let next = self.next_visible(start + length);
        match tokens[..] {
            [Token::Sqrt] if next == '[' && self.before(start) == '\\' => {
                Err(self.error(start, "only square roots are supported"))
            }
            [Token::Fraction] if next != '{' => Err(self.error(start, "write a fraction with braces: \\frac{1}{2}")),
            _ => Ok((tokens, length)),
        }
    }

    /// Returns the tokens of a name or number in quotes at `start`, or after the mark of GP's `'x` or Julia's `:x`, and
    /// its length in characters with these marks.
    fn quoted(&self, start: usize) -> Result<(Vec<Token>, usize)> {
        let (tokens, length) = self.tokens_at(start + 1)?;
        let is_closed = self.peek(start) != ':' && self.peek(start + 1 + length) == self.peek(start);
        Ok((tokens, 1 + length + usize::from(is_closed)))
    }

    /// Returns the tokens that start at `position`, of which there may be none, and the number of characters they take.
    fn tokens_at(&self, position: usize) -> Result<(Vec<Token>, usize)> {
        let c = self.characters[position];
        let next = self.peek(position + 1);
        let sign = |sign: char, length: usize| (vec![Token::Sign(sign)], length);
        Ok(match c {
            '0'..='9' => self.number(position).map(|(number, length)| (vec![Token::Number(number)], length))?,
            _ if SUPERSCRIPTS.contains(c) => {
                let digits: String =
                    self.characters[position..].iter().map_while(|&c| digit_in(SUPERSCRIPTS, c)).collect();
                (vec![Token::Sign('^'), Token::Number(Int::from_digits(&digits, 10).unwrap_or_default())], digits.len())
            }
            _ if c.is_alphabetic() || (c == '$' && next == '.' && self.peek(position + 2).is_ascii_digit()) => {
                self.word_at(position)?
            }
            '\'' | '"' | ':' if next.is_alphanumeric() && self.starts_argument(position) => self.quoted(position)?,
            ':' if next == '=' => (vec![Token::Becomes], 2),
            // The dot of Sage's K.<a>, and the brackets of Magma's lists.
            '.' if next == '<' => (Vec::new(), 1),
            // The generator of a ring that was just built, as in QQ['x'].gen() or GF(9).0.
            '.' if ")]".contains(self.before(position)) && self.generator_call(position) > 0 => {
                sign('.', self.generator_call(position))
            }
            // The name of a ring that is not needed again, as in _<x> := PolynomialRing(F).
            '_' if "<.,".contains(self.next_visible(position + 1)) => (vec![Token::Name("_".into())], 1),
            '[' if next == '*' => sign('(', 2),
            '*' if next == ']' => sign(')', 2),
            // OSCAR's fractions. With a space before it, this may be a comment.
            '/' if next == '/' && !self.before(position).is_whitespace() => sign('/', 2),
            '*' if next == '*' => sign('^', 2),
            '=' if next == '=' => sign('=', 2),
            '+' | '*' | '/' | '^' | '=' | ',' | ';' | ':' | '!' | '|' => sign(c, 1),
            '-' | '−' | '–' | '—' | '‐' | '‑' => sign('-', 1),
            '·' | '×' | '⋅' | '∗' => sign('*', 1),
            '(' | '[' | '{' | '<' => sign('(', 1),
            ')' | ']' | '}' | '>' => sign(')', 1),
            '√' => (vec![Token::Sqrt], 1),
            // LaTeX's spaces, and the brackets around its formulas.
            '\\' if ",;:! ()[]".contains(next) => (Vec::new(), 2),
            _ if c.is_whitespace() || "\\$~\u{200b}\u{feff}\u{2062}".contains(c) => (Vec::new(), 1),
            _ => return Err(self.error(position, format!("unexpected character {c:?}"))),
        })
    }

    /// Returns all tokens of the text, each with its position.
    pub(super) fn tokens(&self) -> Result<Vec<(Token, usize)>> {
        let mut tokens = Vec::new();
        let mut position = 0;
        while position < self.characters.len() {
            let (found, length) = self.tokens_at(position)?;
            tokens.extend(found.into_iter().map(|token| (token, position)));
            position += length;
        }
        Ok(tokens)
    }
}
