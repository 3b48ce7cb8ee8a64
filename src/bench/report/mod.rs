//! Turns the stored results into a summary, a CSV file and an HTML page.

mod contest;
mod page;
mod score;
mod summary;
mod table;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use self::contest::Contest;
use super::failure::{Result, cannot};
use super::store::{Results, open_lock};

/// The exit status when an answer is wrong or two contradict each other.
const DISPUTED: u8 = 3;

pub fn publish(folder: &Path) -> Result<ExitCode> {
    std::fs::read_dir(folder).map_err(cannot("read", folder))?;
    // Shards take turns, so that the last one to write has read the results of all. Without locks
    // each file is still whole, and `--report-only` brings it up to date.
    let lock = open_lock(folder, "report")?;
    let _ = lock.lock();
    let results = Results::load(folder)?;
    let limits = results.limits.ok_or_else(|| format!("{} holds no results", folder.display()))?;
    let contests: Vec<Contest<'_>> =
        results.instances.iter().map(|(name, runs)| Contest::judge(name, runs.values())).collect();
    let totals = score::totals(results.solvers.values(), &contests);

    let (table, page) = (folder.join("results.csv"), folder.join("report.html"));
    table::render(&contests)
        .and_then(|csv| replace(&table, &csv))
        .map_err(cannot("write", &table))?;
    page::render(limits, &totals, &contests)
        .and_then(|html| replace(&page, html.as_bytes()))
        .map_err(cannot("write", &page))?;
    drop(lock);

    let summary = summary::render(limits, &totals, &contests, results.repeats);
    let written = writeln!(io::stdout(), "{summary}\nReport: {}", page.display());
    Ok(match crate::terminal::exit_status(written) {
        0 if contests.iter().any(Contest::is_disputed) => DISPUTED.into(),
        status => status.into(),
    })
}

/// A reader sees the old file or the new one, and never a part.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
    let mut file = builder.prefix(".report-").tempfile_in(path.parent().unwrap_or(path))?;
    file.write_all(bytes)?;
    file.persist(path)?;
    Ok(())
}
