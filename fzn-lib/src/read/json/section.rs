//! The members of the top-level object, set aside so that they can be read in order of dependence.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::tape::{Json, Tape, offset_in};
use crate::read::error::{ParseError, Result, quoted};

pub struct Section<'s> {
    pub key: String,
    text: &'s str,
    /// The source of the value: a slice of `text` with correct syntax.
    value: &'s str,
}

/// Checks the syntax of all of `text`, and cuts it into sections.
pub fn split(text: &str) -> Result<Vec<Section<'_>>> {
    let mut deserializer = serde_json::Deserializer::from_str(text);
    let sections = deserializer.deserialize_map(Splitter { text });
    let sections = sections.and_then(|sections| deserializer.end().map(|()| sections));
    sections.map_err(|error| syntax_error(text, text, &error))
}

impl<'s> Section<'s> {
    pub fn offset(&self) -> usize {
        offset_in(self.text, self.value)
    }

    /// Hands the whole value to `read`.
    pub fn whole(&self, read: impl FnOnce(Json<'_>) -> Result<()>) -> Result<()> {
        let mut tape = Tape::new(self.text, self.offset());
        let outcome = tape.deserialize(&mut serde_json::Deserializer::from_str(self.value));
        outcome.map_err(|error| syntax_error(self.text, self.value, &error))?;
        read(tape.value_at(0))
    }

    /// Hands each element of an array to `read`.
    pub fn each_element(&self, mut read: impl FnMut(Json<'_>) -> Result<()>) -> Result<()> {
        self.stream('[', "an array", |tape| read(tape.value_at(0)))
    }

    /// Hands each key of an object to `read`, with its value.
    pub fn each_member(
        &self,
        mut read: impl FnMut(Json<'_>, Json<'_>) -> Result<()>,
    ) -> Result<()> {
        self.stream('{', "an object", |tape| read(tape.value_at(0), tape.value_at(1)))
    }

    fn stream(
        &self,
        bracket: char,
        wanted: &str,
        read: impl FnMut(&Tape<'s>) -> Result<()>,
    ) -> Result<()> {
        if !self.value.starts_with(bracket) {
            let cause = format!("{} must be {wanted}", quoted(&self.key));
            return Err(ParseError::at(self.text, self.offset(), cause));
        }
        let mut stream = Stream { tape: Tape::new(self.text, self.offset()), read, failure: None };
        let outcome = serde_json::Deserializer::from_str(self.value).deserialize_any(&mut stream);
        outcome.map_err(|error| {
            stream.failure.unwrap_or_else(|| syntax_error(self.text, self.value, &error))
        })
    }
}

/// Restates an error that arose in `part`, a slice of `text`.
fn syntax_error(text: &str, part: &str, error: &serde_json::Error) -> ParseError {
    if error.is_eof() {
        return ParseError::at(text, text.trim_ascii_end().len(), "unexpected end of the file");
    }
    let lines_before = part.split_inclusive('\n').take(error.line().saturating_sub(1));
    let offset = lines_before.map(str::len).sum::<usize>() + error.column();
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    ParseError::at(text, offset_in(text, part) + offset.saturating_sub(1), cause)
}

struct Splitter<'s> {
    text: &'s str,
}

impl<'s> Visitor<'s> for Splitter<'s> {
    type Value = Vec<Section<'s>>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'s>>(self, mut members: A) -> Result<Self::Value, A::Error> {
        let mut sections = Vec::new();
        while let Some((key, value)) = members.next_entry::<String, &RawValue>()? {
            sections.push(Section { key, text: self.text, value: value.get() });
        }
        Ok(sections)
    }
}

/// Puts the children of a value on the tape one by one, and calls `read` on each.
struct Stream<'s, F> {
    tape: Tape<'s>,
    read: F,
    /// What `read` failed with. Serde's errors cannot carry it.
    failure: Option<ParseError>,
}

impl<'s, F: FnMut(&Tape<'s>) -> Result<()>> Stream<'s, F> {
    fn deliver<E: de::Error>(&mut self) -> Result<(), E> {
        self.failure = (self.read)(&self.tape).err();
        self.tape.clear();
        self.failure.as_ref().map_or(Ok(()), |failure| Err(E::custom(failure)))
    }
}

impl<'s, F: FnMut(&Tape<'s>) -> Result<()>> Visitor<'s> for &mut Stream<'s, F> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'s>>(self, mut elements: A) -> Result<(), A::Error> {
        while elements.next_element_seed(&mut self.tape)?.is_some() {
            self.deliver()?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'s>>(self, mut members: A) -> Result<(), A::Error> {
        while members.next_key_seed(&mut self.tape)?.is_some() {
            members.next_value_seed(&mut self.tape)?;
            self.deliver()?;
        }
        Ok(())
    }
}
