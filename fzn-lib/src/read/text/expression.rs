//! Literals, names and arrays.

use std::ops::RangeInclusive;

use super::Reader;
use crate::read::builder::{Number, Operand, Scalar};
use crate::read::error::{Result, quoted};

impl Reader<'_> {
    /// A scalar or an array.
    #[inline]
    pub(super) fn operand(&mut self) -> Result<Operand> {
        if self.cursor.accept("[") { self.array() } else { self.name_or_literal() }
    }

    /// Reads elements with `element` up to and including `close`.
    #[inline(always)]
    pub(super) fn list(
        &mut self,
        close: &str,
        mut element: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut continues = !self.cursor.accept(close);
        while continues {
            element(self)?;
            continues = self.cursor.continues_list(close)?;
        }
        Ok(())
    }

    fn array(&mut self) -> Result<Operand> {
        let mut array = self.builder.open_array();
        self.list("]", |reader| {
            let start = reader.cursor.offset();
            let Some(element) = reader.name_or_literal()?.scalar() else {
                return Err(reader.cursor.error(start, "an array cannot hold an array"));
            };
            reader.builder.push_element(&mut array, element);
            Ok(())
        })?;
        Ok(self.builder.close_array(array))
    }

    #[inline(always)]
    fn name_or_literal(&mut self) -> Result<Operand> {
        let start = self.cursor.offset();
        match self.cursor.word() {
            Some(word) => self.meaning(word, start),
            None => self.literal().map(Operand::from),
        }
    }

    /// What the `word` at `start` stands for, with the subscript that may follow it.
    #[inline(always)]
    pub(super) fn meaning(&mut self, word: &str, start: usize) -> Result<Operand> {
        let operand = match word {
            "true" => Scalar::bool(true).into(),
            "false" => Scalar::bool(false).into(),
            "infinity" => self.number_or_set(Number::Float(f64::INFINITY))?.into(),
            _ => self
                .builder
                .resolve(word)
                .ok_or_else(|| self.cursor.error(start, self.builder.unknown_name(word)))?,
        };
        if self.cursor.accept("[") { self.subscript(operand, word, start) } else { Ok(operand) }
    }

    #[cold]
    fn subscript(&mut self, array: Operand, name: &str, start: usize) -> Result<Operand> {
        let index = self.cursor.integer()?;
        self.cursor.expect("]")?;
        match self.builder.element(array, index) {
            Some(element) => Ok(element.into()),
            None => {
                Err(self.cursor.error(start, format!("{} has no element {index}", quoted(name))))
            }
        }
    }

    /// A number or a set.
    #[inline]
    pub(super) fn literal(&mut self) -> Result<Scalar> {
        if self.cursor.peek() == Some(b'{') {
            self.set_literal("a set")?;
            return Ok(self.builder.set(&mut self.set));
        }
        let number = self.cursor.number("a value")?;
        self.number_or_set(number)
    }

    #[inline]
    fn number_or_set(&mut self, number: Number) -> Result<Scalar> {
        if self.cursor.peek() != Some(b'.') {
            return Ok(number.into());
        }
        self.set.clear();
        self.range_from(number)?;
        self.unions()?;
        Ok(self.builder.set(&mut self.set))
    }

    /// Reads a set into `self.set`. `wanted` says what else could have come here.
    pub(super) fn set_literal(&mut self, wanted: &str) -> Result<()> {
        self.set.clear();
        self.range_or_elements(wanted)?;
        self.unions()
    }

    fn unions(&mut self) -> Result<()> {
        while self.cursor.accept_keyword("union") {
            self.range_or_elements("a set")?;
        }
        Ok(())
    }

    fn range_or_elements(&mut self, wanted: &str) -> Result<()> {
        if self.cursor.accept("{") {
            self.list("}", |reader| {
                let element = reader.cursor.number("a number")?;
                reader.set.push(element..=element);
                Ok(())
            })
        } else {
            let low = self.cursor.number(wanted)?;
            self.range_from(low)
        }
    }

    fn range_from(&mut self, low: Number) -> Result<()> {
        self.cursor.expect("..")?;
        self.set.push(low..=self.cursor.number("a number")?);
        Ok(())
    }

    /// A range of integers that keeps its bounds even if it is empty.
    pub(super) fn index_set(&mut self) -> Result<RangeInclusive<i64>> {
        if self.cursor.accept("{") {
            return self.cursor.expect("}").map(|()| RangeInclusive::new(1, 0));
        }
        let low = self.cursor.integer()?;
        self.cursor.expect("..")?;
        Ok(low..=self.cursor.integer()?)
    }
}
