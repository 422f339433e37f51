//! Labels of the LMFDB. The label of an isogeny class spells out its Weil polynomial, and is read. The labels of number
//! fields and of curves only number their objects, and are refused with advice.

use crate::cm::Frobenius;
use crate::error::{Result, bail, ensure};
use crate::sys::int::Int;

/// A text of more bytes than this is not taken as the label of an isogeny class.
const MAX_LENGTH: usize = 5000;

/// Returns the integer that `code` writes in base 26 with the digits a to z, where a leading a is the minus sign.
/// Returns `None` if the code is not of that form.
fn coefficient(code: &str) -> Option<Int> {
    let (sign, digits) = match code.strip_prefix('a') {
        Some("") => return Some(Int::ZERO),
        Some(digits) => (-1, digits),
        None => (1, code),
    };
    let is_valid = digits.starts_with(|c| c != 'a') && digits.bytes().all(|c| c.is_ascii_lowercase());
    is_valid.then(|| digits.bytes().fold(Int::ZERO, |n, digit| n * 26 + i64::from(digit - b'a')) * sign)
}

/// Returns the parts between the dots of a label, or the same parts from the web address of an isogeny class.
fn parts(text: &str) -> Vec<&str> {
    let text = text.trim_matches(|c: char| c.is_whitespace() || "\"'".contains(c));
    match text.split_once("lmfdb.org/Variety/Abelian/Fq/") {
        Some((_, path)) => path.trim_end_matches('/').split(['/', '.']).collect(),
        None => text.split('.').collect(),
    }
}

/// Returns whether a text consists of one or more decimal digits.
pub(super) fn is_number(part: &str) -> bool {
    !part.is_empty() && part.bytes().all(|c| c.is_ascii_digit())
}

/// Returns the dimension g, the field size q and the coded coefficients of a label g.q.a1_a2, or `None` if the text
/// does not have the shape of the label of an isogeny class.
pub(super) fn isogeny_label(text: &str) -> Option<[&str; 3]> {
    let [dimension, q, codes] = parts(text)[..] else { return None };
    let is_code = !codes.is_empty() && codes.chars().all(|c| c.is_ascii_lowercase() || c == '_');
    (text.len() <= MAX_LENGTH && is_number(dimension) && is_number(q) && is_code).then_some([dimension, q, codes])
}

/// Returns the Frobenius polynomial of the isogeny class with the label g.q.a1_a2, whose L-polynomial is
/// 1 + a1·x + a2·x² + …. Returns `None` if the text has another shape, and fails if no abelian surface has the label.
pub(super) fn isogeny_class(text: &str) -> Result<Option<Frobenius>> {
    let Some([dimension, q, codes]) = isogeny_label(text) else { return Ok(None) };
    ensure!(dimension == "2", Input, "the label is that of an isogeny class of dimension {dimension:.20}, not 2");
    let coefficients: Option<Vec<Int>> = codes.split('_').map(coefficient).collect();
    let Some([a1, a2]) = coefficients.and_then(|all| <[Int; 2]>::try_from(all).ok()) else {
        bail!(Input, "the label must end in two coefficients, as in 2.19.ae_w")
    };
    let frobenius = Frobenius { q: Int::from_digits(q, 10).unwrap_or_default(), a1, a2 };
    let is_weil = frobenius.q > 1 && frobenius.is_weil();
    ensure!(is_weil, Input, "no isogeny class has this label: it gives no Weil polynomial");
    Ok(Some(frobenius))
}

/// Fails, with advice, if the text is the label of a number field or of a curve over Q.
pub(crate) fn refuse_label(text: &str) -> Result<()> {
    let thing = match parts(text)[..] {
        [a, b, c, d] if [a, b, c, d].into_iter().all(is_number) => "defining polynomial",
        [a, b, c, d] if [a, c, d].into_iter().all(is_number) && b.chars().all(char::is_alphabetic) => "equation",
        _ => return Ok(()),
    };
    bail!(Input, "{:.60} is a label of the LMFDB; give the {thing} from its page", text.trim())
}
