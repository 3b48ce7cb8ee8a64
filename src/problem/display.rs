//! A problem as text that resembles FlatZinc, for tests and debugging.

use std::fmt::{self, Display, Formatter};

use super::argument::{Argument, Slot};
use super::constraint::{Constraint, Kind};
use super::domain::Domain;
use super::linear::Linear;
use super::variable::{Affine, Literal, Var};
use super::whole::{Goal, Problem};
use crate::ranges::Range;
use crate::table::Key;

fn join<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    Vec::from_iter(items.into_iter().map(|item| item.to_string())).join(separator)
}

impl Display for Var {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "x{}", self.index())
    }
}

impl Display for Affine {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match *self {
            Self { var: Var::ZERO, offset, .. } => write!(out, "{offset}"),
            Self { var, scale: 1, offset: 0 } => write!(out, "{var}"),
            Self { var, scale, offset } => write!(out, "{scale}*{var}{offset:+}"),
        }
    }
}

impl Display for Literal {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self.var() {
            Var::ZERO => write!(out, "{}", self.is_negated()),
            var if self.is_negated() => write!(out, "not {var}"),
            var => write!(out, "{var}"),
        }
    }
}

impl Display for Domain {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let range = |range: Range| match range {
            Range::ALL => "int".to_owned(),
            Range { min: i64::MIN, max } => format!("..{max}"),
            Range { min, max: i64::MAX } => format!("{min}.."),
            Range { min, max } if min == max => min.to_string(),
            Range { min, max } => format!("{min}..{max}"),
        };
        write!(out, "{{{}}}", join(self.ranges().map(range), ", "))
    }
}

impl Display for Linear {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let terms = self.terms.iter().map(|term| format!("{}*{}", term.coefficient, term.var));
        write!(out, "{} in {}", join(terms, " + "), self.allowed)
    }
}

impl Display for Kind {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        match self {
            Self::Clause(literals) => write!(out, "Clause({})", join(literals, ", ")),
            Self::AtMostOne(literals) => write!(out, "AtMostOne({})", join(literals, ", ")),
            Self::ExactlyOne(literals) => write!(out, "ExactlyOne({})", join(literals, ", ")),
            Self::Linear(linear) => linear.fmt(out),
            Self::Global(global) => {
                let mut slots = Vec::new();
                global.visit(&mut |slot| {
                    slots.push(match slot {
                        Slot::Int(view) => view.to_string(),
                        Slot::Set(set) => format!("s{}", set.index()),
                        Slot::Float(var) => format!("f{}", var.index()),
                        Slot::Data(value) => format!("#{value}"),
                    });
                });
                write!(out, "{}({})", global.name(), slots.join(", "))
            }
        }
    }
}

impl Display for Constraint {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let (kind, control) = (&self.kind, self.control);
        match control.equivalent() {
            _ if self.is_unconditional() => write!(out, "{kind}"),
            Some(literal) => write!(out, "{literal} <-> {kind}"),
            None if control.fails_if == Literal::FALSE => {
                write!(out, "{} -> {kind}", control.holds_if)
            }
            None => write!(out, "{} -> {kind} -> {}", control.holds_if, !control.fails_if),
        }
    }
}

impl Display for Problem {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        for var in self.open_vars() {
            writeln!(out, "var {}: {var};", self.domains[var])?;
        }
        for set in self.universes.keys() {
            if let Some(universe) = &self.universes[set] {
                writeln!(out, "var set of {universe}: s{};", set.index())?;
            }
        }
        for var in self.float_domains.keys() {
            writeln!(out, "var {:?}: f{};", self.float_domains[var], var.index())?;
        }
        for constraint in &self.constraints {
            writeln!(out, "constraint {constraint};")?;
        }
        let goals = self.goals().filter_map(|goal| match *goal {
            Goal::Satisfy => None,
            Goal::Minimize(ref objective) => Some(objective.value.to_string()),
            Goal::MinimizeFloat { var, is_negated } => {
                Some(format!("{}f{}", if is_negated { "-" } else { "" }, var.index()))
            }
        });
        match self.is_optimisation() {
            true => writeln!(out, "solve minimize {};", join(goals, ", ")),
            false => writeln!(out, "solve satisfy;"),
        }
    }
}
