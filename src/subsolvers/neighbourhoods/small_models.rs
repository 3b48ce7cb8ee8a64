//! Neighbourhoods as small models. The problem is copied, narrowed, presolved and loaded again, so
//! that the search pays nothing for the part that is kept.

use fastrand::Rng;

use super::arms::{Arms, Share, Verdict};
use super::orders::{Orders, Tasks};
use super::part::Part;
use super::routes::{Routes, Segments};
use super::selection::{Pattern, Selection};
use super::subsearch::{Findings, Subsearch, WORK_TO_PRESOLVE};
use crate::engine::Learning;
use crate::load::Dictionary;
use crate::problem::{Atom, Solution};
use crate::search::{End, Setup, Tree};
use crate::subsolvers::turn::{Subsolver, Turn};

/// It waits until the others have done this many times the work of setting one up.
const DELAY: u64 = 8;
/// The search of one gets this many times that work, and at least so many of the shortest turns.
const SEARCH_PER_SETUP: u64 = 3;
const LEAST_TURNS: u64 = 8;
/// That grows by its own size after so many in a row that improve nothing.
const FAILURES_PER_GROWTH: u64 = 40;
/// One in this many accepts a solution that is only as good as the one that it starts from.
const RUNS_PER_PLATEAU: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Decisions(Pattern),
    Order(Tasks),
    Route(Segments),
    /// Keeps what the solution and the relaxation's point agree on (Danna, Rothberg and Le Pape, 2005).
    Rins,
    /// Keeps to the roundings of the relaxation's point, and needs no solution (Berthold, 2014).
    Rens,
}

pub struct SmallModels<'a> {
    setup: Setup<'a>,
    setup_work: u64,
    /// They are found when the first turn comes.
    structures: Option<Structures<'a>>,
    failures: u64,
    random: Rng,
}

struct Structures<'a> {
    arms: Arms<Kind>,
    selection: Option<Selection<'a>>,
    orders: Option<Orders<'a>>,
    routes: Option<Routes<'a>>,
    dictionary: Dictionary,
}

impl<'a> SmallModels<'a> {
    pub fn new(setup: Setup<'a>) -> Self {
        let setup_work = WORK_TO_PRESOLVE * setup.problem.size();
        Self {
            setup,
            setup_work,
            structures: None,
            failures: 0,
            random: Rng::with_seed(setup.seed),
        }
    }

    fn search_one<L: Learning>(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        let structures =
            self.structures.get_or_insert_with(|| Structures::new(self.setup, turn.tree));
        let (base, has_point) = (turn.host.pool().draw(&mut self.random), has_point(turn.tree));
        let applies = |kind| match kind {
            Kind::Rens => has_point,
            Kind::Rins => has_point && base.is_some(),
            _ => base.is_some(),
        };
        let Some((kind, share)) = structures.arms.draw(&mut self.random, applies) else {
            return turn.spend(self.setup_work);
        };
        let mut part = Part::of(self.setup.problem);
        let solution = base.as_ref().map(|base| &*base.solution);
        structures.restrict(kind, share, solution, turn.tree, &mut part, &mut self.random);
        let takes_equal = self.random.u8(..RUNS_PER_PLATEAU) == 0;
        base.iter().for_each(|base| part.limit_cost(base.cost - i64::from(!takes_equal)));

        let least = LEAST_TURNS * self.setup.options.tuning.shortest_turn;
        let budget = (SEARCH_PER_SETUP * self.setup_work).max(least);
        let subsearch = Subsearch {
            whole: self.setup,
            rival: base.as_ref().filter(|_| !takes_equal),
            uses_relaxation: matches!(kind, Kind::Rins | Kind::Rens)
                || turn.tree.linear.as_ref().is_some_and(|linear| linear.is_promising),
            budget: budget + budget * self.failures / FAILURES_PER_GROWTH,
            seed: self.random.u64(1..),
        };
        let Findings { best, is_exhausted, work } = subsearch.solve(part, turn.host);
        let solutions = turn.solutions;
        best.into_iter().try_for_each(|found| turn.offer(found))?;
        let has_improved = turn.solutions > solutions;
        structures.arms.adapt(Verdict { has_improved, is_exhausted: Some(is_exhausted) });
        self.failures = if has_improved { self.failures / 2 } else { self.failures + 1 };
        turn.spend(self.setup_work + work)
    }
}

impl<L: Learning> Subsolver<L> for SmallModels<'_> {
    fn name(&self) -> &'static str {
        "small model"
    }

    fn is_heuristic(&self) -> bool {
        true
    }

    fn promise(&self, tree: &Tree<L>) -> f64 {
        let is_due = tree.engine.work()
            >= tree.engine.tuning.work_before_heuristics.max(DELAY * self.setup_work);
        match tree.best() {
            Some(_) => is_due.into(),
            None => 0.2 * f64::from(is_due && has_point(tree)),
        }
    }

    fn run(&mut self, turn: &mut Turn<L>) -> Result<(), End> {
        while !turn.is_over() {
            self.search_one(turn)?;
        }
        Ok(())
    }
}

fn has_point<L: Learning>(tree: &Tree<L>) -> bool {
    tree.linear.as_ref().is_some_and(|linear| linear.has_root_point())
}

impl<'a> Structures<'a> {
    fn new<L: Learning>(setup: Setup<'a>, tree: &Tree<L>) -> Self {
        let selection = Selection::new(setup, tree);
        let (orders, routes) = (Orders::new(setup.problem), Routes::new(setup.problem));
        let mut kinds = vec![Kind::Rins, Kind::Rens];
        if selection.is_some() {
            kinds.extend(Pattern::ALL.map(Kind::Decisions));
        }
        if orders.is_some() {
            kinds.extend([Tasks::Random, Tasks::Window, Tasks::Resources].map(Kind::Order));
        }
        if routes.is_some() {
            kinds.extend([Segments::Long, Segments::Scattered, Segments::Near].map(Kind::Route));
        }
        Self {
            arms: Arms::new(kinds, selection.as_ref().map_or(0, Selection::len)),
            selection,
            orders,
            routes,
            dictionary: Dictionary::new(setup.encoding),
        }
    }

    fn restrict<L: Learning>(
        &mut self,
        kind: Kind,
        share: Share,
        base: Option<&Solution>,
        tree: &Tree<L>,
        part: &mut Part,
        random: &mut Rng,
    ) {
        match (kind, base) {
            (Kind::Decisions(pattern), Some(base)) if let Some(selection) = &mut self.selection => {
                for decision in selection.kept(pattern, share, tree, random) {
                    part.keep_variable(decision.named, base);
                }
            }
            (Kind::Order(tasks), Some(base)) if let Some(orders) = &self.orders => {
                orders.restrict(tasks, share, base, part, random);
            }
            (Kind::Route(segments), Some(base)) if let Some(routes) = &self.routes => {
                routes.restrict(segments, share, base, part, random);
            }
            _ => {
                let roundings = tree.linear.iter().flat_map(|linear| linear.roundings());
                let exported = roundings.filter_map(|rounding| {
                    let [low, high] =
                        rounding.atoms.map(|atom| self.dictionary.export(atom, &tree.engine.store));
                    let atoms = [low?, high?];
                    let agrees = |base| {
                        rounding.is_exact && atoms.iter().all(|atom: &Atom| atom.holds_in(base))
                    };
                    (kind == Kind::Rens || base.is_some_and(agrees)).then_some(atoms)
                });
                let mut kept = Vec::from_iter(exported);
                random.shuffle(&mut kept);
                kept[share.of(kept.len())..].iter().flatten().for_each(|&atom| part.enforce(atom));
            }
        }
    }
}
