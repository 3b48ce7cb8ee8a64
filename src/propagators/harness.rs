//! Tests a propagator from its constraint's definition alone.
//!
//! Each trial draws small domains, one kind of view, and sometimes one variable for two places. The
//! engine's audit then searches them with and without learning, and checks fixpoints and reasons.
//! The harness compares the solutions with brute force, and checks the claimed strength.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::engine::{
    Assignment, Domains, Engine, IntVar, Learning, Lit, State, Variable, WithLearning,
    WithoutLearning,
};
use crate::ranges::{Range, Ranges};
use crate::tuning::Tuning;
use crate::views::{AnyVar, AnyView, Either, IntView, Minus, Offset, View};

const TRIALS: u64 = 200;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    /// No strength is claimed: it only has to accept exactly the solutions.
    Checking,
    /// Each bound has a support within the bounds of the others.
    Bounds,
    /// Each value has a support.
    Domain,
}

/// A constraint over some integer views and some literals.
pub trait Subject {
    const INTS: usize;
    const LITS: usize = 0;
    const STRENGTH: Strength;
    /// For a constraint that small random domains would rarely satisfy. Each domain gets these
    /// bounds, each moved inwards by at most 1.
    const DOMAINS: Option<Range> = None;

    fn holds(ints: &[i64], lits: &[bool]) -> bool;
    fn post<L: Learning, V: IntView>(engine: &mut Engine<L>, ints: &[V], lits: &[Lit]);

    /// Whether the strength is claimed for the literals as they stand.
    fn is_enforced(_lits: &[Lit], _domains: &Domains) -> bool {
        true
    }
}

pub fn test<S: Subject>() {
    let claim = Claim {
        ints: S::INTS,
        lits: S::LITS,
        strength: S::STRENGTH,
        domains: S::DOMAINS,
        holds: S::holds,
        is_enforced: S::is_enforced,
    };
    let mut solutions = 0;
    // Given domains are larger, and each trial on them shows more.
    let trials = if S::DOMAINS.is_some() { TRIALS / 3 } else { TRIALS };
    for seed in 0..trials {
        for kind in [Kind::Plain, Kind::Mirrored, Kind::Boolean, Kind::Scaled, Kind::Mixed] {
            solutions += claim.trial::<WithLearning>(seed, kind, post::<S, _>);
            solutions += claim.trial::<WithoutLearning>(seed, kind, post::<S, _>);
        }
    }
    assert!(solutions as u64 > trials / 2, "the trials are nearly all without a solution");
}

/// A [`Subject`] as data, so that the harness is compiled once.
struct Claim {
    ints: usize,
    lits: usize,
    strength: Strength,
    domains: Option<Range>,
    holds: fn(&[i64], &[bool]) -> bool,
    is_enforced: fn(&[Lit], &Domains) -> bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Plain,
    Mirrored,
    Boolean,
    Scaled,
    Mixed,
}

type Post<L> = fn(&mut Engine<L>, Kind, &[AnyView], &[Lit]);

/// Posts the subject over the views, in the type of their kind.
fn post<S: Subject, L: Learning>(
    engine: &mut Engine<L>,
    kind: Kind,
    views: &[AnyView],
    lits: &[Lit],
) {
    let ints = views.iter().filter_map(|view| match view.var() {
        Either::Left(var) => Some((var, view.offset)),
        Either::Right(_) => None,
    });
    let bools = views.iter().filter_map(|view| match view.var() {
        Either::Left(_) => None,
        Either::Right(boolean) => Some(boolean),
    });
    match kind {
        Kind::Plain => S::post(engine, &Vec::from_iter(ints.map(|(var, _)| var)), lits),
        Kind::Mirrored => {
            let mirrored = ints.map(|(var, offset)| Minus(Offset { view: -var, offset: -offset }));
            S::post(engine, &Vec::from_iter(mirrored), lits);
        }
        Kind::Boolean => S::post(engine, &Vec::from_iter(bools), lits),
        Kind::Scaled | Kind::Mixed => S::post(engine, views, lits),
    }
}

