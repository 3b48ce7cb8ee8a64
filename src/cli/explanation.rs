//! An explanation as comment lines, which MiniZinc passes on to the user.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use fzn_lib::Constraint;
use vantage::{Culprit, Explanation, Model, Source};

/// A longer expression is cut short.
const LONGEST_QUOTE: usize = 100;
const LARGEST_QUOTED_FILE: u64 = 1 << 24;

pub struct Narrator<'m> {
    model: &'m Model,
    /// The lines of each MiniZinc file. There are none if it cannot be read.
    files: HashMap<String, Vec<String>>,
}

impl<'m> Narrator<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, files: HashMap::new() }
    }

    pub fn tell(&mut self, explanation: &Explanation) -> String {
        let Explanation { culprits, is_minimal, .. } = explanation;
        let mut text = match culprits.len() {
            0 => return "% The domains and definitions of the variables have no solution by themselves.\n".to_owned(),
            1 => "% This constraint cannot hold".to_owned(),
            count => format!("% These {count} constraints cannot hold together"),
        };
        text += match (is_minimal, culprits.len()) {
            (true, 1) => ":\n",
            (true, _) => ", and without any one of them the others can:\n",
            (false, _) => ". The search was cut short, so fewer may do:\n",
        };
        let constraints: Vec<Constraint> = self.model.constraints().collect();
        for culprit in culprits {
            let line = self.describe(culprit, constraints[culprit.constraints[0]]);
            _ = writeln!(text, "%   {}", line.replace(char::is_control, " "));
        }
        if culprits.iter().any(|culprit| culprit.source.is_none() && culprit.name.is_none()) {
            text += "% For the lines of a MiniZinc model, compile it with -g --keep-paths.\n";
        }
        text
    }

    fn describe(&mut self, culprit: &Culprit, first: Constraint) -> String {
        let name = culprit.name.as_ref().map(|name| format!(" \"{name}\"")).unwrap_or_default();
        let Some(source) = &culprit.source else {
            let more = match culprit.constraints.len() - 1 {
                0 => String::new(),
                count => format!(" and {count} more"),
            };
            return format!("FlatZinc line {}{name}: {first}{more}", first.location().line);
        };
        let quote = self.quote(source).unwrap_or_else(|| first.to_string());
        let file = Path::new(&source.file);
        let file = std::env::current_dir()
            .ok()
            .and_then(|here| file.strip_prefix(here).ok())
            .unwrap_or(file);
        let bindings = match &source.bindings[..] {
            [] => String::new(),
            bindings => format!("  where {}", bindings.join(", ")),
        };
        format!("{}:{}{name}: {quote}{bindings}", file.display(), source.start)
    }

    /// The expression as it is written, on one line.
    fn quote(&mut self, source: &Source) -> Option<String> {
        let lines = self
            .files
            .entry(source.file.clone())
            .or_insert_with(|| read_model(Path::new(&source.file)).unwrap_or_default());
        let (start, end) = (source.start, source.end);
        let lines = lines.get((start.line as usize).checked_sub(1)?..end.line as usize)?;
        let mut text = String::new();
        for (number, line) in (start.line..).zip(lines) {
            let skipped =
                if number == start.line { start.column.saturating_sub(1) as usize } else { 0 };
            let length = if number == end.line { end.column as usize } else { usize::MAX };
            text.extend(line.chars().take(length).skip(skipped).chain([' ']));
        }
        let text = Vec::from_iter(text.split_whitespace()).join(" ");
        Some(match text.char_indices().nth(LONGEST_QUOTE) {
            Some((cut, _)) => format!("{}...", &text[..cut]),
            None => text,
        })
    }
}

/// The path comes from the FlatZinc and is not trusted, so only a regular `.mzn` file is read.
fn read_model(path: &Path) -> Option<Vec<String>> {
    let metadata = path.metadata().ok()?;
    if path.extension()? != "mzn" || !metadata.is_file() || metadata.len() > LARGEST_QUOTED_FILE {
        return None;
    }
    Some(String::from_utf8_lossy(&std::fs::read(path).ok()?).lines().map(str::to_owned).collect())
}
