//! The thresholds that decide when a mechanism starts to work.
//!
//! Small models never reach the shipped values. So they are settings, and the fuzzer runs both
//! these and tiny ones.

#[derive(Debug)]
pub struct Tuning {
    /// Literals of atoms are reclaimed once there are this many.
    pub fewest_reclaimed_literals: usize,
    /// Between two searches for them lies this much work for each entry that the first has read.
    pub work_per_swept_entry: u64,
    /// The history of bounds is indexed once the average bound has this many changes.
    pub long_history: usize,
    /// The first reduction comes at this many deletable nogoods.
    pub first_nogood_capacity: usize,
    /// Whatever the capacity, a reduction is due once the nogoods since the last take this many words.
    pub most_new_nogood_words: usize,

    /// A redundant propagator is passed over once for every so many runs that have inferred nothing.
    pub fruitless_runs_per_pass: u16,
    /// From this many terms on, a sum keeps its slack and does not add it up again.
    pub long_sum: usize,
    /// Arrays, tables and diagrams become clauses until the model has this many entries in them.
    pub most_encoded_entries: usize,
    /// The index of a matrix is tied to those of its row and its column for up to this many pairs.
    pub most_paired_indices: u64,
    /// The smallest clique of `≠` that becomes `all_different`. Smaller ones do as well in pairs.
    pub smallest_distinct_clique: usize,
    /// The smallest at-most-one that gets a propagator, and not a clause for each pair.
    pub smallest_exclusive_clique: usize,

    /// What presolve may spend under the model's own search, and under free search.
    pub presolve_when_fixed: Budget,
    pub presolve_when_free: Budget,
    /// Substitution makes no sum longer than this.
    pub longest_substituted_sum: usize,

    /// The linear relaxation has no more entries than this, and is built once the search has done
    /// about this much work for each.
    pub most_relaxed_entries: usize,
    pub work_per_relaxed_entry: u64,

    /// The conflicts in the first run of the Luby sequence, unless the model says otherwise.
    pub restart_scale: u64,
    /// Activity-based search first changes its mode after this many conflicts.
    pub first_mode_length: u64,
    /// Nogoods are vivified once this much work has been earned for that.
    pub least_vivification: u64,
    /// A search annotation keeps its variables in a tournament tree once it has looked at this many
    /// for each choice, and at this many more for each unit of the engine's work.
    pub scans_per_choice: u64,
    pub scans_per_work: u64,
    /// The search shares what it knows after this many dead ends and solutions.
    pub exchange_interval: u32,
    /// The conflicts by which learning is judged.
    pub learning_sample: u64,
    /// The conflicts that are spent on one neighbourhood.
    pub neighbourhood_conflicts: u64,
    /// A run of local search tries this many moves for each decision without progress, times the
    /// Luby sequence.
    pub moves_per_decision: u64,
    /// Local search and small models leave a problem to the others if this much work solves it.
    pub work_before_heuristics: u64,
    /// The least work in one turn of a subsolver.
    pub shortest_turn: u64,

    /// The work after which a stage of a Pareto front is first interrupted for a look at the rest.
    pub first_stage_work: u64,
    /// The root of an MPI job starts its workers this late. A small model then gets to the other ranks.
    #[cfg(feature = "mpi")]
    pub delay_of_root: std::time::Duration,
    /// The work for which an engine that takes over without learning has the longer turns.
    pub head_start_without_learning: u64,
    /// No more solutions than this wait in memory.
    pub most_held_solutions: usize,
    /// The work for each question in the first round of explaining a failure.
    pub first_explanation_work: u64,
}

/// An amount of work, and some passes over the problem on top of it.
#[derive(Debug)]
pub struct Budget {
    pub work: u64,
    pub passes: u64,
}

impl Tuning {
    pub const SHIPPED: Self = Self {
        fewest_reclaimed_literals: 500,
        work_per_swept_entry: 2,
        long_history: 4,
        first_nogood_capacity: 1000,
        most_new_nogood_words: 1 << 21,
        fruitless_runs_per_pass: 16,
        long_sum: 12,
        most_encoded_entries: 1 << 21,
        most_paired_indices: 1 << 14,
        smallest_distinct_clique: 4,
        smallest_exclusive_clique: 8,
        presolve_when_fixed: Budget { work: 200_000, passes: 0 },
        presolve_when_free: Budget { work: 20_000_000, passes: 12 },
        longest_substituted_sum: 16,
        most_relaxed_entries: 1_000_000,
        work_per_relaxed_entry: 12,
        restart_scale: 100,
        first_mode_length: 300,
        least_vivification: 30_000,
        scans_per_choice: 512,
        scans_per_work: 16,
        exchange_interval: 32,
        learning_sample: 500,
        neighbourhood_conflicts: 50,
        moves_per_decision: 40,
        work_before_heuristics: 4_000_000,
        shortest_turn: 30_000,
        first_stage_work: 30_000_000,
        #[cfg(feature = "mpi")]
        delay_of_root: std::time::Duration::ZERO,
        head_start_without_learning: 32_000_000,
        most_held_solutions: 4096,
        first_explanation_work: 1_000_000,
    };
}

#[cfg(test)]
impl Tuning {
    /// Models of a few variables reach all of these.
    pub const TINY: Self = Self {
        fewest_reclaimed_literals: 2,
        work_per_swept_entry: 0,
        long_history: 0,
        first_nogood_capacity: 1,
        most_new_nogood_words: 1 << 10,
        fruitless_runs_per_pass: 1,
        long_sum: 3,
        most_encoded_entries: 40,
        most_paired_indices: 3,
        smallest_distinct_clique: 3,
        smallest_exclusive_clique: 3,
        presolve_when_fixed: Budget { work: 0, passes: 60 },
        presolve_when_free: Budget { work: 0, passes: 200 },
        longest_substituted_sum: 5,
        most_relaxed_entries: 400,
        work_per_relaxed_entry: 1,
        restart_scale: 1,
        first_mode_length: 2,
        least_vivification: 1,
        scans_per_choice: 1,
        scans_per_work: 0,
        exchange_interval: 2,
        learning_sample: 2,
        neighbourhood_conflicts: 2,
        moves_per_decision: 0,
        work_before_heuristics: 0,
        shortest_turn: 8,
        first_stage_work: 300,
        #[cfg(feature = "mpi")]
        delay_of_root: std::time::Duration::from_millis(10),
        head_start_without_learning: 20,
        most_held_solutions: 5,
        first_explanation_work: 10,
    };

    /// The shipped values one time in four, and otherwise the tiny ones.
    pub fn random(random: &mut fastrand::Rng) -> &'static Self {
        if random.u8(..4) == 0 { &Self::SHIPPED } else { &Self::TINY }
    }
}
