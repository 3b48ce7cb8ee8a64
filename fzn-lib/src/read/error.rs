//! What reading reports when it fails.

use crate::Location;
use crate::predicates::Spelling;

/// Why some input is not a FlatZinc model. It displays the cause alone, without the location.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", .0.cause)]
pub struct ParseError(Box<Details>);

/// Boxed, so that the results on the readers' hot paths stay small.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    location: Location,
    cause: String,
    is_minizinc: bool,
}

impl ParseError {
    /// Where the error is.
    pub fn location(&self) -> Location {
        self.0.location
    }

    /// Whether the input looks like a MiniZinc model, which has to be compiled to FlatZinc first.
    pub fn is_minizinc(&self) -> bool {
        self.0.is_minizinc
    }

    #[cold]
    pub(super) fn new(location: Location, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { location, cause: cause.into(), is_minizinc: false }))
    }

    #[cold]
    pub(super) fn at(text: &str, offset: usize, cause: impl Into<String>) -> Self {
        Self::new(Location::of(text, offset), cause)
    }

    pub(super) fn in_minizinc(mut self, is_minizinc: bool) -> Self {
        self.0.is_minizinc = is_minizinc;
        self
    }
}

pub(super) type Result<T, E = ParseError> = std::result::Result<T, E>;

pub(super) const INTEGER_TOO_LARGE: &str = "the integer does not fit in 64 bits";

/// How deep brackets may nest. It bounds the recursion of the readers.
pub(super) const NESTING_LIMIT: usize = 100;

pub(super) fn nested_too_deep() -> String {
    format!("brackets are nested deeper than the limit of {NESTING_LIMIT}")
}

/// A piece of the input in backquotes, made to fit on one short line.
pub(super) fn quoted(text: &str) -> String {
    const LONGEST: usize = 80;
    let mut shown = String::new();
    for character in text.chars().take(LONGEST) {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            // This spells out what cannot be seen, such as a no-break space.
            _ => shown.extend(character.escape_debug()),
        }
    }
    let ellipsis = if text.chars().nth(LONGEST).is_some() { "..." } else { "" };
    format!("`{shown}{ellipsis}`")
}

/// Says that there is no such `kind` of thing, and suggests the nearest of the `known` ones.
pub(super) fn unknown<'a>(kind: &str, name: &str, known: impl Iterator<Item = &'a str>) -> String {
    const LONGEST_COMPARED: usize = 64;
    const MOST_COMPARED: usize = 100_000;
    let most_edits = (name.len() / 3).clamp(1, 2).min(name.len().saturating_sub(1));
    let nearest = known
        .filter(|other| {
            name.len() <= LONGEST_COMPARED && other.len().abs_diff(name.len()) <= most_edits
        })
        .take(MOST_COMPARED)
        .map(|other| match other.eq_ignore_ascii_case(name) {
            true => (0, other),
            false => (strsim::osa_distance(name, other), other),
        })
        .min();
    match nearest.filter(|&(edits, _)| edits <= most_edits) {
        Some((_, other)) => {
            format!("unknown {kind} {}; did you mean {}?", quoted(name), quoted(other))
        }
        None => format!("unknown {kind} {}", quoted(name)),
    }
}

pub(super) fn unknown_constraint(name: &str) -> String {
    unknown("constraint", name, Spelling::all())
}
