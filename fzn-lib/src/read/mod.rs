//! From bytes to a model. The two readers know syntax alone, and feed one builder.

mod builder;
mod encoding;
mod error;
mod excerpt;
mod json;
mod pieces;
mod text;

use std::io::{self, BufReader, Read, Seek, SeekFrom};

pub use error::ParseError;

use crate::{Location, Model};

impl Model {
    /// Reads FlatZinc, as text or as JSON.
    ///
    /// The input may be UTF-8 or UTF-16, with or without a byte-order mark, or Latin-1, and may end
    /// its lines in any of the usual ways.
    ///
    /// # Errors
    ///
    /// The first fault in syntax, names or types. Input of 4 GiB or more and brackets nested deeper
    /// than 100 are refused too.
    pub fn parse(bytes: &[u8]) -> Result<Self, ParseError> {
        let source = encoding::decode(bytes)?;
        match source.trim_ascii_start().as_bytes() {
            [] => Err(ParseError::new(Location::START, "the file is empty")),
            [b'{', ..] => json::read(&source),
            _ => text::read(&source),
        }
    }

    /// Does what [`parse`](Self::parse) does with all of `file`, but is faster on a large text, which
    /// it does not hold in memory.
    ///
    /// # Errors
    ///
    /// The outer error is a failure to read `file`. The inner error is the one that `parse` gives.
    pub fn read(mut file: impl Read + Seek) -> io::Result<Result<Self, ParseError>> {
        let length = match encoding::check_size(file.seek(SeekFrom::End(0))?) {
            Ok(length) => length,
            Err(error) => return Ok(Err(error)),
        };
        file.rewind()?;
        if u64::from(length) > pieces::SIZE
            && let Some(model) = pieces::read(BufReader::new(&mut file), length, pieces::SIZE)?
        {
            return Ok(Ok(model));
        }
        file.rewind()?;
        let mut bytes = Vec::new();
        bytes.try_reserve_exact(length as usize + 1)?;
        file.take(u32::MAX.into()).read_to_end(&mut bytes)?;
        Ok(Self::parse(&bytes))
    }
}
