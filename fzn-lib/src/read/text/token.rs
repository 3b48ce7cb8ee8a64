//! The tokens of the text format, as nom parsers.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take, take_till, take_until, take_while1};
use nom::character::complete::{char, digit1, hex_digit1, oct_digit1, one_of};
use nom::combinator::{opt, recognize, value};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Input, Parser};

use crate::read::builder::Number;
use crate::read::error::INTEGER_TOO_LARGE;

/// A failure carries nothing: the caller knows best what it expected.
pub type Scan<'s, T> = IResult<&'s [u8], T, ()>;

/// A number, or why a well-formed numeral is none.
pub type Numeral = Result<Number, &'static str>;

#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// How many letters, digits and underscores `input` starts with. Names are most of a FlatZinc
/// file, so this looks at eight bytes at a time.
#[inline(always)]
pub fn word_length(input: &[u8]) -> usize {
    let mut rest = input;
    while let Some((bytes, tail)) = rest.split_first_chunk() {
        let stops = non_word_bytes(u64::from_le_bytes(*bytes));
        if stops != 0 {
            return input.len() - rest.len() + stops.trailing_zeros() as usize / 8;
        }
        rest = tail;
    }
    input.len() - rest.len() + rest.iter().take_while(|&&byte| is_word_byte(byte)).count()
}

/// The high bit of each of the eight bytes for which [`is_word_byte`] is false.
#[inline(always)]
fn non_word_bytes(bytes: u64) -> u64 {
    let each = |byte: u8| u64::from_le_bytes([byte; 8]);
    // With its high bit cleared, a byte carries into that bit and never into its neighbour.
    let at_least = |ascii: u64, least: u8| ascii + each(0x80 - least);
    let within = |ascii, first, last| at_least(ascii, first) & !at_least(ascii, last + 1);
    let ascii = bytes & each(0x7F);
    let lowercase = ascii | each(0x20);
    let in_word =
        within(lowercase, b'a', b'z') | within(ascii, b'0', b'9') | within(ascii, b'_', b'_');
    (bytes | !in_word) & each(0x80)
}

/// Any amount of white space and comments.
#[inline(always)]
pub fn blank(input: &[u8]) -> Scan<'_, ()> {
    match input.trim_ascii_start() {
        rest @ [b'%' | b'/', ..] => comments(rest),
        rest => Ok((rest, ())),
    }
}

#[cold]
fn comments(input: &[u8]) -> Scan<'_, ()> {
    let line = preceded(char('%'), take_till(|byte| byte == b'\n'));
    let block = delimited(tag("/*"), take_until("*/"), tag("*/"));
    let space = take_while1(|byte: u8| byte.is_ascii_whitespace());
    value((), many0_count(alt((line, block, space)))).parse(input)
}

/// A name or a keyword.
#[inline(always)]
pub fn word(input: &[u8]) -> Scan<'_, &[u8]> {
    match input {
        [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => Ok(input.take_split(word_length(input))),
        _ => Err(nom::Err::Error(())),
    }
}

#[inline(always)]
pub fn keyword<'s>(text: &'static str) -> impl Fn(&'s [u8]) -> Scan<'s, ()> {
    move |input| match input.strip_prefix(text.as_bytes()) {
        Some(rest) if !rest.first().copied().is_some_and(is_word_byte) => Ok((rest, ())),
        _ => Err(nom::Err::Error(())),
    }
}

/// A string with its quotes. It cannot span lines.
pub fn string(input: &[u8]) -> Scan<'_, &[u8]> {
    let piece = alt((is_not("\"\\\n"), preceded(char('\\'), take(1usize))));
    recognize((char('"'), many0_count(piece), char('"'))).parse(input)
}

#[inline]
pub fn number(input: &[u8]) -> Scan<'_, Numeral> {
    let (unsigned, is_negative) = match input {
        [sign @ (b'-' | b'+'), rest @ ..] => (rest, *sign == b'-'),
        _ => (input, false),
    };
    let in_radix = |radix| move |digits| integer(digits, radix, is_negative);
    match unsigned {
        [b'0', b'x', digits @ ..] => hex_digit1.map(in_radix(16)).parse(digits),
        [b'0', b'o', digits @ ..] => oct_digit1.map(in_radix(8)).parse(digits),
        [b'i', ..] => {
            let infinity = if is_negative { f64::NEG_INFINITY } else { f64::INFINITY };
            value(Ok(Number::Float(infinity)), keyword("infinity")).parse(unsigned)
        }
        _ => match digit1(unsigned)? {
            // A point must have a digit after it, or `1..3` would start with a float.
            ([b'.', b'0'..=b'9', ..] | [b'e' | b'E', ..], _) => float(input),
            (rest, digits) => Ok((rest, in_radix(10)(digits))),
        },
    }
}

#[inline]
fn integer(digits: &[u8], radix: u32, is_negative: bool) -> Numeral {
    let magnitude = digits.iter().try_fold(0u64, |magnitude, &digit| {
        let digit = char::from(digit).to_digit(radix)?;
        magnitude.checked_mul(radix.into())?.checked_add(digit.into())
    });
    let signed = if is_negative { i64::checked_sub_unsigned } else { i64::checked_add_unsigned };
    magnitude.and_then(|magnitude| signed(0, magnitude)).map(Number::Int).ok_or(INTEGER_TOO_LARGE)
}

fn float(input: &[u8]) -> Scan<'_, Numeral> {
    let sign = || opt(one_of("+-"));
    let fraction = (char('.'), digit1);
    let exponent = (one_of("eE"), sign(), digit1);
    recognize((sign(), digit1, opt(fraction), opt(exponent)))
        .map_res(str::from_utf8)
        .map_res(str::parse::<f64>)
        .map(|value| {
            if value.is_finite() { Ok(Number::Float(value)) } else { Err("the float is too large") }
        })
        .parse(input)
}

#[cfg(test)]
mod tests {
    use super::{is_word_byte, word_length};

    #[test]
    fn a_word_ends_at_any_other_byte_in_any_position() {
        for byte in 0..=u8::MAX {
            let word = *b"azAZ09_azAZ09_azAZ0";
            for position in 0..word.len() {
                let mut input = word;
                input[position] = byte;
                let expected = if is_word_byte(byte) { word.len() } else { position };
                assert_eq!(word_length(&input), expected, "{byte} at {position}");
            }
        }
    }
}
