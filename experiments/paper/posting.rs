//! Posts the constraints that an experiment takes from the loader. Both sides of an experiment
//! come through here, so that they differ only in what is being measured.

use fzn_lib::{Constraint, Model, Reification, Strength, Term};

use crate::by_hand::{Minimum, Operation};
use crate::engine::{Engine, IntVar, Lit, SetKind, StoredReason, WithoutLearning};
use crate::propagators::{
    DistinctBounds, DistinctValues, Flow, Intersection, Maximum, SumAtMost, Times,
};
use crate::ranges::{Range, Ranges};
use crate::views::set::{AnySet, Counted, RunSet, SetVariable, SetView, WordSet};
use crate::views::{AnyView, Either, IntView, Offset, Scale, VariableView, View};
use crate::wrappers::{Manner, Wrapped};

/// Which constraints an experiment posts itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Taken {
    None,
    /// `all_different`, `min` and `max`.
    Mirrorable,
    /// Intersections, unions and differences.
    Sets,
    /// Both groups above, products, and sums of more than two terms, which define no view.
    All,
}

impl Taken {
    pub fn includes(self, constraint: Constraint) -> bool {
        let group = match constraint.predicate().name() {
            _ if !matches!(constraint.reification(), Reification::Plain) => return false,
            "fzn_all_different_int" | "int_min" | "int_max" => Self::Mirrorable,
            "set_intersect" | "set_union" | "set_diff" => Self::Sets,
            "int_times" => Self::All,
            "int_lin_eq" | "int_lin_le"
                if constraint.array(0).is_some_and(|terms| terms.len() > 2) =>
            {
                Self::All
            }
            _ => return false,
        };
        self == group || self == Self::All
    }
}

pub type Post = fn(&mut Posting);

pub struct Posting<'a> {
    pub engine: &'a mut Engine<WithoutLearning>,
    pub model: &'a Model,
    /// What each variable of the model was loaded as, by its index.
    pub views: &'a [VariableView],
    pub constraint: Constraint<'a>,
}

type Shifted = Offset<IntVar>;

/// Evaluates `$body` on the constraint's three sets, as words or else as ranges.
macro_rules! with_sets {
    ($posting:ident, |$sets:ident| $body:expr) => {
        match $posting.sets() {
            (SetKind::Word, $sets) => {
                let $sets = $sets.map(WordSet);
                $body
            }
            (_, $sets) => {
                let $sets = $sets.map(RunSet);
                $body
            }
        }
    };
}

/// Posts the constraint without minus views or complement views.
pub fn by_hand(posting: &mut Posting) {
    match posting.name() {
        "fzn_all_different_int" => posting.all_different(|view| view, |view| view),
        "int_min" => {
            let [x, y, result] = posting.scalars();
            posting.engine.post(Minimum { operands: [x, y], result });
        }
        "int_max" => posting.maximum(|view| view),
        "set_intersect" => with_sets!(posting, |sets| posting.intersection(sets)),
        "set_union" => with_sets!(posting, |sets| posting.engine.post(Operation::<_, true>(sets))),
        _ => with_sets!(posting, |sets| posting.engine.post(Operation::<_, false>(sets))),
    }
}

pub fn under_minus(posting: &mut Posting) {
    match posting.name() {
        "int_min" => posting.maximum(minus),
        "int_max" => posting.maximum(|view| view),
        _ => posting.all_different(minus, |view| view),
    }
}

/// As in the paper, an intersection is a union of complements.
pub fn under_complements(posting: &mut Posting) {
    with_sets!(posting, |sets| match posting.name() {
        "set_intersect" => posting.engine.post(Operation::<_, true>(sets.map(SetView::complement))),
        _ => posting.intersection(sets),
    });
}

pub fn wrapped<M: Manner>(posting: &mut Posting) {
    let wrap = Wrapped::<Shifted, M>::new;
    match posting.name() {
        "fzn_all_different_int" => posting.all_different(|view| view, wrap),
        name @ ("int_min" | "int_max") => {
            let [x, y, result] = posting
                .scalars()
                .map(|view| wrap(if name == "int_min" { minus(view) } else { view }));
            posting.engine.post(Maximum { operands: [x, y], result });
        }
        "int_times" => {
            let [x, y, z] = posting.scalars().map(wrap);
            posting.engine.post(Times { x, y, z });
        }
        "int_lin_le" => posting.sum::<M>(1),
        "int_lin_eq" => [1, -1].into_iter().for_each(|sign| posting.sum::<M>(sign)),
        _ => with_sets!(posting, |sets| posting.intersection(sets.map(Wrapped::<_, M>::new))),
    }
}

fn minus(view: Shifted) -> Shifted {
    Offset { view: -view.view, offset: -view.offset }
}

