//! The command line.

use std::num::ParseIntError;
use std::path::PathBuf;
use std::time::Duration;

use clap::{Parser, ValueEnum};
use vantage::{LearningMode, Options};

/// Solves a FlatZinc model.
#[derive(Debug, Parser)]
#[command(name = "fzn-vantage", version, args_override_self = true)]
pub struct Flags {
    /// The model, as FlatZinc text or JSON; `-` reads standard input
    pub file: PathBuf,

    /// Print all solutions, or every improving one when optimising
    #[arg(short = 'a', long)]
    pub all_solutions: bool,

    /// Print every improving solution when optimising
    #[arg(short = 'i', long)]
    pub intermediate: bool,

    /// Stop after printing this many solutions; 0 is no limit
    #[arg(short = 'n', long, value_name = "COUNT")]
    pub num_solutions: Option<u64>,

    /// Ignore the model's search annotations
    #[arg(short = 'f', long)]
    pub free_search: bool,

    /// The number of threads that the search may use; it uses one
    #[arg(short = 'p', long, value_name = "THREADS")]
    pub parallel: Option<u32>,

    /// The seed for random choices
    #[arg(short = 'r', long, value_name = "SEED", default_value = "0", value_parser = seed, allow_negative_numbers = true)]
    pub random_seed: u64,

    /// Print statistics
    #[arg(short = 's', long)]
    pub statistics: bool,

    /// Log progress on standard error
    #[arg(short = 'v', long)]
    pub verbose: bool,

    /// Stop after this many milliseconds; 0 is no limit
    #[arg(short = 't', long, value_name = "MS", allow_negative_numbers = true)]
    time_limit: Option<i64>,

    /// Learn nogoods from conflicts
    #[arg(long, value_name = "MODE", default_value = "auto")]
    learning: Learning,

    /// Turn variables that are images of others into views
    #[arg(long, value_name = "MODE", default_value = "on")]
    views: Switch,

    /// Print solutions without checking them against the model
    #[arg(long)]
    no_check: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Learning {
    Auto,
    On,
    Off,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Switch {
    On,
    Off,
}

/// A negative seed stands for its two's complement, as it does in MiniZinc.
fn seed(text: &str) -> Result<u64, ParseIntError> {
    text.parse().or_else(|_| text.parse().map(i64::cast_unsigned))
}

impl Flags {
    /// MiniZinc passes what compiling has left of its own limit, which may be less than nothing.
    pub fn time_limit(&self) -> Option<Duration> {
        let milliseconds = self.time_limit.filter(|&limit| limit != 0)?;
        Some(Duration::from_millis(milliseconds.try_into().unwrap_or(0)))
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.all_solutions = self.num_solutions.map_or(self.all_solutions, |count| count != 1);
        options.free_search = self.free_search;
        options.learning = match self.learning {
            Learning::Auto => LearningMode::Auto,
            Learning::On => LearningMode::On,
            Learning::Off => LearningMode::Off,
        };
        options.recover_views = self.views == Switch::On;
        options.check = !self.no_check;
        options.seed = self.random_seed;
        options
    }
}
