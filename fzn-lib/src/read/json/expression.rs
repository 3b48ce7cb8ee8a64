//! Literals, names, arrays and annotations.

use super::reader::Reader;
use super::screen::{INFINITY, NEGATIVE_INFINITY};
use super::tape::{Json, Node};
use crate::Annotation;
use crate::read::builder::{Number, Operand, Scalar};
use crate::read::error::Result;

impl Reader<'_> {
    /// A scalar or an array.
    pub(super) fn operand(&mut self, json: Json<'_>) -> Result<Operand> {
        let Node::Array = json.node() else {
            return self.name_or_literal(json);
        };
        let mut array = self.builder.open_array();
        for element in json.children() {
            let Some(scalar) = self.name_or_literal(element)?.scalar() else {
                return Err(self.error(element, "an array cannot hold an array"));
            };
            self.builder.push_element(&mut array, scalar);
        }
        Ok(self.builder.close_array(array))
    }

    #[inline]
    fn name_or_literal(&mut self, json: Json<'_>) -> Result<Operand> {
        if let Some(number) = number(json) {
            return Ok(Scalar::from(number).into());
        }
        match json.node() {
            Node::String(name) => self
                .builder
                .resolve(name)
                .ok_or_else(|| self.error(json, self.builder.unknown_name(name))),
            Node::Bool(value) => Ok(Scalar::bool(*value).into()),
            Node::Array => Err(self.error(json, "an array cannot hold an array")),
            _ => {
                let ranges = json.get("set").ok_or_else(|| self.error(json, "expected a value"))?;
                self.set_literal(ranges, number)?;
                Ok(self.builder.set(&mut self.set).into())
            }
        }
    }

    /// Reads `[[low, high], ...]` into `self.set`. A lone value `v` stands for `[v, v]`.
    pub(super) fn set_literal(
        &mut self,
        ranges: Json<'_>,
        bound: fn(Json<'_>) -> Option<Number>,
    ) -> Result<()> {
        self.set.clear();
        for range in self.elements(ranges)? {
            let mut bounds = range.children().map(bound);
            let (low, high) = match (range.node(), bounds.next(), bounds.next(), bounds.next()) {
                (Node::Array, Some(low), Some(high), None) => (low, high),
                _ => (bound(range), bound(range)),
            };
            let (Some(low), Some(high)) = (low, high) else {
                return Err(self.error(range, "expected a range `[low, high]`"));
            };
            self.set.push(low..=high);
        }
        Ok(())
    }

    pub(super) fn annotation(&mut self, json: Json<'_>) -> Result<Annotation> {
        if let Node::Array = json.node() {
            Ok(Annotation::Array(self.annotations(Some(json))?))
        } else if let Some(name) = name(json) {
            Ok(self.builder.named_annotation(name))
        } else if let Some(string) = json.get("string") {
            Ok(Annotation::String(self.string(string)?.into()))
        } else if let Some(id) = json.get("id") {
            let name = self.string(id)?.into();
            Ok(Annotation::Call { name, arguments: self.annotations(json.get("args"))? })
        } else {
            let literal = self.name_or_literal(json)?;
            Ok(self.builder.annotation(literal))
        }
    }

    /// A list that is left out is empty.
    pub(super) fn annotations(&mut self, list: Option<Json<'_>>) -> Result<Vec<Annotation>> {
        let Some(list) = list else {
            return Ok(Vec::new());
        };
        self.elements(list)?.map(|element| self.annotation(element)).collect()
    }
}

#[inline]
pub(super) fn number(json: Json<'_>) -> Option<Number> {
    match (json.node(), json.as_str()) {
        (Node::Number(number), _) => Some(*number),
        (_, Some(INFINITY)) => Some(Number::Float(f64::INFINITY)),
        (_, Some(NEGATIVE_INFINITY)) => Some(Number::Float(f64::NEG_INFINITY)),
        _ => None,
    }
}

pub(super) fn name(json: Json<'_>) -> Option<&str> {
    json.as_str().filter(|_| number(json).is_none())
}
