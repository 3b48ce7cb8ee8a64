//! The CSV file: a row for each run.

use std::io;

use serde::Serialize;

use super::contest::{Contest, Entry};
use super::score::points;
use crate::bench::record::{Milliseconds, word};

/// The names and the order of the columns are promised to users: add new ones at the end.
#[derive(Serialize)]
pub struct Row {
    instance: String,
    solver: String,
    goal: String,
    status: String,
    /// As text, since a reader of the page's JSON would round it to a float.
    objective: Option<String>,
    compiled_seconds: Option<f64>,
    finished_seconds: Option<f64>,
    elapsed_seconds: f64,
    peak_memory_mib: u64,
    fault: Option<String>,
    check: Option<&'static str>,
    contradicted: bool,
    score: f64,
    incomplete_score: f64,
    notes: String,
}

impl Row {
    pub fn new(contest: &Contest<'_>, entry: &Entry<'_>) -> Self {
        let (record, points) = (entry.record, points(contest, entry));
        Self {
            instance: record.instance.clone(),
            solver: record.solver.label.clone(),
            goal: word(contest.goal),
            status: word(record.status),
            objective: record.objective.map(|objective| objective.to_string()),
            compiled_seconds: record.compiled_ms.map(Milliseconds::seconds),
            finished_seconds: record.finished_ms.map(Milliseconds::seconds),
            elapsed_seconds: record.elapsed_ms.seconds(),
            peak_memory_mib: record.peak_memory_mib,
            fault: record.fault.as_ref().map(|fault| word(fault.kind)),
            check: entry.verdict(),
            contradicted: !entry.contradictions.is_empty(),
            score: (points.complete * 1e4).round() / 1e4,
            incomplete_score: points.incomplete,
            notes: entry.notes().join("; "),
        }
    }
}

pub fn render(contests: &[Contest<'_>]) -> io::Result<Vec<u8>> {
    // Some spreadsheets split unquoted text at semicolons and tabs too.
    let mut writer =
        csv::WriterBuilder::new().quote_style(csv::QuoteStyle::NonNumeric).from_writer(Vec::new());
    for contest in contests {
        for entry in &contest.entries {
            let mut row = Row::new(contest, entry);
            [&mut row.instance, &mut row.solver, &mut row.notes].into_iter().for_each(keep_as_text);
            writer.serialize(row)?;
        }
    }
    writer.into_inner().map_err(|error| error.into_error())
}

/// A spreadsheet would take these for formulas. A leading apostrophe is doubled, so that dropping
/// one always gives the name back.
fn keep_as_text(cell: &mut String) {
    if cell.starts_with(|first: char| "=+-@'".contains(first) || first.is_whitespace()) {
        cell.insert(0, '\'');
    }
}
