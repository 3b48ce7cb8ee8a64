//! The MiniZinc Challenge's scores: on each instance, each pair of solvers plays for one point.

use std::cmp::Ordering;

use serde::Serialize;

use super::contest::{Contest, Entry};
use crate::bench::objective::Goal;
use crate::bench::record::Entrant;

#[derive(Clone, Copy, Default)]
pub struct Points {
    /// A proof beats a solution, and equal answers share the point by time.
    pub complete: f64,
    /// Only the answer's quality counts.
    pub incomplete: f64,
}

#[derive(Default, Serialize)]
pub struct Total {
    pub label: String,
    pub description: String,
    pub complete: f64,
    pub incomplete: f64,
    pub runs: usize,
    pub finished: usize,
    pub answered: usize,
    pub faults: usize,
    pub wrong: usize,
    pub unchecked: usize,
}

/// What `ours` takes from all others that have run the instance.
pub fn points(contest: &Contest<'_>, ours: &Entry<'_>) -> Points {
    let mut points = Points::default();
    if !ours.is_answered() {
        return points;
    }
    let goal = contest.goal.unwrap_or(Goal::Satisfy);
    let time =
        |entry: &Entry<'_>| entry.finished().unwrap_or(entry.record.limits.time_ms).seconds();
    for theirs in contest.entries.iter().filter(|theirs| !std::ptr::eq(ours, *theirs)) {
        let answer = ours.is_answered().cmp(&theirs.is_answered());
        let proof = ours.finished().is_some().cmp(&theirs.finished().is_some());
        let quality = goal.compare(ours.record.objective, theirs.record.objective);
        let both = time(ours) + time(theirs);
        let by_time = if both > 0.0 { time(theirs) / both } else { 0.5 };
        points.complete += share(answer.then(proof).then(quality), by_time);
        points.incomplete += share(answer.then(quality), 0.5);
    }
    points
}

fn share(order: Ordering, if_equal: f64) -> f64 {
    match order {
        Ordering::Greater => 1.0,
        Ordering::Equal => if_equal,
        Ordering::Less => 0.0,
    }
}

/// The best solver comes first.
pub fn totals<'a>(
    solvers: impl Iterator<Item = &'a Entrant>,
    contests: &[Contest<'_>],
) -> Vec<Total> {
    let mut totals: Vec<Total> = solvers.map(|solver| total(solver, contests)).collect();
    totals.sort_by(|first, second| second.complete.total_cmp(&first.complete));
    totals
}

fn total(solver: &Entrant, contests: &[Contest<'_>]) -> Total {
    let mut total =
        Total { label: solver.label.clone(), description: solver.to_string(), ..Total::default() };
    for contest in contests {
        for entry in
            contest.entries.iter().filter(|entry| entry.record.solver.label == solver.label)
        {
            let points = points(contest, entry);
            total.complete += points.complete;
            total.incomplete += points.incomplete;
            total.runs += 1;
            total.finished += usize::from(entry.finished().is_some());
            total.answered += usize::from(entry.is_answered());
            total.faults += usize::from(entry.record.fault.is_some());
            total.wrong += usize::from(entry.is_wrong);
            total.unchecked += usize::from(entry.verdict() == Some("unchecked"));
        }
    }
    total
}
