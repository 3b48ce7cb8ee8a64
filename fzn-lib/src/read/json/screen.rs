//! A pass over the source before serde reads it. Serde would read an integer beyond 64 bits as a
//! float, has its own limit on nesting, and refuses MiniZinc's bare `infinity`.

use std::borrow::Cow;

use crate::read::error::{INTEGER_TOO_LARGE, NESTING_LIMIT, ParseError, Result, nested_too_deep};

/// The strings that stand in for infinite bounds. Neither can be a name.
pub const INFINITY: &str = "+inf";
pub const NEGATIVE_INFINITY: &str = "-inf";

/// Returns the source with strings for its infinite bounds, and all offsets unchanged.
pub fn screen(text: &str) -> Result<Cow<'_, str>> {
    let bytes = text.as_bytes();
    let mut screened = Cow::Borrowed(text);
    let (mut offset, mut depth) = (0, 0usize);
    while let Some(&byte) = bytes.get(offset) {
        let start = offset;
        offset += 1;
        match byte {
            b'"' => offset = end_of_string(bytes, start),
            b'[' | b'{' if depth == NESTING_LIMIT => {
                return Err(ParseError::at(text, start, nested_too_deep()));
            }
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth = depth.saturating_sub(1),
            _ if is_in_bare_word(byte) => {
                offset += bytes[offset..].iter().take_while(|&&byte| is_in_bare_word(byte)).count();
                let word = &text[start..offset];
                let stand_in = match word {
                    "infinity" | "+infinity" => INFINITY,
                    "-infinity" => NEGATIVE_INFINITY,
                    _ if is_oversized_integer(word) => {
                        return Err(ParseError::at(text, start, INTEGER_TOO_LARGE));
                    }
                    _ => continue,
                };
                let padded = format!("{:1$}", format!("\"{stand_in}\""), word.len());
                screened.to_mut().replace_range(start..offset, &padded);
            }
            _ => {}
        }
    }
    Ok(screened)
}

/// The offset just past the string whose opening quote is at `start`.
pub fn end_of_string(bytes: &[u8], start: usize) -> usize {
    let mut offset = start + 1;
    while let Some(distance) =
        bytes.get(offset..).and_then(|rest| memchr::memchr2(b'"', b'\\', rest))
    {
        offset += distance;
        if bytes[offset] == b'"' {
            return offset + 1;
        }
        offset += 2;
    }
    bytes.len()
}

fn is_in_bare_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.')
}

fn is_oversized_integer(word: &str) -> bool {
    const DIGITS_THAT_ALWAYS_FIT: usize = i64::MAX.ilog10() as usize;
    let digits = word.strip_prefix('-').unwrap_or(word);
    digits.len() > DIGITS_THAT_ALWAYS_FIT
        && digits.bytes().all(|byte| byte.is_ascii_digit())
        && word.parse::<i64>().is_err()
}
