//! Solutions in the form that MiniZinc reads back.

use std::ops::RangeInclusive;

use crate::model::{Argument, Output};
use crate::{Model, Term, Value, ranges};

/// A set with holes is listed element by element up to this size, and beyond it as a union.
const LONGEST_LISTED_SET: i128 = 10_000;

impl Model {
    /// Appends a line `name = value;` for each output of the model, without the separator that
    /// ends a solution. Arrays are written as `arrayNd(index sets, [elements])`.
    ///
    /// # Panics
    ///
    /// If `values`, indexed by [`VarId::index`](crate::VarId::index), lacks an output variable.
    pub fn write_solution(&self, values: &[Value], out: &mut Vec<u8>) {
        let mut writer = Writer { model: self, values, out };
        for output in &self.outputs {
            writer.output(output);
        }
    }
}

struct Writer<'a> {
    model: &'a Model,
    values: &'a [Value],
    out: &'a mut Vec<u8>,
}

impl Writer<'_> {
    fn output(&mut self, output: &Output) {
        self.text(self.model.name(output.name));
        self.text(" = ");
        match output.value {
            Argument::Scalar(term) => self.term(term),
            Argument::Array(span) => self.array(&output.index_sets, self.model.array(span)),
        }
        self.text(";\n");
    }

    fn array(&mut self, index_sets: &[RangeInclusive<i64>], elements: &[Term]) {
        self.text("array");
        self.int(index_sets.len());
        self.text("d(");
        self.join(index_sets, ", ", Self::range);
        self.text(", [");
        self.join(elements.iter().copied(), ", ", Self::term);
        self.text("])");
    }

    fn term(&mut self, term: Term) {
        match term {
            Term::Bool(value) => self.bool(value),
            Term::Int(value) => self.int(value),
            Term::Float(value) => self.float(value),
            Term::Set(id) => self.set(self.model.set(id)),
            Term::FloatSet(id) => self.float_set(self.model.float_set(id)),
            Term::Var(id) => match &self.values[id.index()] {
                Value::Bool(value) => self.bool(*value),
                Value::Int(value) => self.int(*value),
                Value::Float(value) => self.float(*value),
                Value::Set(set) => self.set(&ranges::normalized(set)),
            },
        }
    }

    fn set(&mut self, set: &[RangeInclusive<i64>]) {
        if set.len() == 1 || ranges::cardinality(set) > LONGEST_LISTED_SET {
            self.join(set, " union ", Self::range);
        } else {
            self.text("{");
            self.join(set.iter().cloned().flatten(), ",", Self::int);
            self.text("}");
        }
    }

    fn float_set(&mut self, set: &[RangeInclusive<f64>]) {
        if set.is_empty() {
            self.text("{}");
        }
        self.join(set, " union ", |writer, range| {
            writer.float(*range.start());
            writer.text("..");
            writer.float(*range.end());
        });
    }

    fn range(&mut self, range: &RangeInclusive<i64>) {
        self.int(*range.start());
        self.text("..");
        self.int(*range.end());
    }

    fn bool(&mut self, value: bool) {
        self.text(if value { "true" } else { "false" });
    }

    fn int(&mut self, value: impl itoa::Integer) {
        self.text(itoa::Buffer::new().format(value));
    }

    fn float(&mut self, value: f64) {
        if value.is_infinite() {
            self.text(if value < 0.0 { "-infinity" } else { "infinity" });
        } else {
            // The shortest form that reads back exactly, always with a point or an exponent.
            self.text(zmij::Buffer::new().format(value));
        }
    }

    fn join<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        separator: &str,
        write: impl Fn(&mut Self, T),
    ) {
        for (index, item) in items.into_iter().enumerate() {
            if index > 0 {
                self.text(separator);
            }
            write(self, item);
        }
    }

    fn text(&mut self, text: &str) {
        self.out.extend_from_slice(text.as_bytes());
    }
}
