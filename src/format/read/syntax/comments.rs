//! Removes the comments of Sage, Magma, GP and OSCAR from pasted code.
//!
//! A mark counts only where it cannot be mathematics. OSCAR writes a fraction as `1 // 2`, Magma a size as `#G`, and
//! LaTeX a new line as `\\`.

/// The first comment in a file of code from the LMFDB holds these words.
const DOWNLOAD_TITLE: &str = "code for working with";

/// Returns whether `text`, which follows the mark of a comment, reads as words and not as the rest of a formula.
fn is_prose(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t', '/', '\\', '(']);
    text.is_empty() || text.chars().take_while(|c| c.is_alphabetic()).count() >= 3
}

/// Returns the index of the byte at which the comment of a line starts, or `None` if it has no comment.
fn start_of_comment(line: &str) -> Option<usize> {
    let starts_comment = |&(place, mark): &(usize, &str)| {
        let code = line[..place].trim_end();
        let rest = &line[place + mark.len()..];
        let is_spaced = code.len() < place;
        match mark {
            _ if code.ends_with(';') => true,
            "#" if code.is_empty() || rest.starts_with(' ') => true,
            "#" => !code.ends_with(['+', '-', '*', '/', '^', '=', '(', ',']) && (is_spaced || is_prose(rest)),
            "//" if code.is_empty() => rest.starts_with(' ') || is_prose(rest),
            "//" => is_spaced && is_prose(rest),
            // LaTeX's new line may stand before a command, or within a sentence that names the field.
            _ => {
                rest.starts_with(' ')
                    && is_prose(rest)
                    && !rest.contains(['\\', '$'])
                    && (code.is_empty() || code.ends_with(')'))
            }
        }
    };
    let marks = ["#", "//", "\\\\"].into_iter().flat_map(|mark| line.match_indices(mark));
    marks.filter(starts_comment).map(|(place, _)| place).min()
}

/// Returns a line of code up to its comment.
pub(super) fn without_comment(line: &str) -> &str {
    line[..start_of_comment(line).unwrap_or(line.len())].trim_end()
}

/// Returns `text` with a space in place of each comment of the form `/* … */`.
pub(super) fn without_blocks(text: &str) -> String {
    let mut kept = String::new();
    let mut rest = text;
    while let Some((code, comment)) = rest.split_once("/*")
        && let Some((_, after)) = comment.split_once("*/")
    {
        kept.extend([code, " "]);
        rest = after;
    }
    kept + rest
}

/// Returns the lines that define the object, if `lines` are a file of code from the LMFDB, and otherwise all lines.
///
/// Such a file has a comment above each part. The later parts only compute with the object.
pub(super) fn definition_in_download(lines: Vec<&str>) -> Vec<&str> {
    let is_comment = |line: &&str| !line.is_empty() && without_comment(line).is_empty();
    let is_download = lines.iter().find(|line| is_comment(line)).is_some_and(|title| title.contains(DOWNLOAD_TITLE));
    let heading = lines.iter().position(|line| is_comment(line) && line.contains("Define the"));
    match heading.filter(|_| is_download) {
        Some(heading) => lines[heading + 1..].iter().copied().take_while(|line| !is_comment(line)).collect(),
        None => lines,
    }
}
