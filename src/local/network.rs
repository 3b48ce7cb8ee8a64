//! The problem as local search sees it: constraints that know their violation, and for each variable
//! the constraints that it occurs in.

use super::bottleneck::Bottleneck;
use super::builder::{Builder, Outcome};
use super::definitions::{self, Definitions};
use super::groups::Group;
use super::integers;
use super::node::{Body, Node, NodeId, Place};
use super::serial::Serial;
use crate::problem::{Affine, Domain, Problem, SetVar, Var};
use crate::ranges::Range;
use crate::table::Table;

/// The network may be this many times the size of the problem, and this much larger besides.
const GROWTH: u64 = 8;
const SPARE_ROOM: u64 = 1 << 21;

pub struct Network {
    /// The problem's variables come first. The others stand for members of sets and for parts of
    /// constraints.
    pub(super) domains: Table<Var, Domain>,
    pub(super) problem_variables: usize,
    pub(super) members: Table<SetVar, Vec<(i64, Var)>>,
    pub(super) auxiliaries: Vec<(NodeId, Var)>,
    pub(super) nodes: Table<NodeId, Node>,
    pub(super) occurrences: Table<Var, Occurrences>,
    pub(super) definitions: Definitions,
    pub(super) groups: Vec<(NodeId, Group)>,
    pub(super) memberships: Table<Var, Option<Membership>>,
    pub(super) serial: Option<Serial>,
    pub(super) bottleneck: Option<Bottleneck>,
    pub(super) objective: Option<Affine>,
    /// The number of its variables and arguments.
    pub size: u64,
}

#[derive(Default)]
pub struct Occurrences {
    pub places: Vec<(NodeId, Place)>,
    /// Its atoms by their keys: first those of one value, and then the bounds.
    atoms: Vec<(AtomKey, NodeId)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum AtomKey {
    Value(i64),
    /// The truth differs between this value and the one above.
    Bound(i64),
}

#[derive(Clone, Copy)]
pub struct Membership {
    pub group: u32,
    pub slot: u32,
}

impl Network {
    /// Nothing if the problem has floats or huge numbers, or would grow too large.
    pub fn new(problem: &Problem) -> Option<Self> {
        if problem.has_floats() { None } else { Self::build(problem).ok() }
    }

    fn build(problem: &Problem) -> Outcome<Self> {
        let mut builder = Builder::new(problem, GROWTH * problem.size() + SPARE_ROOM)?;
        for constraint in &problem.constraints {
            integers::add(&mut builder, constraint)?;
        }
        // This adds no node. It only checks that the objective is small enough to compute with.
        builder.sum(problem.objective().map(|view| (1, view)), &Domain::single(0))?;
        let definitions = definitions::choose(problem, &mut builder);
        let Builder { domains, nodes, groups, members, auxiliaries, .. } = builder;
        let mut network = Self {
            occurrences: domains.keys().map(|_| Occurrences::default()).collect(),
            memberships: domains.keys().map(|_| None).collect(),
            size: (domains.len() + nodes.len()) as u64,
            problem_variables: problem.domains.len(),
            objective: problem.objective(),
            bottleneck: Bottleneck::new(problem, &domains, |var| {
                definitions.definer[var].is_none()
            }),
            serial: Serial::new(problem),
            groups: Vec::new(),
            domains,
            members,
            auxiliaries,
            nodes,
            definitions,
        };
        network.index();
        network.admit(groups);
        Ok(network)
    }

    fn index(&mut self) {
        for id in self.nodes.keys() {
            let node = &self.nodes[id];
            node.controls().for_each(|var| self.occurrences[var].places.push((id, Place::Plain)));
            if let Body::Atom { var, allowed } = &node.body {
                self.occurrences[*var].atoms.push((AtomKey::of(allowed), id));
            } else {
                node.body.visit(|var, place| {
                    self.occurrences[var].places.push((id, place));
                    self.size += 1;
                });
            }
        }
        self.occurrences.keys().for_each(|var| self.occurrences[var].atoms.sort_unstable());
    }

    /// Keeps the tight groups whose variables are distinct decisions that no other kept group has.
    fn admit(&mut self, mut groups: Vec<(NodeId, Group)>) {
        groups.sort_by_key(|(_, group)| group.rank());
        for (id, group) in groups {
            let open = (0..).zip(group.items()).filter(|(_, item)| item.var != Var::ZERO);
            let mut vars = Vec::from_iter(open.clone().map(|(_, item)| item.var));
            vars.sort_unstable();
            if vars.is_sorted_by(|a, b| a < b)
                && group.is_tight(&self.domains)
                && vars.iter().all(|&var| self.is_decision(var) && self.memberships[var].is_none())
            {
                for (slot, item) in open {
                    self.memberships[item.var] =
                        Some(Membership { group: self.groups.len() as u32, slot });
                }
                self.groups.push((id, group));
            }
        }
    }

    /// The number of variables that moves can change.
    pub fn decision_count(&self) -> usize {
        let is_open = |&var: &Var| self.is_decision(var) && self.domains[var].size() > 1;
        self.domains.keys().filter(is_open).count()
    }

    /// Whether moves may set it.
    pub fn is_decision(&self, var: Var) -> bool {
        self.definitions.definer[var].is_none()
    }
}

impl AtomKey {
    fn of(allowed: &Domain) -> Self {
        match (allowed.lacks_only(), allowed.hull()) {
            (Some(value), _) => Self::Value(value),
            (None, Range { min: i64::MIN, max }) => Self::Bound(max),
            (None, Range { min, max: i64::MAX }) => Self::Bound(min - 1),
            (None, Range { min, .. }) => Self::Value(min),
        }
    }
}

impl Occurrences {
    /// Calls `visit` on the atoms whose truth differs between two values.
    #[inline]
    pub fn visit_flipped(&self, old: i64, new: i64, mut visit: impl FnMut(NodeId)) {
        if self.atoms.is_empty() {
            return;
        }
        let bounds = AtomKey::Bound(old.min(new))..=AtomKey::Bound(old.max(new) - 1);
        let [of_old, of_new] =
            [old, new].map(|value| AtomKey::Value(value)..=AtomKey::Value(value));
        for keys in [of_old, of_new, bounds] {
            let first = self.atoms.partition_point(|(key, _)| key < keys.start());
            let flipped = self.atoms[first..].iter().take_while(|(key, _)| key <= keys.end());
            flipped.for_each(|&(_, id)| visit(id));
        }
    }
}