struct Maker<L> {
    engine: Engine<L>,
    random: Rng,
    variables: Vec<Variable>,
    may_repeat: bool,
    domains: Option<Range>,
}

impl<L: Learning> Maker<L> {
    fn view(&mut self, kind: Kind) -> AnyView {
        let (factor, offset) = (self.random.i64(1..=3), self.random.i64(-2..=2));
        match (kind, self.random.u8(..4)) {
            (Kind::Mixed, 0) => AnyView::constant(offset),
            (Kind::Mixed, 1) => -AnyView::new(factor, self.lit().into(), offset),
            (Kind::Plain | Kind::Mixed, _) => AnyView::of(self.int()),
            (Kind::Mirrored, _) => AnyView::new(1, self.int().into(), offset),
            (Kind::Boolean, _) => AnyView::of(self.lit()),
            (Kind::Scaled, _) => AnyView::new(factor, self.int().into(), offset),
        }
    }

    fn repeated(&mut self) -> Option<Variable> {
        let variable = self.random.choice(self.variables.iter().copied())?;
        (self.may_repeat && self.random.u8(..3) == 0).then_some(variable)
    }

    fn int(&mut self) -> IntVar {
        if let Some(Variable::Int(id)) = self.repeated() {
            return if self.random.bool() { id.var() } else { -id.var() };
        }
        let (store, random) = (&mut self.engine.store, &mut self.random);
        let min = random.i64(-3..=1);
        let bounds = match self.domains {
            Some(Range { min, max }) => {
                Range::new(min + random.i64(0..=1), max - random.i64(0..=1))
            }
            None => Range::new(min, min + random.i64(0..=4)),
        };
        // A hole in a wide hull makes the domain use its sparse representation.
        let reach = if random.bool() { 10_000 } else { 70 };
        let var = store.new_int(Range::new(-reach, reach));
        let holes = (bounds.min + 1..bounds.max).filter(|_| random.u8(..4) == 0).chain([50]);
        let outside = [Range::new(-reach, bounds.min - 1), Range::new(bounds.max + 1, reach)];
        for range in holes.map(Range::single).chain(outside) {
            store.exclude(var, range).unwrap();
        }
        self.variables.push(Variable::Int(var.id()));
        if random.bool() || self.domains.is_some() { var } else { -var }
    }

    fn lit(&mut self) -> Lit {
        let value = self.random.i64(-1..=1);
        let lit = match self.repeated() {
            Some(Variable::Bool(id)) => id.lit(),
            Some(Variable::Int(id)) if self.random.bool() => {
                self.engine.store.lit(id.var().at_least(value))
            }
            Some(Variable::Int(id)) => self.engine.store.lit(id.var().equal_to(value)),
            _ if self.random.u8(..6) == 0 => Lit::TRUE,
            _ => {
                let lit = self.engine.store.new_bool();
                self.variables.push(Variable::Bool(lit.id()));
                lit
            }
        };
        lit.negated_if(self.random.bool())
    }

    /// Every assignment of the variables, with the literals of their atoms.
    fn assignments(&self) -> Vec<Assignment> {
        let store = &self.engine.store;
        let values =
            |&variable: &Variable| AnyVar::of(variable).unwrap().ranges(store).values().collect();
        let assign = |tuple: Vec<i64>| {
            let mut assignment = Assignment::default();
            self.variables
                .iter()
                .zip(tuple)
                .for_each(|(&variable, value)| *assignment.numbers.entry(variable) = value);
            for variable in self.engine.variables() {
                if let Variable::Bool(id) = variable {
                    *assignment.numbers.entry(variable) =
                        assignment.holds(store.meaning(id.lit())).into();
                }
            }
            assignment
        };
        product(self.variables.iter().map(values)).into_iter().map(assign).collect()
    }
}

