//! Infers a universe for each *open* set variable: one that is declared without a universe, as
//! MiniZinc does for some set expressions, or with one that is too large.
//!
//! Each constraint says that some of its sets lie within the union of others. Such an inclusion
//! bounds its set once all its parts have their universes. The set with the smallest bound is
//! settled first, as in Knuth's generalisation of Dijkstra's algorithm (1977), so each inclusion is
//! evaluated once, wherever its constraint stands in the model.

mod inclusions;
mod relaxation;

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use fzn_lib::{Domain, Model, Term, VarId, Variable};
use hashbrown::{HashMap, HashSet};

use self::inclusions::Inclusion;
use self::relaxation::Relaxation;
use super::Abort;
use super::arguments::variables_of;
use super::sets::{Universes, cardinality, check_extent, declared};
use crate::engine::{Engine, Halt, Lit, WithoutLearning};
use crate::ranges::{Range, intersection, union_of};
use crate::{Error, Options};

/// The universes of all set variables, or an error that names a set that has none.
///
/// It may post some of the model to `scratch`, a new engine. If that reaches the limit of the
/// integers, the universes and a conflict hold only within the limit.
pub fn infer(
    model: &Model,
    options: &Options,
    scratch: &mut Engine<WithoutLearning>,
) -> Result<Universes, Abort> {
    let (settled, open): (Universes, Universes) =
        declared(model).partition(|(_, universe)| check_extent(universe).is_ok());
    if open.is_empty() {
        return Ok(settled);
    }
    let mut relaxation = Relaxation::of(model, options, scratch)?;
    let mut inclusions = Vec::new();
    for constraint in model.constraints() {
        if variables_of(constraint).any(|id| open.contains_key(&id)) {
            inclusions.extend(inclusions::of(model, constraint, &relaxation, &open)?);
        }
    }
    let mut inference = Inference::new(model, &inclusions, settled, open);
    inference.run(&mut relaxation).map_err(Abort::Halt)?;
    Ok(inference.finish()?)
}

struct Inference<'a> {
    model: &'a Model,
    inclusions: &'a [Inclusion],
    settled: Universes,
    /// The tightest bound so far of each set that is not settled.
    open: Universes,
    /// The open sets whose bounds would do as universes, by size.
    candidates: BinaryHeap<Reverse<(u64, VarId)>>,
    /// For each inclusion, how many of its parts are open.
    open_parts: Vec<usize>,
    /// For each open set, the inclusions that it is a part of.
    waiting: HashMap<VarId, Vec<usize>>,
    /// For each open set, the bounds that hold only under a condition.
    cases: HashMap<VarId, Vec<Case>>,
    with_new_cases: BTreeSet<VarId>,
}

struct Case {
    condition: Lit,
    bound: Vec<Range>,
}

impl<'a> Inference<'a> {
    fn new(
        model: &'a Model,
        inclusions: &'a [Inclusion],
        settled: Universes,
        open: Universes,
    ) -> Self {
        let mut open_parts = vec![0; inclusions.len()];
        let mut waiting: HashMap<_, Vec<_>> = HashMap::new();
        for (index, inclusion) in inclusions.iter().enumerate() {
            for part in &inclusion.parts {
                if let Term::Var(id) = part
                    && open.contains_key(id)
                {
                    open_parts[index] += 1;
                    waiting.entry(*id).or_default().push(index);
                }
            }
        }
        Self {
            model,
            inclusions,
            settled,
            open,
            candidates: BinaryHeap::new(),
            open_parts,
            waiting,
            cases: HashMap::new(),
            with_new_cases: BTreeSet::new(),
        }
    }

    fn run(&mut self, relaxation: &mut Relaxation) -> Result<(), Halt> {
        for (index, inclusion) in self.inclusions.iter().enumerate() {
            if self.open_parts[index] == 0 {
                self.apply(inclusion);
            }
        }
        // Cases cost propagation, so they wait until nothing else is left.
        loop {
            if let Some(Reverse((_, set))) = self.candidates.pop() {
                self.settle(set);
            } else if self.with_new_cases.is_empty() {
                return Ok(());
            } else {
                for set in std::mem::take(&mut self.with_new_cases) {
                    self.join_cases(set, relaxation)?;
                }
            }
        }
    }

    fn settle(&mut self, set: VarId) {
        let Some(universe) = self.open.remove(&set) else { return };
        self.settled.insert(set, universe);
        self.cases.remove(&set);
        for index in self.waiting.remove(&set).unwrap_or_default() {
            self.open_parts[index] -= 1;
            if self.open_parts[index] == 0 {
                self.apply(&self.inclusions[index]);
            }
        }
    }

    /// All parts of the inclusion are settled.
    fn apply(&mut self, inclusion: &Inclusion) {
        let &Inclusion { set, condition, .. } = inclusion;
        if !self.open.contains_key(&set) {
            return;
        }
        let mut ranges = inclusion.values.clone();
        for part in &inclusion.parts {
            match *part {
                Term::Var(id) => ranges.extend(&self.settled[&id]),
                Term::Set(id) => ranges.extend(self.model.set(id).iter().map(Range::from)),
                _ => unreachable!("the reader has checked that it is a set"),
            }
        }
        let bound = union_of(ranges);
        if condition == Lit::TRUE {
            self.confine(set, bound);
        } else {
            self.cases.entry(set).or_default().push(Case { condition, bound });
            self.with_new_cases.insert(set);
        }
    }

    /// If one of its cases must hold, as for the result of an `if`, a set lies within their union.
    fn join_cases(&mut self, set: VarId, relaxation: &mut Relaxation) -> Result<(), Halt> {
        let Some(cases) = self.cases.get_mut(&set) else { return Ok(()) };
        cases.sort_by_cached_key(|case| cardinality(&case.bound));
        if let Some(count) =
            relaxation.exhaustive_prefix(cases.iter().map(|case| case.condition))?
        {
            let bound = union_of(cases[..count].iter().flat_map(|case| &case.bound).copied());
            self.confine(set, bound);
        }
        Ok(())
    }

    fn confine(&mut self, set: VarId, bound: Vec<Range>) {
        let Some(known) = self.open.get_mut(&set) else { return };
        *known = intersection(known.iter().copied(), bound.into_iter()).collect();
        if check_extent(known).is_ok() {
            self.candidates.push(Reverse((cardinality(known), set)));
        }
    }

    /// A set without a universe that nothing mentions may as well be empty.
    fn finish(mut self) -> Result<Universes, Error> {
        let model = self.model;
        let mentioned: HashSet<VarId> =
            model.constraints().flat_map(variables_of).chain(model.output_variables()).collect();
        for variable in model.variables() {
            let Some(bound) = self.open.remove(&variable.id()) else { continue };
            if bound != [Range::ALL] || mentioned.contains(&variable.id()) {
                return Err(refusal(variable, &bound));
            }
            self.settled.insert(variable.id(), Vec::new());
        }
        Ok(self.settled)
    }
}

fn refusal(variable: Variable, bound: &[Range]) -> Error {
    let name = variable.name();
    let cause = match check_extent(bound) {
        Err(limit) if variable.domain() != Domain::Set(&[Range::ALL.values()]) => {
            format!("`{name}` is over too large a universe: {limit}")
        }
        _ => format!("`{name}` needs a universe: none was found from its constraints"),
    };
    Error::unsupported(variable.location(), cause)
}
