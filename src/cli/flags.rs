//! The command line.

use std::ffi::OsString;
use std::num::ParseIntError;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, UNIX_EPOCH};

use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use vantage::{LearningMode, Options, RelaxationMode, SetRepresentation};

use super::install;

/// Solves a FlatZinc model.
#[derive(Debug, Parser)]
#[command(name = "fzn-vantage", version, args_override_self = true)]
#[command(
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    disable_help_subcommand = true
)]
struct CommandLine {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    flags: Option<Flags>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// Run MiniZinc solvers on sets of instances, check their answers, and compare them
    Bench(crate::bench::Arguments),
    /// List the propagators, and the variants that views derive from them
    Propagators,
    /// Register the solver with MiniZinc and its IDE
    Install(install::Arguments),
    /// Print the completions for a shell
    Completions { shell: clap_complete::Shell },
    #[command(skip)]
    Solve(Flags),
}

impl Command {
    pub fn parser() -> clap::Command {
        CommandLine::command()
    }

    /// Exits if the command line is wrong. A file that is named like a subcommand is solved.
    pub fn read() -> Self {
        let mut parser = Self::parser();
        if std::env::args_os().nth(1).is_some_and(|first| Path::new(&first).is_file()) {
            parser = Flags::augment_args(
                clap::Command::new("fzn-vantage")
                    .args_override_self(true)
                    .version(env!("CARGO_PKG_VERSION")),
            );
        }
        let matches =
            match std::env::args_os().nth(1).and_then(|first| parser.find_subcommand(first)) {
                Some(_) => parser.get_matches(),
                None => parser.get_matches_from(std::env::args_os().map(spelled_out)),
            };
        let command = match matches.subcommand() {
            Some(_) => Self::from_arg_matches(&matches),
            None => Flags::from_arg_matches(&matches).map(Self::Solve),
        };
        command.unwrap_or_else(|error| error.exit())
    }
}

/// The parser would read these two flags of MiniZinc as several short ones.
fn spelled_out(argument: OsString) -> OsString {
    match argument.to_str() {
        Some("-a-o") => "--all-optimal".into(),
        Some("-n-o") => "--num-opt-solutions".into(),
        _ => argument,
    }
}

#[derive(Debug, Args)]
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

    /// Print all optimal solutions; also written -a-o
    #[arg(long)]
    all_optimal: bool,

    /// Print up to this many optimal solutions; 0 is no limit; also written -n-o
    #[arg(long, value_name = "COUNT")]
    num_opt_solutions: Option<u64>,

    /// Search freely, with the model's search annotations as advice
    #[arg(short = 'f', long)]
    pub free_search: bool,

    /// Search with this many threads; more than one implies -f
    #[arg(short = 'p', long, value_name = "THREADS")]
    pub parallel: Option<u32>,

    /// The seed for random choices
    #[arg(short = 'r', long, value_name = "SEED", default_value = "0", value_parser = seed, allow_negative_numbers = true)]
    pub random_seed: u64,

    /// Print statistics
    #[arg(short = 's', long)]
    pub statistics: bool,

    /// Show a table of progress on standard error
    #[arg(short = 'v', long)]
    pub verbose: bool,

    /// Stop after this many milliseconds; 0 is no limit
    #[arg(short = 't', long, value_name = "MS", allow_negative_numbers = true)]
    time_limit: Option<i64>,

    /// Learn nogoods from conflicts
    #[arg(long, value_name = "MODE", default_value = "auto")]
    learning: Mode,

    /// Bound the search by a linear relaxation
    #[arg(long, value_name = "MODE", default_value = "auto")]
    relaxation: Mode,

    /// How to keep the domains of set variables
    #[arg(long, value_name = "KIND", default_value = "intervals")]
    set_domains: SetDomains,

    /// Turn variables that are images of others into views
    #[arg(long, value_name = "MODE", default_value = "on")]
    views: Switch,

    /// Simplify the model before the search
    #[arg(long, value_name = "MODE", default_value = "on")]
    presolve: Switch,

    /// How finely to tell floats apart, from 1e-12 to 1: absolute up to a size of 1, and relative beyond
    #[arg(long, value_name = "NUMBER", default_value = "1e-6", value_parser = precision)]
    float_precision: f64,

    /// If there is no solution, print a minimal set of constraints that conflict
    #[arg(long)]
    explain_unsat: bool,

    /// Write NAME.opb and NAME.pbp, from which `veripb` verifies the answer
    #[arg(long, value_name = "NAME", conflicts_with_all = ["mpi", "launcher"])]
    proof: Option<PathBuf>,

    /// Be one rank of an MPI job, as under `mpiexec` or `srun`
    #[arg(long)]
    pub mpi: bool,

    /// Start the solver with --mpi under this command, such as 'mpiexec -n 8'
    #[arg(long, value_name = "COMMAND")]
    pub launcher: Option<String>,

    /// From --launcher: when the time limit began, in milliseconds since 1970
    #[arg(long, hide = true)]
    started_at: Option<u64>,

    /// Print solutions without checking them against the model
    #[arg(long)]
    no_check: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Mode {
    Auto,
    On,
    Off,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum SetDomains {
    /// Required and possible values, and bounds on the cardinality
    Intervals,
    /// Complete domains as binary decision diagrams; turns learning off
    Bdd,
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

fn precision(text: &str) -> Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|number| (1e-12..=1.0).contains(number))
        .ok_or("it must be a number from 1e-12 to 1")
}

