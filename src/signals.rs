//! Ending at the user's request.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// Has SIGINT and SIGTERM set the flags, or on Windows Ctrl-C and Ctrl-Break. A process calls it once.
/// SIGHUP keeps the meaning that it was given, for the sake of `nohup`.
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
