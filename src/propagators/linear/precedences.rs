//! All constraints `control → x + lag ≤ y` of a problem as one graph, bounds(Z).
//!
//! A node is a variable or its negation, so upper bounds are lower bounds under minus views. They
//! are raised in first-in first-out order. When a node is raised again, the nodes that it has raised
//! wait for it, and if one of them is the cause, the cycle can never hold (Tarjan, 1981).

use std::collections::VecDeque;
use std::ops::Range;

use crate::engine::{
    Atom, Blame, Conflict, Cost, Event, Explanation, Inquiry, IntVar, Learning, Lit, Notice,
    Propagator, Rule, State, Status, Store, Subscriber, Table, Tag,
};
use crate::origin::Origin;
use crate::propagators::Inequalities;
use crate::table::{Key, key};
use crate::views::View;

/// The arc has raised its head.
const PUSH: Rule = Rule(0);
/// The arc cannot hold, so its control is false.
const REFUTE: Rule = Rule(1);

/// Reading so many arcs takes about as long as a run of a small propagator.
const ARCS_PER_WORK: usize = 4;

/// `control → before + lag ≤ after`. Their bounds and the lag add up within 64 bits.
#[derive(Clone, Copy)]
pub struct Precedence {
    pub control: Lit,
    pub before: IntVar,
    pub lag: i64,
    pub after: IntVar,
    pub origin: Origin,
}

impl Precedence {
    /// The same constraint, over the negations of its variables.
    pub fn mirrored(self) -> Self {
        Self { before: -self.after, after: -self.before, ..self }
    }
}

key! {
    struct NodeId
}

#[derive(Clone, Copy)]
struct Arc {
    lag: i64,
    after: IntVar,
    control: Lit,
    tail: NodeId,
    head: NodeId,
}

impl Arc {
    const UNSET: Self = Self {
        lag: 0,
        after: IntVar::FIRST,
        control: Lit::FALSE,
        tail: NodeId(0),
        head: NodeId(0),
    };
}

struct Node {
    var: IntVar,
    /// The places of the arcs that leave it.
    arcs: Range<u32>,
    /// Within a run: the arc that raised it last, and whether it has raised another node since.
    parent: Option<u32>,
    has_children: bool,
    /// It is in the queue. Unless it is also due, it is passed over, since it will be raised again.
    is_queued: bool,
    is_due: bool,
}

impl Node {
    #[inline]
    fn places(&self) -> Range<usize> {
        self.arcs.start as usize..self.arcs.end as usize
    }
}

/// The index of a report is that of a node, or after those that of an arc with a control.
pub struct Precedences {
    nodes: Table<NodeId, Node>,
    arcs: Box<[Arc]>,
    origins: Box<[Origin]>,
    queue: VecDeque<NodeId>,
    /// The nodes that have had a parent or children in this run.
    touched: Vec<NodeId>,
    subtree: Vec<NodeId>,
    /// The arc that inferred last.
    latest: usize,
}

impl Precedences {
    pub fn new(precedences: &[Precedence]) -> Self {
        let (mut nodes, mut ids) =
            (Table::<NodeId, Node>::default(), Table::<_, Option<NodeId>>::default());
        let mut node_of = |var: IntVar| {
            let (parent, has_children, is_queued, is_due) = (None, false, false, false);
            let node = Node { var, arcs: 0..0, parent, has_children, is_queued, is_due };
            *ids.entry(var).get_or_insert_with(|| nodes.push(node))
        };
        let both_ways = || precedences.iter().flat_map(|&given| [given, given.mirrored()]);
        let ends = both_ways().map(|given| (node_of(given.before), node_of(given.after)));
        let ends = Vec::from_iter(ends);
        // The arcs are sorted by their tails. Each node first counts its own, and is then given room.
        ends.iter().for_each(|&(tail, _)| nodes[tail].arcs.end += 1);
        let mut start = 0;
        for id in nodes.keys() {
            start += std::mem::replace(&mut nodes[id].arcs, start..start).end;
        }
        let mut arcs = vec![Arc::UNSET; ends.len()];
        let mut origins = vec![Origin::default(); ends.len()];
        for (Precedence { control, lag, after, origin, .. }, (tail, head)) in both_ways().zip(ends)
        {
            let place = nodes[tail].arcs.end as usize;
            (arcs[place], origins[place]) = (Arc { lag, after, control, tail, head }, origin);
            nodes[tail].arcs.end += 1;
        }
        let (queue, touched, subtree) = Default::default();
        Self {
            nodes,
            arcs: arcs.into(),
            origins: origins.into(),
            queue,
            touched,
            subtree,
            latest: 0,
        }
    }

    fn take_reports<L: Learning>(&mut self, store: &mut Store<L>) -> Result<(), Conflict> {
        while let Some(report) = store.next_report() {
            if let Some(place) = report.checked_sub(self.nodes.len()) {
                let least = store.lower(self.nodes[self.arcs[place].tail].var);
                self.follow(store, place, least)?;
                store.charge(1);
                continue;
            }
            let node = &mut self.nodes[NodeId::from_index(report)];
            node.is_due = true;
            if !std::mem::replace(&mut node.is_queued, true) {
                self.queue.push_back(NodeId::from_index(report));
            }
        }
        Ok(())
    }