impl Flags {
    /// MiniZinc subtracts the time for compiling from the limit that it passes, which may then be negative.
    pub fn time_limit(&self) -> Option<Duration> {
        let milliseconds = self.time_limit.filter(|&limit| limit != 0)?;
        Some(Duration::from_millis(milliseconds.try_into().unwrap_or(0)))
    }

    /// When the run began: when the launcher started, if there is one, and otherwise `own`.
    pub fn start(&self, own: Instant) -> Instant {
        let began =
            self.started_at.and_then(|time| UNIX_EPOCH.checked_add(Duration::from_millis(time)));
        let earlier = began.and_then(|began| Instant::now().checked_sub(began.elapsed().ok()?));
        earlier.map_or(own, |earlier| earlier.min(own))
    }

    pub fn asks_for_each_solution(&self) -> bool {
        self.all_solutions || self.intermediate || self.num_solutions.is_some()
    }

    /// The limit from `-n-o`. A limit of 1 is dropped, since ordinary optimisation gives one optimum.
    pub fn most_optima(&self) -> Option<u64> {
        self.num_opt_solutions.filter(|&count| count != 1)
    }

    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.all_solutions = self.num_solutions.map_or(self.all_solutions, |count| count != 1);
        options.all_optimal = self.num_opt_solutions.map_or(self.all_optimal, |count| count != 1);
        options.free_search = self.free_search;
        options.learning = match self.learning {
            Mode::Auto => LearningMode::Auto,
            Mode::On => LearningMode::On,
            Mode::Off => LearningMode::Off,
        };
        options.relaxation = match self.relaxation {
            Mode::Auto => RelaxationMode::Auto,
            Mode::On => RelaxationMode::On,
            Mode::Off => RelaxationMode::Off,
        };
        options.only_best = !self.asks_for_each_solution();
        options.recover_views = self.views == Switch::On;
        options.presolve = self.presolve == Switch::On;
        options.set_representation = match self.set_domains {
            SetDomains::Intervals => SetRepresentation::Intervals,
            SetDomains::Bdd => SetRepresentation::Bdd,
        };
        options.threads = self.parallel.map_or(1, |threads| threads.max(1) as usize);
        options.check = !self.no_check;
        options.explain_unsat = self.explain_unsat;
        options.proof.clone_from(&self.proof);
        options.float_precision = self.float_precision;
        options.seed = self.random_seed;
        options
    }
}
