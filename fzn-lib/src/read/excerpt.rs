//! The source line that an error message refers to.

use super::encoding;
use crate::Location;

/// Of a long line, this many characters are shown on each side of the marker.
const CONTEXT: usize = 60;

impl Location {
    /// Two lines: this place's line in `source`, and a marker under its column. Nothing if `source`
    /// is not text or has no such line.
    pub fn excerpt(self, source: &[u8]) -> Option<String> {
        let text = encoding::decode(source).ok()?;
        let line = text.lines().nth(self.line.checked_sub(1)? as usize)?;
        let column = (self.column.saturating_sub(1) as usize).min(line.chars().count());
        let skipped = column.saturating_sub(CONTEXT);
        let mut characters = line.chars().skip(skipped);
        let shown = characters.by_ref().take(2 * CONTEXT);
        let shown: String =
            shown.map(|character| if character.is_control() { ' ' } else { character }).collect();
        let before = if skipped > 0 { "..." } else { "" };
        let after = if characters.next().is_some() { "..." } else { "" };
        let (number, indent) = (self.line.to_string(), before.len() + column - skipped);
        let (margin, indent) = (" ".repeat(number.len()), " ".repeat(indent));
        Some(format!(" {number} | {before}{shown}{after}\n {margin} | {indent}^"))
    }
}