    /// `least` is the lower bound of the arc's tail.
    #[inline(always)]
    fn follow<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        place: usize,
        least: i64,
    ) -> Result<(), Conflict> {
        let Arc { lag, after, control, .. } = self.arcs[place];
        if least + lag <= store.lower(after) {
            Ok(())
        } else if store.is_true(control) {
            self.push(store, place, least + lag)
        } else if least + lag > store.upper(after) {
            self.latest = place;
            store.enforce(!control, REFUTE.at(place))
        } else {
            Ok(())
        }
    }

    fn push<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        place: usize,
        bound: i64,
    ) -> Result<(), Conflict> {
        let Arc { after, tail, head, .. } = self.arcs[place];
        self.latest = place;
        if self.nodes[head].has_children && self.disassemble(head, tail, store) {
            let reason = store.share(|why| self.explain_cycle(place, why));
            return Err(store.fail(reason));
        }
        if !std::mem::replace(&mut self.nodes[tail].has_children, true) {
            self.touched.push(tail);
        }
        if self.nodes[head].parent.replace(place as u32).is_none() {
            self.touched.push(head);
        }
        store.charge(1);
        store.enforce(after.at_least(bound), PUSH.at(place))
    }

    /// Takes apart the tree of the nodes whose bounds rest on that of `top`. If `cause` is among
    /// them, it only tells so.
    fn disassemble(&mut self, top: NodeId, cause: NodeId, state: &impl State) -> bool {
        self.subtree.clear();
        self.subtree.push(top);
        let mut done = 0;
        while let Some(node) = self.subtree.get(done).map(|&id| &self.nodes[id]) {
            for place in node.places().take_while(|_| node.has_children) {
                let Arc { lag, after, head, .. } = self.arcs[place];
                // A hole or another constraint may have taken a bound further than its arc did.
                if self.nodes[head].parent == Some(place as u32)
                    && state.lower(after) == state.lower(node.var) + lag
                    && head != top
                {
                    if head == cause {
                        return true;
                    }
                    self.subtree.push(head);
                }
            }
            done += 1;
        }
        self.nodes[top].has_children = false;
        for &id in &self.subtree[1..] {
            let node = &mut self.nodes[id];
            (node.parent, node.has_children, node.is_due) = (None, false, false);
        }
        false
    }

    /// The arc at `place` leads back to a node that its tail descends from.
    fn explain_cycle(&self, place: usize, why: &mut Explanation) {
        let top = self.arcs[place].head;
        let before = |arc: &Arc| {
            let parent = self.nodes[arc.tail].parent.filter(|_| arc.tail != top)?;
            Some(self.arcs[parent as usize])
        };
        let cycle = std::iter::successors(Some(self.arcs[place]), before);
        why.extend(cycle.map(|arc| arc.control.into()));
    }
}

impl Propagator for Precedences {
    fn cost(&self) -> Cost {
        Cost::Constant
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        let controlled = (self.nodes.len() as u32..).zip(&self.arcs);
        for (report, arc) in controlled.filter(|(_, arc)| arc.control != Lit::TRUE) {
            subscriber.on_lit(arc.control, Event::Min, Notice::Report(report));
        }
        for (report, node) in
            (0..).zip(self.nodes.values()).filter(|(_, node)| !node.arcs.is_empty())
        {
            node.var.subscribe(Event::Min, Notice::Report(report), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        // A conflict may have ended the last run early.
        self.queue.drain(..).for_each(|id| self.nodes[id].is_queued = false);
        for id in self.touched.drain(..) {
            (self.nodes[id].parent, self.nodes[id].has_children) = (None, false);
        }
        self.take_reports(store)?;
        while let Some(id) = self.queue.pop_front() {
            let node = &mut self.nodes[id];
            node.is_queued = false;
            if node.is_due {
                let (least, arcs) = (store.lower(node.var), node.places());
                store.charge(1 + arcs.len() / ARCS_PER_WORK);
                arcs.into_iter().try_for_each(|place| self.follow(store, place, least))?;
                self.take_reports(store)?;
            }
        }
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let Arc { lag, after, control, tail, .. } = self.arcs[tag.index()];
        let (before, past) = (self.nodes[tail].var, why.past);
        if tag.rule == PUSH {
            return why.extend([control.into(), before.at_least(after.min_needed(needed) - lag)]);
        }
        // Where one side's root bound suffices, the reason has only the other.
        let (root, reach) = (past.root(), past.lower(before) + lag - 1);
        let most = if root.upper(after) <= reach { root.upper(after) } else { past.upper(after) };
        let most = most.max(root.lower(before) + lag - 1);
        why.extend([before.at_least(most + 1 - lag), after.at_most(most)]);
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        for &Arc { lag, after, control, tail, .. } in &self.arcs {
            let before = self.nodes[tail].var;
            // Of an arc and its mirror image, one is enough.
            if domains.is_true(control) && before.id().index() < after.id().index() {
                let summands = [before, -after].map(|var| var.summand(domains));
                inequalities.add([control.into()], summands, (-lag).into());
            }
        }
    }

    fn blame(&self) -> Option<Blame> {
        let Arc { after, control, tail, .. } = *self.arcs.get(self.latest)?;
        let atoms = [self.nodes[tail].var.at_least(0), after.at_least(0), control.into()];
        Some(Blame { origin: self.origins[self.latest], variables: atoms.map(Atom::variable) })
    }
}
