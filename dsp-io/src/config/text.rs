//! Text as editors save it.

use super::{Error, MAX_BYTES};
use std::path::Path;

/// Reads a text file of at most [`MAX_BYTES`], as [`decode_text`] does.
pub fn read_text(path: impl AsRef<Path>) -> Result<String, Error> {
    let path = path.as_ref();
    let bytes = crate::input::read(path, MAX_BYTES).map_err(Error::new);
    bytes.and_then(|bytes| decode_text(&bytes)).map_err(|error| error.in_file(path))
}

/// Decodes UTF-8, UTF-16 or UTF-32, drops a byte-order mark, and makes every line end `\n`.
///
/// A legacy code page cannot be told from another, so it is refused at its first odd byte.
pub fn decode_text(bytes: &[u8]) -> Result<String, Error> {
    // Without a mark, the zeros of a first ASCII character give the encoding away (RFC 4627).
    let (text, is_whole) = match bytes {
        [0xff, 0xfe, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, _, ..] => utf32(bytes, u32::from_be_bytes),
        [0xff, 0xfe, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes),
        _ => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            (valid.into(), valid.len() == bytes.len())
        }
    };
    // DOS ended a text file with Ctrl-Z.
    let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    if text.contains('\0') || (!is_whole && bytes.contains(&0) && text.len() < 16) {
        Err(Error::new("it is not a text file"))
    } else if is_whole {
        Ok(text)
    } else {
        Err(Error::new("this line is not valid Unicode; save the file as UTF-8")
            .at(&text, text.len()))
    }
}

/// The text up to the first fault, and whether that is all of it.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, bool) {
    let units = bytes.as_chunks().0.iter().copied().map(unit);
    let text: String = char::decode_utf16(units).map_while(Result::ok).collect();
    let is_whole = 2 * text.encode_utf16().count() == bytes.len();
    (text, is_whole)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> (String, bool) {
    let text: String = bytes.as_chunks().0.iter().map_while(|&b| char::from_u32(unit(b))).collect();
    let is_whole = 4 * text.chars().count() == bytes.len();
    (text, is_whole)
}
