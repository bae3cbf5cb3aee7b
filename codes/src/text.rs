//! Turns the bytes of a user's file into text.

use std::borrow::Cow;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("this is not a text file; unpack it, or save it as plain text or CSV")]
pub struct NotText;

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and ends lines with LF.
///
/// Bytes of any other code page become U+FFFD, which does no harm in a comment.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, NotText> {
    let mut text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [_, 0, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, 0xFE, 0xFF, ..] | [0, 0, 0, _, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => String::from_utf8_lossy(bytes),
    };
    if text.contains('\0') {
        return Err(NotText);
    }
    if text.contains('\r') {
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Joined files have marks in the middle, and old DOS files end with Ctrl-Z.
    for invisible in ['\u{FEFF}', '\u{200B}', '\u{1A}'] {
        if text.contains(invisible) {
            text = text.replace(invisible, "").into();
        }
    }
    // Text copied from Markdown comes between fences.
    if text.trim_start().starts_with("```") {
        let lines = text.split_inclusive('\n');
        text = lines.map(|line| if line.starts_with("```") { "\n" } else { line }).collect();
    }
    Ok(text)
}

/// Whether [`decode`] met bytes of another code page here. Such text must not be stored.
pub fn is_garbled(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER)
}

/// Whether text that starts with `#` is a comment, and not a spreadsheet's failed formula.
pub(crate) fn is_comment(text: &str) -> bool {
    let errors = ["#N/A", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    text.starts_with('#') && !errors.iter().any(|error| text.starts_with(error))
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, NotText> {
    let (units, []) = bytes.as_chunks() else { return Err(NotText) };
    let chars = char::decode_utf16(units.iter().copied().map(unit));
    chars.collect::<Result<_, _>>().map_err(|_| NotText)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, NotText> {
    let (units, []) = bytes.as_chunks() else { return Err(NotText) };
    units.iter().map(|&bytes| char::from_u32(unit(bytes)).ok_or(NotText)).collect()
}

/// The start of a user's text, quoted and escaped so that it fits in a one-line message.
pub(crate) fn quote(text: &str) -> String {
    let start: String = text.chars().take(40).collect();
    format!("{start:?}{}", if start.len() < text.len() { "…" } else { "" })
}
