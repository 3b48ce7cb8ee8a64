//! Errors, as messages for the user.

use std::io;
use std::path::Path;

pub type Result<T> = std::result::Result<T, String>;

pub fn cannot(action: &str, path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("cannot {action} {}: {error}", path.display())
}
