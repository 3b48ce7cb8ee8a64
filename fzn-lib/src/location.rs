//! Lines and columns, from byte offsets.

use std::fmt;

/// A place in the source. Columns count characters, whatever the encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Location {
    /// The line, from 1.
    pub line: u32,
    /// The column, from 1.
    pub column: u32,
}

impl Location {
    pub(crate) const START: Self = Self { line: 1, column: 1 };

    /// Where `offset` lies in `text`. Reads all that precedes it: for a series, use a [`Locator`].
    pub(crate) fn of(text: &str, offset: usize) -> Self {
        Locator::new(text).locate(offset)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// Locates offsets. An ascending series of them costs one pass over the text in all.
pub(crate) struct Locator<'s> {
    text: &'s [u8],
    start: Location,
    offset: usize,
    location: Location,
}

impl<'s> Locator<'s> {
    pub fn new(text: &'s str) -> Self {
        Self::starting_at(Location::START, text)
    }

    /// For a text that is part of a longer one.
    pub fn starting_at(start: Location, text: &'s str) -> Self {
        Self { text: text.as_bytes(), start, offset: 0, location: start }
    }

    pub fn locate(&mut self, offset: usize) -> Location {
        let offset = offset.min(self.text.len());
        if offset < self.offset {
            (self.offset, self.location) = (0, self.start);
        }
        let passed = &self.text[self.offset..offset];
        let mut line_start = 0;
        // The text is shorter than `u32::MAX`, so neither count can overflow.
        for newline in memchr::memchr_iter(b'\n', passed) {
            self.location = Location { line: self.location.line + 1, column: 1 };
            line_start = newline + 1;
        }
        let characters = passed[line_start..].iter().map(|&byte| u32::from(starts_character(byte)));
        self.location.column += characters.sum::<u32>();
        self.offset = offset;
        self.location
    }
}

fn starts_character(utf8_byte: u8) -> bool {
    utf8_byte & 0b1100_0000 != 0b1000_0000
}
