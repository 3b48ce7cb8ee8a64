//! When to restart. Runs are measured in conflicts.

use std::ops::{Index, IndexMut};

use crate::problem::RestartPolicy;
use crate::tuning::Tuning;

/// The length of run `run`, counted from 1.
fn length(policy: RestartPolicy, run: u64) -> u64 {
    let length = match policy {
        RestartPolicy::Never => u64::MAX,
        RestartPolicy::Constant { scale } => scale,
        RestartPolicy::Linear { scale } => scale.saturating_mul(run),
        RestartPolicy::Geometric { base, scale } => (scale as f64 * base.powf(run as f64)) as u64,
        RestartPolicy::Luby { scale } => scale.saturating_mul(luby(run)),
    };
    length.max(1)
}

fn luby(mut run: u64) -> u64 {
    while !(run + 1).is_power_of_two() {
        run -= (1 << run.ilog2()) - 1;
    }
    run.div_ceil(2)
}

pub struct Restarts {
    policy: RestartPolicy,
    run: u64,
    /// The number of conflicts at which the run ends.
    limit: u64,
}

impl Restarts {
    pub fn new(policy: RestartPolicy) -> Self {
        Self { policy, run: 1, limit: length(policy, 1) }
    }

    /// For a model that names no policy.
    pub fn standard(tuning: &Tuning) -> Self {
        Self::luby(tuning.restart_scale)
    }

    pub fn luby(scale: u64) -> Self {
        Self::new(RestartPolicy::Luby { scale })
    }

    pub fn can_happen(&self) -> bool {
        self.policy != RestartPolicy::Never
    }

    pub fn is_due(&self, conflicts: u64) -> bool {
        conflicts >= self.limit
    }

    pub fn next_length(&mut self) -> u64 {
        self.run += 1;
        length(self.policy, self.run)
    }

    pub fn start_next_run(&mut self, conflicts: u64) {
        self.limit = conflicts.saturating_add(self.next_length());
    }
}

/// A recent and a long-term average of the nogoods' glue (Biere and Fröhlich, 2015).
#[derive(Clone, Copy, Debug, Default)]
pub struct Trend {
    recent: f64,
    usual: f64,
    count: f64,
}

impl Trend {
    pub fn add(&mut self, glue: f64) {
        self.count += 1.0;
        self.recent += (glue - self.recent) / self.count.min(32.0);
        self.usual += (glue - self.usual) / self.count.min(4096.0);
    }

    /// Nothing until it has seen enough nogoods.
    pub fn usual(&self) -> Option<f64> {
        (self.count >= 32.0).then_some(self.usual)
    }

    pub fn is_rising(&self) -> bool {
        self.recent > 1.15 * self.usual
    }
}

/// What makes the first decisions of a branch.
#[derive(Clone, Copy, Debug)]
pub enum Lead {
    Annotation,
    Sequencing,
    Activity,
}

/// A trend for each lead, since their nogoods differ.
#[derive(Clone, Copy, Debug, Default)]
pub struct Trends([Trend; 3]);

impl Index<Lead> for Trends {
    type Output = Trend;

    fn index(&self, lead: Lead) -> &Trend {
        &self.0[lead as usize]
    }
}

impl IndexMut<Lead> for Trends {
    fn index_mut(&mut self, lead: Lead) -> &mut Trend {
        &mut self.0[lead as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::{RestartPolicy, length};

    fn lengths(policy: RestartPolicy) -> Vec<u64> {
        (1..=8).map(|run| length(policy, run)).collect()
    }

    #[test]
    fn policies_give_the_lengths_that_minizinc_defines() {
        assert_eq!(lengths(RestartPolicy::Constant { scale: 5 }), [5; 8]);
        assert_eq!(lengths(RestartPolicy::Linear { scale: 2 }), [2, 4, 6, 8, 10, 12, 14, 16]);
        assert_eq!(lengths(RestartPolicy::Luby { scale: 3 }), [3, 3, 6, 3, 3, 6, 12, 3]);
        let geometric = RestartPolicy::Geometric { base: 1.5, scale: 4 };
        assert_eq!(lengths(geometric), [6, 9, 13, 20, 30, 45, 68, 102]);
    }

    #[test]
    fn a_run_has_at_least_one_conflict_and_never_wraps() {
        assert_eq!(lengths(RestartPolicy::Constant { scale: 0 }), [1; 8]);
        assert_eq!(length(RestartPolicy::Linear { scale: u64::MAX }, 3), u64::MAX);
        assert_eq!(length(RestartPolicy::Geometric { base: 2.0, scale: 1 }, 5000), u64::MAX);
    }
}
