//! The HTML report. The results go in as JSON, and the script puts names on the page only as text.

use std::io;

use serde::Serialize;
use serde_json::json;

use super::contest::Contest;
use super::score::Total;
use super::table::Row;
use crate::bench::record::Limits;

#[derive(Serialize)]
struct Run {
    #[serde(flatten)]
    row: Row,
    trace: Vec<(f64, String)>,
}

pub fn render(limits: Limits, totals: &[Total], contests: &[Contest<'_>]) -> io::Result<String> {
    let mut runs = Vec::new();
    for contest in contests {
        for entry in &contest.entries {
            let points = entry.record.trace.iter();
            let trace =
                points.filter_map(|&(time, value)| Some((time.seconds(), value?.to_string())));
            runs.push(Run { row: Row::new(contest, entry), trace: trace.collect() });
        }
    }
    let data = json!({
        "limit": limits.time_ms.seconds(),
        "limits": limits.to_string(),
        "solvers": totals,
        "runs": runs,
    });
    // JSON has `<` only in strings, and without it nothing can close the element.
    let data = serde_json::to_string(&data)?.replace('<', "\\u003c");
    Ok(format!(
        include_str!("page.html"),
        style = include_str!("page.css"),
        data = data,
        plots = include_str!("plots.js"),
        script = include_str!("page.js"),
    ))
}
