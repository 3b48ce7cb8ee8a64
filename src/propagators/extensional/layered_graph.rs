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

use super::diagram::{Diagram, Edge, Places};
use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Learning, Notice, Propagator, Rule, State, Status,
    Store, Subscriber, Tag, Trailed, prefetch,
};
use crate::views::IntView;

/// No path that is cheap enough has this value.
const UNSUPPORTED: Rule = Rule(0);
/// Every path costs at least this much.
const CHEAPEST: Rule = Rule(1);
/// No path is cheap enough.
const NO_PATH: Rule = Rule(2);

/// Above any path's cost even with the costs of two paths added, and safe to add to itself.
const UNREACHED: i64 = 8 * Diagram::GREATEST_COST;

struct Layer<V> {
    view: V,
    /// For each value, the atom `view ≠ value`.
    absences: Box<[Atom]>,
    /// How many values the earlier layers have. A tag's index counts the values of all.
    values_before: usize,
    /// The nodes before and after it.
    sources: Range<usize>,
    targets: Range<usize>,
    /// The first `live` have not been seen to be useless.
    edges: Box<[Edge]>,
    live: Trailed,
    /// Within a run: whether the forward pass has to read it, and whether it has lost an edge.
    is_stale: bool,
    has_shrunk: bool,
    /// Within a run: the values that are possible, less those seen on a useful edge.
    awaiting_support: Places,
}

impl<V> Layer<V> {
    /// Asks for its first edges, which are the live ones.
    #[inline(always)]
    fn prefetch(&self) {
        self.edges.iter().step_by(2).take(6).for_each(|edge| prefetch(edge));
    }

    #[inline]
    fn retain<L: Learning>(
        &mut self,
        store: &mut Store<L>,
        mut is_useful: impl FnMut(Edge, &mut Places) -> bool,
    ) {
        let edges = &mut self.edges[..store.counter(self.live)];
        let (mut live, awaiting_support) = (edges.len(), &mut self.awaiting_support);
        for place in (0..edges.len()).rev() {
            if !is_useful(edges[place], awaiting_support) {
                live -= 1;
                edges.swap(place, live);
            }
        }
        self.has_shrunk |= live < edges.len();
        store.set_counter(self.live, live);
    }
}

pub struct LayeredGraph<V, C> {
    layers: Box<[Layer<V>]>,
    cost: C,
    has_costs: bool,
    /// No layer outside these is stale or has shrunk.
    touched: Range<usize>,
    /// For each node, the cheapest way to it and from it.
    from_start: Box<[i64]>,
    to_end: Box<[i64]>,
}

impl<V: IntView, C: IntView> LayeredGraph<V, C> {
    /// The diagram has a layer and a path, and each value of each view is on an edge of its layer.
    pub fn new<L: Learning>(views: &[V], diagram: &Diagram, cost: C, store: &mut Store<L>) -> Self {
        let (mut layers, mut values_before) = (Vec::new(), 0);
        for (&view, given) in views.iter().zip(&diagram.layers) {
            layers.push(Layer {
                view,
                absences: given.values.iter().map(|&value| !view.equal_to(value)).collect(),
                values_before,
                sources: span(given.edges.iter().map(|edge| edge.from)),
                targets: span(given.edges.iter().map(|edge| edge.to)),
                edges: given.edges.as_slice().into(),
                live: store.new_counter(given.edges.len()),
                is_stale: false,
                has_shrunk: false,
                awaiting_support: Places::default(),
            });
            values_before += given.values.len();
        }
        Self {
            has_costs: layers.iter().flat_map(|layer| &layer.edges).any(|edge| edge.cost != 0),
            touched: 0..0,
            layers: layers.into(),
            cost,
            from_start: vec![0; diagram.nodes].into(),
            to_end: vec![0; diagram.nodes].into(),
        }
    }

    /// The cost above which a path is of no use. It is far below any sum with [`UNREACHED`].
    fn budget(&self, state: &impl State) -> i64 {
        self.cost.max(state).min(Diagram::GREATEST_COST)
    }

    fn mark_stale_layers<L: Learning>(&mut self, store: &mut Store<L>) {
        let Self { layers, has_costs, touched, .. } = self;
        let (mut first, mut end) = if *has_costs { (0, layers.len()) } else { (layers.len(), 0) };
        for layer in &mut layers[first.min(touched.start)..end.max(touched.end)] {
            (layer.is_stale, layer.has_shrunk) = (*has_costs, false);
        }
        while let Some(index) = store.next_report() {
            layers[index].is_stale = true;
            (first, end) = (first.min(index), end.max(index + 1));
        }
        *touched = first.min(end)..end;
    }

