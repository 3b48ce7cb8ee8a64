//! Tables, automata and decision diagrams.

use std::collections::BTreeMap;

use super::arguments::{Arguments, Set};
use super::statements::{Formula, Shape, ranges_of};
use super::sum::{Int, Literal, Sum};

/// An acyclic graph in which a path has to lead from node 1 to node 0.
#[derive(Default)]
struct Paths(BTreeMap<usize, Node>);

struct Node {
    is_passed: Literal,
    entering: Vec<Literal>,
    leaving: Vec<Literal>,
}

impl Paths {
    fn node(&mut self, node: usize, formula: &mut Formula) -> &mut Node {
        self.0.entry(node).or_insert_with(|| {
            let is_passed = if node < 2 { Literal::TRUE } else { formula.flag() };
            Node { is_passed, entering: Vec::new(), leaving: Vec::new() }
        })
    }

    /// Adds an edge that may be taken only if the item is one of the labels. Returns the literal
    /// for taking it.
    fn edge(
        &mut self,
        [from, to]: [usize; 2],
        item: Int,
        labels: Set,
        formula: &mut Formula,
    ) -> Literal {
        let is_taken = formula.flag();
        if let [range] = labels
            && range.start() == range.end()
        {
            formula.zero_if(is_taken, item - *range.start());
        } else {
            formula.within_if(is_taken, item, labels);
        }
        self.node(from, formula).leaving.push(is_taken);
        self.node(to, formula).entering.push(is_taken);
        is_taken
    }

    fn require_path(mut self, formula: &mut Formula) {
        (0..2).for_each(|end| _ = self.node(end, formula));
        for (number, Node { is_passed, entering, leaving }) in self.0 {
            for (edges, is_needed) in [(entering, number != 1), (leaving, number != 0)] {
                edges.iter().for_each(|&is_taken| formula.imply(is_taken, is_passed));
                formula.clause(edges.into_iter().chain([!is_passed, (!is_needed).into()]));
            }
        }
    }
}

impl Formula {
    pub(super) fn table(&mut self, items: Vec<Int>, cells: Vec<i64>) {
        self.group(|formula| {
            let mut rows_with = vec![BTreeMap::<i64, Vec<Literal>>::new(); items.len()];
            let mut rows = Vec::new();
            for row in cells.chunks(items.len()) {
                let matches = Vec::from_iter(
                    items.iter().zip(row).map(|(&item, &value)| formula.equals(item, value)),
                );
                let is_row = formula.all(matches);
                rows.push(is_row);
                rows_with
                    .iter_mut()
                    .zip(row)
                    .for_each(|(column, &value)| column.entry(value).or_default().push(is_row));
            }
            formula.clause(rows);
            items.iter().zip(rows_with).for_each(|(&item, column)| formula.support(item, column));
            Shape::Table { items, cells }
        });
    }

    /// The item takes one of the values, and then one of that value's literals is true.
    fn support(&mut self, item: Int, supports: BTreeMap<i64, Vec<Literal>>) {
        self.within_if(Literal::TRUE, item, &ranges_of(supports.keys().copied()));
        for (value, literals) in supports {
            let has_value = self.equals(item, value);
            self.clause(literals.into_iter().chain([!has_value]));
        }
    }

    /// The automaton is unrolled, with a node for each position and state.
    pub(super) fn automaton(&mut self, name: &str, a: &Arguments) {
        let (word, symbols, first_symbol) = (a.ints(0), a.number(2) as usize, a.number(3));
        let next: Vec<Vec<i64>> = match name {
            "vantage_regular_nfa" => {
                a.sets(4).into_iter().map(|set| set.iter().cloned().flatten().collect()).collect()
            }
            _ => a
                .numbers(4)
                .into_iter()
                .map(|state| Vec::from_iter((state > 0).then_some(state)))
                .collect(),
        };
        let costs = a.numbers(7);
        let is_accepting = |state: i64| a.set(6).iter().any(|range| range.contains(&state));
        let (mut paths, mut total) = (Paths::default(), Sum::default());
        let (mut layer, mut nodes) = (BTreeMap::from([(a.number(5), 1)]), 2..);
        for (position, &item) in word.iter().enumerate() {
            let is_last = position + 1 == word.len();
            let (mut next_layer, mut supports) =
                (BTreeMap::new(), BTreeMap::<i64, Vec<Literal>>::new());
            for (&state, &from) in layer.iter().filter(|&(&state, _)| state > 0) {
                let mut edges = BTreeMap::<(i64, i64), Vec<i64>>::new();
                for symbol in 0..symbols {
                    let cell = (state as usize - 1) * symbols + symbol;
                    for &target in next
                        .get(cell)
                        .into_iter()
                        .flatten()
                        .filter(|&&to| !is_last || is_accepting(to))
                    {
                        let cost = costs.get(cell).copied().unwrap_or(0);
                        edges.entry((target, cost)).or_default().push(first_symbol + symbol as i64);
                    }
                }
                for ((target, cost), labels) in edges {
                    let to = if is_last {
                        0
                    } else {
                        *next_layer.entry(target).or_insert_with(|| nodes.next().unwrap_or(0))
                    };
                    let is_taken =
                        paths.edge([from, to], item, &ranges_of(labels.iter().copied()), self);
                    labels
                        .into_iter()
                        .for_each(|label| supports.entry(label).or_default().push(is_taken));
                    total = total + Sum::from(is_taken) * cost;
                }
            }
            self.support(item, supports);
            layer = next_layer;
        }
        match word.is_empty() {
            true => self.clause([is_accepting(a.number(5)).into()]),
            false => paths.require_path(self),
        }
        if name == "vantage_cost_regular" {
            self.zero(total - a.int(8));
        }
    }

    pub(super) fn diagram(&mut self, a: &Arguments) {
        let (word, levels, mut paths) = (a.ints(0), a.numbers(2), Paths::default());
        for ((from, labels), to) in a.numbers(3).into_iter().zip(a.sets(4)).zip(a.numbers(5)) {
            let level = usize::try_from(from - 1).ok().and_then(|place| levels.get(place));
            if let Some(&item) = level.and_then(|level| word.get(usize::try_from(level - 1).ok()?))
            {
                paths.edge([from as usize, to as usize], item, labels, self);
            }
        }
        paths.require_path(self);
    }
}
