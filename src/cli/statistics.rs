//! The blocks of statistics that `-s` prints.

use std::fmt::Display;
use std::io::{self, Write};
use std::time::Duration;

use vantage::Statistics;

use super::standing::Standings;

#[derive(Default)]
pub struct Figures {
    /// Whether the model minimises or maximises. Other goals are named by their numbers.
    pub has_objective: bool,
    /// The time that reading the model took.
    pub read_time: Duration,
    pub solutions: u64,
    pub goals: Standings,
    pub statistics: Statistics,
}

const END: &str = "%%%mzn-stat-end";

impl Figures {
    pub fn write_bounds(&self, out: &mut Vec<u8>) -> io::Result<()> {
        self.write_goals(false, out)?;
        writeln!(out, "{END}")
    }

    /// What changes from one solution to the next.
    pub fn write_for_solution(&self, out: &mut Vec<u8>) -> io::Result<()> {
        let Statistics { nodes, failures, restarts, propagations, solve_time, .. } =
            self.statistics;
        let counts = [
            ("nodes", nodes),
            ("failures", failures),
            ("restarts", restarts),
            ("propagations", propagations),
        ];
        counts.into_iter().try_for_each(|(name, count)| line(name, count, out))?;
        self.write_goals(true, out)?;
        measure("solveTime", solve_time.as_secs_f64(), out)?;
        writeln!(out, "{END}")
    }

    pub fn write_all(&self, out: &mut Vec<u8>) -> io::Result<()> {
        let statistics = self.statistics;
        let counts = [
            ("solutions", self.solutions),
            ("nodes", statistics.nodes),
            ("failures", statistics.failures),
            ("restarts", statistics.restarts),
            ("nogoods", statistics.nogoods),
            ("backjumps", statistics.backjumps),
            ("peakDepth", statistics.peak_depth),
            (
                "variables",
                statistics.int_variables
                    + statistics.bool_variables
                    + statistics.set_variables
                    + statistics.float_variables,
            ),
            ("intVariables", statistics.int_variables),
            ("boolVariables", statistics.bool_variables),
            ("setVariables", statistics.set_variables),
            ("floatVariables", statistics.float_variables),
            ("propagators", statistics.propagators),
            ("propagations", statistics.propagations),
        ];
        counts.into_iter().try_for_each(|(name, count)| line(name, count, out))?;
        self.write_goals(true, out)?;
        measure("initTime", (self.read_time + statistics.init_time).as_secs_f64(), out)?;
        measure("solveTime", statistics.solve_time.as_secs_f64(), out)?;
        peak_megabytes().map_or(Ok(()), |peak| measure("peakMem", peak, out))?;
        writeln!(out, "{END}")
    }

    fn write_goals(&self, with_values: bool, out: &mut Vec<u8>) -> io::Result<()> {
        for (number, goal) in (1..).zip(&self.goals.0) {
            let name =
                if self.has_objective { "objective".into() } else { format!("goal{number}") };
            if with_values && let Some(value) = goal.value {
                line(&name, value, out)?;
            }
            goal.bound.map_or(Ok(()), |bound| line(&(name + "Bound"), bound, out))?;
        }
        Ok(())
    }
}

fn line(name: &str, value: impl Display, out: &mut Vec<u8>) -> io::Result<()> {
    writeln!(out, "%%%mzn-stat: {name}={value}")
}

fn measure(name: &str, value: f64, out: &mut Vec<u8>) -> io::Result<()> {
    line(name, format_args!("{value:.3}"), out)
}

/// The peak resident size, where the system tells it.
fn peak_megabytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim().strip_suffix("kB")?.trim().parse::<f64>().ok()? / 1024.0)
}
