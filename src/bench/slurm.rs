//! Writes the Slurm array job, whose tasks are the shards.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::Path;

use shell_words::quote;

use super::arguments::Arguments;
use super::failure::{Result, cannot};
use super::task::Task;
use super::worker::longest_time;
use crate::terminal::complain;

/// For `bench` itself to find the instances and make the report.
const SPARE_MINUTES: u128 = 5;
const SPARE_MIB: u128 = 256;
/// The indices of an array job must be below `MaxArraySize`, which Slurm sets to 1001 by default.
const USUAL_MOST_SHARDS: usize = 1000;

/// `tasks` are all runs, finished or not, since the job may be submitted again.
pub fn write(arguments: &Arguments, tasks: &[Task], out: &Path) -> Result<()> {
    let Some(first) = tasks.first() else { return Ok(()) };
    let instances = tasks.len() / arguments.solver.len();
    let shards = arguments.slurm.map_or(1, NonZeroUsize::get).min(instances);
    let runs = instances.div_ceil(shards) * arguments.solver.len();
    let jobs = arguments.jobs.get().min(runs);
    let threads = tasks.iter().map(|task| threads(&task.solver.entrant.flags)).max().unwrap_or(1);
    let seconds =
        runs.div_ceil(jobs) as u128 * u128::from(longest_time(first.limits).as_secs() + 1);
    let minutes = seconds.div_ceil(60) + SPARE_MINUTES;
    let here = std::env::current_dir().map_err(cannot("read", Path::new(".")))?;

    let mut requests = vec![
        "--job-name=vantage-bench".to_owned(),
        format!("--array=1-{shards}"),
        format!("--cpus-per-task={}", jobs as u128 * u128::from(threads)),
        format!("--time={minutes}"),
        // A job that is requeued keeps its number, and would otherwise empty its log.
        "--open-mode=append".to_owned(),
    ];
    let mut words = vec![format!("--time-limit={}", first.limits.time_ms.seconds())];
    if let Some(limit) = first.limits.memory_mib {
        // The margin lets `bench` notice an overrun before Slurm ends the whole shard for it.
        let each = u128::from(limit.get()) * 5 / 4 + SPARE_MIB;
        requests.push(format!("--mem={}M", jobs as u128 * each));
        words.push(format!("--memory-limit={limit}"));
    }
    // Slurm cannot quote these characters. If the path has one, the log stays in its default place.
    let log = here.join(out).join("slurm-");
    if !text(&log)?.contains(|c: char| c.is_control() || "\"'\\%#".contains(c)) {
        requests.push(format!("--output=\"{}%A_%a.log\"", text(&log)?));
    }
    words.extend([format!("--jobs={jobs}"), format!("--out={}", text(out)?)]);
    words.extend(arguments.solver.iter().map(|choice| format!("--solver={}", choice.text)));
    words.push("--".to_owned());
    for set in &arguments.sets {
        words.push(text(set)?.to_owned());
    }

    let requests: String = requests.iter().map(|request| format!("#SBATCH {request}\n")).collect();
    let words: String = words.iter().map(|word| format!(" \\\n  {}", quote(word))).collect();
    let script = format!(
        "#!/bin/sh\n{requests}\n\
         # Submit it again to resume. Flags to sbatch take precedence over the lines above.\n\
         cd {} || exit\n\
         exec {} bench --shard=\"${{SLURM_ARRAY_TASK_ID:?submit this with sbatch}}/{shards}\"{words}\n",
        quote(text(&here)?),
        quote(text(&first.checker)?),
    );
    let path = out.join("slurm.sh");
    std::fs::write(&path, script).map_err(cannot("write", &path))?;
    // The script is written, whether or not anybody reads this.
    let _ = writeln!(
        io::stdout(),
        "Wrote an array job (shards: {shards}, runs: {}, time asked for each shard: {minutes} minutes). \
         Submit it with:\n  sbatch {}",
        tasks.len(),
        quote(text(&path)?)
    );
    if shards > USUAL_MOST_SHARDS {
        complain(&format!(
            "warning: Slurm takes {shards} shards only if its MaxArraySize is above that, and the \
             default allows {USUAL_MOST_SHARDS}; see `scontrol show config`, or give --slurm fewer"
        ));
    }
    Ok(())
}

/// The last count of threads in a solver's flags, or in those that they pass on to its backend.
fn threads(flags: &[String]) -> u32 {
    let passes_on = |word: &str| word.ends_with("-flag") || word.ends_with("-flags");
    let mut words =
        flags.iter().flat_map(|flag| flag.split_whitespace()).filter(|word| !passes_on(word));
    let mut threads = 1;
    while let Some(word) = words.next() {
        let count = match word {
            "-p" | "--parallel" => words.next(),
            _ => word.strip_prefix("--parallel=").or_else(|| word.strip_prefix("-p")),
        };
        threads = count.and_then(|count| count.parse().ok()).unwrap_or(threads);
    }
    threads.max(1)
}

fn text(path: &Path) -> Result<&str> {
    path.to_str().ok_or_else(|| format!("the name of {path:?} is not Unicode"))
}
