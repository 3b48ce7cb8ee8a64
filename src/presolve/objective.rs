//! Expands the objective into a sum. FlatZinc gives only one variable, and equations that define it.

use hashbrown::HashMap;

use crate::problem::{Affine, Goal, HUGE, Linear, Objective, Problem, Term, Var};
use crate::table::Table;

/// A sum within the objective is replaced by its terms, down to this depth.
const DEEPEST: usize = 3;

/// `Σ terms + constant`
struct Sum {
    terms: Vec<Term>,
    constant: i128,
}

pub fn find_terms(problem: &mut Problem) {
    let found = Vec::from_iter(problem.goals().map(|goal| with_terms(goal.objective()?, problem)));
    for (goal, objective) in problem.goals_mut().zip(found) {
        if let Some(objective) = objective {
            *goal = Goal::Minimize(objective);
        }
    }
}

fn with_terms(value: Affine, problem: &Problem) -> Option<Objective> {
    let total = Term { var: value.var, coefficient: value.scale.signum() };
    let Sum { terms, constant } = expand(total, problem)?;
    let magnitude = |term: &Term| {
        let span = term.span(&problem.domains);
        span.max.max(-span.min).saturating_add(term.coefficient.abs().into())
    };
    let reach =
        terms.iter().chain([&total]).map(magnitude).fold(constant.abs(), i128::saturating_add);
    (terms.len() > 1 && reach < i128::from(HUGE)).then_some(Objective {
        value,
        terms,
        constant: constant as i64,
    })
}

/// The objective's own variable may be bounded by an inequality. A variable within it is replaced
/// only if it is a name for a sum, and has no other use.
fn expand(total: Term, problem: &Problem) -> Option<Sum> {
    let degrees = problem.degrees();
    let mut sum = Sum { terms: vec![total], constant: 0 };
    let mut is_used = vec![false; problem.constraints.len()];
    for depth in 0..DEEPEST {
        let is_name = |var: Var| degrees[var] == 2 && !problem.domains[var].is_boolean();
        let mut wanted = Table::<Var, i64>::default();
        for term in sum.terms.iter().filter(|term| depth == 0 || is_name(term.var)) {
            *wanted.entry(term.var) = term.coefficient.signum();
        }
        if wanted.len() == 0 {
            break;
        }
        let mut longest = HashMap::<Var, (usize, Sum)>::new();
        for (index, constraint) in problem.constraints.iter().enumerate() {
            if let Some(linear) = constraint.unconditional_linear()
                && !is_used[index]
                && (depth == 0 || linear.equals().is_some())
                && let Some(&term) = linear.terms.iter().find(|term| wanted.value(term.var) != 0)
                && longest
                    .get(&term.var)
                    .is_none_or(|(_, best)| best.terms.len() < linear.terms.len())
                && let Some(bound) = lower_bound(term, wanted[term.var], linear)
            {
                longest.insert(term.var, (index, bound));
            }
        }
        for term in std::mem::take(&mut sum.terms) {
            let Some((index, bound)) = longest.remove(&term.var) else {
                sum.terms.push(term);
                continue;
            };
            let weight = term.coefficient.abs();
            is_used[index] = true;
            sum.constant = sum.constant.checked_add(bound.constant * i128::from(weight))?;
            for inner in bound.terms {
                let coefficient = inner
                    .coefficient
                    .checked_mul(weight)
                    .filter(|product| product.unsigned_abs() < HUGE.unsigned_abs())?;
                sum.terms.push(Term { coefficient, ..inner });
            }
        }
    }
    Some(sum)
}

/// The sum that the constraint gives as a lower bound on `sign · term.var`, if it gives one.
fn lower_bound(term: Term, sign: i64, linear: &Linear) -> Option<Sum> {
    let (allowed, rest) =
        (linear.allowed.hull(), linear.terms.iter().filter(|other| other.var != term.var));
    if term.coefficient == sign && allowed.min > i64::MIN {
        Some(Sum {
            terms: rest.map(|other| other.negated()).collect(),
            constant: allowed.min.into(),
        })
    } else if term.coefficient == -sign && allowed.max < i64::MAX {
        Some(Sum { terms: rest.copied().collect(), constant: (-allowed.max).into() })
    } else {
        None
    }
}
