//! A path of chosen arcs and nodes leads from the root to each chosen node. Nodes count from 0. A
//! separate constraint must ensure that the root is chosen.
//!
//! A node that no path can reach is left out. A node or an arc that lies on all paths to a chosen
//! node is chosen (Quesada, Van Roy, Deville and Collet, 2006). Each reason is a set of nodes that
//! holds no root, with the arcs that would enter it (de Uña, Gange, Schachte and Stuckey, 2016).

use super::dominators::Dominators;
use super::network::{Found, Network};
use crate::engine::{
    Atom, Conflict, Cost, Domains, Event, Explanation, Learning, Notice, Propagator, State, Status,
    Store, Subscriber,
};
use crate::views::IntView;

pub struct Reachable<V> {
    network: Network,
    /// Without one, each chosen node is a root. That is connectivity, if the graph is undirected.
    root: Option<V>,
    dominators: Dominators,
    enclosure: Found,
}

/// Where the paths of one run start.
#[derive(Clone, Copy)]
enum Source<V> {
    Root(V),
    Chosen(usize),
}

/// The node or arc that an explanation assumes to be absent, to show that it is needed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Without {
    Nothing,
    Node(usize),
    Arc(usize),
}

impl<V: IntView> Source<V> {
    fn may_be(self, node: usize, domains: &Domains) -> bool {
        match self {
            Self::Root(root) => root.contains(domains, node as i64),
            Self::Chosen(chosen) => node == chosen,
        }
    }
}

impl<V: IntView> Reachable<V> {
    pub fn new(network: Network, root: Option<V>) -> Self {
        let enclosure = Found::among(network.nodes.len());
        Self { network, root, dominators: Dominators::default(), enclosure }
    }

    /// Makes the enclosure the set of nodes that can reach `target`.
    fn enclose(&mut self, target: usize, without: Without, state: &impl State) {
        let Network { nodes, arcs, entering, .. } = &self.network;
        self.enclosure.search(target, |node, found| {
            for &place in entering[node].iter().filter(|&&place| without != Without::Arc(place)) {
                let arc = arcs[place];
                let is_closed = state.is_false(arc.is_chosen) || state.is_false(nodes[arc.tail]);
                if !is_closed && without != Without::Node(arc.tail) {
                    found.insert(arc.tail);
                }
            }
        });
    }

    /// Explains that no arc enters the enclosure.
    fn explain_walls(&self, without: Without, why: &mut Explanation) {
        let Network { nodes, arcs, entering, .. } = &self.network;
        for &place in self.enclosure.order.iter().flat_map(|&node| &entering[node]) {
            let arc = arcs[place];
            let is_spared = without == Without::Arc(place) || without == Without::Node(arc.tail);
            if !is_spared && !self.enclosure.contains(arc.tail) {
                let lacks_tail = why.past.is_false(nodes[arc.tail]);
                why.push(if lacks_tail { !nodes[arc.tail] } else { !arc.is_chosen });
            }
        }
    }

    /// Explains that no path leads from the source into the enclosure.
    fn explain_isolation(&self, source: Source<V>, without: Without, why: &mut Explanation) {
        self.explain_walls(without, why);
        match source {
            Source::Chosen(node) => why.push(self.network.nodes[node]),
            Source::Root(root) if let Some(node) = root.fixed(&why.past) => {
                why.push(root.equal_to(node));
            }
            Source::Root(root) => {
                why.extend(self.enclosure.order.iter().map(|&node| !root.equal_to(node as i64)));
            }
        }
    }

