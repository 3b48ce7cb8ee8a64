//! A line on standard error for each result, and on a terminal a bar with the time left.

use std::num::NonZeroUsize;
use std::time::Duration;

use indicatif::{HumanDuration, ProgressBar, ProgressFinish, ProgressStyle};

use super::record::{Record, word};
use super::task::Task;
use crate::terminal::{complain, printable};

pub struct Progress {
    bar: ProgressBar,
    jobs: usize,
    total: usize,
    done: usize,
    /// The time of the finished runs, plus one time limit, which gives an estimate before any has finished.
    spent: Duration,
}

impl Progress {
    pub fn new(tasks: &[Task], jobs: NonZeroUsize) -> Self {
        let style = ProgressStyle::with_template("{elapsed_precise} {wide_bar} {pos}/{len}, {msg}");
        let bar = ProgressBar::new(tasks.len() as u64)
            .with_style(style.expect("the template is well formed"))
            .with_finish(ProgressFinish::AndClear);
        let spent = tasks.first().map(|task| task.limits.time_ms.duration()).unwrap_or_default();
        Self { bar, jobs: jobs.get(), total: tasks.len(), done: 0, spent }
    }

    /// The bar's own estimate looks back only seconds, and a run may take an hour.
    pub fn estimate(&self, running: impl Iterator<Item = Duration>) {
        let mean = self.spent.as_secs_f64() / (self.done + 1) as f64;
        let under_way: f64 = running.map(|elapsed| elapsed.as_secs_f64().min(mean)).sum();
        let remaining = self.total - self.done;
        let left = (mean * remaining as f64 - under_way) / self.jobs.min(remaining) as f64;
        let left = Duration::try_from_secs_f64(left).unwrap_or_default();
        self.bar.set_message(format!("about {} left", HumanDuration(left)));
    }

    pub fn add(&mut self, record: &Record, elapsed: Duration) {
        self.done += 1;
        self.spent += elapsed;
        let mut line = format!("[{}/{}] {}", self.done, self.total, record.instance);
        line += &format!("  {}: {}", record.solver.label, word(record.status));
        line.extend(record.objective.map(|objective| format!(" {objective}")));
        line += &format!(", {:.2} s", record.finished_ms.unwrap_or(record.elapsed_ms).seconds());
        line.extend(record.fault.as_ref().map(|fault| format!(", {}", word(fault.kind))));
        let doubt = record.check.as_ref().filter(|check| check.reason().is_some());
        line.extend(doubt.map(|check| format!(", {}", check.verdict())));
        self.bar.suspend(|| complain(&printable(&line)));
        self.bar.inc(1);
    }
}
