//! Standard output, in the form that MiniZinc reads.

use std::io::{self, Write};
use std::time::{Duration, Instant};

use vantage::{Bound, Model, Outcome, Solution, Statistics, Value};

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
    objective: Option<i64>,
    bound: Option<i64>,
    /// When the bound is to be written, if it has not been.
    bound_due: Option<Instant>,
    statistics: Statistics,
    is_finished: bool,
}

impl Output {
    pub fn new(prints_statistics: bool) -> Self {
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
        self.objective = match solution.objective {
            Some(Value::Int(value)) => Some(value),
            Some(Value::Bool(value)) => Some(value.into()),
            _ => None,
        };
        match self.objective {
            Some(value) => {
                log::info!(
                    "objective {value} after {} failures, by {}",
                    self.statistics.failures,
                    solution.strategy
                )
            }
            None => log::info!(
                "solution {} after {} failures",
                self.solutions,
                self.statistics.failures
            ),
        }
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
        if let Value::Int(value) = bound.value {
            self.bound = Some(value);
            self.bound_due.get_or_insert_with(|| Instant::now() + BOUND_INTERVAL);
        }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        if self.bound_due.take_if(|due| !self.is_finished && *due <= Instant::now()).is_some()
            && let Some(bound) = self.bound
        {
            log::info!("bound {bound}");
            if self.prints_statistics {
                writeln!(self.pending, "%%%mzn-stat: objectiveBound={bound}\n%%%mzn-stat-end")?;
            }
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
        self.pending.append(&mut self.incumbent);
        self.pending.extend_from_slice(match outcome {
            Outcome::Complete => b"==========\n",
            Outcome::Unsatisfiable => b"=====UNSATISFIABLE=====\n",
            _ if self.solutions == 0 => b"=====UNKNOWN=====\n",
            _ => b"",
        });
        if self.prints_statistics {
            self.write_statistics(outcome, statistics.unwrap_or(self.statistics))?;
        }
        self.abandon()
    }

    fn write_statistics(&mut self, outcome: Outcome, statistics: Statistics) -> io::Result<()> {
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
                statistics.int_variables + statistics.bool_variables + statistics.set_variables,
            ),
            ("intVariables", statistics.int_variables),
            ("boolVariables", statistics.bool_variables),
            ("setVariables", statistics.set_variables),
            ("propagators", statistics.propagators),
            ("propagations", statistics.propagations),
        ];
        let bound = match outcome {
            Outcome::Complete => self.objective,
            Outcome::Incomplete => self.bound,
            _ => None,
        };
        let measures = [
            ("initTime", Some((self.read_time + statistics.init_time).as_secs_f64())),
            ("solveTime", Some(statistics.solve_time.as_secs_f64())),
            ("peakMem", peak_megabytes()),
        ];
        for (name, count) in counts {
            writeln!(self.pending, "%%%mzn-stat: {name}={count}")?;
        }
        for (name, value) in [("objective", self.objective), ("objectiveBound", bound)] {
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
