//! A value for each variable of a network, with the violation and the weight of each constraint.
//!
//! A move is applied as a trial, and then kept or undone. Both take time only for the constraints
//! that the move touches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::groups::Change;
use super::network::Network;
use super::node::{Body, NodeId, Values};
use crate::problem::{Domain, Solution};
use crate::table::Table;

pub struct Assignment {
    pub network: Network,
    pub(super) values: Values,
    pub(super) standings: Table<NodeId, Standing>,
    /// The constraints that were violated when the last move was kept.
    pub(super) violated: Vec<NodeId>,
    /// Since then: the variables with their earlier values, and the constraints with their earlier
    /// violations.
    pub(super) trail: Vec<Change>,
    pub(super) rescored: Vec<(NodeId, u64)>,
    /// The constraints that the move at hand has touched, and the ranks of its pending definitions.
    touched: Vec<NodeId>,
    pending: BinaryHeap<Reverse<u32>>,
    /// The work so far, in units of a few nanoseconds.
    pub work: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Standing {
    pub violation: u64,
    pub weight: f64,
    /// Its place in the order of definitions, if it has one.
    rank: Option<u32>,
    /// Its place among the violated.
    place: Option<u32>,
    is_touched: bool,
}

/// A point that a trial can go back to.
#[derive(Clone, Copy, Default)]
pub struct Mark {
    pub(super) trail: usize,
    pub(super) rescored: usize,
}

impl Assignment {
    /// Each variable starts near 0.
    pub fn new(network: Network) -> Self {
        let blank =
            Standing { violation: 0, weight: 1.0, rank: None, place: None, is_touched: false };
        let mut standings: Table<NodeId, _> = network.nodes.keys().map(|_| blank).collect();
        (0..)
            .zip(&network.definitions.order)
            .for_each(|(rank, &id)| standings[id].rank = Some(rank));
        Self {
            values: network.domains.values().map(Domain::any_value).collect(),
            network,
            standings,
            violated: Vec::new(),
            trail: Vec::new(),
            rescored: Vec::new(),
            touched: Vec::new(),
            pending: BinaryHeap::new(),
            work: 0,
        }
    }

    /// Takes the values of the problem's variables as they are, or the nearest that it can.
    pub fn load(&mut self, solution: &Solution) {
        let Network { domains, members, auxiliaries, nodes, .. } = &mut self.network;
        for var in solution.integers.keys() {
            self.values[var] = domains[var].nearest(solution.integers[var]).unwrap_or(0);
        }
        for set in members.keys() {
            for &(value, var) in &members[set] {
                self.values[var] = solution.sets[set].contains(value).into();
            }
        }
        for &(id, var) in auxiliaries.iter() {
            nodes[id].body.reset(&self.values);
            self.values[var] = (nodes[id].body.violation(&self.values) == 0).into();
        }
        self.rescore_all();
    }

    /// Gives each defined variable the value that follows from the others.
    pub(super) fn derive(&mut self) {
        self.follow_definitions();
        self.rescore_all();
    }

    /// Like [`Self::derive`], but leaves the violations out of date.
    pub(super) fn follow_definitions(&mut self) {
        let Network { domains, nodes, definitions, .. } = &mut self.network;
        for &id in &definitions.order {
            nodes[id].body.reset(&self.values);
            if let Some((output, value)) = nodes[id].output.zip(nodes[id].demand(&self.values)) {
                self.values[output.var()] = domains[output.var()].nearest(value).unwrap_or(0);
            }
        }
    }

    fn rescore_all(&mut self) {
        self.work += 3 * self.network.size;
        self.trail.clear();
        self.rescored.clear();
        for id in self.network.nodes.keys() {
            let node = &mut self.network.nodes[id];
            node.body.reset(&self.values);
            self.standings[id].violation = node.violation(&self.values);
            if let Body::Global(global) = &mut node.body {
                global.cost = 1 + global.measure.cost(global.views.len()) as u64;
            }
            self.update_violated(id);
        }
    }

    /// The values of the problem's own integers and sets, without the auxiliary variables.
    pub(super) fn solution_of(&self, values: &Values) -> Solution {
        let has = |&(value, var): &(i64, _)| (values[var] == 1).then_some(value);
        let sets = self.network.members.values();
        Solution {
            integers: values.values().copied().take(self.network.problem_variables).collect(),
            sets: sets.map(|members| Domain::of_values(members.iter().filter_map(has))).collect(),
            floats: Table::default(),
        }
    }

    pub fn solution(&self) -> Solution {
        self.solution_of(&self.values)
    }

    pub fn is_feasible(&self) -> bool {
        self.violated.is_empty()
    }

    /// The objective's value, or 0 if there is none.
    pub fn cost(&self) -> i64 {
        self.network.objective.map_or(0, |view| view.at(self.values[view.var]))
    }

