//! Reads a large text a piece at a time, so that each piece is parsed while it is in the CPU's
//! cache, and the whole text is never in memory.
//!
//! Pieces end where lines do. An item, a string or a comment that is cut there does not parse, so
//! pieces that all parse mean what the whole text means.

use std::borrow::Cow;
use std::io::{self, BufRead, Read};

use super::builder::Builder;
use super::{encoding, text};
use crate::{Location, Model};

/// The least size of a piece, in bytes.
pub(super) const SIZE: u64 = 1 << 17;

/// Returns `None` on any parse error, on JSON, and on an encoding that needs conversion. The caller
/// then parses the whole text at once.
pub(super) fn read(source: impl BufRead, length: u32, size: u64) -> io::Result<Option<Model>> {
    let mut source = source.take(length.into());
    if source.fill_buf()?.trim_ascii_start().starts_with(b"{") {
        return Ok(None);
    }
    let (mut builder, mut location) = (Builder::new(length as usize), Location::START);
    let mut piece = Vec::new();
    while next_piece(&mut source, size, &mut piece)? {
        let items = match encoding::decode(&piece) {
            Ok(Cow::Borrowed(text)) if text.len() == piece.len() => {
                text::read_items(text, location, builder)
            }
            _ => return Ok(None),
        };
        let Ok(progress) = items else { return Ok(None) };
        (builder, location) = progress;
    }
    Ok(builder.finish(|| location).ok())
}

/// Takes `size` bytes, and then lines until one ends in a semicolon. Returns whether it read
/// anything.
fn next_piece(source: &mut impl BufRead, size: u64, piece: &mut Vec<u8>) -> io::Result<bool> {
    piece.clear();
    source.take(size).read_to_end(piece)?;
    loop {
        let start = piece.len();
        if source.read_until(b'\n', piece)? == 0 || piece[start..].trim_ascii_end().ends_with(b";")
        {
            return Ok(!piece.is_empty());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "% é;\nvar 1..3: x :: output_var; var bool: b;\r\n\n\
        constraint int_le_reif(x,\n 2, b);\n /* ü */ constraint int_ne(x, 1);\nsolve\n maximize x;\n% end";

    fn described(model: &Model) -> Vec<String> {
        let variables = model.variables().map(|x| format!("{} {}", x.location(), x.name()));
        let constraints = model.constraints().map(|item| format!("{} {item}", item.location()));
        variables.chain(constraints).chain([format!("{:?}", model.goal())]).collect()
    }

    /// What comes of `source` with each size of piece.
    fn outcomes(source: &[u8]) -> impl Iterator<Item = Option<Vec<String>>> {
        let length = source.len() as u32;
        (1..=length.into())
            .map(move |size| read(source, length, size).unwrap().as_ref().map(described))
    }

    #[test]
    fn every_cut_gives_the_same_model_and_locations() {
        let whole = described(&Model::parse(TEXT.as_bytes()).unwrap());
        outcomes(TEXT.as_bytes()).for_each(|outcome| assert_eq!(outcome.as_ref(), Some(&whole)));
    }

    #[test]
    fn a_cut_within_an_item_or_a_comment_gives_up() {
        for tricky in ["/* ;\nconstraint int_eq(x, 1);\n% */\n", "constraint % ;\n int_eq(x, 2);\n"]
        {
            let text = TEXT.replace("solve", &format!("{tricky}solve"));
            let whole = described(&Model::parse(text.as_bytes()).unwrap());
            assert!(outcomes(text.as_bytes()).any(|outcome| outcome.is_none()));
            assert!(outcomes(text.as_bytes()).flatten().all(|outcome| outcome == whole));
        }
    }

    #[test]
    fn what_the_whole_does_not_allow_no_piece_does() {
        for fault in ["\u{feff}solve", "\0solve", "var bool: x;\nsolve", "solve satisfy;\nsolve"] {
            let text = TEXT.replace("solve", fault);
            assert!(Model::parse(text.as_bytes()).is_err());
            assert!(outcomes(text.as_bytes()).all(|outcome| outcome.is_none()), "{fault}");
        }
    }
}
