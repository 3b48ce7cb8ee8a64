//! The tokens of the text format, as nom parsers.

use nom::branch::alt;
use nom::bytes::complete::{is_not, tag, take, take_till, take_until, take_while, take_while1};
use nom::character::complete::{char, digit1, hex_digit1, oct_digit1, one_of};
use nom::combinator::{not, opt, recognize, value};
use nom::multi::many0_count;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};

use crate::read::builder::Number;
use crate::read::error::INTEGER_TOO_LARGE;

/// A failure carries nothing: the caller knows best what it expected.
pub type Scan<'s, T> = IResult<&'s [u8], T, ()>;

/// A number, or why a well-formed numeral is none.
pub type Numeral = Result<Number, &'static str>;

/// Names are most of a FlatZinc file, so their bytes are told by one load each.
static IS_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

#[inline]
pub fn is_word_byte(byte: u8) -> bool {
    IS_WORD_BYTE[usize::from(byte)]
}

/// Any amount of white space and comments.
#[inline]
pub fn blank(mut input: &[u8]) -> Scan<'_, ()> {
    loop {
        (input, _) = take_while(|byte: u8| byte.is_ascii_whitespace())(input)?;
        match input {
            [b'%' | b'/', ..] => match comment(input) {
                Ok((rest, ())) => input = rest,
                Err(_) => return Ok((input, ())),
            },
            _ => return Ok((input, ())),
        }
    }
}

#[cold]
fn comment(input: &[u8]) -> Scan<'_, ()> {
    let line = preceded(char('%'), take_till(|byte| byte == b'\n'));
    let block = delimited(tag("/*"), take_until("*/"), tag("*/"));
    value((), alt((line, block))).parse(input)
}

/// A name or a keyword.
#[inline]
pub fn word(input: &[u8]) -> Scan<'_, &[u8]> {
    match input {
        [b'0'..=b'9', ..] => Err(nom::Err::Error(())),
        _ => take_while1(is_word_byte)(input),
    }
}

pub fn keyword<'s>(text: &'static str) -> impl Parser<&'s [u8], Output = &'s [u8], Error = ()> {
    terminated(tag(text), not(take_while1(is_word_byte)))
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
            let infinity = if is_negative {
                f64::NEG_INFINITY
            } else {
                f64::INFINITY
            };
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
        magnitude
            .checked_mul(radix.into())?
            .checked_add(digit.into())
    });
    let signed = if is_negative {
        i64::checked_sub_unsigned
    } else {
        i64::checked_add_unsigned
    };
    magnitude
        .and_then(|magnitude| signed(0, magnitude))
        .map(Number::Int)
        .ok_or(INTEGER_TOO_LARGE)
}

fn float(input: &[u8]) -> Scan<'_, Numeral> {
    let sign = || opt(one_of("+-"));
    let fraction = (char('.'), digit1);
    let exponent = (one_of("eE"), sign(), digit1);
    recognize((sign(), digit1, opt(fraction), opt(exponent)))
        .map_res(str::from_utf8)
        .map_res(str::parse::<f64>)
        .map(|value| {
            if value.is_finite() {
                Ok(Number::Float(value))
            } else {
                Err("the float is too large")
            }
        })
        .parse(input)
}
