//! The views spell a path through a [`Diagram`] that costs at most `cost`, domain consistent
//! (Pesant, 2004; Demassey, Pesant and Rousseau, 2006).
//!
//! A constant view for the cost gives `regular` and `mdd`, and a minus view the other half of
//! `cost_regular`. A reason keeps only the absent values that would open a path (Gange, Stuckey and
//! Szymanek, 2011).
//!
//! Without costs, a run reads only the layers whose views changed, and their neighbours for as long
//! as edges are lost.

use std::ops::Range;

use super::diagram::Diagram;
use crate::engine::{
    Atom, Cell, Conflict, Cost, Event, Learning, Notice, Propagator, Rule, State, Status, Store,
    Subscriber, Tag, Why,
};
use crate::views::IntView;

/// No path that is cheap enough has this label.
const UNSUPPORTED: Rule = Rule(0);
/// Every path costs this much.
const CHEAPEST: Rule = Rule(1);
/// No path is cheap enough.
const NO_PATH: Rule = Rule(2);

/// Above any path's cost even with the costs of two paths added, and safe to add to itself.
const UNREACHED: i64 = 8 * Diagram::GREATEST_COST;

/// One value of one layer.
struct Label {
    layer: usize,
    is_absent: Atom,
    awaits_support: bool,
}

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    label: u32,
    cost: i64,
}

struct Layer<V> {
    view: V,
    labels: Range<usize>,
    /// The nodes before and after it.
    sources: Range<usize>,
    targets: Range<usize>,
    /// The first `live` have not been seen to be useless.
    edges: Box<[Edge]>,
    live: Cell,
    /// Within a run: whether the forward pass has to read it, and whether it has lost an edge.
    is_stale: bool,
    has_shrunk: bool,
}

impl<V> Layer<V> {
    #[inline]
    fn retain<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        mut is_useful: impl FnMut(Edge) -> bool,
    ) {
        let mut live = store.cell(self.live);
        for place in (0..live).rev() {
            if !is_useful(self.edges[place]) {
                live -= 1;
                self.edges.swap(place, live);
            }
        }
        self.has_shrunk |= live < store.cell(self.live);
        store.set_cell(self.live, live);
    }
}

pub struct LayeredGraph<V, C> {
    layers: Box<[Layer<V>]>,
    labels: Box<[Label]>,
    cost: C,
    has_costs: bool,
    /// For each node, the cheapest way to it and from it.
    from_start: Box<[i64]>,
    to_end: Box<[i64]>,
}

impl<V: IntView, C: IntView> LayeredGraph<V, C> {
    /// The diagram has a layer and a path, and each value of each view is on an edge of its layer.
    pub fn new<L: Learning>(views: &[V], diagram: &Diagram, cost: C, store: &mut Store<L>) -> Self {
        let (mut layers, mut labels) = (Vec::new(), Vec::new());
        for (layer, (&view, given)) in views.iter().zip(&diagram.layers).enumerate() {
            let (first, mut edges) = (labels.len(), Vec::new());
            for alike in given.chunk_by(|a, b| a.value == b.value) {
                let label = labels.len() as u32;
                labels.push(Label {
                    layer,
                    is_absent: !view.equal_to(alike[0].value),
                    awaits_support: false,
                });
                edges.extend(alike.iter().map(|edge| Edge {
                    from: edge.from,
                    to: edge.to,
                    label,
                    cost: edge.cost,
                }));
            }
            layers.push(Layer {
                view,
                sources: span(edges.iter().map(|edge| edge.from)),
                targets: span(edges.iter().map(|edge| edge.to)),
                is_stale: false,
                has_shrunk: false,
                labels: first..labels.len(),
                live: store.new_cell(edges.len()),
                edges: edges.into(),
            });
        }
        Self {
            layers: layers.into(),
            labels: labels.into(),
            cost,
            has_costs: diagram.layers.iter().flatten().any(|edge| edge.cost != 0),
            from_start: vec![0; diagram.nodes].into(),
            to_end: vec![0; diagram.nodes].into(),
        }
    }

    /// The cost above which a path is of no use. It is far below any sum with [`UNREACHED`].
    fn budget(&self, state: &impl State) -> i64 {
        self.cost.max(state).min(Diagram::GREATEST_COST)
    }

    /// Drops the edges that cannot be reached, and returns the least cost of a path.
    fn pass_forward<L: Learning>(&mut self, store: &mut Store<L>) -> i64 {
        let Self { layers, labels, from_start, .. } = self;
        let (mut was_read, mut has_shrunk) = (false, false);
        for layer in layers.iter_mut() {
            layer.is_stale |= has_shrunk;
            if layer.is_stale {
                if !was_read {
                    from_start[layer.sources.clone()].fill(0);
                }
                from_start[layer.targets.clone()].fill(UNREACHED);
                for label in &mut labels[layer.labels.clone()] {
                    label.awaits_support = !store.holds(label.is_absent);
                }
                layer.retain(store, |edge| {
                    let before = from_start[edge.from as usize];
                    let is_open = before != UNREACHED && labels[edge.label as usize].awaits_support;
                    if is_open {
                        relax(&mut from_start[edge.to as usize], before + edge.cost);
                    }
                    is_open
                });
            }
            (was_read, has_shrunk) = (layer.is_stale, layer.has_shrunk);
        }
        let last = layers.last().filter(|layer| layer.is_stale);
        last.and_then(|layer| from_start[layer.targets.clone()].iter().copied().min()).unwrap_or(0)
    }

