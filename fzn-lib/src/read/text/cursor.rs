//! A position in the text, advanced token by token.

use nom::Parser;

use super::token;
use crate::read::builder::Number;
use crate::read::error::{NESTING_LIMIT, ParseError, Result, nested_too_deep, quoted};

/// Always rests at the start of a token or at the end of the text, and so between characters.
///
/// What takes a symbol or a keyword is always inlined, which turns it into a comparison of bytes.
pub struct Cursor<'s> {
    text: &'s str,
    rest: &'s [u8],
}

impl<'s> Cursor<'s> {
    /// `offset` must lie between characters.
    pub fn new(text: &'s str, offset: usize) -> Self {
        let mut cursor = Self { text, rest: &[] };
        cursor.advance_to(&text.as_bytes()[offset..]);
        cursor
    }

    #[inline]
    pub fn offset(&self) -> usize {
        self.text.len() - self.rest.len()
    }

    #[inline]
    pub fn peek(&self) -> Option<u8> {
        self.rest.first().copied()
    }

    /// Passes `symbol` if it comes next.
    #[inline(always)]
    pub fn accept(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol.as_bytes()).map(|rest| self.advance_to(rest)).is_some()
    }

    #[inline(always)]
    pub fn expect(&mut self, symbol: &str) -> Result<()> {
        if self.accept(symbol) { Ok(()) } else { Err(self.missing(symbol)) }
    }

    #[inline(always)]
    pub fn accept_keyword(&mut self, keyword: &'static str) -> bool {
        self.take(token::keyword(keyword)).is_some()
    }

    pub fn expect_keyword(&mut self, keyword: &'static str) -> Result<()> {
        if self.accept_keyword(keyword) { Ok(()) } else { Err(self.missing(keyword)) }
    }

    #[inline(always)]
    pub fn word(&mut self) -> Option<&'s str> {
        self.take_text(token::word)
    }

    #[inline(always)]
    pub fn name(&mut self) -> Result<&'s str> {
        self.word().ok_or_else(|| self.expected("a name"))
    }

    pub fn accept_number(&mut self) -> bool {
        self.take(token::number).is_some()
    }

    pub fn accept_string(&mut self) -> bool {
        self.take(token::string).is_some()
    }

    /// A string as it is written, with its quotes.
    pub fn string(&mut self) -> Result<&'s str> {
        self.take_text(token::string)
            .ok_or_else(|| self.error(self.offset(), "the string has no end"))
    }

    /// `wanted` says what else than a number could have come here.
    #[inline]
    pub fn number(&mut self, wanted: &str) -> Result<Number> {
        let start = self.offset();
        match self.take(token::number) {
            Some(numeral) => numeral.map_err(|cause| self.error(start, cause)),
            None => Err(self.expected(wanted)),
        }
    }

    pub fn integer(&mut self) -> Result<i64> {
        let start = self.offset();
        match self.number("an integer")? {
            Number::Int(value) => Ok(value),
            Number::Float(_) => Err(self.error(start, "expected an integer, found a float")),
        }
    }

    /// Steps through a list that ends in `close`, and may have a comma before that. Call this after
    /// each element; it tells whether another follows.
    #[inline(always)]
    pub fn continues_list(&mut self, close: &str) -> Result<bool> {
        let has_comma = self.accept(",");
        if self.accept(close) {
            Ok(false)
        } else if has_comma {
            Ok(true)
        } else {
            Err(self.expected(&format!("`,` or `{close}`")))
        }
    }

    /// Passes the rest of a bracket at nesting `depth`, up to and including `close`. Only the
    /// brackets, strings and comments within have to be well formed.
    pub fn skip_past(&mut self, close: u8, depth: usize) -> Result<()> {
        loop {
            self.advance_to(&self.rest[token::word_length(self.rest)..]);
            match self.peek() {
                Some(byte) if byte == close => break,
                Some(b'(') => self.open(depth).and_then(|()| self.skip_past(b')', depth + 1))?,
                Some(b'[') => self.open(depth).and_then(|()| self.skip_past(b']', depth + 1))?,
                Some(b'{') => self.open(depth).and_then(|()| self.skip_past(b'}', depth + 1))?,
                Some(b'"') => drop(self.string()?),
                Some(b',' | b'.' | b':' | b'-' | b'+' | b'=') => self.skip_character(),
                Some(byte) if token::is_word_byte(byte) => {}
                _ => return Err(self.missing(&char::from(close).to_string())),
            }
        }
        self.skip_character();
        Ok(())
    }

    /// Passes the opening bracket that comes next, and lies within `depth` others.
    pub fn open(&mut self, depth: usize) -> Result<()> {
        if depth >= NESTING_LIMIT {
            return Err(self.error(self.offset(), nested_too_deep()));
        }
        self.skip_character();
        Ok(())
    }

    pub fn skip_character(&mut self) {
        let mut characters = self.text[self.offset()..].chars();
        characters.next();
        self.advance_to(characters.as_str().as_bytes());
    }

    #[cold]
    fn missing(&self, token: &str) -> ParseError {
        self.expected(&quoted(token))
    }

    /// A syntax error at the next token.
    #[cold]
    pub fn expected(&self, wanted: &str) -> ParseError {
        let rest = &self.text[self.offset()..];
        let word_length = token::word_length(self.rest);
        let cause = match rest.chars().next() {
            None => format!("expected {wanted}, found the end of the file"),
            Some('/') if rest.starts_with("/*") => "the comment has no end".into(),
            Some(first) if first.is_control() => "the file is binary, not text".into(),
            Some(first) => {
                format!(
                    "expected {wanted}, found {}",
                    quoted(&rest[..word_length.max(first.len_utf8())])
                )
            }
        };
        self.error(self.offset(), cause)
    }

    #[cold]
    pub fn error(&self, offset: usize, cause: impl Into<String>) -> ParseError {
        ParseError::at(self.text, offset, cause)
    }

    /// Runs `parser`, and passes what it reads if it succeeds.
    #[inline(always)]
    fn take<P: Parser<&'s [u8], Error = ()>>(&mut self, mut parser: P) -> Option<P::Output> {
        let (rest, output) = parser.parse(self.rest).ok()?;
        self.advance_to(rest);
        Some(output)
    }

    /// For a parser whose output is all that it reads.
    #[inline(always)]
    fn take_text(
        &mut self,
        parser: impl Parser<&'s [u8], Output = &'s [u8], Error = ()>,
    ) -> Option<&'s str> {
        let start = self.offset();
        let length = self.take(parser)?.len();
        self.text.get(start..start + length)
    }

    #[inline(always)]
    fn advance_to(&mut self, rest: &'s [u8]) {
        self.rest = token::blank(rest).map_or(rest, |(rest, ())| rest);
    }
}
