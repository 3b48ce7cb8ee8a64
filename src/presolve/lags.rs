//! Linear constraints read as time lags: one variable comes at least some distance after another.

use smallvec::SmallVec;

use crate::problem::{Constraint, Domain, Kind, Linear, Literal, Problem, Term, Var};

/// A longer sum is not read as a lag. The limit leaves room for a duration that is itself a sum.
const MOST_TERMS: usize = 20;
/// Nor is a sum with more terms that could be times: integers with a coefficient of ±1.
const MOST_TIMES: usize = 4;

/// `control → before + least + Σ rest ≤ after`
#[derive(Clone)]
pub struct Lag {
    pub control: Literal,
    pub before: Var,
    pub least: i64,
    /// Most often a duration, or nothing.
    pub rest: SmallVec<[Term; 1]>,
    pub after: Var,
}

impl Lag {
    /// The lags that a constraint and its negation enforce.
    pub fn all_of(constraint: &Constraint, problem: &Problem) -> Vec<Self> {
        let (mut lags, control) = (Vec::new(), constraint.control);
        let Kind::Linear(linear) = &constraint.kind else { return lags };
        let is_time =
            |term: &&Term| term.coefficient.abs() == 1 && !problem.domains[term.var].is_boolean();
        let times = linear.terms.iter().filter(is_time).copied();
        if linear.terms.len() <= MOST_TERMS && (2..=MOST_TIMES).contains(&times.clone().count()) {
            add(control.holds_if, linear, times.clone(), &linear.allowed, &mut lags);
            add(control.fails_if, linear, times, &linear.allowed.complement(), &mut lags);
        }
        lags
    }

    /// A lower bound on `after - before`, given the least value of each term.
    pub fn length(&self, least: impl Fn(Term) -> i128) -> i128 {
        self.rest.iter().map(|&term| least(term)).fold(self.least.into(), i128::saturating_add)
    }
}

fn add(
    control: Literal,
    linear: &Linear,
    times: impl Iterator<Item = Term> + Clone,
    allowed: &Domain,
    lags: &mut Vec<Lag>,
) {
    if control == Literal::FALSE || allowed.is_empty() {
        return;
    }
    // Each side says `sign · Σ terms ≥ least`.
    let sides = [(1, allowed.hull().min), (-1, allowed.hull().max.saturating_neg())];
    for (sign, least) in sides.into_iter().filter(|&(_, least)| least > -i64::MAX) {
        let with = |wanted: i64| times.clone().filter(move |time| time.coefficient == wanted);
        for (before, after) in
            with(-sign).flat_map(|before| with(sign).map(move |after| (before, after)))
        {
            let others = linear.terms.iter().filter(|&&term| term != before && term != after);
            let rest = others.map(|&term| if sign > 0 { term.negated() } else { term }).collect();
            lags.push(Lag { control, before: before.var, least, rest, after: after.var });
        }
    }
}
