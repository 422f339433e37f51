//! Removes what a terminal, a web page or LaTeX puts around mathematics, and which means nothing.

use super::comments::{definition_in_download, without_blocks, without_comment};

/// The systems put these prompts before a line of input.
const PROMPTS: [&str; 13] =
    ["sage:", "....:", "gp >", "gp>", "gp:", "pari:", "magma:", "oscar:", "julia>", ">>>", ">", "?", "magma>"];

/// A line that starts with one of these only loads a package, and is dropped.
const IDLE_LINES: [&str; 4] = ["from recip import", "from sage.all import", "using Oscar", "using Hecke"];

/// These LaTeX commands only set a word in another font.
const FONTS: [&str; 6] = ["\\mathbb{", "\\mathbf{", "\\mathrm{", "\\text{", "\\textrm{", "\\operatorname{"];

/// Returns the ordinary form of a full-width or double-struck character, and any other character as it is.
fn ordinary(c: char) -> char {
    match c {
        '！'..='～' => char::from((c as u32 - 0xfee0) as u8),
        'ℚ' => 'Q',
        'ℤ' => 'Z',
        '𝔽' => 'F',
        _ => c,
    }
}

/// Returns the rest of a line after the `%12 =` with which GP numbers its results, or `None` if the line does not start
/// so.
pub(crate) fn after_result_number(line: &str) -> Option<&str> {
    let number = line.strip_prefix('%').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()))?;
    number.trim_start_matches(|c: char| c.is_ascii_digit()).trim_start().strip_prefix('=')
}

/// Returns a line without its prompt or GP's number of a result, and without the spaces around it.
fn without_prompt(line: &str) -> &str {
    let start = line.trim_start();
    let rest = PROMPTS.iter().find_map(|prompt| start.strip_prefix(prompt)).or_else(|| after_result_number(start));
    rest.unwrap_or(start).trim()
}

/// Returns `text` with each command such as `\mathbb{Q}` replaced by the word in its braces.
fn without_fonts(mut text: String) -> String {
    for font in FONTS {
        let mut parts = text.split(font);
        let mut plain = String::from(parts.next().unwrap_or_default());
        for part in parts {
            match part.split_once('}').filter(|(word, _)| word.chars().all(|c| c.is_alphabetic() || c == ' ')) {
                Some((word, rest)) if rest.starts_with('_') => plain.extend([" ", word, rest]),
                Some((word, rest)) => plain.extend([" ", word, " ", rest]),
                None => plain.extend([" {", part]),
            }
        }
        text = plain;
    }
    text
}

/// Returns `text` without the `with a = 5.65?*I` that Sage prints after a number field. An embedding does not change
/// the field.
fn without_embedding(text: &str) -> &str {
    let is_approximation = |value: &str| value.contains('.') && value.chars().all(|c| "0123456789.?e+-*I ".contains(c));
    let is_embedding = |clause: &str| {
        clause.split_once(" = ").is_some_and(|(name, z)| name.chars().all(char::is_alphanumeric) && is_approximation(z))
    };
    match text.rsplit_once(" with ") {
        Some((field, clause)) if field.contains("defining polynomial") && is_embedding(clause) => field,
        _ => text,
    }
}

/// Returns `text` without the comma or full stop that ends a formula within a sentence, also where LaTeX's closing
/// bracket follows it. Several full stops stay, since they say that something is missing.
fn without_final_stop(text: &str) -> &str {
    let formula = text.trim_end_matches(['$', ' ']);
    let formula = formula.strip_suffix("\\]").or(formula.strip_suffix("\\)")).unwrap_or(formula).trim_end();
    formula.strip_suffix([',', '.']).filter(|rest| !rest.ends_with([',', '.', '\\'])).unwrap_or(text)
}

/// Returns `text` without prompts, comments, fonts, outer quotes, and a final semicolon, comma or full stop.
pub(super) fn tidied(text: &str) -> String {
    let is_padding = |c: char| c.is_whitespace() || "\"'“”‘’`\u{feff}".contains(c);
    let text: String = text.trim_matches(is_padding).chars().map(ordinary).collect();
    let text = without_blocks(&text);
    let lines = definition_in_download(text.lines().map(without_prompt).collect());
    let mut joined = String::new();
    for line in
        lines.into_iter().map(without_comment).filter(|line| !IDLE_LINES.iter().any(|idle| line.starts_with(idle)))
    {
        // Magma breaks a long number with a backslash.
        match line.strip_suffix('\\').filter(|start| start.ends_with(|c: char| c.is_ascii_digit())) {
            Some(start) => joined += start,
            None => joined.extend([line, "\n"]),
        }
    }
    without_embedding(without_final_stop(without_fonts(joined).trim()).trim_end_matches(';')).into()
}
