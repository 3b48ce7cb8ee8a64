//! Tables, automata and decision diagrams.
//!
//! With learning they become clauses, up to a limit for the whole model, since nogoods can then
//! mention rows and states.

use hashbrown::HashMap;

use super::abort::Abort;
use super::loader::Loader;
use super::membership::restrict;
use crate::engine::{Atom, Learning};
use crate::problem::{Automaton, Domain};
use crate::propagators::{CompactTable, Diagram, LayeredGraph, SMALL_DOMAIN};
use crate::ranges::{Range, Ranges, of_sorted};
use crate::views::{AnyView, Constant, View};

/// A larger diagram keeps its propagator, which needs a fraction of the memory.
const MOST_ENCODED_STEPS: usize = 20_000;

/// Compact-table has a bit for each row and value. Beyond this many, clauses are used where they are
/// smaller.
const MOST_TABLE_BITS: u64 = 1 << 27;

impl<L: Learning> Loader<'_, L> {
    /// There is at least one view, and `cells` holds the rows one after the other.
    pub fn table(&mut self, views: &[AnyView], cells: &[i64]) -> Result<(), Abort> {
        // This also records whether a value lies beyond the 64-bit limit. The filter below would
        // drop its row without a trace.
        self.restrict_to_columns(views, cells.chunks(views.len()))?;
        let store = &self.engine.store;
        let is_possible =
            |row: &&[i64]| views.iter().zip(*row).all(|(view, &value)| view.contains(store, value));
        let mut rows: Vec<&[i64]> = cells.chunks(views.len()).filter(is_possible).collect();
        rows.sort_unstable();
        rows.dedup();
        self.restrict_to_columns(views, rows.iter().copied())?;
        let bits = views
            .iter()
            .map(|&view| self.size(view))
            .sum::<u64>()
            .saturating_mul(rows.len() as u64);
        let is_sparse = bits > MOST_TABLE_BITS.max(512 * (rows.len() * views.len()) as u64);
        if !self.needs_justification
            && (is_sparse || (L::ON && self.may_encode(rows.len() * views.len())))
        {
            return self.encode_table(views, &rows);
        }
        let table = CompactTable::new(views, &rows, &mut self.engine.store);
        self.engine.post(table);
        Ok(())
    }

    fn restrict_to_columns<'r>(
        &mut self,
        views: &[AnyView],
        rows: impl Iterator<Item = &'r [i64]> + Clone,
    ) -> Result<(), Abort> {
        for (column, &view) in views.iter().enumerate() {
            let mut values: Vec<i64> = rows.clone().map(|row| row[column]).collect();
            values.sort_unstable();
            restrict(view, of_sorted(values.into_iter()), &mut self.engine.store)?;
        }
        Ok(())
    }

    /// Domain consistency by clauses: a row implies its entries, and an entry one of its rows
    /// (Bacchus, 2007). With two columns, the other column's entry stands for the row.
    fn encode_table(&mut self, views: &[AnyView], rows: &[&[i64]]) -> Result<(), Abort> {
        views.iter().for_each(|&view| self.name_values(view));
        let mut rows_with: Vec<HashMap<i64, Vec<usize>>> = vec![HashMap::new(); views.len()];
        for (index, row) in rows.iter().enumerate() {
            rows_with
                .iter_mut()
                .zip(*row)
                .for_each(|(column, &value)| column.entry(value).or_default().push(index));
        }
        let mut is_chosen: Vec<Atom> = Vec::new();
        let rows_with_atoms = if views.len() == 2 { &[] } else { rows };
        for row in rows_with_atoms {
            let entries = || views.iter().zip(*row).map(|(view, &value)| view.equal_to(value));
            let own = entries()
                .zip(rows_with.iter().zip(*row))
                .find(|(_, (column, value))| column[*value].len() == 1);
            let chosen =
                own.map_or_else(|| self.engine.store.new_bool().into(), |(entry, _)| entry);
            entries().try_for_each(|entry| self.imply(chosen, entry))?;
            is_chosen.push(chosen);
        }
        for (column, &view) in views.iter().enumerate() {
            for value in self.values(view) {
                let support = |&row: &usize| match views.len() {
                    2 => views[1 - column].equal_to(rows[row][1 - column]),
                    _ => is_chosen[row],
                };
                self.clause(
                    rows_with[column][&value].iter().map(support).chain([!view.equal_to(value)]),
                )?;
            }
        }
        Ok(())
    }

    pub fn regular(
        &mut self,
        views: &[AnyView],
        automaton: &Automaton,
        cost: Option<AnyView>,
    ) -> Result<(), Abort> {
        let Automaton { symbols, costs, start, accepting, .. } = automaton;
        let greatest = costs.iter().map(|cost| cost.unsigned_abs()).max().unwrap_or(0);
        if greatest.saturating_mul(views.len() as u64) > Diagram::GREATEST_COST as u64 {
            let cause = "the costs of `vantage_cost_regular` may add up to more than 2^58";
            return Err(self.unsupported(cause));
        }
        views.iter().try_for_each(|&view| self.confine(view, *symbols))?;
        let values: Vec<Vec<i64>> = views.iter().map(|&view| self.values(view)).collect();
        let steps = steps_by_state(automaton);
        let transitions = |layer: usize, state: i64, add: &mut dyn FnMut(usize, i64, i64)| {
            let (values, mut place) = (&values[layer], 0);
            for step in &steps[state as usize - 1] {
                place += values[place..].iter().take_while(|&&value| value < step.symbol).count();
                if values.get(place) == Some(&step.symbol) {
                    add(place, step.next, step.cost);
                }
            }
        };
        let diagram = Diagram::unfold(&values, steps.len() + 1, *start, transitions, |state| {
            accepting.contains(state)
        });
        self.diagram(views, diagram, cost)
    }

    /// Each edge leads `from` a node `to` one of the next level, for the values of its label. Node 1
    /// is the root and node 0 accepts.
    pub fn mdd(
        &mut self,
        views: &[AnyView],
        from: &[i64],
        labels: &[Domain],
        to: &[i64],
    ) -> Result<(), Abort> {
        let mut edges_from: HashMap<i64, Vec<usize>> = HashMap::new();
        from.iter()
            .enumerate()
            .for_each(|(edge, &node)| edges_from.entry(node).or_default().push(edge));
        // The values between two neighbouring borders are in the same labels, and form one class.
        let mut borders: Vec<i64> = labels
            .iter()
            .flat_map(Domain::ranges)
            .flat_map(|range| [range.min, range.max.saturating_add(1)])
            .collect();
        borders.sort_unstable();
        borders.dedup();
        let classes_of = |range: &Range| {
            let class = |value| borders.partition_point(|&border| border <= value) as i64;
            Range::new(class(range.min), class(range.max))
        };
        let is_wide = views.iter().any(|&view| self.size(view) > SMALL_DOMAIN);
        let views: Vec<AnyView> = views
            .iter()
            .map(|&view| if is_wide { self.class_of(view, &borders) } else { Ok(view) })
            .collect::<Result<_, _>>()?;
        let values: Vec<Vec<i64>> = views.iter().map(|&view| self.values(view)).collect();
        let transitions = |layer: usize, node: i64, add: &mut dyn FnMut(usize, i64, i64)| {
            for &edge in edges_from.get(&node).into_iter().flatten() {
                for range in labels[edge].as_slice() {
                    let Range { min, max } = if is_wide { classes_of(range) } else { *range };
                    let places = values[layer].partition_point(|&value| value < min)
                        ..values[layer].partition_point(|&value| value <= max);
                    places.for_each(|place| add(place, to[edge], 0));
                }
            }
        };
        let diagram = Diagram::unfold(
            &values,
            to.iter().fold(1, |last, &node| node.max(last)) as usize + 1,
            1,
            transitions,
            |node| node == 0,
        );
        self.diagram(&views, diagram, None)
    }

    /// How many of the `borders`, which ascend, the view has reached.
    fn class_of(&mut self, view: AnyView, borders: &[i64]) -> Result<AnyView, Abort> {
        let class = self.new_int(Range::new(0, borders.len() as i64));
        for (count, &border) in (1..).zip(borders) {
            self.imply_both_ways(view.at_least(border), class.at_least(count))?;
        }
        Ok(class)
    }

    fn diagram(
        &mut self,
        views: &[AnyView],
        diagram: Diagram,
        cost: Option<AnyView>,
    ) -> Result<(), Abort> {
        self.require(Atom::from(!diagram.is_empty()))?;
        if views.is_empty() {
            return cost.map_or(Ok(()), |cost| self.require(cost.equal_to(0)));
        }
        let store = &mut self.engine.store;
        for (&view, layer) in views.iter().zip(&diagram.layers) {
            restrict(view, of_sorted(layer.supported()), store)?;
        }
        let steps = diagram.layers.iter().flat_map(|layer| layer.steps());
        let steps = steps.take(MOST_ENCODED_STEPS + 1).count();
        if let Some(cost) = cost {
            let [cheap, dear] = [(diagram.clone(), cost), (diagram.negated(), -cost)]
                .map(|(diagram, cost)| LayeredGraph::new(views, &diagram, cost, store));
            self.engine.post(cheap);
            self.engine.post(dear);
        } else if L::ON && steps <= MOST_ENCODED_STEPS && self.has_room(3 * steps) {
            self.encode_diagram(views, &diagram)?;
        } else {
            let graph = LayeredGraph::new(views, &diagram, Constant(0), &mut self.engine.store);
            self.engine.post(graph);
        }
        Ok(())
    }

    /// A variable for the node after each layer, and a table for each layer's edges.
    fn encode_diagram(&mut self, views: &[AnyView], diagram: &Diagram) -> Result<(), Abort> {
        let mut before = AnyView::constant(0);
        for (&view, layer) in views.iter().zip(&diagram.layers) {
            let after = self.new_int(Range::new(0, diagram.nodes as i64));
            let rows: Vec<i64> = layer
                .steps()
                .flat_map(|(edge, value)| [edge.from.into(), value, edge.to.into()])
                .collect();
            self.table(&[before, view, after], &rows)?;
            before = after;
        }
        Ok(())
    }
}

/// A transition of an automaton that does not reject.
struct Step {
    symbol: i64,
    next: i64,
    cost: i64,
}

/// The steps of each state from 1 on, in the order of their symbols.
fn steps_by_state(Automaton { symbols, next, costs, .. }: &Automaton) -> Vec<Vec<Step>> {
    let mut steps = Vec::new();
    for (state, row) in next.chunks(symbols.size() as usize).enumerate() {
        let cells = (state * row.len()..).zip(symbols.values()).zip(row);
        let leaving = cells.flat_map(|((cell, symbol), targets)| {
            let cost = costs.get(cell).copied().unwrap_or(0);
            targets.ranges().values().map(move |next| Step { symbol, next, cost })
        });
        steps.push(leaving.filter(|step| step.next != 0).collect());
    }
    steps
}
