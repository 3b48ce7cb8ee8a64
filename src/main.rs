//! `fzn-vantage`: the solver as a MiniZinc backend.

mod bench;
mod cli;
mod signals;
mod terminal;

fn main() -> std::process::ExitCode {
    cli::run()
}
