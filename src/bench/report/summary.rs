//! The summary for the terminal.

use super::contest::Contest;
use super::score::Total;
use crate::bench::record::Limits;
use crate::terminal::printable;

/// Wrong answers and contradictions are all listed; of the lesser notes, only this many.
const MOST_NOTES: usize = 10;
const LONGEST_NOTE: usize = 200;

pub fn render(
    limits: Limits,
    totals: &[Total],
    contests: &[Contest<'_>],
    repeats: usize,
) -> String {
    let (mut disputes, mut notes) = (Vec::new(), Vec::new());
    for contest in contests {
        for entry in &contest.entries {
            let list = if entry.is_disputed() { &mut disputes } else { &mut notes };
            for note in entry.notes() {
                let mut short: String = note.chars().take(LONGEST_NOTE).collect();
                short.extend((short.len() < note.len()).then_some('…'));
                let line =
                    format!("  {}  {}: {short}", contest.instance, entry.record.solver.label);
                list.push(printable(&line));
            }
        }
    }

    let mut lines = Vec::new();
    if !notes.is_empty() {
        lines.push("Faults and unchecked answers:".to_owned());
        let more = notes.len().saturating_sub(MOST_NOTES);
        lines.extend(notes.into_iter().take(MOST_NOTES));
        lines.extend((more > 0).then(|| format!("  and {more} more in the report")));
        lines.push(String::new());
    }
    if !disputes.is_empty() {
        lines.push("Wrong answers and contradictions:".to_owned());
        lines.extend(disputes);
        lines.push(String::new());
    }
    let plural = if contests.len() == 1 { "" } else { "s" };
    lines.push(format!("{} instance{plural}, with {limits}", contests.len()));
    lines.extend(scores(totals));
    if totals.iter().any(|total| total.runs < contests.len()) {
        lines.push("Some runs are missing: solvers score only where both have run.".to_owned());
    }
    if repeats > 0 {
        lines.push(format!("Runs that repeat a stored pair are left out: {repeats}."));
    }
    lines.join("\n") + "\n"
}

fn scores(totals: &[Total]) -> Vec<String> {
    let labels: Vec<String> = totals.iter().map(|total| printable(&total.label)).collect();
    // The width is capped, since `format!` panics on one beyond 16 bits.
    let width = labels.iter().map(|label| label.chars().count()).fold(6, usize::max).min(200);
    let heading = "   score  incomplete  runs  finished  answered  faults  wrong  unchecked";
    let rows = totals.iter().zip(&labels).map(|(total, label)| {
        let Total {
            complete, incomplete, runs, finished, answered, faults, wrong, unchecked, ..
        } = total;
        format!(
            "{label:width$}{complete:8.2}{incomplete:12.2}{runs:6}{finished:10}{answered:10}\
             {faults:8}{wrong:7}{unchecked:11}"
        )
    });
    [format!("{:width$}{heading}", "solver")].into_iter().chain(rows).collect()
}
