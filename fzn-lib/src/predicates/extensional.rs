//! Relations given by a table, an automaton or a decision diagram.

use super::Arguments;
use super::arguments::offset;
use crate::ranges::contains;

/// Over `(tuple, rows)`.
pub fn table(a: &Arguments<'_>) -> bool {
    let tuple = a.ints(0).iter();
    a.ints(1).rows(tuple.len()).any(|row| row.iter().eq(tuple.clone()))
}

/// Over `(word, states, symbols, first symbol, transitions, start, accepting states)`.
pub fn regular(a: &Arguments<'_>) -> bool {
    accepts(a, |_| ())
}

/// Over the arguments of [`regular`], the cost of each transition, and the total.
pub fn cost_regular(a: &Arguments<'_>) -> bool {
    let mut total = 0;
    accepts(a, |cell| total += a.ints(7).get(cell).map_or(0, i128::from)) && total == a.wide(8)
}

/// Runs a deterministic automaton, and shows `visit` the position of each transition taken.
fn accepts(a: &Arguments<'_>, mut visit: impl FnMut(usize)) -> bool {
    let last = a.ints(0).iter().try_fold(a.int(5), |state, symbol| {
        let cell = cell(a, state, symbol)?;
        visit(cell);
        a.ints(4).get(cell)
    });
    last.is_some_and(|state| contains(a.set(6), state))
}

/// Over the arguments of [`regular`], with a set of states for each transition.
pub fn regular_nfa(a: &Arguments<'_>) -> bool {
    let mut states = vec![a.int(5)];
    for symbol in a.ints(0).iter() {
        let targets = states.iter().filter_map(|&state| a.sets(4).get(cell(a, state, symbol)?));
        states = targets.flatten().cloned().flatten().collect();
        states.sort_unstable();
        states.dedup();
    }
    states.into_iter().any(|state| contains(a.set(6), state))
}

/// The position of a transition. There is none from state 0, nor on a symbol outside the alphabet.
fn cell(a: &Arguments<'_>, state: i64, symbol: i64) -> Option<usize> {
    let symbols = a.int(2) as usize;
    let column = offset(symbol, a.int(3)).filter(|&column| column < symbols)?;
    Some(offset(state, 1)? * symbols + column)
}

/// Over `(word, nodes, levels, sources, labels, targets)`: a path spells the word from node 1 to
/// node 0.
pub fn mdd(a: &Arguments<'_>) -> bool {
    let edges = a.ints(3).iter().zip(a.sets(4).iter()).zip(a.ints(5).iter());
    let mut open: Vec<_> = edges
        .filter_map(|((source, label), target)| {
            let level = a.ints(2).at(source)?;
            contains(label, a.ints(0).at(level)?).then_some((level, source, target))
        })
        .collect();
    open.sort_unstable();
    let mut reached = vec![false; a.int(1) as usize + 1];
    reached[1] = true;
    for (_, source, target) in open {
        reached[target as usize] |= reached[source as usize];
    }
    reached[0]
}