impl Posting<'_> {
    fn name(&self) -> &'static str {
        self.constraint.predicate().name()
    }

    fn view(&self, term: Term) -> AnyView {
        match term {
            Term::Var(id) if let VariableView::Int(view) = self.views[id.index()] => view,
            Term::Int(value) => AnyView::constant(value),
            other => panic!("{other:?} is no integer"),
        }
    }

    fn shifted(&mut self, term: Term) -> Shifted {
        let (view, engine) = (self.view(term), &mut *self.engine);
        if let (Either::Left(var), 1) = (view.var(), view.factor()) {
            return Offset { view: var, offset: view.offset };
        }
        let (min, max) = (view.min(&engine.store), view.max(&engine.store));
        assert!(max - min <= 1, "no benchmark scales the argument of such a constraint");
        let var = engine.store.new_int(Range::new(min, max));
        for value in [min, max] {
            engine.add_clause([!view.equal_to(value), var.equal_to(value)]).expect("it is new");
        }
        Offset { view: var, offset: 0 }
    }

    fn scalars(&mut self) -> [Shifted; 3] {
        [0, 1, 2].map(|position| self.shifted(self.constraint.scalar(position).expect("a scalar")))
    }

    fn maximum(&mut self, orient: fn(Shifted) -> Shifted) {
        let [x, y, result] = self.scalars().map(orient);
        self.engine.post(Maximum { operands: [x, y], result });
    }

    fn all_different<V: IntView>(
        &mut self,
        orient: fn(Shifted) -> Shifted,
        wrap: fn(Shifted) -> V,
    ) {
        let constraint = self.constraint;
        let views: Vec<_> = constraint
            .array(0)
            .into_iter()
            .flatten()
            .map(|&term| orient(self.shifted(term)))
            .collect();
        let store = &mut self.engine.store;
        let min = views.iter().map(|view| view.min(store)).min().unwrap_or(0);
        let max = views.iter().map(|view| view.max(store)).max().unwrap_or(0);
        let views: Box<[V]> =
            views.iter().map(|&view| wrap(Offset { offset: view.offset - min, ..view })).collect();
        let by_values = DistinctValues::new(views.clone(), &[], store);
        self.engine.post(by_values);
        match constraint.strength() {
            Some(Strength::Value) => {}
            Some(Strength::Domain) => {
                self.engine.post(Flow::new(views, (min..=max).map(|_| Range::new(0, 1)).collect()));
            }
            _ => self.engine.post(DistinctBounds::new(views)),
        }
    }

    /// `sign · Σ terms ≤ sign · bound`
    fn sum<M: Manner>(&mut self, sign: i64) {
        let number = |term| self.view(term).offset;
        let mut bound = sign * number(self.constraint.scalar(2).expect("a bound"));
        let [weights, terms] =
            [0, 1].map(|position| self.constraint.array(position).expect("an array"));
        let terms: Vec<_> = weights
            .iter()
            .zip(terms)
            .map(|(&weight, &term)| {
                let weight = sign * number(weight);
                let view = if weight < 0 { -self.view(term) } else { self.view(term) };
                bound -= weight.abs() * view.offset;
                Scale { view: view.var(), factor: weight.abs() * view.factor() }
            })
            .collect();
        let on_integers = terms.iter().map(|&Scale { view, factor }| match view {
            Either::Left(view) => Some(Wrapped::<_, M>::new(Scale { view, factor })),
            Either::Right(_) => None,
        });
        match on_integers.collect::<Option<Box<[_]>>>() {
            Some(terms) => self.engine.post(SumAtMost::new(Lit::TRUE, terms, bound)),
            None => {
                let terms: Box<[_]> = terms.into_iter().map(Wrapped::<_, M>::new).collect();
                self.engine.post(SumAtMost::new(Lit::TRUE, terms, bound));
            }
        }
    }

    /// Constants become fixed variables of the kind of the others.
    fn sets(&mut self) -> (SetKind, [SetVariable; 3]) {
        let (store, terms) =
            (&mut self.engine.store, [0, 1, 2].map(|position| self.constraint.scalar(position)));
        let variable = |term| match term {
            Some(Term::Var(id)) if let VariableView::Set(set) = self.views[id.index()] => Some(set),
            _ => None,
        };
        let mut kinds =
            terms.into_iter().filter_map(variable).map(|set| store.sets.kind(set.var.id()));
        let kind = kinds.next().expect("MiniZinc folds constants");
        let mut constant = |term| {
            let Some(Term::Set(id)) = term else { panic!("{term:?} is no set") };
            let members: Vec<Range> = self.model.set(id).iter().map(Range::from).collect();
            let size = store.new_int(Range::single(members.iter().copied().measure()));
            let set = SetVariable { var: store.new_set(&members, kind), size };
            let view = AnySet::of(set, store);
            view.known()
                .include(store, view.known().possible(), StoredReason::FACT)
                .expect("it is new");
            set
        };
        (kind, terms.map(|term| variable(term).unwrap_or_else(|| constant(term))))
    }

    /// Posts an intersection, union or difference as Vantage does: as an intersection over views.
    fn intersection<S: Counted>(&mut self, [x, y, z]: [S; 3]) {
        let [x, y, z] = match self.name() {
            "set_union" => [x, y, z].map(S::complement),
            "set_diff" => [x, y.complement(), z],
            _ => [x, y, z],
        };
        self.engine.post(Intersection { x, y, z });
    }
}
