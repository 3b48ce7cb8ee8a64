//! From bytes to a model. The two readers know syntax alone, and feed one builder.

mod builder;
mod encoding;
mod error;
mod excerpt;
mod json;
mod text;

pub use error::ParseError;

use crate::{Location, Model};

/// How deep brackets may nest. It bounds the recursion of the readers.
const NESTING_LIMIT: usize = 100;

fn nested_too_deep() -> String {
    format!("brackets are nested deeper than the limit of {NESTING_LIMIT}")
}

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
}
