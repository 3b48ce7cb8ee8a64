//! The typed model: a few flat arenas, and cheap handles into them.

pub(crate) mod arena;
mod constraint;
mod records;
mod term;
mod variable;

use std::ops::RangeInclusive;
use std::sync::Arc;

use arena::{SetArena, Span};
pub use constraint::{Constraint, Reification};
pub use records::Strength;
pub(crate) use records::{Argument, ConstraintRecord, DomainId, Mode, Origin, VariableRecord};
pub use term::{Annotation, FloatSetId, Goal, SetId, Term, Value, VarId};
pub use variable::{Domain, Variable};

use crate::Location;

/// A FlatZinc model with every name resolved and every type checked.
///
/// Its identifiers are valid for this model alone: another model may panic if it is given one.
#[derive(Clone, Debug)]
pub struct Model {
    /// All declared names, end to end.
    pub(crate) names: String,
    pub(crate) variables: Vec<VariableRecord>,
    pub(crate) constraints: Vec<ConstraintRecord>,
    /// Paths are long, so the copies that [`Self::part`] makes share them.
    pub(crate) origins: Arc<[Origin]>,
    /// The arguments of all constraints, end to end.
    pub(crate) arguments: Vec<Argument>,
    /// The elements of all arrays, end to end.
    pub(crate) terms: Vec<Term>,
    pub(crate) sets: SetArena<i64>,
    pub(crate) float_sets: SetArena<f64>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) goal: Goal,
    pub(crate) solve_annotations: Vec<Annotation>,
    pub(crate) solve_location: Location,
}

/// One line of a printed solution.
#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub name: Span,
    pub value: Argument,
    /// One for each dimension of an array, as written in `output_array`.
    pub index_sets: Vec<RangeInclusive<i64>>,
}

impl Model {
    /// A constant set, as non-empty ascending ranges with a gap between any two.
    ///
    /// `-infinity` and `infinity` are `i64::MIN` and `i64::MAX`.
    #[inline]
    pub fn set(&self, id: SetId) -> &[RangeInclusive<i64>] {
        self.sets.get(id.0)
    }

    /// What the solve item asks for.
    pub fn goal(&self) -> Goal {
        self.goal
    }

    /// The annotations of the solve item, in the order of the source.
    pub fn solve_annotations(&self) -> &[Annotation] {
        &self.solve_annotations
    }

    /// Where the solve item stands.
    pub fn solve_location(&self) -> Location {
        self.solve_location
    }

    /// Every variable that a solution prints, as often as it prints it.
    pub fn output_variables(&self) -> impl Iterator<Item = VarId> {
        let terms = self.outputs.iter().flat_map(|output| self.terms_of(&output.value));
        terms.filter_map(|term| match *term {
            Term::Var(id) => Some(id),
            _ => None,
        })
    }

    /// The satisfaction problem over the same variables that has only the constraints whose
    /// positions `keeps` accepts.
    pub fn part(&self, mut keeps: impl FnMut(usize) -> bool) -> Self {
        let mut part = Self { goal: Goal::Satisfy, ..self.clone() };
        let mut positions = 0..;
        part.constraints.retain(|_| positions.next().is_some_and(&mut keeps));
        part
    }

    pub(crate) fn empty() -> Self {
        Self {
            names: String::new(),
            variables: Vec::new(),
            constraints: Vec::new(),
            origins: Arc::default(),
            arguments: Vec::new(),
            terms: Vec::new(),
            sets: SetArena::new(),
            float_sets: SetArena::new(),
            outputs: Vec::new(),
            goal: Goal::Satisfy,
            solve_annotations: Vec::new(),
            solve_location: Location::START,
        }
    }

    pub(crate) fn name(&self, span: Span) -> &str {
        &self.names[span.positions()]
    }

    #[inline]
    pub(crate) fn array(&self, span: Span) -> &[Term] {
        &self.terms[span.positions()]
    }

    /// A constant set of floats, as non-empty ascending ranges with a gap between any two.
    pub fn float_set(&self, id: FloatSetId) -> &[RangeInclusive<f64>] {
        self.float_sets.get(id.0)
    }

    fn terms_of<'a>(&'a self, argument: &'a Argument) -> &'a [Term] {
        match argument {
            Argument::Scalar(term) => std::slice::from_ref(term),
            Argument::Array(span) => self.array(*span),
        }
    }
}
