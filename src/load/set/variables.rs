//! Makes set variables, each in the cheapest representation that its universe allows.

use crate::api::{Options, SetRepresentation};
use crate::engine::{Conflict, Engine, IntVar, Learning, SetKind, Store};
use crate::load::membership::restrict;
use crate::problem::{Affine, Domain, Global, Problem, SetArgument, SetVar, Var};
use crate::propagators::{CompleteSize, MOST_LEARNED_VALUES, SizeAtMost};
use crate::ranges::{Range, Ranges, Word};
use crate::table::Table;
use crate::views::AnyView;
use crate::views::set::{AnySet, Counted, DiagramSet, SetVariable};

/// The first set that cannot take part in learning, and the cause.
pub fn obstacle_to_learning(
    problem: &Problem,
    representation: SetRepresentation,
) -> Option<(SetVar, &'static str)> {
    if problem.universes.len() == 0 {
        return None;
    }
    // `at_most1` makes a set for each pair of its arguments.
    let mut copies = Table::<SetVar, u64>::default();
    for constraint in &problem.constraints {
        if let Some(Global::AtMostOneCommon { sets }) = constraint.global() {
            for set in sets.iter().filter_map(SetArgument::variable) {
                *copies.entry(set) += sets.len() as u64 / 2;
            }
        }
    }
    let mut values = 0_u64;
    for set in problem.universes.keys() {
        let Some(universe) = &problem.universes[set] else { continue };
        values = values.saturating_add(universe.size().saturating_mul(1 + copies.value(set)));
        if representation == SetRepresentation::Bdd {
            return Some((set, "complete set domains give no reasons"));
        } else if values > MOST_LEARNED_VALUES {
            let cause = "the set variables have more than 2^22 values together, and each would need a literal";
            return Some((set, cause));
        }
    }
    None
}

/// The problem's sets. With view recovery, an `integer` that is a set's cardinality serves as its
/// size.
pub fn create<L: Learning>(
    problem: &Problem,
    options: &Options,
    engine: &mut Engine<L>,
    integer: impl Fn(Var) -> Option<IntVar>,
) -> Result<Table<SetVar, Option<SetVariable>>, Conflict> {
    let mut sizes = Table::<SetVar, Option<IntVar>>::default();
    if options.recover_views && problem.universes.len() > 0 {
        for constraint in &problem.constraints {
            if let Some(&Global::SetSize { set: SetArgument::Variable(set), size }) =
                constraint.global()
                && size == Affine::from(size.var)
                && let Some(size) = integer(size.var)
            {
                *sizes.entry(set) = Some(size);
            }
        }
    }
    place_frame(problem, &mut engine.store);
    let mut sets = Table::default();
    for set in problem.universes.keys() {
        let new = |universe: &Domain| {
            new_set(engine, universe.as_slice(), sizes.value(set), options.set_representation)
        };
        sets.push(problem.universes[set].as_ref().map(new).transpose()?);
    }
    Ok(sets)
}

/// Places the frame, the range of values that a word can hold, so that most universes fit in it.
fn place_frame<L: Learning>(problem: &Problem, store: &mut Store<L>) {
    let universes = problem.universes.values().flatten();
    let hulls = universes.filter(|universe| !universe.is_empty()).map(Domain::hull);
    // Each universe fits the frames whose bases lie in a range. The count changes at its two ends.
    let small = hulls.filter(|hull| hull.size() <= Word::WIDTH as u64);
    let mut ends: Vec<_> = small
        .flat_map(|hull| [(hull.max.saturating_sub(Word::WIDTH - 1), 1), (hull.min + 1, -1)])
        .collect();
    ends.sort_unstable();
    let (mut count, mut best) = (0, (0, 0));
    for (base, change) in ends {
        // The last base of a stretch is the least value of a universe.
        best = best.max((count, base.saturating_sub(1)));
        count += change;
    }
    store.place_frame(best.1);
}

/// A variable over the subsets of `universe`, with `size` or a new variable as its cardinality.
pub fn new_set<L: Learning>(
    engine: &mut Engine<L>,
    universe: &[Range],
    size: Option<IntVar>,
    representation: SetRepresentation,
) -> Result<SetVariable, Conflict> {
    let store = &mut engine.store;
    let sizes = Range::new(0, universe.iter().copied().measure());
    let is_complete = representation == SetRepresentation::Bdd && !L::ON;
    let kind = match store.sets.is_in_frame(universe) {
        _ if is_complete && sizes.max <= Store::<L>::MOST_DIAGRAM_VALUES => SetKind::Diagram,
        true => SetKind::Word,
        false => SetKind::Runs,
    };
    if is_complete && kind != SetKind::Diagram {
        log::warn!("a set over {} values is too large for a BDD, and stays an interval", sizes.max);
    }
    let size = size.unwrap_or_else(|| store.new_int(sizes));
    restrict(AnyView::of(size), [sizes].into_iter(), store)?;
    let variable = SetVariable { var: store.new_set(universe, kind), size };
    match AnySet::of(variable, store) {
        AnySet::Word(set) => count(engine, set),
        set => count(engine, set),
    }
    if kind == SetKind::Diagram {
        engine.post(CompleteSize(DiagramSet(variable)));
    }
    Ok(variable)
}

fn count<L: Learning>(engine: &mut Engine<L>, set: impl Counted) {
    engine.post(SizeAtMost(set.clone()));
    engine.post(SizeAtMost(set.complement()));
}
