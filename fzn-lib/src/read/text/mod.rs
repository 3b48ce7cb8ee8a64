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
use crate::location::Locator;
use crate::{Location, Model};

struct Reader<'s> {
    cursor: Cursor<'s>,
    locator: Locator<'s>,
    builder: Builder,
    set: SetLiteral,
}

pub(super) fn read(text: &str) -> Result<Model> {
    let (builder, _) = read_items(text, Location::START, Builder::new(text.len()))?;
    builder.finish(|| Location::of(text, text.trim_ascii_end().len()))
}

/// Adds the items of `text`, which begins at `start` in its file. Also returns where it ends.
pub(super) fn read_items(
    text: &str,
    start: Location,
    builder: Builder,
) -> Result<(Builder, Location)> {
    let mut reader = Reader {
        cursor: Cursor::new(text, 0),
        locator: Locator::starting_at(start, text),
        builder,
        set: SetLiteral::default(),
    };
    while reader.cursor.peek().is_some() {
        let start = reader.cursor.offset();
        reader.item().map_err(|error| error.in_minizinc(minizinc::shows_from(text, start)))?;
    }
    Ok((reader.builder, reader.locator.locate(text.len())))
}
