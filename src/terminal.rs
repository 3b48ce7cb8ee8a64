//! Messages on standard error, and the exit status of writing the output.

use std::io::{self, Write};

/// Reports a failed write. A closed pipe is not an error: its reader wants no more.
pub fn exit_status(written: io::Result<()>) -> u8 {
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            complain(&format!("error: cannot write the output: {error}"));
            1
        }
        _ => 0,
    }
}

pub fn complain(message: &str) {
    // There is nowhere to report that standard error is closed.
    let _ = writeln!(io::stderr(), "{message}");
}

/// `text` with its control characters spelled out, so that it cannot disturb a terminal.
pub fn printable(text: &str) -> String {
    let spell = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.chars().map(spell).collect()
}
