//! What each column of the linear program stands for in the engine.

use crate::engine::{Atom, IntVar, State, Store, Table, Variable};
use crate::simplex::{Bounds, Column};
use crate::views::float::{FloatVar, FloatView, IntervalOps};
use crate::views::{Either, Indicator, View};

/// A bound beyond this counts as none. Within it, an `f64` holds each integer exactly.
const WIDEST: f64 = (1_u64 << 50) as f64;

/// A value for each column.
pub type Point = Table<Column, f64>;

/// `coefficient · column`
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term<N = i64> {
    pub column: Column,
    pub coefficient: N,
}

/// The view of a column that the search fixes.
pub type Discrete = Either<IntVar, Indicator>;

/// What a column stands for. Its variable or atom is never negated.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Discrete(Discrete),
    Real(FloatVar),
    /// 1 if all these atoms hold, and otherwise 0. The engine has no variable for it.
    Conjunction(Box<[Atom]>),
}

#[derive(Default)]
pub struct Columns {
    pub meanings: Table<Column, Meaning>,
    /// Bounds that held at the root. Cuts rest on these, and so hold at every node.
    pub root: Table<Column, Bounds>,
}

impl Meaning {
    pub fn bounds(&self, state: &impl State) -> Bounds {
        let (lower, upper) = match *self {
            Self::Discrete(view) => (view.min(state) as f64, view.max(state) as f64),
            Self::Real(var) => IntervalOps::bounds(FloatView::bounds(var, state)),
            Self::Conjunction(_) => (0.0, 1.0),
        };
        let outwards =
            |lower: f64| if lower < -WIDEST { f64::NEG_INFINITY } else { lower.min(WIDEST) };
        Bounds::new(outwards(lower), -outwards(-upper))
    }

    /// The variable whose changes move its bounds below the root.
    pub fn variable(&self) -> Option<Variable> {
        match *self {
            Self::Discrete(Either::Left(var)) => Some(Variable::Int(var.id())),
            Self::Discrete(Either::Right(Indicator(atom))) => Some(atom.variable()),
            Self::Real(_) | Self::Conjunction(_) => None,
        }
    }

    /// Its value in the solution that the run is audited against.
    pub fn known_value<L>(&self, store: &Store<L>) -> Option<f64> {
        match self {
            Self::Discrete(Either::Left(var)) => store.known_value(*var).map(|value| value as f64),
            Self::Discrete(Either::Right(Indicator(atom))) => {
                store.known_truth(*atom).map(f64::from)
            }
            Self::Real(var) => store.known_real(var.0),
            Self::Conjunction(atoms) => {
                atoms.iter().map(|&atom| store.known_truth(atom).map(f64::from)).product()
            }
        }
    }
}

impl Columns {
    pub fn len(&self) -> usize {
        self.meanings.len()
    }

    pub fn keys(&self) -> impl Iterator<Item = Column> + use<> {
        self.meanings.keys()
    }

    #[inline]
    pub fn discrete(&self, column: Column) -> Option<Discrete> {
        if let Meaning::Discrete(view) = self.meanings[column] { Some(view) } else { None }
    }

    #[inline]
    pub fn is_integer(&self, column: Column) -> bool {
        !matches!(self.meanings[column], Meaning::Real(_))
    }

    pub fn is_binary(&self, column: Column) -> bool {
        self.is_integer(column) && self.root[column] == Bounds::new(0.0, 1.0)
    }

    /// Only the discrete columns follow the search. The others are best left to the rows: the bounds
    /// that propagation gives them would make for more pivots and for longer reasons.
    #[inline]
    pub fn bounds(&self, column: Column, state: &impl State) -> Bounds {
        match &self.meanings[column] {
            meaning @ Meaning::Discrete(_) => meaning.bounds(state),
            _ => self.root[column],
        }
    }

    /// `root` is the state without any decision.
    pub fn update_root(&mut self, root: &impl State) {
        self.root.refill(self.meanings.values().map(|meaning| meaning.bounds(root)));
    }
}