    /// Makes `atom` hold, since without it the chosen node `target` would be cut off.
    fn require<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        atom: Atom,
        source: Source<V>,
        target: usize,
        without: Without,
    ) -> Result<(), Conflict> {
        if store.holds(atom) {
            return Ok(());
        }
        let reason = store.share(|why| {
            self.enclose(target, without, &why.past);
            self.explain_isolation(source, without, why);
            why.push(self.network.nodes[target]);
        });
        store.enforce(atom, reason)
    }

    /// The root is among the nodes that can reach the chosen node `target`.
    fn confine_root<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        root: V,
        target: usize,
    ) -> Result<(), Conflict> {
        self.enclose(target, Without::Nothing, store);
        let mut reason = None;
        for node in 0..self.network.nodes.len() {
            if !self.enclosure.contains(node) && root.contains(store, node as i64) {
                let reason = *reason.get_or_insert_with(|| {
                    store.share(|why| {
                        self.explain_walls(Without::Nothing, why);
                        why.push(self.network.nodes[target]);
                    })
                });
                root.remove(store, node as i64, reason)?;
            }
        }
        Ok(())
    }

    fn drop_unreached<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        source: Source<V>,
    ) -> Result<(), Conflict> {
        for node in 0..self.network.nodes.len() {
            if !self.dominators.is_reached(node) && !store.is_false(self.network.nodes[node]) {
                self.enclose(node, Without::Nothing, store);
                let reason =
                    store.share(|why| self.explain_isolation(source, Without::Nothing, why));
                for &inside in &self.enclosure.order {
                    store.enforce(!self.network.nodes[inside], reason)?;
                }
            }
        }
        Ok(())
    }

    /// The one arc by which a path can first come to a node that is no source, if there is only one.
    fn only_way_to(&self, node: usize, domains: &Domains) -> Option<usize> {
        let mut ways = self.network.entering[node].iter().copied().filter(|&place| {
            let arc = self.network.arcs[place];
            !domains.is_false(arc.is_chosen) && self.dominators.is_reached_without(arc.tail, node)
        });
        let first = ways.next()?;
        ways.next().is_none().then_some(first)
    }

    /// Chooses the nodes and arcs that lie on all paths to a chosen node. In postorder a node comes
    /// before its dominator, so one pass follows each chain of dominators.
    fn choose_dominators<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        source: Source<V>,
    ) -> Result<(), Conflict> {
        for place in 0..self.dominators.postorder.len() {
            let node = self.dominators.postorder[place];
            if !store.is_true(self.network.nodes[node]) || self.dominators.is_source(node) {
                continue;
            }
            if let Some(dominator) = self.dominators.immediate(node) {
                let is_chosen = self.network.nodes[dominator];
                self.require(store, is_chosen.into(), source, node, Without::Node(dominator))?;
            }
            if let Some(arc) = self.only_way_to(node, store) {
                let is_chosen = self.network.arcs[arc].is_chosen;
                self.require(store, is_chosen.into(), source, node, Without::Arc(arc))?;
            }
        }
        Ok(())
    }
}

impl<V: IntView> Propagator for Reachable<V> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.root.iter().for_each(|root| root.subscribe(Event::Domain, Notice::Wake, subscriber));
        for &node in &self.network.nodes {
            subscriber.on_lit(node, Event::Fixed, Notice::Wake);
        }
        for arc in &self.network.arcs {
            subscriber.on_lit(arc.is_chosen, Event::Max, Notice::Wake);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let chosen = self.network.nodes.iter().position(|&node| store.is_true(node));
        let Some(source) = self.root.map(Source::Root).or(chosen.map(Source::Chosen)) else {
            return Ok(Status::Active);
        };
        if let (Some(root), Some(chosen)) = (self.root, chosen)
            && root.fixed(store).is_none()
        {
            self.confine_root(store, root, chosen)?;
        }
        let Network { nodes, arcs, .. } = &self.network;
        let is_open = |place: usize| {
            !store.is_false(arcs[place].is_chosen) && !store.is_false(nodes[arcs[place].head])
        };
        self.dominators.find(&self.network, |node| source.may_be(node, store), is_open);
        self.drop_unreached(store, source)?;
        self.choose_dominators(store, source)?;
        Ok(Status::Active)
    }
}
