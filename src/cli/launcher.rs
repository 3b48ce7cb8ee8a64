//! `--launcher`: the solver starts itself under a command such as `mpiexec -n 8`.

use std::io;
use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread::sleep;
use std::time::{Duration, Instant, SystemTime};

use process_wrap::std::{ChildWrapper, CommandWrap};
use rustix::process::{Pid, Signal, kill_process};

use super::flags::Flags;
use crate::signals::watch_signals;

const TICK: Duration = Duration::from_millis(2);
/// A launcher that gets SIGINT or SIGTERM takes seconds to tell its ranks. It passes SIGUSR1 on at
/// once, and they take that as a request to stop. SIGTERM and SIGKILL follow if it has no effect.
const ESCALATION: [(Duration, Signal); 3] = [
    (Duration::ZERO, Signal::USR1),
    (Duration::from_secs(2), Signal::TERM),
    (Duration::from_secs(6), Signal::KILL),
];
/// A job that has printed nothing this long after the time limit is taken not to have started.
const LATEST_START: Duration = Duration::from_secs(1);

pub fn run(launcher: &str, flags: &Flags, start: Instant) -> Result<ExitCode, String> {
    let signalled = Arc::<AtomicBool>::default();
    watch_signals(vec![signalled.clone()])?;
    let mut child = spawn(launcher, flags, start)?;
    let has_printed = Arc::<AtomicBool>::default();
    let copier = copy_output(child.stdout().take(), has_printed.clone());
    let copier = copier.map_err(|error| format!("cannot read the launcher's output: {error}"))?;
    let is_overdue = || {
        let limit = flags.time_limit().map(|limit| limit.saturating_add(LATEST_START));
        !has_printed.load(Relaxed) && limit.is_some_and(|limit| start.elapsed() > limit)
    };
    let (mut stopped, mut steps) = (None, ESCALATION.iter().peekable());
    let status = loop {
        if let Some(status) =
            child.try_wait().map_err(|error| format!("cannot wait for `{launcher}`: {error}"))?
        {
            break status;
        } else if signalled.load(Relaxed)
            || copier.is_finished() && has_printed.load(Relaxed)
            || is_overdue()
        {
            stopped.get_or_insert_with(Instant::now);
        }
        if let Some(stopped) = stopped
            && let Some(&(_, signal)) = steps.next_if(|(delay, _)| stopped.elapsed() >= *delay)
        {
            _ = Pid::from_raw(child.id() as i32).map(|launcher| kill_process(launcher, signal));
        }
        sleep(TICK);
    };
    let written = copier.join().unwrap_or(Ok(()));
    // The signal kills a job that has not installed its handler yet, which is not an error.
    if !status.success() && stopped.is_some() && !has_printed.load(Relaxed) {
        let unknown = io::Write::write_all(&mut io::stdout(), b"=====UNKNOWN=====\n");
        return Ok(crate::terminal::exit_status(unknown).into());
    } else if !status.success() {
        return Err(format!("`{launcher}` has failed ({status})"));
    }
    Ok(crate::terminal::exit_status(written).into())
}

fn spawn(launcher: &str, flags: &Flags, start: Instant) -> Result<Box<dyn ChildWrapper>, String> {
    let words = shell_words::split(launcher)
        .map_err(|error| format!("cannot split `{launcher}` into words: {error}"))?;
    let (program, arguments) = words.split_first().ok_or("--launcher needs a command")?;
    let this = std::env::current_exe()
        .map_err(|error| format!("cannot find this program's path: {error}"))?;
    let since_epoch = (SystemTime::now() - start.elapsed()).duration_since(SystemTime::UNIX_EPOCH);
    let mut command = Command::new(program);
    command.args(arguments).arg(this).arg("--mpi");
    command.arg(format!("--started-at={}", since_epoch.unwrap_or_default().as_millis()));
    command.args(std::env::args_os().skip(1)).stdout(Stdio::piped());
    if flags.file.as_os_str() != "-" {
        command.stdin(Stdio::null());
    }
    // Signals to our own group are for us to pass on.
    command.process_group(0);
    let mut command = CommandWrap::from(command);
    #[cfg(target_os = "linux")]
    command.wrap(process_wrap::std::PropagateThreadDeath::default());
    command.spawn().map_err(|error| format!("cannot start `{program}`: {error}"))
}

/// The thread ends with the job's output, or when ours cannot be written.
fn copy_output(
    from: Option<impl io::Read + Send + 'static>,
    has_printed: Arc<AtomicBool>,
) -> io::Result<std::thread::JoinHandle<io::Result<()>>> {
    std::thread::Builder::new().spawn(move || {
        let Some(mut from) = from.map(io::BufReader::new) else { return Ok(()) };
        has_printed.store(!io::BufRead::fill_buf(&mut from)?.is_empty(), Relaxed);
        io::copy(&mut from, &mut io::stdout()).map(drop)
    })
}
