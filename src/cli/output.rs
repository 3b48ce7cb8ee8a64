//! Standard output, in the form that MiniZinc reads.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use vantage::{Bound, Model, Outcome, Solution, Statistics, Value};

use super::progress::{Row, Table};
use super::statistics::Figures;

/// Solutions that come faster than this are written together.
const FLUSH_INTERVAL: Duration = Duration::from_millis(1);

/// Of the bounds that come faster than this, only the last is written.
const BOUND_INTERVAL: Duration = Duration::from_millis(200);

const UNPROVED: &[u8] = b"% not proved to be on the front\n";

#[derive(Default)]
pub struct Output {
    /// Whether each improving solution is printed, or only the last.
    pub prints_each: bool,
    prints_statistics: bool,
    pub figures: Figures,
    /// Whole solutions that wait to be written.
    pending: Vec<u8>,
    /// The last improving solution, if it is printed only at the end.
    incumbent: Vec<u8>,
    /// Whether the latest solution was an improving one, and not a final one.
    is_improving: bool,
    pub final_solutions: u64,
    /// Unproved points of a front. They are printed at the end, unless they are superseded by then.
    candidates: Vec<Candidate>,
    /// No candidate is printed once there have been this many solutions.
    pub most_solutions: Option<u64>,
    is_front: bool,
    last_flush: Option<Instant>,
    /// When to write the bounds, if they have changed since they were last written.
    bound_due: Option<Instant>,
    /// The smallest core and explanation so far. Either shows that there is no solution.
    core: String,
    pub explanation: String,
    progress: Option<Table>,
    is_finished: bool,
}

struct Candidate {
    goals: Vec<Value>,
    text: Vec<u8>,
}

impl Output {
    pub fn new(prints_statistics: bool, progress: Option<Table>) -> Self {
        Self { prints_statistics, progress, ..Self::default() }
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub fn add(&mut self, model: &Model, solution: &Solution) -> io::Result<()> {
        // The first of all optima is the last improving solution once more.
        let is_repeat = solution.is_final && self.is_improving;
        self.is_improving = !solution.is_final;
        self.final_solutions += u64::from(solution.is_final);
        if is_repeat {
            self.pending.append(&mut self.incumbent);
        } else {
            self.figures.solutions += 1;
            self.note(solution);
            let figures = self.prints_statistics.then_some(&self.figures);
            self.incumbent.clear();
            let is_due = self.prints_each || solution.is_final;
            write(
                model,
                solution,
                figures,
                if is_due { &mut self.pending } else { &mut self.incumbent },
            )?;
        }
        if self.last_flush.is_none_or(|last| last.elapsed() >= FLUSH_INTERVAL) {
            self.flush()?;
        }
        Ok(())
    }

    pub fn add_candidate(&mut self, model: &Model, solution: &Solution) -> io::Result<()> {
        self.note(solution);
        self.is_front = true;
        let mut text = UNPROVED.to_vec();
        write(model, solution, self.prints_statistics.then_some(&self.figures), &mut text)?;
        self.candidates.push(Candidate { goals: solution.goals.to_vec(), text });
        Ok(())
    }

    fn note(&mut self, solution: &Solution) {
        self.candidates.retain(|candidate| !solution.supersedes.contains(&candidate.goals));
        self.figures.statistics = solution.statistics;
        self.figures.goals.note_solution(solution);
        self.show_progress(solution.strategy, Table::add);
    }

    pub fn add_bound(&mut self, bound: &Bound) {
        self.figures.statistics = bound.statistics;
        self.figures.goals.note_bound(bound);
        self.bound_due.get_or_insert_with(|| Instant::now() + BOUND_INTERVAL);
        self.show_progress(bound.strategy, Table::add);
    }

    pub fn add_progress(&mut self, statistics: &Statistics) {
        self.figures.statistics = *statistics;
        self.show_progress("", Table::add_quiet);
    }

    pub fn set_core(&mut self, names: &[&str]) {
        self.core = format!("%%%mzn-core: [{}]\n", names.join(", "));
    }

    fn show_progress(&mut self, cause: &'static str, show: fn(&mut Table, Row)) {
        if let Some(table) = &mut self.progress {
            let Figures { goals, statistics, .. } = &self.figures;
            show(table, Row { goals: goals.clone(), conflicts: statistics.failures, cause });
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.progress.iter_mut().for_each(Table::flush);
        if self.bound_due.take_if(|due| !self.is_finished && *due <= Instant::now()).is_some()
            && self.prints_statistics
        {
            self.figures.write_bounds(&mut self.pending)?;
        }
        if self.pending.is_empty() {
            return Ok(());
        }
        let mut stdout = io::stdout().lock();
        let written = stdout.write_all(&self.pending).and_then(|()| stdout.flush());
        self.pending.clear();
        self.last_flush = Some(Instant::now());
        written
    }

    /// Prints what has been found, and no status.
    pub fn abandon(&mut self) -> io::Result<()> {
        self.is_finished = true;
        self.release();
        self.flush()
    }

    fn release(&mut self) {
        self.pending.append(&mut self.incumbent);
        let room = self
            .most_solutions
            .map_or(u64::MAX, |most| most.saturating_sub(self.figures.solutions));
        for (Candidate { text, .. }, _) in self.candidates.drain(..).zip(0..room) {
            self.pending.extend(text);
            self.figures.solutions += 1;
        }
    }

    /// Prints what has been found, the status, and the statistics. Without `statistics`, it uses
    /// the latest that were reported.
    pub fn finish(&mut self, outcome: Outcome, statistics: Option<Statistics>) -> io::Result<()> {
        let is_refuted = !self.core.is_empty() || !self.explanation.is_empty();
        let outcome = if is_refuted { Outcome::Unsatisfiable } else { outcome };
        self.figures.statistics = statistics.unwrap_or(self.figures.statistics);
        self.release();
        // The bounds of a front are for its unproved points, and a complete front has none.
        for goal in &mut self.figures.goals.0 {
            goal.bound = match outcome {
                Outcome::Complete if !self.is_front => goal.value,
                Outcome::Incomplete => goal.bound,
                _ => None,
            };
        }
        let (status, ending) = match outcome {
            Outcome::Complete => ("==========\n", "(complete)"),
            Outcome::Unsatisfiable => ("=====UNSATISFIABLE=====\n", "(unsatisfiable)"),
            Outcome::Unbounded => ("=====UNBOUNDED=====\n", "(unbounded)"),
            _ if self.figures.solutions == 0 => ("=====UNKNOWN=====\n", "(stopped)"),
            _ => ("", "(stopped)"),
        };
        self.show_progress(ending, Table::finish);
        write!(self.pending, "{}{}{status}", self.explanation, self.core)?;
        if self.prints_statistics {
            self.figures.write_all(&mut self.pending)?;
        }
        self.abandon()
    }
}

fn write(
    model: &Model,
    solution: &Solution,
    figures: Option<&Figures>,
    text: &mut Vec<u8>,
) -> io::Result<()> {
    model.write_solution(solution.values, text);
    figures.map_or(Ok(()), |figures| figures.write_for_solution(text))?;
    writeln!(text, "----------")
}

/// The output, which the solver and the watchdog take turns with.
#[derive(Clone)]
pub struct SharedOutput(Arc<Mutex<Output>>);

impl SharedOutput {
    pub fn new(output: Output) -> Self {
        Self(Arc::new(Mutex::new(output)))
    }

    pub fn lock(&self) -> MutexGuard<'_, Output> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
