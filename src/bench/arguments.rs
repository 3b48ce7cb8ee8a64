//! The command line of `bench`.

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::str::FromStr;

use clap::Args;

use super::failure::Result;
use super::record::{Limits, Milliseconds};
use super::solver::Choice;

/// MiniZinc keeps its limit as 32-bit milliseconds.
const LONGEST_LIMIT_SECONDS: f64 = 2_000_000.0;

/// The flags of a run, which neither `--report-only` nor a worker takes.
const RUN: [&str; 7] = ["sets", "solver", "time_limit", "memory_limit", "jobs", "shard", "slurm"];

#[derive(Debug, Args)]
#[command(
    override_usage = "fzn-vantage bench [OPTIONS] <DIR>... --solver <SOLVER>... --time-limit \
    <SECONDS> --out <RESULTS>\n       fzn-vantage bench --report-only --out <RESULTS>"
)]
pub struct Arguments {
    /// Folders to search for instances, or single .fzn and .mzn files
    #[arg(value_name = "DIR", required_unless_present_any = ["report_only", "worker"])]
    pub(super) sets: Vec<PathBuf>,

    /// '[LABEL=]SOLVER [FLAG]...': a MiniZinc solver's id, tag or .msc file; once for each solver
    #[arg(long, required_unless_present_any = ["report_only", "worker"])]
    pub(super) solver: Vec<Choice>,

    /// Wall-clock time for each run, compiling included
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    #[arg(required_unless_present_any = ["report_only", "worker"])]
    time_limit: Option<Milliseconds>,

    /// The folder for the results; those already there are not run again
    #[arg(long, value_name = "RESULTS", required_unless_present = "worker")]
    pub(super) out: Option<PathBuf>,

    /// Resident memory for all processes of a run together, in MiB
    #[arg(long, value_name = "MIB")]
    memory_limit: Option<NonZeroU32>,

    /// Runs at a time
    #[arg(long, value_name = "COUNT", default_value = "1")]
    pub(super) jobs: NonZeroUsize,

    /// Run only the I-th of N parts of the instances, counting from 1
    #[arg(long, value_name = "I/N")]
    pub(super) shard: Option<Shard>,

    /// Run nothing, and write RESULTS/slurm.sh: a Slurm array job of N shards
    #[arg(long, value_name = "N", conflicts_with = "shard")]
    pub(super) slurm: Option<NonZeroUsize>,

    /// Run nothing, and make the summary, the CSV and the report from the stored results
    #[arg(long, conflicts_with_all = RUN)]
    report_only: bool,

    /// How `bench` starts its workers. It is private to one build.
    #[arg(long, hide = true, conflicts_with_all = RUN, conflicts_with_all = ["out", "report_only"])]
    worker: bool,
}

impl Arguments {
    /// `None` with `--report-only`, and in a worker.
    pub(super) fn limits(&self) -> Option<Limits> {
        Some(Limits { time_ms: self.time_limit?, memory_mib: self.memory_limit })
    }
}

fn seconds(text: &str) -> Result<Milliseconds> {
    match text.parse::<f64>() {
        Ok(seconds) if (0.001..=LONGEST_LIMIT_SECONDS).contains(&seconds) => {
            Ok(Milliseconds((seconds * 1000.0).round() as u64))
        }
        _ => Err(format!("expected seconds, from 0.001 to {LONGEST_LIMIT_SECONDS}")),
    }
}

/// Every `count`-th instance. `number` is in `1..=count`.
#[derive(Clone, Copy, Debug)]
pub struct Shard {
    pub number: usize,
    pub count: usize,
}

impl Shard {
    pub fn has(self, position: usize) -> bool {
        position % self.count + 1 == self.number
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        text.split_once('/')
            .and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)))
            .filter(|&(number, count)| (1..=count).contains(&number))
            .map(|(number, count)| Self { number, count })
            .ok_or("expected I/N with I from 1 to N, such as 2/8")
    }
}
