//! The tables that `-v` shows on standard error.

use std::time::{Duration, Instant};

use vantage::Contribution;

use super::number::Number;
use super::standing::{Standing, Standings};
use crate::terminal::complain;

/// Of the rows that come faster than this, only the last is shown.
const ROW_INTERVAL: Duration = Duration::from_millis(100);
/// While nothing improves, the rows come this far apart at first, and then ever more rarely.
const FIRST_QUIET_INTERVAL: Duration = Duration::from_secs(1);

pub struct Row {
    pub goals: Standings,
    pub conflicts: u64,
    /// The strategy that improved something, or how the run ended.
    pub cause: &'static str,
}

pub struct Table {
    start: Instant,
    last_shown: Option<Instant>,
    waiting: Option<(Duration, Row)>,
    /// How many goals the last heading had.
    goals: usize,
}

impl Table {
    pub fn new(start: Instant) -> Self {
        Self { start, last_shown: None, waiting: None, goals: 0 }
    }

    pub fn add(&mut self, row: Row) {
        self.waiting = Some((self.start.elapsed(), row));
        self.flush();
    }

    /// Adds a row that tells only that the search goes on.
    pub fn add_quiet(&mut self, row: Row) {
        let interval = FIRST_QUIET_INTERVAL.max(self.start.elapsed() / 4);
        if self.waiting.is_none() && self.last_shown.unwrap_or(self.start).elapsed() >= interval {
            self.add(row);
        }
    }

    pub fn flush(&mut self) {
        if self.last_shown.is_none_or(|last| last.elapsed() >= ROW_INTERVAL) {
            self.show_waiting();
        }
    }

    pub fn finish(&mut self, row: Row) {
        self.show_waiting();
        self.add(row);
        self.show_waiting();
    }

    fn show_waiting(&mut self) {
        let Some((time, row)) = self.waiting.take() else { return };
        let mut goals = row.goals.0;
        goals.resize(goals.len().max(1), Standing::default());
        self.last_shown = Some(Instant::now());
        if self.goals != goals.len() {
            self.goals = goals.len();
            let heading = |number| {
                let name =
                    if goals.len() > 1 { format!("goal {number}") } else { "objective".into() };
                [name, "bound".into(), "gap".into()]
            };
            show("time", (1..=goals.len()).map(heading), "conflicts", "strategy");
        }
        let cells = goals.iter().map(|&goal| [cell(goal.value), cell(goal.bound), gap(goal)]);
        show(&format!("{:.3} s", time.as_secs_f64()), cells, &row.conflicts.to_string(), row.cause);
    }
}

fn gap(Standing { value, bound }: Standing) -> String {
    let Some((value, bound)) = value.zip(bound) else { return "-".into() };
    let (value, bound) = (value.rounded(), bound.rounded());
    let scale = value.abs().max(bound.abs()).max(f64::MIN_POSITIVE);
    format!("{:.2}%", 100.0 * (value / scale - bound / scale).abs())
}

/// What each strategy cost and gave, the costliest first.
pub fn show_contributions(contributions: &[Contribution]) {
    let show = |[strategy, time, share, turns, solutions, bounds]: [&str; 6]| {
        complain(&format!(
            "{strategy:<14} {time:>10} {share:>6} {turns:>8} {solutions:>10} {bounds:>8}"
        ));
    };
    let mut sorted = Vec::from_iter(contributions);
    sorted.sort_by_key(|contribution| std::cmp::Reverse(contribution.time));
    let total: Duration = sorted.iter().map(|contribution| contribution.time).sum();
    if !sorted.is_empty() {
        show(["strategy", "time", "share", "turns", "solutions", "bounds"]);
    }
    for Contribution { strategy, time, turns, solutions, bounds, .. } in sorted {
        let share = 100.0 * time.div_duration_f64(total.max(Duration::from_nanos(1)));
        let [turns, solutions, bounds] = [turns, solutions, bounds].map(u64::to_string);
        let (time, share) = (format!("{:.3} s", time.as_secs_f64()), format!("{share:.0}%"));
        show([strategy, &time, &share, &turns, &solutions, &bounds]);
    }
}

fn cell(number: Option<Number>) -> String {
    match number {
        Some(Number::Float(value)) if (1e-3..1e7).contains(&value.abs()) || value == 0.0 => {
            format!("{value:.6}")
        }
        Some(Number::Float(value)) => format!("{value:.6e}"),
        Some(Number::Int(value)) => value.to_string(),
        None => "-".to_owned(),
    }
}

fn show(time: &str, goals: impl Iterator<Item = [String; 3]>, conflicts: &str, cause: &str) {
    let goals = goals.map(|[value, bound, gap]| format!("{value:>15} {bound:>15} {gap:>8} "));
    complain(format!("{time:>10} {}{conflicts:>11}  {cause}", String::from_iter(goals)).trim_end());
}
