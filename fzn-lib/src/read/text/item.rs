//! Items: predicates, declarations, constraints and the solve item.

use super::Reader;
use crate::model::{DomainId, Origin};
use crate::predicates::Spelling;
use crate::read::builder::{Declaration, DeclaredType};
use crate::read::error::{ParseError, Result, quoted, unknown_constraint};
use crate::types::Type;
use crate::{Goal, Location, Term};

impl Reader<'_> {
    pub(super) fn item(&mut self) -> Result<()> {
        let location = self.location();
        if self.cursor.accept_keyword("constraint") {
            self.constraint(location)
        } else if self.cursor.accept_keyword("predicate") {
            self.predicate()
        } else if self.cursor.accept_keyword("solve") {
            self.solve(location)
        } else {
            self.declaration(location)
        }
    }

    /// Signatures come from the table of predicates, so this item tells nothing.
    fn predicate(&mut self) -> Result<()> {
        self.cursor.name()?;
        self.cursor.expect("(")?;
        self.cursor.skip_past(b')', 1)?;
        self.marks(None)?;
        self.cursor.expect(";")
    }

    fn constraint(&mut self, location: Location) -> Result<()> {
        let start = self.cursor.offset();
        let name = self.cursor.name()?;
        self.cursor.expect("(")?;
        let spelling = Spelling::find(name)
            .ok_or_else(|| self.cursor.error(start, unknown_constraint(name)))?;
        self.list(")", |reader| {
            let operand = reader.operand()?;
            reader.builder.push_argument(operand);
            Ok(())
        })?;
        let mut origin = Origin::default();
        let strength = self.marks(Some(&mut origin))?.strength;
        self.cursor.expect(";")?;
        self.builder.constrain(spelling, strength, location)?;
        self.builder.set_origin(origin);
        Ok(())
    }

    fn solve(&mut self, location: Location) -> Result<()> {
        let mut annotations = Vec::new();
        while self.cursor.accept("::") {
            annotations.push(self.annotation(0)?);
        }
        let goal = if self.cursor.accept_keyword("satisfy") {
            Goal::Satisfy
        } else if self.cursor.accept_keyword("minimize") {
            Goal::Minimize(self.objective()?)
        } else if self.cursor.accept_keyword("maximize") {
            Goal::Maximize(self.objective()?)
        } else {
            return Err(self.cursor.expected("`satisfy`, `minimize` or `maximize`"));
        };
        self.cursor.expect(";")?;
        self.builder.solve(goal, annotations, location)
    }

    fn objective(&mut self) -> Result<Term> {
        let location = self.location();
        let operand = self.operand()?;
        self.builder.objective(operand, location)
    }

    fn declaration(&mut self, location: Location) -> Result<()> {
        let is_array = self.cursor.accept_keyword("array");
        let array_length = is_array.then(|| self.array_length()).transpose()?;
        let is_variable = self.cursor.accept_keyword("var");
        let declared_type =
            self.declared_type(if is_array || is_variable { "a type" } else { "an item" })?;
        self.cursor.expect(":")?;
        let name = self.cursor.name()?;
        if matches!(name, "true" | "false" | "infinity") {
            return Err(ParseError::new(location, format!("{} cannot be a name", quoted(name))));
        }
        let marks = self.marks(None)?;
        let value = self.cursor.accept("=").then(|| self.operand()).transpose()?;
        self.cursor.expect(";")?;

        let declaration = Declaration { name, location, declared_type, is_variable, array_length };
        match value {
            Some(value) => self.builder.define(declaration, value)?,
            None => self.builder.declare(declaration)?,
        }
        if marks.is_output {
            self.builder.output(name, marks.index_sets, location)?;
        }
        Ok(())
    }

    /// `[1..n] of`
    fn array_length(&mut self) -> Result<usize> {
        self.cursor.expect("[")?;
        let start = self.cursor.offset();
        let indices = self.index_set()?;
        if *indices.start() != 1 {
            return Err(self.cursor.error(start, "an array must be indexed from 1"));
        }
        self.cursor.expect("]")?;
        self.cursor.expect_keyword("of")?;
        Ok(usize::try_from(*indices.end().max(&0)).unwrap_or(usize::MAX))
    }

    fn declared_type(&mut self, wanted: &str) -> Result<DeclaredType> {
        if self.cursor.accept_keyword("bool") {
            Ok(DeclaredType::unbounded(Type::Bool))
        } else if self.cursor.accept_keyword("int") {
            Ok(DeclaredType::unbounded(Type::Int))
        } else if self.cursor.accept_keyword("float") {
            Ok(DeclaredType::unbounded(Type::Float))
        } else if self.cursor.accept_keyword("set") {
            self.cursor.expect_keyword("of")?;
            self.set_type()
        } else {
            self.set_literal(wanted)?;
            Ok(DeclaredType::Domain(match self.builder.int_set(&mut self.set) {
                Some(set) => DomainId::Int(set),
                None => DomainId::Float(self.builder.float_set(&mut self.set)),
            }))
        }
    }

    /// What follows `set of`.
    fn set_type(&mut self) -> Result<DeclaredType> {
        let start = self.cursor.offset();
        if self.cursor.accept_keyword("int") {
            Ok(DeclaredType::unbounded(Type::Set))
        } else if self.cursor.accept_keyword("float") {
            Ok(DeclaredType::FloatSet)
        } else {
            self.set_literal("`int` or a set")?;
            match self.builder.int_set(&mut self.set) {
                Some(universe) => Ok(DeclaredType::Domain(DomainId::Set(universe))),
                None => Err(self.cursor.error(start, "expected a set of integers")),
            }
        }
    }

    fn location(&mut self) -> Location {
        self.locator.locate(self.cursor.offset())
    }
}
