//! Checks a solution against the model as it was written.

use std::borrow::Cow;

use crate::predicates::{Arguments, Assignment, float};
use crate::print::{ShownConstraint, ShownDomain, ShownValue};
use crate::{Constraint, Domain, Model, Reification, Value, Variable, ranges};

/// Why some values are not a solution. It displays the violated domain or constraint, its
/// location, and the values.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Violation {
    message: String,
}

impl Model {
    /// Checks that `values`, indexed by [`VarId::index`](crate::VarId::index), are a solution.
    ///
    /// Integer arithmetic is exact. Floats may miss a bound or an equation by 10⁻⁶, absolute or
    /// relative to its constant, and by the rounding error of its terms; `<` and `≠` on floats are
    /// exact.
    ///
    /// # Errors
    ///
    /// The first of: a wrong number of values, a value of the wrong type or outside its domain, a
    /// constraint that does not hold.
    pub fn check(&self, values: &[Value]) -> Result<(), Violation> {
        let (given, wanted) = (values.len(), self.variables.len());
        if given != wanted {
            let message = format!("expected {wanted} values, found {given}");
            return Err(Violation { message });
        }
        let values = &*with_normal_sets(values);
        let mut pairs = self.variables().zip(values);
        if let Some((variable, value)) = pairs.find(|(x, value)| !admits(x.domain(), value)) {
            return Err(Violation::of_domain(variable, value));
        }
        let assignment = Assignment::new(self, values);
        match self.constraints().find(|&constraint| !holds(constraint, &assignment)) {
            Some(constraint) => Err(Violation::of_constraint(constraint, values)),
            None => Ok(()),
        }
    }
}

fn with_normal_sets(values: &[Value]) -> Cow<'_, [Value]> {
    let mut normal = Cow::Borrowed(values);
    for (index, value) in values.iter().enumerate() {
        if let Value::Set(set) = value
            && let Cow::Owned(set) = ranges::normalized(set)
        {
            normal.to_mut()[index] = Value::Set(set);
        }
    }
    normal
}

fn admits(domain: Domain<'_>, value: &Value) -> bool {
    match (domain, value) {
        (Domain::Bool, Value::Bool(_)) => true,
        (Domain::Int(set), &Value::Int(value)) => ranges::contains(set, value),
        (Domain::Float(set), &Value::Float(value)) => {
            value.is_finite() && float::nearly_contains(set, value)
        }
        (Domain::Set(universe), Value::Set(set)) => ranges::is_subset(set, universe),
        _ => false,
    }
}

fn holds(constraint: Constraint<'_>, assignment: &Assignment<'_>) -> bool {
    let claim = match constraint.reification() {
        Reification::Plain => true,
        Reification::Equivalent(control) => assignment.bool(control),
        Reification::Implied(control) if assignment.bool(control) => true,
        Reification::Implied(_) => return true,
    };
    let definition = constraint.predicate().row().definition;
    definition(&Arguments::new(constraint, assignment, claim)) == claim
}

impl Violation {
    fn of_domain(variable: Variable<'_>, value: &Value) -> Self {
        let (name, location) = (variable.name(), variable.location());
        let (value, domain) = (ShownValue(value), ShownDomain(variable.domain()));
        Self { message: format!("{name} = {value} is outside its domain {domain} at {location}") }
    }

    fn of_constraint(constraint: Constraint<'_>, values: &[Value]) -> Self {
        let location = constraint.location();
        let evaluated = ShownConstraint { constraint, values: Some(values) };
        Self { message: format!("{constraint} at {location} does not hold: {evaluated}") }
    }
}
