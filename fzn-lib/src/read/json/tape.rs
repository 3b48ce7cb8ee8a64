//! One JSON value at a time, laid out flat in a buffer that is used again for the next.
//!
//! Its keys can then be looked up in any order, without an allocation for each value.

use std::borrow::Cow;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::screen::end_of_string;
use crate::read::builder::Number;

pub enum Node<'s> {
    Null,
    Bool(bool),
    Number(Number),
    String(Cow<'s, str>),
    /// Its elements follow it.
    Array,
    /// Its keys and values follow it, in turn.
    Object,
}

struct Entry<'s> {
    node: Node<'s>,
    /// How many entries the value takes, this one included.
    size: usize,
    offset: usize,
}

/// A value on a [`Tape`].
#[derive(Clone, Copy)]
pub struct Json<'t>(&'t [Entry<'t>]);

impl<'t> Json<'t> {
    pub fn node(self) -> &'t Node<'t> {
        &self.0[0].node
    }

    /// Serde reports no positions, so only a string has an exact offset, found from its address. An
    /// object takes the offset of its first key, and any other value that of the last string before
    /// it.
    pub fn offset(self) -> usize {
        match self.0 {
            [Entry { node: Node::Object, .. }, first_key, ..] => first_key.offset,
            _ => self.0[0].offset,
        }
    }

    pub fn as_str(self) -> Option<&'t str> {
        match self.node() {
            Node::String(text) => Some(text),
            _ => None,
        }
    }

    /// The elements of an array, or the keys and values of an object.
    pub fn children(self) -> impl Iterator<Item = Self> {
        let mut rest = &self.0[1..];
        std::iter::from_fn(move || rest.split_off(..rest.first()?.size).map(Json))
    }

    /// The value at `key`, if this is an object with that key.
    #[inline]
    pub fn get(self, key: &str) -> Option<Self> {
        let Node::Object = self.node() else {
            return None;
        };
        let mut children = self.children();
        loop {
            let (found, value) = (children.next()?, children.next()?);
            if found.as_str() == Some(key) {
                return Some(value);
            }
        }
    }
}

/// Deserializing with a tape as the seed appends a value to it.
pub struct Tape<'s> {
    text: &'s str,
    entries: Vec<Entry<'s>>,
    /// Where the latest string starts, and where it ends.
    string_start: usize,
    string_end: usize,
}

impl<'s> Tape<'s> {
    /// For the values in `text` from `offset` on.
    pub fn new(text: &'s str, offset: usize) -> Self {
        Self { text, entries: Vec::new(), string_start: offset, string_end: offset }
    }

    pub fn clear(&mut self) {
        self.entries.clear();
    }

    /// The value at `position` among the entries. The first is at 0.
    pub fn value_at(&self, position: usize) -> Json<'_> {
        Json(&self.entries[position..][..self.entries[position].size])
    }

    fn push<E>(&mut self, node: Node<'s>) -> Result<(), E> {
        self.entries.push(Entry { node, size: 1, offset: self.string_start });
        Ok(())
    }

    fn push_parent<E>(
        &mut self,
        node: Node<'s>,
        children: impl FnOnce(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let position = self.entries.len();
        self.push(node)?;
        children(self)?;
        self.entries[position].size = self.entries.len() - position;
        Ok(())
    }
}

/// Where `part`, a slice of `text`, starts in it.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

impl<'s> DeserializeSeed<'s> for &mut Tape<'s> {
    type Value = ();

    fn deserialize<D: Deserializer<'s>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'s> Visitor<'s> for &mut Tape<'s> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.push(Node::Null)
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.push(Node::Bool(value))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.push(Node::Number(Number::Int(value)))
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.visit_i64(value.try_into().map_err(E::custom)?)
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        self.push(Node::Number(Number::Float(value)))
    }

    fn visit_borrowed_str<E: de::Error>(self, value: &'s str) -> Result<(), E> {
        let content = offset_in(self.text, value);
        (self.string_start, self.string_end) = (content - 1, content + value.len() + 1);
        self.push(Node::String(value.into()))
    }

    /// A string with escapes is a copy, so its position has to be searched for.
    fn visit_str<E: de::Error>(self, value: &str) -> Result<(), E> {
        let bytes = self.text.as_bytes();
        let distance = memchr::memchr(b'"', &bytes[self.string_end..]).unwrap_or(0);
        self.string_start = self.string_end + distance;
        self.string_end = end_of_string(bytes, self.string_start);
        self.push(Node::String(value.to_owned().into()))
    }

    fn visit_seq<A: SeqAccess<'s>>(self, mut elements: A) -> Result<(), A::Error> {
        self.push_parent(Node::Array, |tape| {
            while elements.next_element_seed(&mut *tape)?.is_some() {}
            Ok(())
        })
    }

    fn visit_map<A: MapAccess<'s>>(self, mut members: A) -> Result<(), A::Error> {
        self.push_parent(Node::Object, |tape| {
            while members.next_key_seed(&mut *tape)?.is_some() {
                members.next_value_seed(&mut *tape)?;
            }
            Ok(())
        })
    }
}
