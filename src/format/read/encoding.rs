//! From the bytes of a file to text, whichever way it was saved.

use crate::error::{Result, ensure, error};

/// Returns the text of a file in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Fails for a workbook, an
/// archive or other binary data.
///
/// Any other text is taken as Windows-1252. The data is ASCII in every code page, so only comments and headings can
/// come out wrong.
pub(crate) fn decode(bytes: Vec<u8>) -> Result<String> {
    let head = &bytes[..bytes.len().min(256)];
    let zeros = |offset: usize| head.iter().skip(offset).step_by(2).filter(|&&byte| byte == 0).count() * 4 > head.len();
    let wide = match head {
        [0xff, 0xfe, 0, 0, ..] => Some((4, true)),
        [0, 0, 0xfe, 0xff, ..] => Some((4, false)),
        [0xff, 0xfe, ..] => Some((2, true)),
        [0xfe, 0xff, ..] => Some((2, false)),
        _ => (zeros(1) != zeros(0)).then(|| (2, zeros(1))),
    };
    ensure!(
        !head.starts_with(b"PK\x03\x04") && !head.starts_with(b"\xd0\xcf\x11\xe0"),
        Input,
        "this is a workbook or an archive; save it as CSV or plain text"
    );
    ensure!(!head.starts_with(b"\x1f\x8b"), Input, "this file is compressed; unpack it first");
    let text = match wide {
        Some((width, little_endian)) => {
            let fold = |value: u32, byte: &u8| value << 8 | u32::from(*byte);
            let units = bytes
                .chunks(width)
                .map(|unit| if little_endian { unit.iter().rev().fold(0, fold) } else { unit.iter().fold(0, fold) });
            let text: Option<String> = if width == 4 {
                units.map(char::from_u32).collect()
            } else {
                char::decode_utf16(units.map(|unit| unit as u16)).map(|c| c.ok()).collect()
            };
            text.filter(|_| bytes.len().is_multiple_of(width))
                .ok_or_else(|| error!(Input, "the file is not valid UTF-{}", 8 * width))?
        }
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            let bytes = error.as_bytes().strip_prefix(b"\xef\xbb\xbf").unwrap_or(error.as_bytes());
            bytes.iter().map(|&byte| if matches!(byte, 0x96 | 0x97) { '-' } else { char::from(byte) }).collect()
        }),
    };
    // Old editors end a file with Ctrl-Z, and a crash can pad it with zeros.
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\0', '\x1a']);
    ensure!(!trimmed.contains('\0'), Input, "this is not a text file");
    Ok(if trimmed.len() == text.len() { text } else { trimmed.into() })
}
