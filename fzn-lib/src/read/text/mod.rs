//! The text format: recursive descent over nom tokens, with no syntax tree in between.

mod annotation;
mod cursor;
mod expression;
mod item;
mod minizinc;
mod token;

use cursor::Cursor;

use super::builder::{Builder, SetLiteral};
use super::error::Result;
use crate::Model;
use crate::location::Locator;

struct Reader<'s> {
    cursor: Cursor<'s>,
    locator: Locator<'s>,
    builder: Builder,
    set: SetLiteral,
}

pub(super) fn read(text: &str) -> Result<Model> {
    let mut reader = Reader {
        cursor: Cursor::new(text, 0),
        locator: Locator::new(text),
        builder: Builder::new(text.len()),
        set: SetLiteral::default(),
    };
    while reader.cursor.peek().is_some() {
        let start = reader.cursor.offset();
        reader.item().map_err(|error| error.in_minizinc(minizinc::shows_from(text, start)))?;
    }
    reader.builder.finish(|| reader.locator.locate(text.trim_ascii_end().len()))
}
