//! Runs MiniZinc within limits of time and memory, and leaves no process or file behind.

use std::io::{self, BufRead, BufReader, Read};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::{Duration, Instant};

use process_wrap::std::{ChildWrapper, CommandWrap};
use tempfile::TempDir;

use super::family::Family;
use crate::bench::failure::{Result, cannot};
use crate::bench::record::{Limits, Milliseconds};

/// How long after the limit everything is killed. MiniZinc needs up to 2 s to end a solver itself.
pub const GRACE: Duration = Duration::from_secs(3);
const TICK: Duration = Duration::from_millis(10);
const KEPT_COMPLAINT_BYTES: usize = 400;
const LONGEST_COMPLAINT_LINE: u64 = 4096;

pub struct Supervisor {
    family: Family,
    scratch: TempDir,
    abandoned: Arc<AtomicBool>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Exited(ExitStatus),
    OutOfTime,
    OutOfMemory,
    /// The reader had seen enough, or the worker was told to end.
    Dismissed,
}

pub struct Usage {
    pub ending: Ending,
    pub elapsed: Duration,
    pub peak_bytes: u64,
    /// The end of standard error.
    pub complaints: Vec<u8>,
}

enum Line {
    Output(Instant, Vec<u8>),
    Complaint(Vec<u8>),
}

impl Supervisor {
    pub fn new(abandoned: Arc<AtomicBool>) -> Result<Self> {
        let scratch = TempDir::with_prefix("vantage-bench-");
        let scratch = scratch.map_err(cannot("make a folder in", &std::env::temp_dir()))?;
        Ok(Self { family: Family::found()?, scratch, abandoned })
    }

    /// Writes a file that lasts as long as the supervisor.
    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.scratch.path().join(name);
        std::fs::write(&path, text).map_err(cannot("write", &path))?;
        Ok(path)
    }

    /// MiniZinc, set to print what a transcript reads.
    pub fn minizinc(&self, solver: &str, limits: Limits) -> Command {
        let mut command = Command::new("minizinc");
        command
            .args(["--solver", solver, "--time-limit", &limits.time_ms.0.to_string()])
            .args(["--json-stream", "--compiler-statistics", "--intermediate"])
            .args(["--output-mode", "dzn", "--output-objective"])
            // Without this log, MiniZinc holds back the message that it has compiled.
            .arg("--verbose-compilation")
            .envs(["TMPDIR", "TMP"].map(|name| (name, self.scratch.path())));
        command
    }

    /// Gives `read` each line of the output with the time it came. Fails if it was abandoned.
    pub fn run(
        &mut self,
        command: Command,
        limits: Limits,
        mut read: impl FnMut(Milliseconds, &[u8]) -> ControlFlow<()>,
    ) -> Result<Usage> {
        let start = Instant::now();
        let mut complaints = Vec::new();
        let mut take = |line| match line {
            Line::Output(time, bytes) => read(Milliseconds::of(time - start), &bytes),
            Line::Complaint(bytes) => {
                keep(&bytes, &mut complaints);
                ControlFlow::Continue(())
            }
        };
        let watched = spawn(command).and_then(|(mut child, lines)| {
            let (ending, peak_bytes) = self.watch(&mut *child, &lines, start, limits, &mut take)?;
            let elapsed = start.elapsed();
            self.family.kill();
            // The pipes close with the last process that holds them.
            while ending != Ending::Dismissed
                && start.elapsed() < elapsed + GRACE
                && lines.recv_timeout(GRACE).is_ok_and(|line| take(line).is_continue())
            {
            }
            Ok((ending, elapsed, peak_bytes))
        });
        self.family.end();
        let (ending, elapsed, peak_bytes) =
            watched.map_err(|error| format!("cannot run minizinc: {error}"))?;
        if self.abandoned.load(Ordering::Relaxed) {
            return Err("its worker was told to end".to_owned());
        }
        Ok(Usage { ending, elapsed, peak_bytes, complaints })
    }

    fn watch(
        &mut self,
        child: &mut dyn ChildWrapper,
        lines: &Receiver<Line>,
        start: Instant,
        limits: Limits,
        take: &mut impl FnMut(Line) -> ControlFlow<()>,
    ) -> io::Result<(Ending, u64)> {
        let most_bytes = limits.memory_mib.map_or(u64::MAX, |limit| u64::from(limit.get()) << 20);
        let (mut peak_bytes, mut next_sample) = (0, 2 * TICK);
        let ending = loop {
            match lines.recv_timeout(TICK).map(&mut *take) {
                Ok(ControlFlow::Break(())) => break Ending::Dismissed,
                Err(RecvTimeoutError::Disconnected) => std::thread::sleep(TICK / 10),
                _ => {}
            }
            let now = start.elapsed();
            if now >= next_sample {
                peak_bytes = self.family.resident_bytes().max(peak_bytes);
                // Listing the processes of a busy machine is slow: keep it to 2% of a core.
                let pause = (50 * (start.elapsed() - now)).clamp(10 * TICK, 100 * TICK);
                next_sample = now + pause.min(now);
            }
            if let Some(status) = child.try_wait()? {
                break Ending::Exited(status);
            } else if self.abandoned.load(Ordering::Relaxed) {
                break Ending::Dismissed;
            } else if peak_bytes > most_bytes {
                break Ending::OutOfMemory;
            } else if now > limits.time_ms.duration() + GRACE {
                break Ending::OutOfTime;
            }
        };
        Ok((ending, peak_bytes))
    }
}

/// Keeps the end of standard error. MiniZinc's own log is dropped once the solver has started.
fn keep(line: &[u8], complaints: &mut Vec<u8>) {
    let starts = |start: &str| line.trim_ascii_start().starts_with(start.as_bytes());
    if starts("% SOLVING PHASE") {
        complaints.clear();
    } else if !starts("FZN solver plugin") && !starts("Done (overall time") {
        complaints.extend(line);
        complaints.drain(..complaints.len().saturating_sub(KEPT_COMPLAINT_BYTES));
    }
}

fn spawn(mut command: Command) -> io::Result<(Box<dyn ChildWrapper>, Receiver<Line>)> {
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut command = CommandWrap::from(command);
    // Should the worker itself be killed, MiniZinc gets SIGTERM and ends its solver.
    #[cfg(target_os = "linux")]
    command.wrap(process_wrap::std::PropagateThreadDeath::default());
    let mut child = command.spawn()?;
    let (sender, lines) = sync_channel(256);
    let output = |bytes| Line::Output(Instant::now(), bytes);
    forward(child.stdout().take(), u64::MAX, output, sender.clone())?;
    forward(child.stderr().take(), LONGEST_COMPLAINT_LINE, Line::Complaint, sender)?;
    Ok((child, lines))
}

fn forward(
    pipe: Option<impl Read + Send + 'static>,
    longest: u64,
    wrap: fn(Vec<u8>) -> Line,
    sender: SyncSender<Line>,
) -> io::Result<()> {
    let mut pipe = BufReader::new(pipe.ok_or(io::ErrorKind::BrokenPipe)?);
    let mut next = move || {
        let mut bytes = Vec::new();
        pipe.by_ref().take(longest).read_until(b'\n', &mut bytes).ok()?;
        Some(bytes).filter(|bytes| !bytes.is_empty())
    };
    let copy = move || std::iter::from_fn(&mut next).try_for_each(|line| sender.send(wrap(line)));
    std::thread::Builder::new().spawn(copy).map(drop)
}
