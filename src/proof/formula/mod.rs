//! The model as clauses and linear rows, by the plain definitions of its constraints.
//!
//! This is what the reader of a proof has to trust. It is made from the parsed model alone, and
//! imports nothing from the rest of the solver.

mod arguments;
mod arithmetic;
mod builtins;
mod distinct;
mod extensional;
mod globals;
mod graphs;
mod opb;
mod resources;
mod statements;
mod sum;

use fzn_lib::{Domain, Goal, Location, Model, Reification, Term};

use self::arguments::Arguments;
pub use self::opb::{Bits, Numbering, big_m, in_bits, write};
use self::statements::LIMIT;
pub use self::statements::{Formula, Group, Meaning, Shape, Statement, Task};
pub use self::sum::{Int, Literal, Sum, Unknown};

/// What no proof can be written for.
pub struct Refusal {
    pub location: Location,
    pub cause: String,
}

/// The model's variables are the first unknowns after [`Unknown::ZERO`], in their order.
pub fn define(model: &Model) -> Result<Formula, Refusal> {
    let mut formula = Formula::new();
    for variable in model.variables() {
        let refuse = |kind| {
            let cause = format!("--proof does not take {kind}, such as `{}`", variable.name());
            Err(Refusal { location: variable.location(), cause })
        };
        match variable.domain() {
            Domain::Bool => formula.declare(0, 1),
            Domain::Int([]) => {
                formula.clause([]);
                formula.declare(0, 0)
            }
            Domain::Int(ranges) => {
                let (min, max) = (*ranges[0].start(), *ranges[ranges.len() - 1].end());
                if min > LIMIT || max < -LIMIT {
                    return refuse("integers beyond ±(2^63 - 2)");
                }
                formula.declare(min, max)
            }
            Domain::Set(_) => return refuse("sets"),
            _ => return refuse("floats"),
        };
    }
    for (number, variable) in (1..).zip(model.variables()) {
        if let Domain::Int(ranges @ [_, _, ..]) = variable.domain() {
            formula.group(|formula| {
                formula.within_if(Literal::TRUE, Int::Unknown(Unknown(number)), ranges);
                Shape::Declared
            });
        }
    }
    for constraint in model.constraints() {
        let name = constraint.predicate().name();
        let refuse = |cause| Err(Refusal { location: constraint.location(), cause });
        formula.starts.push(formula.statements.len());
        let arguments = Arguments { model, constraint };
        let control = match constraint.reification() {
            Reification::Plain => [Literal::TRUE, Literal::FALSE],
            Reification::Implied(term) => [Literal::of(term), Literal::FALSE],
            Reification::Equivalent(term) => [Literal::of(term), !Literal::of(term)],
        };
        if !(formula.builtin(name, &arguments, control) || formula.global(name, &arguments)) {
            return refuse(format!("--proof does not take `{name}`"));
        } else if formula.has_overflowed {
            return refuse(format!("the constants of this `{name}` are too large for --proof"));
        }
    }
    formula.objective = match model.goal() {
        Goal::Minimize(Term::Float(_)) | Goal::Maximize(Term::Float(_)) => Some(Sum::from(0)),
        Goal::Minimize(term) => Some(Int::of(term).into()),
        Goal::Maximize(term) => Some(-Sum::from(Int::of(term))),
        _ => None,
    };
    Ok(formula)
}
