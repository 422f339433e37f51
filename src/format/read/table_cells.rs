//! Cuts the lines of a table into cells, as spreadsheets and people write them.

/// These characters may separate cells. They are tried in this order.
pub(super) const SEPARATORS: [u8; 4] = [b'\t', b';', b'|', b','];

/// A quoted cell may run over this many lines. A quote that stays open for longer is taken as a slip.
const MAX_RECORD_LINES: usize = 200;

/// Returns the cells of a line that is read as one record of CSV with this separator.
fn split(line: &str, separator: u8) -> Vec<String> {
    let mut reader = csv::ReaderBuilder::new().delimiter(separator).has_headers(false).from_reader(line.as_bytes());
    let record = reader.records().flatten().next().unwrap_or_default();
    record.iter().map(String::from).collect()
}

/// Returns the number of lines that the first record takes: one, unless a quoted cell holds line breaks.
pub(super) fn record_length(lines: &[&str], separator: u8) -> usize {
    let mut is_quoted = false;
    for (index, line) in lines.iter().take(MAX_RECORD_LINES).enumerate() {
        let mut may_open = !is_quoted;
        let mut has_closed = false;
        for byte in line.bytes() {
            // If text follows the closing quote, that quote opens a cell of a later row, and the first one was a slip.
            if index > 0 && has_closed && ![b'"', b' ', separator].contains(&byte) {
                return 1;
            }
            // A quote opens at the start of a cell. Directly after a closing quote it opens again, as in "a ""b""".
            let closes = byte == b'"' && is_quoted;
            has_closed = closes;
            is_quoted = (is_quoted && !closes) || (byte == b'"' && may_open);
            may_open = closes || (byte == separator && !is_quoted);
        }
        if !is_quoted {
            return index + 1;
        }
    }
    1
}

/// Returns whether the separator cuts the line into two or more cells that are not empty.
pub(super) fn separates(line: &str, separator: u8) -> bool {
    line.as_bytes().contains(&separator)
        && split(line, separator).iter().filter(|cell| !cell.trim().is_empty()).count() > 1
}

/// Returns the cells of a line that stands under no header. A comma separates them only if nothing else does.
pub(super) fn cells(line: &str) -> Vec<String> {
    let separator = SEPARATORS.into_iter().find(|&separator| separates(line, separator)).unwrap_or(b',');
    cells_between(line, separator, usize::MAX)
}

/// Returns the cells of a line with this separator, without their padding and quotes. A separator inside brackets
/// separates nothing, unless counting it gives the line the expected number `width` of cells.
pub(super) fn cells_between(line: &str, separator: u8, width: usize) -> Vec<String> {
    let parts = split(line, separator);
    let is_regular = parts.len() == width;
    let mut cells: Vec<String> = Vec::new();
    let mut open = 0;
    for part in parts {
        let was_open = open > 0 && !is_regular;
        open = (open + part.matches(['[', '(']).count()).saturating_sub(part.matches([']', ')']).count());
        match cells.last_mut().filter(|_| was_open) {
            Some(last) => *last += &format!(",{part}"),
            None => cells.push(part),
        }
    }
    // Spreadsheets guard text with a leading apostrophe, or as ="…".
    let is_padding = |c: char| c.is_whitespace() || ";|\"\u{feff}".contains(c);
    let bare =
        |cell: &String| cell.trim_matches(is_padding).trim_start_matches(['\'', '=']).trim_matches(is_padding).into();
    cells.iter().map(bare).collect()
}
