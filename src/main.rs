//! `fzn-vantage`: the solver as a MiniZinc backend.

#[cfg(target_os = "linux")]
mod allocator;
mod bench;
mod cli;
mod signals;
mod terminal;

fn main() -> std::process::ExitCode {
    cli::run()
}
