//! Ending at the user's request.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Sets the flags on SIGINT and SIGTERM, or on Windows on Ctrl-C and Ctrl-Break. Call it only once.
/// SIGHUP is left alone, so that `nohup` works.
pub fn watch_signals(flags: Vec<Arc<AtomicBool>>) -> Result<(), String> {
    register(flags).map_err(|error| format!("cannot watch for signals: {error}"))
}

#[cfg(unix)]
fn register(flags: Vec<Arc<AtomicBool>>) -> std::io::Result<()> {
    for flag in flags {
        for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
            signal_hook::flag::register(signal, flag.clone())?;
        }
    }
    Ok(())
}

#[cfg(windows)]
fn register(flags: Vec<Arc<AtomicBool>>) -> Result<(), ctrlc::Error> {
    use std::sync::atomic::Ordering;
    ctrlc::set_handler(move || flags.iter().for_each(|flag| flag.store(true, Ordering::Relaxed)))
}
