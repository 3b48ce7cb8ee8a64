//! The state of the JSON reader, and the accessors that report a value of the wrong form.

use super::tape::{Json, Node};
use crate::Location;
use crate::location::Locator;
use crate::read::builder::{Builder, SetLiteral};
use crate::read::error::{ParseError, Result};

pub(super) struct Reader<'s> {
    pub text: &'s str,
    pub locator: Locator<'s>,
    pub builder: Builder,
    /// The buffer for the set literal that is being read.
    pub set: SetLiteral,
}

impl<'s> Reader<'s> {
    pub fn new(text: &'s str) -> Self {
        Self {
            text,
            locator: Locator::new(text),
            builder: Builder::new(text.len()),
            set: SetLiteral::default(),
        }
    }

    #[inline]
    pub fn member<'t>(&self, object: Json<'t>, key: &str) -> Result<Json<'t>> {
        object
            .get(key)
            .ok_or_else(|| self.error(object, format!("expected an object with `{key}`")))
    }

    pub fn elements<'t>(
        &self,
        array: Json<'t>,
    ) -> Result<impl Iterator<Item = Json<'t>> + use<'t>> {
        match array.node() {
            Node::Array => Ok(array.children()),
            _ => Err(self.error(array, "expected an array")),
        }
    }

    pub fn string<'t>(&self, json: Json<'t>) -> Result<&'t str> {
        json.as_str().ok_or_else(|| self.error(json, "expected a string"))
    }

    pub fn location(&mut self, json: Json<'_>) -> Location {
        self.locator.locate(json.offset())
    }

    #[cold]
    pub fn error(&self, json: Json<'_>, cause: impl Into<String>) -> ParseError {
        ParseError::at(self.text, json.offset(), cause)
    }
}