impl Claim {
    /// Returns the number of solutions.
    fn trial<L: Learning>(&self, seed: u64, kind: Kind, post: Post<L>) -> usize {
        let mut random = Rng::with_seed(seed);
        let engine = Engine::tuned(Default::default(), Tuning::random(&mut random));
        let mut maker = Maker {
            engine,
            random,
            variables: Vec::new(),
            may_repeat: seed.is_multiple_of(3),
            domains: self.domains,
        };
        let ints: Vec<AnyView> = (0..self.ints).map(|_| maker.view(kind)).collect();
        let lits: Vec<Lit> = (0..self.lits).map(|_| maker.lit()).collect();
        let views: Vec<_> =
            ints.iter().copied().chain(lits.iter().map(|&lit| AnyView::of(lit))).collect();
        let tuple =
            |assignment: &Assignment| Vec::from_iter(views.iter().map(|view| view.min(assignment)));
        let mut expected: Vec<_> =
            maker.assignments().iter().map(tuple).filter(|tuple| self.allows(tuple)).collect();

        let Maker { mut engine, mut random, may_repeat, .. } = maker;
        post(&mut engine, kind, &ints, &lits);
        // Bounds(Z) carries over to a derived propagator only through hull-bijective views.
        let is_hull_bijective = views.iter().all(|view| view.factor() == 1);
        let is_claimed = !may_repeat && (self.strength == Strength::Domain || is_hull_bijective);
        let solutions = engine.audit(&mut random, &mut |engine| {
            if is_claimed && (self.is_enforced)(&lits, &engine.store) {
                let domains: Vec<_> = views
                    .iter()
                    .map(|view| view.ranges(&engine.store).values().collect())
                    .collect();
                assert_eq!(self.unsupported(&domains), None, "seed {seed}, {kind:?}: {domains:?}");
            }
        });
        let mut found: Vec<_> = solutions.iter().map(tuple).collect();
        expected.sort();
        found.sort();
        assert_eq!(found, expected, "seed {seed}, {kind:?}");
        found.len()
    }

    fn allows(&self, tuple: &[i64]) -> bool {
        let (ints, lits) = tuple.split_at(self.ints);
        (self.holds)(ints, &Vec::from_iter(lits.iter().map(|&value| value == 1)))
    }

    /// A place and a value there that the claimed strength would have removed.
    fn unsupported(&self, domains: &[Vec<i64>]) -> Option<(usize, i64)> {
        let ends = |domain: &Vec<i64>| vec![domain[0], domain[domain.len() - 1]];
        let (tuples, wanted): (_, Vec<_>) = match self.strength {
            Strength::Checking => return None,
            Strength::Domain => (product(domains.iter().cloned()), domains.to_vec()),
            Strength::Bounds => {
                let hulls = domains.iter().map(ends).map(|ends| (ends[0]..=ends[1]).collect());
                (product(hulls), domains.iter().map(ends).collect())
            }
        };
        let solutions = tuples.into_iter().filter(|tuple| self.allows(tuple));
        let supported: BTreeSet<_> =
            solutions.flat_map(|tuple| tuple.into_iter().enumerate()).collect();
        let mut wanted = wanted
            .iter()
            .enumerate()
            .flat_map(|(place, values)| values.iter().map(move |&value| (place, value)));
        wanted.find(|pair| !supported.contains(pair))
    }
}

/// Every way to take one value from each list.
pub fn product(lists: impl Iterator<Item = Vec<i64>>) -> Vec<Vec<i64>> {
    lists.fold(vec![Vec::new()], |tuples, list| {
        let extended = |tuple: &Vec<i64>| {
            list.iter().map(|&value| [&tuple[..], &[value]].concat()).collect::<Vec<_>>()
        };
        tuples.iter().flat_map(extended).collect()
    })
}
