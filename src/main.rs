//! `fzn-vantage`: the solver as a MiniZinc backend.

mod cli;

fn main() -> std::process::ExitCode {
    cli::run()
}
