//! Constraints, domains and values for messages: FlatZinc, with long lists cut short.

use std::fmt::{self, Debug, Display, Formatter};
use std::ops::RangeInclusive;

use crate::model::Argument;
use crate::predicates::Spelling;
use crate::ranges::Bound;
use crate::{Constraint, Domain, Reification, Term, Value};

const LONGEST_LIST: usize = 12;

impl Display for Constraint<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        ShownConstraint { constraint: *self, values: None }.fmt(f)
    }
}

/// Displays a constraint with the names of its variables, or with their `values` if those are
/// given.
pub(crate) struct ShownConstraint<'a> {
    pub constraint: Constraint<'a>,
    pub values: Option<&'a [Value]>,
}

impl Display for ShownConstraint<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Constraint { model, record } = self.constraint;
        write!(f, "{}(", Spelling::usual(record.predicate, record.mode))?;
        list(f, self.constraint.arguments(), ", ", |f, argument| match *argument {
            Argument::Scalar(term) => self.term(f, term),
            Argument::Array(span) => {
                f.write_str("[")?;
                list(f, model.array(span), ", ", |f, &term| self.term(f, term))?;
                f.write_str("]")
            }
        })?;
        if let Reification::Equivalent(control) | Reification::Implied(control) =
            self.constraint.reification()
        {
            f.write_str(", ")?;
            self.term(f, control)?;
        }
        f.write_str(")")
    }
}

impl ShownConstraint<'_> {
    fn term(&self, f: &mut Formatter<'_>, term: Term) -> fmt::Result {
        let model = self.constraint.model;
        match term {
            Term::Bool(value) => write!(f, "{value}"),
            Term::Int(value) => write!(f, "{value}"),
            Term::Float(value) => write!(f, "{value:?}"),
            Term::Set(id) => set(f, model.set(id)),
            Term::FloatSet(id) => set(f, model.float_set(id)),
            Term::Var(id) => match self.values {
                Some(values) => ShownValue(&values[id.index()]).fmt(f),
                None => f.write_str(model.variable(id).name()),
            },
        }
    }
}

pub(crate) struct ShownValue<'a>(pub &'a Value);

impl Display for ShownValue<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Value::Bool(value) => write!(f, "{value}"),
            Value::Int(value) => write!(f, "{value}"),
            Value::Float(value) => write!(f, "{value:?}"),
            Value::Set(ranges) => set(f, ranges),
        }
    }
}

pub(crate) struct ShownDomain<'a>(pub Domain<'a>);

impl Display for ShownDomain<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            Domain::Bool => f.write_str("bool"),
            Domain::Int(ranges) if ranges == [i64::EVERYTHING] => f.write_str("int"),
            Domain::Int(ranges) => set(f, ranges),
            Domain::Float(ranges) if ranges == [f64::EVERYTHING] => f.write_str("float"),
            Domain::Float(ranges) => set(f, ranges),
            Domain::Set(ranges) => f.write_str("set of ").and_then(|()| set(f, ranges)),
        }
    }
}

fn set<T: Bound + Debug>(f: &mut Formatter<'_>, ranges: &[RangeInclusive<T>]) -> fmt::Result {
    let bound = |f: &mut Formatter<'_>, bound: &T| {
        if bound == T::EVERYTHING.start() {
            f.write_str("-infinity")
        } else if bound == T::EVERYTHING.end() {
            f.write_str("infinity")
        } else {
            write!(f, "{bound:?}")
        }
    };
    if ranges.is_empty() {
        return f.write_str("{}");
    }
    list(f, ranges, " union ", |f, range| {
        bound(f, range.start())?;
        f.write_str("..")?;
        bound(f, range.end())
    })
}

fn list<T>(
    f: &mut Formatter<'_>,
    items: &[T],
    separator: &str,
    write: impl Fn(&mut Formatter<'_>, &T) -> fmt::Result,
) -> fmt::Result {
    for (index, item) in items.iter().take(LONGEST_LIST).enumerate() {
        if index > 0 {
            f.write_str(separator)?;
        }
        write(f, item)?;
    }
    if items.len() > LONGEST_LIST {
        write!(f, "{separator}... {} more", items.len() - LONGEST_LIST)?;
    }
    Ok(())
}
