//! Standard output, in the form that MiniZinc reads.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use vantage::{Bound, Model, Outcome, Solution, Statistics};

use super::number::Number;
use super::progress::{Row, Table};

/// Solutions that come faster than this are written together.
const FLUSH_INTERVAL: Duration = Duration::from_millis(1);

/// Of the bounds that come faster than this, only the last is written.
const BOUND_INTERVAL: Duration = Duration::from_millis(200);

pub struct Output {
    /// Whether each solution is printed, or only the last.
    pub prints_each: bool,
    prints_statistics: bool,
    /// The time that reading the model took.
    pub read_time: Duration,
    /// Whole solutions that wait to be written.
    pending: Vec<u8>,
    /// The last solution, if it is printed only at the end.
    incumbent: Vec<u8>,
    last_flush: Option<Instant>,
    solutions: u64,
    objective: Option<Number>,
    bound: Option<Number>,
    /// When the bound is to be written, if it has not been.
    bound_due: Option<Instant>,
    statistics: Statistics,
    /// The smallest core and explanation so far. Either shows that there is no solution.
    core: String,
    pub explanation: String,
    progress: Option<Table>,
    is_finished: bool,
}

impl Output {
    pub fn new(prints_statistics: bool, progress: Option<Table>) -> Self {
        Self {
            prints_each: true,
            prints_statistics,
            read_time: Duration::ZERO,
            pending: Vec::new(),
            incumbent: Vec::new(),
            last_flush: None,
            solutions: 0,
            objective: None,
            bound: None,
            bound_due: None,
            statistics: Statistics::default(),
            core: String::new(),
            explanation: String::new(),
            progress,
            is_finished: false,
        }
    }

    pub fn solutions(&self) -> u64 {
        self.solutions
    }

    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    pub fn add(&mut self, model: &Model, solution: &Solution) -> io::Result<()> {
        self.solutions += 1;
        self.statistics = solution.statistics;
        self.objective = solution.objective.as_ref().and_then(Number::of);
        self.show_progress(solution.strategy, Table::add);
        self.incumbent.clear();
        let text = if self.prints_each { &mut self.pending } else { &mut self.incumbent };
        model.write_solution(solution.values, text);
        text.extend_from_slice(b"----------\n");
        if self.last_flush.is_none_or(|last| last.elapsed() >= FLUSH_INTERVAL) {
            self.flush()?;
        }
        Ok(())
    }

    pub fn add_bound(&mut self, bound: &Bound) {
        self.statistics = bound.statistics;
        self.bound = Number::of(&bound.value);
        self.bound_due.get_or_insert_with(|| Instant::now() + BOUND_INTERVAL);
        self.show_progress(bound.strategy, Table::add);
    }

    pub fn add_progress(&mut self, statistics: &Statistics) {
        self.statistics = *statistics;
        self.show_progress("", Table::add_quiet);
    }

    pub fn set_core(&mut self, names: &[&str]) {
        self.core = format!("%%%mzn-core: [{}]\n", names.join(", "));
    }

    fn show_progress(&mut self, cause: &'static str, show: fn(&mut Table, Row)) {
        let Self { objective, bound, statistics, .. } = *self;
        if let Some(table) = &mut self.progress {
            show(table, Row { objective, bound, conflicts: statistics.failures, cause });
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.progress.iter_mut().for_each(Table::flush);
        if self.bound_due.take_if(|due| !self.is_finished && *due <= Instant::now()).is_some()
            && let Some(bound) = self.bound.filter(|_| self.prints_statistics)
        {
            writeln!(self.pending, "%%%mzn-stat: objectiveBound={bound}\n%%%mzn-stat-end")?;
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
        self.pending.append(&mut self.incumbent);
        self.flush()
    }

    /// Prints what has been found, the status, and the statistics: those of the last solution if
    /// there are no later ones.
    pub fn finish(&mut self, outcome: Outcome, statistics: Option<Statistics>) -> io::Result<()> {
        let is_refuted = !self.core.is_empty() || !self.explanation.is_empty();
        let outcome = if is_refuted { Outcome::Unsatisfiable } else { outcome };
        self.statistics = statistics.unwrap_or(self.statistics);
        self.bound = match outcome {
            Outcome::Complete => self.objective,
            Outcome::Incomplete => self.bound,
            _ => None,
        };
        let (status, ending) = match outcome {
            Outcome::Complete => ("==========\n", "(complete)"),
            Outcome::Unsatisfiable => ("=====UNSATISFIABLE=====\n", "(unsatisfiable)"),
            Outcome::Unbounded => ("=====UNBOUNDED=====\n", "(unbounded)"),
            _ if self.solutions == 0 => ("=====UNKNOWN=====\n", "(stopped)"),
            _ => ("", "(stopped)"),
        };
        self.show_progress(ending, Table::finish);
        self.pending.append(&mut self.incumbent);
        write!(self.pending, "{}{}{status}", self.explanation, self.core)?;
        if self.prints_statistics {
            self.write_statistics()?;
        }
        self.abandon()
    }

    fn write_statistics(&mut self) -> io::Result<()> {
        let statistics = self.statistics;
        let counts = [
            ("solutions", self.solutions),
            ("nodes", statistics.nodes),
            ("failures", statistics.failures),
            ("restarts", statistics.restarts),
            ("nogoods", statistics.nogoods),
            ("backjumps", statistics.backjumps),
            ("peakDepth", statistics.peak_depth),
            (
                "variables",
                statistics.int_variables
                    + statistics.bool_variables
                    + statistics.set_variables
                    + statistics.float_variables,
            ),
            ("intVariables", statistics.int_variables),
            ("boolVariables", statistics.bool_variables),
            ("setVariables", statistics.set_variables),
            ("floatVariables", statistics.float_variables),
            ("propagators", statistics.propagators),
            ("propagations", statistics.propagations),
        ];
        let measures = [
            ("initTime", Some((self.read_time + statistics.init_time).as_secs_f64())),
            ("solveTime", Some(statistics.solve_time.as_secs_f64())),
            ("peakMem", peak_megabytes()),
        ];
        for (name, count) in counts {
            writeln!(self.pending, "%%%mzn-stat: {name}={count}")?;
        }
        for (name, value) in [("objective", self.objective), ("objectiveBound", self.bound)] {
            value.map_or(Ok(()), |value| writeln!(self.pending, "%%%mzn-stat: {name}={value}"))?;
        }
        for (name, value) in measures {
            value
                .map_or(Ok(()), |value| writeln!(self.pending, "%%%mzn-stat: {name}={value:.3}"))?;
        }
        writeln!(self.pending, "%%%mzn-stat-end")
    }
}

/// The peak resident size, where the system tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix("kB")?.trim().parse::<f64>().ok()? / 1024.0)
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
