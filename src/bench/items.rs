//! Splits MiniZinc, FlatZinc or data into items without parsing them, so that any solver's
//! predicates and any release's syntax pass through.

/// The text between semicolons, trimmed and without comments.
pub fn items(text: &str) -> impl Iterator<Item = String> {
    let mut rest = text;
    std::iter::from_fn(move || {
        let mut item = String::new();
        while let Some(first) = rest.chars().next() {
            let comment_length = |start: &str, end: &str| {
                rest[start.len()..].find(end).map_or(rest.len(), |at| start.len() + at + end.len())
            };
            let (length, is_comment) = match first {
                '%' => (comment_length("%", "\n"), true),
                '/' if rest.starts_with("/*") => (comment_length("/*", "*/"), true),
                '"' => (string_length(rest), false),
                _ => (first.len_utf8(), false),
            };
            let piece;
            (piece, rest) = rest.split_at(length);
            if first == ';' {
                return Some(item);
            }
            item.push_str(if is_comment { " " } else { piece });
        }
        Some(item).filter(|item| !item.is_empty())
    })
    .map(|item| item.trim().to_owned())
    .filter(|item| !item.is_empty())
}

fn string_length(text: &str) -> usize {
    let mut is_escaped = true;
    let end = text.bytes().position(|byte| {
        let is_end = byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        is_end
    });
    end.map_or(text.len(), |end| end + 1)
}

/// The names and values of a solution in data form.
pub fn assignments(solution: &str) -> impl Iterator<Item = (String, String)> {
    items(solution).filter_map(|item| {
        let (name, value) = item.split_once('=')?;
        Some((name.trim().to_owned(), value.trim().to_owned()))
    })
}

/// What follows `keyword`, if it is the first word of `item`.
pub fn after<'a>(keyword: &str, item: &'a str) -> Option<&'a str> {
    item.strip_prefix(keyword).filter(|rest| !rest.starts_with(is_in_word)).map(str::trim_start)
}

pub fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Whether `text` holds a float literal. A range such as `1..3` does not count.
pub fn has_float(text: &str) -> bool {
    let mut triples = text.as_bytes().windows(3);
    triples.any(|bytes| {
        matches!(bytes, [b'0'..=b'9', b'.', b'0'..=b'9'] | [b'0'..=b'9', b'e' | b'E', b'+' | b'-'])
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_and_strings_hide_semicolons() {
        let text = "a % b; \"\n= é;; /* c; */ s = \"; \\\" % \\\\\";\nlast \"open";
        assert_eq!(
            items(text).collect::<Vec<_>>(),
            ["a  = é", r#"s = "; \" % \\""#, "last \"open"]
        );
    }

    #[test]
    fn the_star_that_opens_a_comment_does_not_close_it() {
        assert_eq!(items("a; /*/ b; */ c;").collect::<Vec<_>>(), ["a", "c"]);
    }
}
