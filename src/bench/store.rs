//! The results folder. Each process appends to a file of its own, and reads those of all.

use std::collections::BTreeMap;
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;

use super::arguments::Shard;
use super::failure::{Result, cannot};
use super::record::{Conditions, Entrant, Limits, Record, VERSION};
use crate::terminal::complain;

/// Records that may be compared: one for each instance and label, under the same conditions.
#[derive(Default)]
pub struct Results {
    pub instances: BTreeMap<String, BTreeMap<String, Record>>,
    pub solvers: BTreeMap<String, Entrant>,
    pub limits: Option<Limits>,
    /// How many records were left out because they repeat a pair with another outcome.
    pub repeats: usize,
}

impl Results {
    pub fn load(folder: &Path) -> Result<Self> {
        let entries = std::fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
        let mut paths: Vec<PathBuf> =
            entries.map_err(cannot("read", folder))?.iter().map(|entry| entry.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|extension| extension == "jsonl"));
        paths.sort();
        let mut results = Self::default();
        for path in paths {
            let bytes = std::fs::read(&path).map_err(cannot("read", &path))?;
            for (index, line) in without_torn_line(&bytes).split(|&byte| byte == b'\n').enumerate()
            {
                if !line.trim_ascii().is_empty() {
                    let added = parse(line).and_then(|record| results.add(record));
                    added.map_err(|cause| format!("{}:{}: {cause}", path.display(), index + 1))?;
                }
            }
        }
        Ok(results)
    }

    pub fn has(&self, instance: &str, label: &str) -> bool {
        self.instances.get(instance).is_some_and(|runs| runs.contains_key(label))
    }

    /// Fails if a run under these conditions could not be compared with the stored ones.
    pub fn admit(&self, conditions: Conditions<'_>) -> Result<()> {
        let Conditions { instance, digest, solver, limits } = conditions;
        let rival = self.instances.get(instance).and_then(|runs| runs.values().next());
        if let Some(stored) = self.limits.filter(|&stored| stored != limits) {
            Err(format!(
                "other results in the folder have {stored}, not {limits}; use another --out"
            ))
        } else if let Some(stored) = self.solvers.get(&solver.label).filter(|&old| old != solver) {
            Err(format!(
                "in other results in the folder, {:?} is {stored}, not {solver}; use another label \
                 or another --out",
                solver.label
            ))
        } else if rival.is_some_and(|rival| rival.digest != digest) {
            Err(format!(
                "{instance:?} had another text for other results in the folder; use another --out"
            ))
        } else {
            Ok(())
        }
    }

    fn add(&mut self, record: Record) -> Result<()> {
        self.admit(record.conditions())?;
        self.limits = Some(record.limits);
        let label = record.solver.label.clone();
        self.solvers.entry(label.clone()).or_insert_with(|| record.solver.clone());
        let runs = self.instances.entry(record.instance.clone()).or_default();
        match runs.get(&label) {
            Some(first) => self.repeats += usize::from(*first != record),
            None => drop(runs.insert(label, record)),
        }
        Ok(())
    }
}

fn parse(line: &[u8]) -> Result<Record> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    let not_a_result = |error| format!("this is not a result of bench: {error}");
    match serde_json::from_slice::<Versioned>(line).map_err(not_a_result)?.version {
        VERSION => serde_json::from_slice(line).map_err(not_a_result),
        other => Err(format!(
            "this result has format version {other}, and this release reads version {VERSION}; \
             use a newer fzn-vantage"
        )),
    }
}

/// Drops a last line whose writing was cut short, or is still going on. Only the start of a record
/// of this version counts as torn, with any zeros that a power failure leaves after it.
fn without_torn_line(bytes: &[u8]) -> &[u8] {
    let start = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
    let end = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |at| at + 1);
    let line = &bytes[start..end];
    let opening = format!("{{\"version\":{VERSION},");
    let is_ours = line.iter().zip(opening.as_bytes()).all(|(found, wanted)| found == wanted);
    let parsed = serde_json::from_slice::<serde_json::Value>(line);
    &bytes[..if is_ours && parsed.is_err_and(|error| error.is_eof()) { start } else { end }]
}

/// The sole right to append to one file, for as long as this process lives.
pub struct Claim {
    path: PathBuf,
    _lock: File,
}

/// Each lock is a separate file, because on Windows a locked file cannot be read.
pub fn open_lock(folder: &Path, name: &str) -> Result<File> {
    let path = folder.join(format!(".{name}.lock"));
    let opened = OpenOptions::new().create(true).truncate(false).write(true).open(&path);
    opened.map_err(cannot("write", &path))
}

pub fn claim(folder: &Path, shard: Option<Shard>) -> Result<Claim> {
    let name = match shard {
        Some(Shard { number, count }) => format!("results-{number}-of-{count}"),
        None => "results".to_owned(),
    };
    let (path, lock) = (folder.join(format!("{name}.jsonl")), open_lock(folder, &name)?);
    match lock.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            return Err(format!("another bench is writing {}", path.display()));
        }
        // Some cluster file systems have no locks.
        Err(TryLockError::Error(error)) => complain(&format!(
            "warning: cannot lock {}, so do not start this command twice at once: {error}",
            path.display()
        )),
    }
    Ok(Claim { path, _lock: lock })
}

pub struct Journal {
    file: File,
    claim: Claim,
}

impl Journal {
    /// Removes a torn last line. Call it only once the folder has loaded, so that a file which is
    /// not understood stays as it is.
    pub fn open(claim: Claim) -> Result<Self> {
        let open = |path: &Path| {
            // Windows does not shorten a file that is open for appending.
            let file = OpenOptions::new().create(true).truncate(false).write(true).open(path)?;
            let bytes = std::fs::read(path)?;
            let sound = without_torn_line(&bytes);
            if sound.len() < bytes.len() {
                file.set_len(sound.len() as u64)?;
            }
            let mut file = OpenOptions::new().append(true).open(path)?;
            if sound.last().is_some_and(|&byte| byte != b'\n') {
                file.write_all(b"\n")?;
            }
            // A new file outlasts a power failure once its folder is synced, where that is possible.
            let _ = path.parent().map(|folder| File::open(folder)?.sync_all());
            Ok(file)
        };
        let file = open(&claim.path).map_err(cannot("write", &claim.path))?;
        Ok(Self { file, claim })
    }

    pub fn append(&mut self, record: &Record) -> Result<()> {
        let mut write = || {
            self.file.write_all((serde_json::to_string(record)? + "\n").as_bytes())?;
            self.file.sync_data()
        };
        write().map_err(cannot("write", &self.claim.path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_may_be_torn_at_any_byte() {
        let file = include_bytes!("../../tests/cli/bench/version-1.jsonl");
        let mut sound = 0;
        for length in 0..file.len() {
            if file[length] == b'\n' || file[..length].ends_with(b"\n") {
                sound = length;
            }
            assert_eq!(without_torn_line(&file[..length]).len(), sound, "{length}");
            assert_eq!(without_torn_line(&[&file[..length], &[0; 3]].concat()).len(), sound);
        }
        for foreign in [&b"notes"[..], b"{\"version\":2,\"inst", b"{\"version\":1,]"] {
            assert_eq!(without_torn_line(foreign), foreign);
        }
    }
}
