//! All processes that descend from this one.
//!
//! A process group would not do, since MiniZinc gives the solver a group of its own. Orphans stay
//! in sight in three ways: on Linux this process adopts them, on Unix they share its session, and
//! everywhere a process that was once seen is remembered.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use sysinfo::{Pid, Process, ProcessRefreshKind, ProcessesToUpdate, System};

use crate::bench::failure::Result;

/// A killed process that waits on a disk or frees much memory takes a while to go.
const PATIENCE: Duration = Duration::from_secs(10);

pub struct Family {
    system: System,
    head: Pid,
    /// The start time of each member, which tells it from a later process that reuses its id.
    members: HashMap<Pid, u64>,
}

impl Family {
    pub fn found() -> Result<Self> {
        // A session also keeps the terminal's Ctrl-C and Ctrl-Z away from the run.
        #[cfg(unix)]
        rustix::process::setsid().map_err(|error| format!("cannot start a session: {error}"))?;
        #[cfg(target_os = "linux")]
        rustix::process::set_child_subreaper(Some(rustix::process::getpid()))
            .map_err(|error| format!("cannot adopt orphaned processes: {error}"))?;
        let system = System::new().map_err(|error| format!("cannot list processes: {error}"))?;
        Ok(Self { system, head: Pid::from_u32(std::process::id()), members: HashMap::new() })
    }

    pub fn resident_bytes(&mut self) -> u64 {
        self.refresh();
        let members: Vec<Pid> = self.members.keys().copied().collect();
        let memory = ProcessRefreshKind::nothing().without_tasks().with_memory();
        self.system.refresh_processes_specifics(ProcessesToUpdate::Some(&members), true, memory);
        self.processes().map(Process::memory).sum()
    }

    /// Kills every member and waits until it has gone. It reaps every child, whose exit status is lost.
    pub fn end(&mut self) {
        let start = Instant::now();
        loop {
            #[cfg(unix)]
            while let Ok(Some(_)) = rustix::process::wait(rustix::process::WaitOptions::NOHANG) {}
            if self.kill() == 0 || start.elapsed() > PATIENCE {
                return;
            }
            std::thread::sleep(Duration::from_millis(2));
        }
    }

    /// Tells how many members there were.
    pub fn kill(&mut self) -> usize {
        self.refresh();
        for process in self.processes() {
            process.kill();
        }
        self.members.len()
    }

    fn processes(&self) -> impl Iterator<Item = &Process> {
        self.members.keys().filter_map(|&member| self.system.process(member))
    }

    fn refresh(&mut self) {
        let nothing = ProcessRefreshKind::nothing().without_tasks();
        self.system.refresh_processes_specifics(ProcessesToUpdate::All, true, nothing);
        let all = self.system.processes();
        let started = |id: &Pid| all.get(id).map(Process::start_time);
        self.members.retain(|member, start| started(member) == Some(*start));
        loop {
            let known = self.members.len();
            for (&id, process) in all.iter().filter(|&(&id, _)| id != self.head) {
                // On Windows a process keeps the id of a dead parent, which a younger one may reuse.
                let is_child = process.parent().is_some_and(|parent| {
                    (parent == self.head || self.members.contains_key(&parent))
                        && started(&parent).is_some_and(|start| start <= process.start_time())
                });
                if is_child || cfg!(unix) && process.session_id() == Some(self.head) {
                    self.members.insert(id, process.start_time());
                }
            }
            if self.members.len() == known {
                return;
            }
        }
    }
}
