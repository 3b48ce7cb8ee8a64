//! Annotations: in full on the solve item, and elsewhere only those that have a meaning here.

use std::ops::RangeInclusive;

use super::Reader;
use crate::model::Origin;
use crate::read::error::Result;
use crate::{Annotation, Strength};

/// What the annotations of a declaration or a constraint say.
#[derive(Default)]
pub(super) struct Marks {
    pub strength: Option<Strength>,
    pub is_output: bool,
    pub index_sets: Option<Vec<RangeInclusive<i64>>>,
}

impl Reader<'_> {
    /// Names and paths are kept only if there is an `origin` to take them.
    #[inline]
    pub(super) fn marks(&mut self, mut origin: Option<&mut Origin>) -> Result<Marks> {
        let mut marks = Marks::default();
        while self.cursor.accept("::") {
            if self.cursor.peek() == Some(b'"') {
                self.cursor.string()?;
                continue;
            }
            match self.cursor.name()? {
                "output_var" => marks.is_output = true,
                "output_array" => {
                    marks.is_output = true;
                    marks.index_sets = Some(self.output_index_sets()?);
                }
                name if self.cursor.accept("(") => {
                    if self.cursor.peek() == Some(b'"')
                        && let Some(slot) = origin.as_mut().and_then(|origin| origin.slot(name))
                    {
                        *slot = Some(unescape(self.cursor.string()?).into());
                    } else if let Some(origin) = origin
                        .as_mut()
                        .filter(|origin| origin.path.is_some() && name == "defines_var")
                    {
                        origin.defined =
                            self.cursor.word().and_then(|name| self.builder.variable(name));
                    }
                    self.cursor.skip_past(b')', 1)?;
                }
                atom => marks.strength = Strength::from_annotation(atom).or(marks.strength),
            }
        }
        Ok(marks)
    }

    /// `([1..m, 1..n])`
    fn output_index_sets(&mut self) -> Result<Vec<RangeInclusive<i64>>> {
        let mut index_sets = Vec::new();
        self.cursor.expect("(")?;
        self.cursor.expect("[")?;
        self.list("]", |reader| reader.index_set().map(|range| index_sets.push(range)))?;
        self.cursor.expect(")")?;
        Ok(index_sets)
    }

    /// An annotation that lies within `depth` brackets.
    pub(super) fn annotation(&mut self, depth: usize) -> Result<Annotation> {
        let start = self.cursor.offset();
        let Some(word) = self.cursor.word() else {
            return Ok(match self.cursor.peek() {
                Some(b'[') => Annotation::Array(self.annotations("]", depth)?),
                Some(b'"') => Annotation::String(unescape(self.cursor.string()?)),
                _ => Annotation::Term(self.literal()?.term),
            });
        };
        let next = self.cursor.peek();
        if next == Some(b'(') {
            Ok(Annotation::Call { name: word.into(), arguments: self.annotations(")", depth)? })
        } else if next == Some(b'[') || matches!(word, "true" | "false" | "infinity") {
            let operand = self.meaning(word, start)?;
            Ok(self.builder.annotation(operand))
        } else {
            Ok(self.builder.named_annotation(word))
        }
    }

    /// The annotations in the bracket that comes next.
    fn annotations(&mut self, close: &str, depth: usize) -> Result<Vec<Annotation>> {
        let mut annotations = Vec::new();
        self.cursor.open(depth)?;
        self.list(close, |reader| {
            reader.annotation(depth + 1).map(|inner| annotations.push(inner))
        })?;
        Ok(annotations)
    }
}

/// The value of a string that is written with its quotes.
fn unescape(written: &str) -> String {
    let mut characters = written[1..written.len() - 1].chars();
    let mut value = String::new();
    while let Some(character) = characters.next() {
        value.extend(match character {
            '\\' => characters.next().map(|escaped| match escaped {
                'n' => '\n',
                't' => '\t',
                _ => escaped,
            }),
            _ => Some(character),
        });
    }
    value
}
