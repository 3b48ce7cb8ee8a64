//! Which subsolvers a tree gets.

use super::activity::ActivitySearch;
use super::annotation::AnnotationSearch;
use super::configuration::Configuration;
use super::cores::Cores;
use super::fixed::FixedSearch;
use super::linear::BranchAndCut;
use super::local::LocalSearch;
use super::neighbourhoods::{Neighbourhoods, SmallModels};
use super::objective_probing::ObjectiveProbing;
use super::scheduler::Scheduler;
use super::script::Script;
use super::sequencing::SequencingSearch;
use crate::api::RelaxationMode;
use crate::engine::{Learning, Level};
use crate::search::{Policy, Role, Setup, Tree};

/// The model's own search gets at least this part of the work for each unit of its weight.
const ANNOTATION_SHARE: f64 = 0.1;

/// Sets the tree up for the model's own search, or else for free search.
pub fn choose<'a, L: Learning>(
    setup: Setup<'a>,
    is_free: bool,
    tree: &mut Tree<L>,
) -> Scheduler<'a, L> {
    // Without learning, a restart would forget which part of the search space is a worker's own.
    let may_restart = L::ON || setup.role != Role::WorkStealing;
    let mut scheduler = Scheduler::new();
    if setup.problem.is_scripted() {
        scheduler.add(1.0, Script::new(setup, tree));
    } else if is_free && may_restart {
        add_free_search(setup, tree, &mut scheduler);
    } else {
        scheduler.add(1.0, FixedSearch::new(setup, may_restart, tree));
    }
    scheduler
}

fn add_free_search<'a, L: Learning>(
    setup: Setup<'a>,
    tree: &mut Tree<L>,
    scheduler: &mut Scheduler<'a, L>,
) {
    let (weights, tuning) = (Configuration::of(setup.role), tree.engine.tuning);
    tree.policy = Policy::FREE;
    if setup.enumerates() {
        tree.policy.deepest_clause = Level(u32::MAX);
    }
    tree.branching.engage_activity();
    if tree.branching.has_plan() {
        scheduler.add(
            weights.annotation,
            AnnotationSearch { least_share: ANNOTATION_SHARE * weights.annotation.min(0.5) },
        );
    }
    scheduler.add(weights.activity, ActivitySearch::new::<L>(weights.modes, setup));
    if let Some(sequencing) = SequencingSearch::new(setup, weights.modes, tree) {
        scheduler.add(weights.activity, sequencing);
    }
    match setup.options.relaxation {
        RelaxationMode::Auto => scheduler.add(weights.linear, BranchAndCut::new(setup)),
        RelaxationMode::On => {
            scheduler.add_first(weights.linear.max(1.0), BranchAndCut::new(setup))
        }
        RelaxationMode::Off => {}
    }
    if let Some(neighbourhoods) = Neighbourhoods::new(setup, tree) {
        scheduler.add(weights.neighbourhoods, neighbourhoods);
    }
    if let Some(cores) = Cores::new(setup, tree) {
        scheduler.add(weights.bounds, cores);
    }
    if setup.problem.is_optimisation() && !tree.has_floats() {
        scheduler.add(weights.bounds / 4.0, ObjectiveProbing::new(tuning));
    }
    // What these find lies outside the tree, which could then not tell that it has been shown.
    if !setup.enumerates() {
        scheduler.add(weights.small_models, SmallModels::new(setup));
        if tree.branching.has_plan() || tree.branching.has_hints() {
            scheduler.add(weights.local, LocalSearch::new(setup, tree));
        } else {
            scheduler.add_first(weights.local, LocalSearch::new(setup, tree));
        }
    }
    setup.options.favoured_subsolver.iter().for_each(|name| scheduler.favour(name));
}
