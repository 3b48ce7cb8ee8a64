//! Reads `mzn_path`, the compiler's call stack: frames `file|line|column|line|column|what;`.

use fzn_lib::Location;

use crate::api::Source;

/// The outermost expression on `path` that is not a conjunction, and the part of the path up to it.
pub fn conjunct(path: &str) -> Option<(&str, Source)> {
    let (mut found, mut length) = (None::<Source>, 0);
    for frame in path.split_inclusive(';') {
        let mut fields = frame.strip_suffix(';')?.splitn(6, '|');
        let file = fields.next()?;
        let mut location = || {
            Some(Location {
                line: fields.next()?.parse().ok()?,
                column: fields.next()?.parse().ok()?,
            })
        };
        let (start, end, what) = (location()?, location()?, fields.next()?);
        let is_elsewhere = found.as_ref().is_some_and(|outer| outer.file != file);
        if start.line == 0 {
            // An element of an array literal has no place of its own.
            length += frame.len();
            continue;
        } else if is_elsewhere {
            break;
        }
        length += frame.len();
        let bindings = found.take().map(|outer| outer.bindings).unwrap_or_default();
        let source = found.insert(Source { file: file.to_owned(), start, end, bindings });
        match what.rsplit(['|', '@']).next()? {
            binding if binding.contains('=') && !what.contains('|') => {
                source.bindings.push(binding.to_owned())
            }
            "forall" | "ac" | "al" | "let" | "ite" | r"'/\'" => {}
            _ => break,
        }
    }
    Some((&path[..length], found?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_conjunct_lies_below_loops_and_above_decompositions() {
        let outer =
            "m.mzn|5|1|5|66|ca|forall;m.mzn|5|1|5|66|ac;m.mzn|5|8|5|8|i=2;m.mzn|5|39|6|4|bin|'<=';";
        let path = format!("{outer}m.mzn|5|39|6|4|ca|int_lin_le;std/x.mzn|1|1|1|9|j=1;");
        let (prefix, source) = conjunct(&path).unwrap();
        assert_eq!((prefix, &source.bindings[..]), (outer, &["i=2".to_owned()][..]));
        assert_eq!(format!("{} {} {}", source.file, source.start, source.end), "m.mzn 5:39 6:4");
        assert!(["", "m.mzn", "m.mzn|x|1|1|1|ac;"].iter().all(|path| conjunct(path).is_none()));
    }
}
