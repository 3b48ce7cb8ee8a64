//! Infers a universe for each *open* set variable: one that is declared without a universe, as
//! MiniZinc does for some set expressions, or with one that is too large.
//!
//! Each constraint says that some of its sets lie within the union of others. Such an inclusion
//! bounds its set once all its parts have their universes. The set with the smallest bound is
//! settled first, as in Knuth's generalisation of Dijkstra's algorithm (1977), so each inclusion is
//! evaluated once, wherever its constraint stands in the model.

mod inclusions;
mod integer_part;

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use hashbrown::{HashMap, HashSet};

use self::inclusions::Inclusion;
use self::integer_part::IntegerPart;
use crate::api::Options;
use crate::engine::{Engine, Halt, Lit};
use crate::load::Abort;
use crate::problem::{Argument, Domain, Problem, SetArgument, SetVar, Slot};
use crate::ranges::{Range, union_of};

type Universes = HashMap<SetVar, Domain>;

/// Gives all sets their universes, or returns one that has none, with its tightest bound.
///
/// It sets `reached_limit` if they, or a conflict, hold only within the limit of the integers.
pub fn infer(
    problem: &mut Problem,
    options: &Options,
    reached_limit: &mut bool,
) -> Result<Option<(SetVar, Domain)>, Abort> {
    let declared =
        problem.universes.keys().filter_map(|set| Some((set, problem.universes[set].clone()?)));
    let (settled, open): (Universes, Universes) =
        declared.partition(|(_, universe)| universe.check_as_set().is_ok());
    if open.is_empty() {
        return Ok(None);
    }
    let mut engine = Engine::new(options.stop.clone());
    let result = IntegerPart::of(problem, options, &mut engine).and_then(|mut integers| {
        let all =
            problem.constraints.iter().flat_map(|constraint| inclusions::of(constraint, &integers));
        let inclusions = Vec::from_iter(all.filter(|inclusion| open.contains_key(&inclusion.set)));
        let mut inference = Inference::new(&inclusions, settled, open);
        inference.run(&mut integers)?;
        Ok(inference.finish(problem))
    });
    *reached_limit = engine.reached_limit();
    result
}

struct Inference<'a> {
    inclusions: &'a [Inclusion],
    settled: Universes,
    /// The tightest bound so far of each set that is not settled.
    open: Universes,
    /// The open sets whose bounds would do as universes, by size.
    candidates: BinaryHeap<Reverse<(u64, SetVar)>>,
    /// For each inclusion, how many of its parts are open.
    open_parts: Vec<usize>,
    /// For each open set, the inclusions that it is a part of.
    waiting: HashMap<SetVar, Vec<usize>>,
    /// For each open set, the bounds that hold only under a condition.
    cases: HashMap<SetVar, Vec<Case>>,
    with_new_cases: BTreeSet<SetVar>,
}

struct Case {
    condition: Lit,
    bound: Domain,
}

impl<'a> Inference<'a> {
    fn new(inclusions: &'a [Inclusion], settled: Universes, open: Universes) -> Self {
        let mut open_parts = vec![0; inclusions.len()];
        let mut waiting: HashMap<_, Vec<_>> = HashMap::new();
        for (index, inclusion) in inclusions.iter().enumerate() {
            for part in &inclusion.parts {
                if let SetArgument::Variable(id) = part
                    && open.contains_key(id)
                {
                    open_parts[index] += 1;
                    waiting.entry(*id).or_default().push(index);
                }
            }
        }
        Self {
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

    fn run(&mut self, integers: &mut IntegerPart) -> Result<(), Halt> {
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
                    self.join_cases(set, integers)?;
                }
            }
        }
    }

    fn settle(&mut self, set: SetVar) {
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
            ranges.extend(match part {
                SetArgument::Variable(set) => self.settled[set].ranges(),
                SetArgument::Constant(members) => members.ranges(),
            });
        }
        let bound = Domain::from_iter(union_of(ranges));
        if condition == Lit::TRUE {
            self.confine(set, bound);
        } else {
            self.cases.entry(set).or_default().push(Case { condition, bound });
            self.with_new_cases.insert(set);
        }
    }

    /// If one of its cases must hold, as for the result of an `if`, a set lies within their union.
    fn join_cases(&mut self, set: SetVar, integers: &mut IntegerPart) -> Result<(), Halt> {
        let Some(cases) = self.cases.get_mut(&set) else { return Ok(()) };
        cases.sort_by_cached_key(|case| case.bound.size());
        if let Some(count) = integers.exhaustive_prefix(cases.iter().map(|case| case.condition))? {
            let bound = Domain::from_iter(union_of(
                cases[..count].iter().flat_map(|case| case.bound.ranges()),
            ));
            self.confine(set, bound);
        }
        Ok(())
    }

    fn confine(&mut self, set: SetVar, bound: Domain) {
        let Some(known) = self.open.get_mut(&set) else { return };
        *known = known.intersection(&bound);
        if known.check_as_set().is_ok() {
            self.candidates.push(Reverse((known.size(), set)));
        }
    }

    /// Stores the universes, or returns a set that has none. An unbounded set that nothing mentions
    /// becomes empty.
    fn finish(mut self, problem: &mut Problem) -> Option<(SetVar, Domain)> {
        let mut mentioned = HashSet::new();
        let mut mention = |slot| {
            if let Slot::Set(set) = slot {
                mentioned.insert(set);
            }
        };
        problem.constraints.iter().for_each(|constraint| constraint.visit_variables(&mut mention));
        problem.shown.visit_variables(&mut mention);
        for set in problem.universes.keys() {
            problem.universes[set] = Some(match self.open.remove(&set) {
                Some(bound) if bound != Range::ALL.into() || mentioned.contains(&set) => {
                    return Some((set, bound));
                }
                _ => self.settled.remove(&set).unwrap_or_default(),
            });
        }
        None
    }
}
