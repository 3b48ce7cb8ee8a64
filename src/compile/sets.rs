//! Makes set variables, each in the cheapest representation that its universe allows.

use fzn_lib::{Domain, Model, Reification, Term, VarId};
use hashbrown::HashMap;

use super::arguments::variables_of;
use super::derivations::{Derivations, Role};
use super::post::restrict;
use super::variables::Roots;
use crate::engine::{Conflict, Engine, IntVar, LIMIT, Learning, SetKind, Store};
use crate::propagators::{CompleteSize, MOST_LEARNED_VALUES, SizeAtMost};
use crate::ranges::{Range, Ranges, Word, intersection};
use crate::views::set::{AnySet, Counted, DiagramSet, SetVariable};
use crate::views::{AnyView, Either};
use crate::{Error, Options, SetRepresentation};

/// A set has at most this many values, so that sums of a few cardinalities fit `i64`.
const MOST_VALUES: u64 = 1 << 60;
/// The neighbour of a member is then still an ordinary value of an integer variable.
const WIDEST: i64 = LIMIT - 2;

/// The values that each set variable may hold.
pub type Universes = HashMap<VarId, Vec<Range>>;

/// Each set variable with its universe as it is declared, which for `var set of int` is all integers.
pub fn declared(model: &Model) -> impl Iterator<Item = (VarId, Vec<Range>)> {
    model.variables().filter_map(|variable| match variable.domain() {
        Domain::Set(ranges) => Some((variable.id(), ranges.iter().map(Range::from).collect())),
        _ => None,
    })
}

pub fn cardinality(set: &[Range]) -> u64 {
    set.iter().fold(0, |sum, range| sum.saturating_add(range.size()))
}

/// Says what is wrong with a universe or a constant set that set constraints cannot take.
pub fn check_extent(set: &[Range]) -> Result<(), String> {
    let is_within = set.iter().all(|range| -WIDEST <= range.min && range.max <= WIDEST);
    if is_within && cardinality(set) <= MOST_VALUES {
        return Ok(());
    }
    Err(format!("it may have up to 2^60 values, within ±{WIDEST}"))
}

/// Fails with the cause if the model's set variables cannot take part in learning.
pub fn check_learning(
    model: &Model,
    universes: &Universes,
    representation: SetRepresentation,
) -> Result<(), Error> {
    // `at_most1` makes a set for each pair of its arguments.
    let mut copies: HashMap<VarId, u64> = HashMap::new();
    for constraint in model.constraints().filter(|row| row.predicate().name() == "vantage_at_most1")
    {
        let partners = constraint.array(0).map_or(0, <[_]>::len) as u64;
        variables_of(constraint).for_each(|id| *copies.entry(id).or_default() += partners / 2);
    }
    let mut values = 0_u64;
    for variable in model.variables() {
        let Some(universe) = universes.get(&variable.id()) else { continue };
        let copies = 1 + copies.get(&variable.id()).unwrap_or(&0);
        values = values.saturating_add(cardinality(universe).saturating_mul(copies));
        let cause = if representation == SetRepresentation::Bdd {
            "complete set domains give no reasons"
        } else if values > MOST_LEARNED_VALUES {
            "the set variables have more than 2^22 values together, and each would need a literal"
        } else {
            continue;
        };
        let cause = format!("cannot learn with `{}`: {cause}; use --learning off", variable.name());
        return Err(Error::unsupported(variable.location(), cause));
    }
    Ok(())
}

/// The model's set variables. With view recovery, equal ones are one variable, and an integer
/// variable that is a set's cardinality serves as its size.
pub fn create<L: Learning>(
    model: &Model,
    derivations: &Derivations<L>,
    roots: &Roots,
    universes: &Universes,
    options: &Options,
    engine: &mut Engine<L>,
) -> Result<HashMap<VarId, SetVariable>, Conflict> {
    let mut universes = universes.clone();
    let (mut equals, mut sizes) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
    for constraint in model.constraints().filter(|_| options.recover_views && !universes.is_empty())
    {
        let (Some(Term::Var(set)), Some(other), Reification::Plain) =
            (constraint.scalar(0), constraint.scalar(1), constraint.reification())
        else {
            continue;
        };
        match (derivations.role(constraint), other) {
            (Role::SetEquality, Term::Var(other)) => {
                equals.entry(set).or_default().push(other);
                equals.entry(other).or_default().push(set);
            }
            (Role::Cardinality, size) => {
                sizes.extend(roots.view(size).and_then(plain).map(|size| (set, size)))
            }
            _ => {}
        }
    }
    place_frame(&universes, &mut engine.store);
    let mut sets = HashMap::new();
    for first in model.variables().map(|variable| variable.id()) {
        let Some(mut universe) = universes.remove(&first) else { continue };
        let (mut class, mut waiting) = (vec![first], equals.remove(&first).unwrap_or_default());
        while let Some(id) = waiting.pop() {
            if let Some(other) = universes.remove(&id) {
                universe = intersection(universe.into_iter(), other.into_iter()).collect();
                class.push(id);
                waiting.extend(equals.remove(&id).unwrap_or_default());
            }
        }
        let size = class.iter().find_map(|id| sizes.get(id)).copied();
        let set = new_set(engine, &universe, size, options.set_representation)?;
        sets.extend(class.into_iter().map(|id| (id, set)));
    }
    Ok(sets)
}

fn plain(view: AnyView) -> Option<IntVar> {
    match (view.var(), view.factor(), view.offset) {
        (Either::Left(var), 1, 0) => Some(var),
        _ => None,
    }
}

/// Starts the frame of the words where the most universes fit it.
fn place_frame<L: Learning>(universes: &Universes, store: &mut Store<L>) {
    let hulls = universes
        .values()
        .filter_map(|universe| Some(Range::new(universe.first()?.min, universe.last()?.max)));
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
