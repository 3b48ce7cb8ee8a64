//! From bytes in any accepted encoding to UTF-8 in which every line ends in a line feed.

use std::borrow::Cow;

use super::error::{ParseError, Result};
use crate::Location;

/// Borrows from `bytes` if they are already in that form.
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>> {
    check_size(bytes.len())?;
    let text = match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => from_utf8_or_latin1(rest),
        [0xFF, 0xFE, rest @ ..] => from_utf16(rest, u16::from_le_bytes).into(),
        [0xFE, 0xFF, rest @ ..] => from_utf16(rest, u16::from_be_bytes).into(),
        // FlatZinc starts with an ASCII character, so a zero byte beside it means UTF-16.
        [b'\t'..=b'~', 0, ..] => from_utf16(bytes, u16::from_le_bytes).into(),
        [0, b'\t'..=b'~', ..] => from_utf16(bytes, u16::from_be_bytes).into(),
        _ => from_utf8_or_latin1(bytes),
    };
    check_size(text.len())?;
    if memchr::memchr2(b'\r', 0, text.as_bytes()).is_none() {
        return Ok(text);
    }
    let text = without_lone_returns(text);
    match memchr::memchr(0, text.as_bytes()) {
        Some(offset) => Err(ParseError::at(&text, offset, "the file is binary, not text")),
        None => Ok(text),
    }
}

/// Offsets, lines and columns all have to fit in 32 bits.
pub(super) fn check_size(length: impl TryInto<u32>) -> Result<u32> {
    let length = length.try_into().ok().filter(|&length| length < u32::MAX);
    length.ok_or_else(|| ParseError::new(Location::START, "the file exceeds the limit of 4 GiB"))
}

fn from_utf8_or_latin1(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(char::from));
    }
    text.into()
}

/// What does not decode becomes U+FFFD, which is an error unless it is in a comment or a string.
fn from_utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> String {
    let (pairs, odd_byte) = bytes.as_chunks();
    char::decode_utf16(pairs.iter().copied().map(to_unit))
        .map(|decoded| decoded.unwrap_or(char::REPLACEMENT_CHARACTER))
        .chain(odd_byte.iter().map(|_| char::REPLACEMENT_CHARACTER))
        .collect()
}

/// A carriage return before a line feed is mere white space, and not worth a copy.
fn without_lone_returns(text: Cow<'_, str>) -> Cow<'_, str> {
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).all(|offset| bytes.get(offset + 1) == Some(&b'\n')) {
        return text;
    }
    text.replace("\r\n", "\n").replace('\r', "\n").into()
}
