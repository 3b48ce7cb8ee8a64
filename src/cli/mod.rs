//! The process: flags in, solutions out, and an exit status.

mod backend;
mod explanation;
mod flags;
mod input;
mod install;
#[cfg(feature = "mpi")]
mod launcher;
mod number;
mod output;
mod progress;
#[cfg(feature = "mpi")]
mod ranks;
mod solve;
mod standing;
mod statistics;
mod watchdog;

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;
use std::time::Instant;

use self::backend::Alone;
use self::flags::{Command, Flags};
use crate::bench;
use crate::terminal::{complain, exit_status};

pub fn run() -> ExitCode {
    let start = Instant::now();
    match Command::read() {
        Command::Solve(flags) => run_solver(&flags, flags.start(start)),
        Command::Bench(arguments) => bench::run(&arguments),
        Command::Propagators => print(Ok(vantage::describe_propagators())),
        Command::Install(arguments) => print(install::run(&arguments)),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::parser(), "fzn-vantage", &mut script);
            print(Ok(String::from_utf8_lossy(&script).into()))
        }
    }
}

/// Ends a subcommand with its output or its error.
fn print(result: Result<String, String>) -> ExitCode {
    match result {
        Ok(text) => exit_status(io::stdout().write_all(text.as_bytes())).into(),
        Err(message) => {
            complain(&message);
            ExitCode::FAILURE
        }
    }
}

fn run_solver(flags: &Flags, start: Instant) -> ExitCode {
    let status = match (flags.mpi, &flags.launcher) {
        (false, None) => Ok(solve::run(flags, &flags.options(), start, Arc::new(Alone)).into()),
        #[cfg(feature = "mpi")]
        (true, _) => ranks::run(flags, start),
        #[cfg(feature = "mpi")]
        (false, Some(launcher)) => launcher::run(launcher, flags, start),
        #[cfg(not(feature = "mpi"))]
        _ => Err("this build has no MPI. Install an MPI library and libclang (on Debian: libopenmpi-dev, \
                  openmpi-bin and libclang-dev), and in Vantage's folder run\n    \
                  cargo install --locked --path . --features mpi"
            .to_owned()),
    };
    status.unwrap_or_else(|message| {
        complain(&format!("error: {message}"));
        ExitCode::FAILURE
    })
}
