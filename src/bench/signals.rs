//! Ending at the user's request.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::failure::Result;

/// A flag that is set when the process is asked to end.
pub fn watch_signals() -> Result<Arc<AtomicBool>> {
    let signalled = Arc::<AtomicBool>::default();
    // SIGHUP keeps the meaning that it was given, for the sake of `nohup`.
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
        signal_hook::flag::register(signal, signalled.clone())
            .map_err(|error| format!("cannot watch for signals: {error}"))?;
    }
    Ok(signalled)
}
