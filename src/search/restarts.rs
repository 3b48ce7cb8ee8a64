//! When to restart. Runs are measured in conflicts.

/// The length of run `k`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RestartPolicy {
    Never,
    Constant {
        scale: u64,
    },
    /// `scale · k`
    Linear {
        scale: u64,
    },
    /// `scale · base^k`
    Geometric {
        base: f64,
        scale: u64,
    },
    /// `scale · (1, 1, 2, 1, 1, 2, 4, …)` (Luby, Sinclair and Zuckerman, 1993)
    Luby {
        scale: u64,
    },
}

impl RestartPolicy {
    const FOR_ACTIVITY: Self = Self::Luby { scale: 100 };

    fn length(self, run: u64) -> u64 {
        let length = match self {
            Self::Never => u64::MAX,
            Self::Constant { scale } => scale,
            Self::Linear { scale } => scale.saturating_mul(run),
            Self::Geometric { base, scale } => (scale as f64 * base.powf(run as f64)) as u64,
            Self::Luby { scale } => scale.saturating_mul(luby(run)),
        };
        length.max(1)
    }
}

fn luby(mut run: u64) -> u64 {
    while !(run + 1).is_power_of_two() {
        run -= (1 << run.ilog2()) - 1;
    }
    run.div_ceil(2)
}

pub struct Restarts {
    policy: RestartPolicy,
    are_planned: bool,
    run: u64,
    conflicts_left: u64,
}

impl Restarts {
    /// Follows the `planned` policy, or else the one for activity-based search, if that may restart.
    pub fn new(planned: Option<RestartPolicy>, may_restart: bool) -> Self {
        let fallback = if may_restart { RestartPolicy::FOR_ACTIVITY } else { RestartPolicy::Never };
        let policy = planned.unwrap_or(fallback);
        Self { policy, are_planned: planned.is_some(), run: 1, conflicts_left: policy.length(1) }
    }

    pub fn are_planned(&self) -> bool {
        self.are_planned
    }

    pub fn can_happen(&self) -> bool {
        self.policy != RestartPolicy::Never
    }

    pub fn count_conflict(&mut self) {
        self.conflicts_left = self.conflicts_left.saturating_sub(1);
    }

    pub fn is_due(&self) -> bool {
        self.conflicts_left == 0
    }

    pub fn start_next_run(&mut self) {
        self.run += 1;
        self.conflicts_left = self.policy.length(self.run);
    }
}

#[cfg(test)]
mod tests {
    use super::RestartPolicy;

    fn lengths(policy: RestartPolicy) -> Vec<u64> {
        (1..=8).map(|run| policy.length(run)).collect()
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
        assert_eq!(RestartPolicy::Linear { scale: u64::MAX }.length(3), u64::MAX);
        assert_eq!(RestartPolicy::Geometric { base: 2.0, scale: 1 }.length(5000), u64::MAX);
    }
}
