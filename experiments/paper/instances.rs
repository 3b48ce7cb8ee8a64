//! The paper's benchmarks as FlatZinc.

use std::fs;
use std::path::Path;
use std::process::Command;

pub struct Instance {
    pub name: String,
    pub all_solutions: bool,
    /// One item a line.
    pub text: String,
}

/// The instances whose names start with one of the words of `prefixes`.
pub fn flattened(prefixes: &str) -> Result<Vec<Instance>, String> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folder = root.join("bench-instances/paper");
    let read = |path: &Path| {
        fs::read_to_string(path).map_err(|error| format!("{}: {error}", path.display()))
    };
    let mut instances = Vec::new();
    for listing in ["integers.tsv", "sets.tsv"] {
        for row in read(&folder.join(listing))?.lines().skip(1) {
            let [name, flags, files] = row.split('\t').collect::<Vec<_>>()[..] else {
                return Err(format!("{listing}: `{row}` does not have three columns"));
            };
            if !prefixes.split_whitespace().any(|prefix| name.starts_with(prefix)) {
                continue;
            }
            let run = Command::new("minizinc")
                .current_dir(&folder)
                .args(["-c", "-O-", "--output-fzn-to-stdout", "--solver"])
                .arg(root.join("minizinc/vantage.msc"))
                .args(files.split(' '))
                .output()
                .map_err(|error| format!("cannot run minizinc: {error}"))?;
            if !run.status.success() {
                return Err(format!("{name}: {}", String::from_utf8_lossy(&run.stderr)));
            }
            let text = String::from_utf8_lossy(&run.stdout).into_owned();
            instances.push(Instance { name: name.to_owned(), all_solutions: flags == "-a", text });
        }
    }
    Ok(instances)
}
