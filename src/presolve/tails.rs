//! The tail of each time variable: a lower bound on the objective minus that variable, found as a
//! longest path of lags.

use std::collections::VecDeque;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::lags::Lag;
use crate::problem::{Global, HUGE, Literal, Problem, Term, Var};
use crate::table::Table;

/// The search follows each lag at most this often, on average. Its tails are valid if it stops early.
const MOST_ROUNDS: usize = 16;
const MOST_FOLLOWERS: usize = 8;

pub struct Tails {
    tails: Table<Var, Option<i128>>,
    leaving: Table<Var, Vec<Lag>>,
}

impl Tails {
    pub fn new(problem: &Problem, objective: Var) -> Self {
        let (mut leaving, mut entering) = (Table::<Var, Vec<Lag>>::default(), Entering::default());
        for lag in lags(problem) {
            let length = lag.length(|term| term.span(&problem.domains).min);
            if lag.control == Literal::TRUE && is_modest(length) {
                entering.entry(lag.after).push((lag.before, length));
            }
            leaving.entry(lag.before).push(lag);
        }
        Self { tails: longest_paths(&entering, objective), leaving }
    }

    /// The tail of a variable, given which controls hold and the least value of each term.
    pub fn under(
        &self,
        var: Var,
        is_enforced: impl Fn(Literal) -> bool,
        least: impl Fn(Term) -> i128,
    ) -> Option<i128> {
        let lags = self.leaving.get(var).into_iter().flatten();
        let through = lags.filter(|lag| is_enforced(lag.control)).filter_map(|lag| {
            let length = Some(lag.length(&least)).filter(|&length| is_modest(length));
            Some(length? + self.tails.value(lag.after)?)
        });
        through.chain(self.tails.value(var)).max()
    }
}

/// For each time, those that come before it, and by how much.
type Entering = Table<Var, Vec<(Var, i128)>>;

/// Any other length may rest on a missing bound.
fn is_modest(length: i128) -> bool {
    length.unsigned_abs() < HUGE as u128
}

/// The lags of the linear constraints, and one from each operand of a maximum to its result.
fn lags(problem: &Problem) -> Vec<Lag> {
    let mut lags = Vec::new();
    for constraint in &problem.constraints {
        lags.extend(Lag::all_of(constraint, problem));
        let Some(Global::Maximum { operands, result }) = constraint.global() else { continue };
        for operand in operands.iter().filter(|operand| (operand.scale, result.scale) == (1, 1)) {
            let least = operand.offset.checked_sub(result.offset);
            lags.extend(least.map(|least| fixed(Literal::TRUE, operand.var, least, result.var)));
        }
    }
    lags.extend(shortcuts(&lags));
    lags
}

fn fixed(control: Literal, before: Var, least: i64, after: Var) -> Lag {
    Lag { control, before, least, rest: SmallVec::new(), after }
}

/// Joins two lags in a row whose variable terms cancel. For example, `x - d ≤ s` and `s + d ≤ y` give
/// `x ≤ y`, whatever the duration `d` is.
fn shortcuts(lags: &[Lag]) -> Vec<Lag> {
    let varying = || lags.iter().filter(|lag| !lag.rest.is_empty());
    let mut followers = HashMap::<_, Vec<&Lag>>::new();
    for lag in varying().filter(|lag| lag.control == Literal::TRUE) {
        followers.entry((lag.before, lag.rest.clone())).or_default().push(lag);
    }
    let mut shortcuts = Vec::new();
    for first in varying() {
        let end = (first.after, first.rest.iter().map(|term| term.negated()).collect());
        for second in followers.get(&end).into_iter().flatten().take(MOST_FOLLOWERS) {
            let least = first.least.checked_add(second.least);
            shortcuts
                .extend(least.map(|least| fixed(first.control, first.before, least, second.after)));
        }
    }
    shortcuts
}

fn longest_paths(entering: &Entering, end: Var) -> Table<Var, Option<i128>> {
    let mut effort = MOST_ROUNDS * entering.values().map(Vec::len).sum::<usize>();
    let (mut tails, mut open) = (Table::default(), VecDeque::from([(end, 0)]));
    *tails.entry(end) = Some(0);
    while effort > 0
        && let Some((time, tail)) = open.pop_front()
    {
        if tails.value(time) != Some(tail) {
            continue;
        }
        for &(before, length) in entering.get(time).into_iter().flatten() {
            effort = effort.saturating_sub(1);
            if tails.value(before) < Some(tail + length) {
                *tails.entry(before) = Some(tail + length);
                open.push_back((before, tail + length));
            }
        }
    }
    tails
}