    /// Drops the edges that are on no path within the `budget`, and the values that have none left.
    fn pass_backward<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        budget: i64,
    ) -> Result<(), Conflict> {
        let Self { layers, labels, from_start, to_end, has_costs, .. } = self;
        let (mut was_read, mut has_shrunk) = (false, false);
        for layer in layers.iter_mut().rev() {
            let is_read = *has_costs || has_shrunk || layer.has_shrunk;
            if is_read {
                if !layer.is_stale {
                    from_start[layer.sources.clone()].fill(0);
                    labels[layer.labels.clone()]
                        .iter_mut()
                        .for_each(|label| label.awaits_support = true);
                }
                if !was_read {
                    to_end[layer.targets.clone()].fill(0);
                }
                to_end[layer.sources.clone()].fill(UNREACHED);
                layer.retain(store, |edge| {
                    let after = edge.cost + to_end[edge.to as usize];
                    let is_useful = from_start[edge.from as usize] + after <= budget;
                    if is_useful {
                        relax(&mut to_end[edge.from as usize], after);
                        labels[edge.label as usize].awaits_support = false;
                    }
                    is_useful
                });
                for index in layer.labels.clone().filter(|&index| labels[index].awaits_support) {
                    store.enforce(labels[index].is_absent, UNSUPPORTED.at(index))?;
                }
            }
            (was_read, has_shrunk) = (is_read, layer.has_shrunk);
        }
        Ok(())
    }
}

/// From the least of the nodes to the greatest.
fn span(nodes: impl Iterator<Item = u32> + Clone) -> Range<usize> {
    nodes.clone().min().unwrap_or(0) as usize..nodes.max().map_or(0, |last| last as usize + 1)
}

#[inline]
fn relax(distance: &mut i64, through: i64) {
    *distance = through.min(*distance);
}

impl<V: IntView, C: IntView> Propagator for LayeredGraph<V, C> {
    fn cost(&self) -> Cost {
        Cost::Superlinear
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        self.cost.subscribe(Event::Max, Notice::Wake, subscriber);
        for (index, layer) in (0..).zip(&self.layers) {
            layer.view.subscribe(Event::Domain, Notice::Report(index), subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        for layer in &mut self.layers {
            (layer.is_stale, layer.has_shrunk) = (self.has_costs, false);
        }
        while let Some(index) = store.next_report() {
            self.layers[index].is_stale = true;
        }
        let (budget, cheapest) = (self.budget(store), self.pass_forward(store));
        if cheapest > budget {
            return Err(store.fail(NO_PATH.at(0)));
        }
        self.cost.set_min(store, cheapest, CHEAPEST.at(0))?;
        self.pass_backward(store, budget)?;
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Why) {
        let past = why.past;
        let budget = match tag.rule {
            CHEAPEST => self.cost.min_needed(needed) - 1,
            _ => {
                why.push(self.cost.at_most(self.cost.max(&past)));
                self.budget(&past)
            }
        };
        // The pruned label is supposed to be the one that its layer takes.
        let supposed = (tag.rule == UNSUPPORTED).then(|| tag.index());
        let is_supposed =
            |label: &Label| supposed.is_some_and(|index| self.labels[index].layer == label.layer);
        let mut is_open: Vec<bool> = (self.labels.iter().enumerate())
            .map(|(index, label)| {
                if is_supposed(label) {
                    supposed == Some(index)
                } else {
                    !past.holds(label.is_absent)
                }
            })
            .collect();
        let [mut from_start, mut to_end] = [(); 2].map(|()| vec![UNREACHED; self.to_end.len()]);
        from_start[0] = 0;
        self.layers.last().into_iter().for_each(|last| to_end[last.targets.clone()].fill(0));
        for edge in self
            .layers
            .iter()
            .rev()
            .flat_map(|layer| &layer.edges)
            .filter(|edge| is_open[edge.label as usize])
        {
            let after = edge.cost + to_end[edge.to as usize];
            relax(&mut to_end[edge.from as usize], after);
        }
        for layer in &self.layers {
            if !is_supposed(&self.labels[layer.labels.start]) {
                for index in layer.labels.clone() {
                    is_open[index] = !past.root().holds(self.labels[index].is_absent);
                }
                for edge in &layer.edges {
                    let path =
                        from_start[edge.from as usize] + edge.cost + to_end[edge.to as usize];
                    if path <= budget && std::mem::take(&mut is_open[edge.label as usize]) {
                        why.push(self.labels[edge.label as usize].is_absent);
                    }
                }
            }
            for edge in layer.edges.iter().filter(|edge| is_open[edge.label as usize]) {
                let before = from_start[edge.from as usize] + edge.cost;
                relax(&mut from_start[edge.to as usize], before);
            }
        }
    }
}
