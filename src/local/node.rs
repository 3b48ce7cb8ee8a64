//! One constraint as local search sees it: what it says, and the variable that it defines.

use super::measures::Measure;
use crate::problem::{Affine, Control, Domain, Linear, Literal, Term, Var};
use crate::table::{Table, key};

key! {
    /// A constraint of the network.
    #[derive(PartialOrd, Ord)]
    pub struct NodeId
}

pub type Values = Table<Var, i64>;

pub struct Node {
    pub body: Body,
    pub control: Control,
    /// The variable that it defines, which follows each move at once. If the value that it needs is
    /// not in its domain, it takes the nearest, and the constraint is violated like any other.
    pub output: Option<Output>,
}

pub enum Body {
    /// `var ∈ allowed`, which is a bound, one value, or all but one. It is looked at only when its
    /// truth changes, so a variable may have many.
    Atom {
        var: Var,
        allowed: Domain,
    },
    /// The activity is the current value of the sum.
    Sum {
        linear: Linear,
        activity: i64,
    },
    Global(Box<Measured>),
}

pub struct Measured {
    pub views: Vec<Affine>,
    /// The current values of the views.
    pub arguments: Vec<i64>,
    pub measure: Box<dyn Measure>,
    /// The work of following one change.
    pub cost: u64,
}

#[derive(Clone, Copy)]
pub enum Output {
    /// It is true exactly if the body holds.
    Truth(Literal),
    /// It takes the value that gives the sum this total. Its coefficient is ±1.
    Term { term: Term, total: i64 },
    /// The last argument of a function.
    Result(Affine),
}

/// Where a variable stands in a constraint.
#[derive(Clone, Copy)]
pub enum Place {
    Term {
        coefficient: i64,
    },
    Argument {
        slot: u32,
    },
    /// In a control or an atom, where a change has no cached state to update.
    Plain,
}

impl Output {
    pub fn var(self) -> Var {
        match self {
            Self::Truth(literal) => literal.var(),
            Self::Term { term, .. } => term.var,
            Self::Result(view) => view.var,
        }
    }
}

impl Body {
    /// Calls `visit` on each variable that is no constant, with repeats.
    pub fn visit(&self, mut visit: impl FnMut(Var, Place)) {
        match self {
            Self::Atom { var, .. } => visit(*var, Place::Plain),
            Self::Sum { linear, .. } => {
                for &Term { var, coefficient } in &linear.terms {
                    visit(var, Place::Term { coefficient });
                }
            }
            Self::Global(global) => {
                for (slot, view) in
                    (0..).zip(&global.views).filter(|(_, view)| view.var != Var::ZERO)
                {
                    visit(view.var, Place::Argument { slot });
                }
            }
        }
    }

    /// Computes all that it keeps afresh.
    pub fn reset(&mut self, values: &Values) {
        match self {
            Self::Atom { .. } => {}
            Self::Sum { linear, activity } => *activity = linear.value(values) as i64,
            Self::Global(global) => {
                global.arguments.clear();
                global.arguments.extend(global.views.iter().map(|view| view.at(values[view.var])));
                global.measure.reset(&global.arguments);
            }
        }
    }

    /// Takes note that a variable has changed, and returns the work of that.
    #[inline]
    pub fn change(&mut self, place: Place, old: i64, new: i64) -> u64 {
        match (self, place) {
            (Self::Sum { activity, .. }, Place::Term { coefficient }) => {
                *activity += coefficient * (new - old);
            }
            (Self::Global(global), Place::Argument { slot }) => {
                let slot = slot as usize;
                let old =
                    std::mem::replace(&mut global.arguments[slot], global.views[slot].at(new));
                global.measure.change(&global.arguments, slot, old);
                return global.cost;
            }
            _ => {}
        }
        1
    }

    #[inline]
    pub fn violation(&mut self, values: &Values) -> u64 {
        match self {
            Self::Atom { var, allowed } => (!allowed.contains(values[*var])).into(),
            Self::Sum { linear, activity } => {
                linear.allowed.nearest(*activity).map_or(1, |value| value.abs_diff(*activity))
            }
            Self::Global(global) => global.measure.violation(&global.arguments),
        }
    }
}

impl Node {
    /// The open variables of its control.
    pub fn controls(&self) -> impl Iterator<Item = Var> + use<> {
        let [first, second] = [self.control.holds_if, self.control.fails_if].map(Literal::var);
        [first, second]
            .into_iter()
            .take(1 + usize::from(first != second))
            .filter(|&var| var != Var::ZERO)
    }

    /// If the body holds although it should fail, the violation is 1.
    #[inline]
    pub fn violation(&mut self, values: &Values) -> u64 {
        match [self.control.holds_if, self.control.fails_if].map(|literal| is_true(literal, values))
        {
            [false, false] => 0,
            [true, false] => self.body.violation(values),
            [false, true] => (self.body.violation(values) == 0).into(),
            [true, true] => self.body.violation(values).max(1),
        }
    }

    /// The value that its definition asks for.
    #[inline]
    pub fn demand(&mut self, values: &Values) -> Option<i64> {
        match (self.output?, &mut self.body) {
            (Output::Truth(literal), body) => {
                Some(((body.violation(values) == 0) != literal.is_negated()).into())
            }
            (Output::Term { term, total }, Body::Sum { activity, .. }) => {
                Some(values[term.var] + term.coefficient * (total - *activity))
            }
            (Output::Result(view), Body::Global(global)) => {
                let result = global.measure.result(&global.arguments)?;
                result.saturating_sub(view.offset).checked_div(view.scale)
            }
            _ => None,
        }
    }
}

#[inline]
pub fn is_true(literal: Literal, values: &Values) -> bool {
    (values[literal.var()] == 1) != literal.is_negated()
}