    /// Drops the edges that cannot be reached, and returns the least cost of a path.
    fn pass_forward<L: Learning>(&mut self, store: &mut Store<L>) -> i64 {
        let Self { layers, from_start, touched, .. } = self;
        let (mut was_read, mut has_shrunk) = (false, false);
        for index in touched.start..layers.len() {
            if index == touched.end && !has_shrunk {
                break;
            }
            layers.get(index + 1).into_iter().for_each(Layer::prefetch);
            let layer = &mut layers[index];
            touched.end = touched.end.max(index + 1);
            layer.is_stale |= has_shrunk;
            if layer.is_stale {
                if !was_read {
                    from_start[layer.sources.clone()].fill(0);
                }
                from_start[layer.targets.clone()].fill(UNREACHED);
                layer.awaiting_support.assign(&layer.absences, |&absence| !store.holds(absence));
                layer.retain(store, |edge, possible| {
                    let before = from_start[edge.from as usize];
                    let is_open = before != UNREACHED && possible.meets(edge.label);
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
        let Self { layers, from_start, to_end, has_costs, touched, .. } = self;
        let (mut was_read, mut has_shrunk) = (false, false);
        for index in (0..touched.end).rev() {
            if index < touched.start && !has_shrunk {
                break;
            }
            layers.get(index.wrapping_sub(1)).into_iter().for_each(Layer::prefetch);
            let layer = &mut layers[index];
            touched.start = touched.start.min(index);
            let is_read = *has_costs || has_shrunk || layer.has_shrunk;
            if is_read {
                if !layer.is_stale {
                    from_start[layer.sources.clone()].fill(0);
                    layer.awaiting_support.assign(&layer.absences, |_| true);
                }
                if !was_read {
                    to_end[layer.targets.clone()].fill(0);
                }
                to_end[layer.sources.clone()].fill(UNREACHED);
                layer.retain(store, |edge, awaiting_support| {
                    let after = edge.cost + to_end[edge.to as usize];
                    let is_useful = from_start[edge.from as usize] + after <= budget;
                    if is_useful {
                        relax(&mut to_end[edge.from as usize], after);
                        awaiting_support.take(edge.label);
                    }
                    is_useful
                });
                for place in layer.awaiting_support.iter() {
                    let tag = UNSUPPORTED.at(layer.values_before + place);
                    store.enforce(layer.absences[place], tag)?;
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
        self.mark_stale_layers(store);
        let (budget, cheapest) = (self.budget(store), self.pass_forward(store));
        if cheapest > budget {
            return Err(store.fail(NO_PATH.at(0)));
        }
        self.cost.set_min(store, cheapest, CHEAPEST.at(0))?;
        self.pass_backward(store, budget)?;
        Ok(Status::Fixpoint)
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let past = why.past;
        let budget = match tag.rule {
            CHEAPEST => self.cost.min_needed(needed) - 1,
            _ => {
                why.push(self.cost.at_most(self.cost.max(&past)));
                self.budget(&past)
            }
        };
        // Assume that the pruned value's layer takes that value.
        let supposed_in = |layer: &Layer<V>| {
            let place = tag.index().checked_sub(layer.values_before);
            place.filter(|&place| tag.rule == UNSUPPORTED && place < layer.absences.len())
        };
        let [mut from_start, mut to_end] = [(); 2].map(|()| vec![UNREACHED; self.to_end.len()]);
        (from_start[0], to_end[self.to_end.len() - 1]) = (0, 0);
        let mut open = Places::default();
        for layer in self.layers.iter().rev() {
            match supposed_in(layer) {
                Some(place) => open.assign_only(&layer.absences, place),
                None => open.assign(&layer.absences, |&absence| !past.holds(absence)),
            }
            for edge in layer.edges.iter().filter(|edge| open.meets(edge.label)) {
                let after = edge.cost + to_end[edge.to as usize];
                relax(&mut to_end[edge.from as usize], after);
            }
        }
        for layer in &self.layers {
            if let Some(place) = supposed_in(layer) {
                open.assign_only(&layer.absences, place);
            } else {
                open.assign(&layer.absences, |&absence| !past.root().holds(absence));
                for edge in &layer.edges {
                    let path =
                        from_start[edge.from as usize] + edge.cost + to_end[edge.to as usize];
                    if path <= budget {
                        why.extend(open.take(edge.label).places().map(|at| layer.absences[at]));
                    }
                }
            }
            for edge in layer.edges.iter().filter(|edge| open.meets(edge.label)) {
                let before = from_start[edge.from as usize] + edge.cost;
                relax(&mut from_start[edge.to as usize], before);
            }
        }
    }
}
