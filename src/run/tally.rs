//! Adds up the statistics of all workers.

use crate::api::{Contribution, Statistics};

#[derive(Default)]
pub struct Tally {
    /// The statistics of presolve and of the engines that have been replaced.
    pub earlier: Statistics,
    /// The latest statistics of each worker.
    workers: Vec<Statistics>,
    pub contributions: Vec<Contribution>,
}

impl Tally {
    pub fn note(&mut self, worker: usize, statistics: Statistics) {
        self.workers.resize(self.workers.len().max(worker + 1), Statistics::default());
        self.workers[worker] = statistics;
    }

    /// New engines take over.
    pub fn start_over(&mut self) {
        self.earlier = self.statistics();
        self.workers.clear();
    }

    pub fn credit(&mut self, new: Contribution) {
        match self.contributions.iter_mut().find(|total| total.strategy == new.strategy) {
            Some(total) => {
                total.time += new.time;
                total.turns += new.turns;
                total.solutions += new.solutions;
                total.bounds += new.bounds;
            }
            None => self.contributions.push(new),
        }
    }

    /// Counts of work add up. The times are those of the slowest worker.
    pub fn statistics(&self) -> Statistics {
        let mut total = self.earlier;
        for worker in &self.workers {
            total = Statistics {
                nodes: total.nodes + worker.nodes,
                failures: total.failures + worker.failures,
                restarts: total.restarts + worker.restarts,
                nogoods: total.nogoods + worker.nogoods,
                backjumps: total.backjumps + worker.backjumps,
                propagations: total.propagations + worker.propagations,
                peak_depth: total.peak_depth.max(worker.peak_depth),
                propagators: total.propagators.max(worker.propagators),
                int_variables: total.int_variables.max(worker.int_variables),
                bool_variables: total.bool_variables.max(worker.bool_variables),
                set_variables: total.set_variables.max(worker.set_variables),
                float_variables: total.float_variables.max(worker.float_variables),
                init_time: total.init_time.max(self.earlier.init_time + worker.init_time),
                solve_time: total.solve_time.max(self.earlier.solve_time + worker.solve_time),
            };
        }
        total
    }
}