    /// For a trial, keeps a bottleneck within this cost. Returns the growth of the weighted
    /// violation, unless there is no bottleneck or it cannot be that low.
    pub(super) fn cap_bottleneck(&mut self, cost: i64) -> Option<f64> {
        let Network { bottleneck, domains, .. } = &mut self.network;
        let changes = bottleneck.as_ref()?.cap(cost, domains, &self.values)?;
        self.work += 8 * changes.len() as u64;
        Some(self.apply(&changes))
    }

    pub(super) fn widen_bottleneck(&mut self) {
        let Network { bottleneck, domains, .. } = &mut self.network;
        if let Some(bottleneck) = bottleneck {
            bottleneck.cap(i64::MAX, domains, &self.values);
        }
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), rescored: self.rescored.len() }
    }

    /// Sets decision variables to values of their domains, and lets the defined ones follow. Returns
    /// by how much the weighted violation has grown.
    pub fn apply(&mut self, changes: &[Change]) -> f64 {
        changes.iter().for_each(|&change| self.set(change));
        while let Some(Reverse(rank)) = self.pending.pop() {
            let node = &mut self.network.nodes[self.network.definitions.order[rank as usize]];
            if let Some((output, value)) = node.output.zip(node.demand(&self.values))
                && let Some(value) = self.network.domains[output.var()].nearest(value)
            {
                self.set(Change { var: output.var(), value });
            }
            self.work += 4;
        }
        let mut growth = 0.0;
        self.work += 2 * self.touched.len() as u64;
        for id in self.touched.drain(..) {
            let (standing, violation) =
                (&mut self.standings[id], self.network.nodes[id].violation(&self.values));
            standing.is_touched = false;
            if violation != standing.violation {
                growth += standing.weight * (violation as f64 - standing.violation as f64);
                self.rescored.push((id, standing.violation));
                standing.violation = violation;
            }
        }
        growth
    }

    #[inline]
    fn set(&mut self, Change { var, value }: Change) {
        let old = std::mem::replace(&mut self.values[var], value);
        if old == value {
            return;
        }
        self.trail.push(Change { var, value: old });
        let mut touch = |id: NodeId| {
            let standing = &mut self.standings[id];
            if !standing.is_touched {
                standing.is_touched = true;
                self.touched.push(id);
                self.pending.extend(standing.rank.map(Reverse));
            }
        };
        let occurrences = &self.network.occurrences[var];
        for &(id, place) in &occurrences.places {
            self.work += self.network.nodes[id].body.change(place, old, value);
            touch(id);
        }
        occurrences.visit_flipped(old, value, touch);
    }

    pub fn undo(&mut self, mark: Mark) {
        for Change { var, value } in self.trail.drain(mark.trail..).rev() {
            let current = std::mem::replace(&mut self.values[var], value);
            for &(id, place) in &self.network.occurrences[var].places {
                self.work += self.network.nodes[id].body.change(place, current, value);
            }
        }
        for (id, violation) in self.rescored.drain(mark.rescored..).rev() {
            self.standings[id].violation = violation;
        }
    }

    /// Ends the trial, with the values as they now are.
    pub fn keep(&mut self) {
        self.trail.clear();
        while let Some((id, _)) = self.rescored.pop() {
            self.update_violated(id);
        }
    }

    /// Puts a constraint among the violated, or takes it out.
    fn update_violated(&mut self, id: NodeId) {
        match self.standings[id] {
            Standing { violation: 1.., place: None, .. } => {
                self.standings[id].place = Some(self.violated.len() as u32);
                self.violated.push(id);
            }
            Standing { violation: 0, place: Some(place), .. } => {
                self.violated.swap_remove(place as usize);
                if let Some(&moved) = self.violated.get(place as usize) {
                    self.standings[moved].place = Some(place);
                }
                self.standings[id].place = None;
            }
            _ => {}
        }
    }
}

#[cfg(test)]
impl Assignment {
    /// A change of a decision variable, unless there is none.
    pub fn random_change(&self, random: &mut fastrand::Rng) -> Option<Change> {
        let decisions = self.values.keys().filter(|&var| self.network.is_decision(var));
        let var = random.choice(Vec::from_iter(decisions))?;
        let domain = &self.network.domains[var];
        let near = self.values[var] + random.i64(-4..=4);
        Some(Change { var, value: domain.nearest(near)? })
    }

    /// Panics unless each violation is what a fresh count gives.
    pub fn check_violations(&mut self) {
        let kept =
            |own: &Self| Vec::from_iter(own.standings.values().map(|standing| standing.violation));
        let (before, violated) = (kept(self), self.violated.len());
        self.rescore_all();
        assert_eq!((before, violated), (kept(self), self.violated.len()));
    }
}
