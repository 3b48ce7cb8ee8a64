//! The formula, and the few ways to add to it from which all definitions are built.

use std::collections::{BTreeMap, HashMap};
use std::ops::{Range, RangeInclusive};

use fzn_lib::Strength;
use num_integer::Integer;

use super::arguments::Set;
use super::sum::{Int, Literal, Sum, Unknown};

/// The range of `var int`.
pub const LIMIT: i64 = i64::MAX - 1;

pub enum Statement {
    Clause(Vec<Literal>),
    /// `condition → sum ≤ 0`
    AtMost(Literal, Sum),
    /// `condition → sum = 0`
    Equal(Literal, Sum),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// An integer between these, where an end of `i64` stands for no bound.
    Free { min: i64, max: i64 },
    /// A Boolean for `x ≥ v`.
    AtLeast(Unknown, i64),
    /// A Boolean for `x = v`, with the literals for `x ≥ v` and `x ≤ v`.
    Equal(Unknown, i64, [Literal; 2]),
}

/// Consecutive statements that together define one constraint. Groups are not written to the file.
pub struct Group {
    pub shape: Shape,
    pub statements: Range<usize>,
    /// The unknowns that were made for the group. Other statements may share the atoms among them.
    pub unknowns: Range<usize>,
}

/// The constraint that a group defines. Once its arguments are fixed, unit propagation fixes all
/// other unknowns of the group.
pub enum Shape {
    /// The gaps in the domain of a variable.
    Declared,
    /// `condition → sum ≠ 0`
    Differs(Literal, Sum),
    /// It has one statement for each value from `first` on, which says that at most one item has it.
    AllDifferent {
        items: Vec<Int>,
        first: i64,
        strength: Option<Strength>,
    },
    Element {
        index: Int,
        base: i64,
        entries: Vec<Int>,
        result: Int,
    },
    Table {
        items: Vec<Int>,
        cells: Vec<i64>,
    },
    /// The statements of each moment define the load at that moment, and the last of them limits it.
    Resource {
        tasks: Vec<Task>,
        capacity: Int,
        moments: BTreeMap<i128, Range<usize>>,
    },
}

#[derive(Clone, Copy)]
pub struct Task {
    pub is_present: Literal,
    pub start: Int,
    pub duration: Int,
    pub usage: Int,
}

pub struct Formula {
    pub unknowns: Vec<Meaning>,
    pub statements: Vec<Statement>,
    /// In the order of their statements, without overlap.
    pub groups: Vec<Group>,
    /// The first statement of each of the model's constraints.
    pub starts: Vec<usize>,
    /// The sum to minimise.
    pub objective: Option<Sum>,
    atoms: HashMap<Meaning, Literal>,
    pub(super) has_overflowed: bool,
}

impl Formula {
    pub(super) fn new() -> Self {
        let (statements, groups, starts, objective, atoms, has_overflowed) = Default::default();
        let unknowns = vec![Meaning::Free { min: 0, max: 0 }];
        Self { unknowns, statements, groups, starts, objective, atoms, has_overflowed }
    }

    pub fn bounds(&self, int: Int) -> (i64, i64) {
        match int {
            Int::Fixed(value) => (value, value),
            Int::Unknown(unknown) => match self.unknowns[unknown.0] {
                Meaning::Free { min, max } => (min.clamp(-LIMIT, LIMIT), max.clamp(-LIMIT, LIMIT)),
                Meaning::AtLeast(..) | Meaning::Equal(..) => (0, 1),
            },
        }
    }

    /// The same, but with an end of `i64` where there is no bound.
    pub(super) fn declared_bounds(&self, int: Int) -> (i64, i64) {
        match int {
            Int::Unknown(unknown) if let Meaning::Free { min, max } = self.unknowns[unknown.0] => {
                (min, max)
            }
            _ => self.bounds(int),
        }
    }

    pub(super) fn declare(&mut self, min: i64, max: i64) -> Int {
        self.unknowns.push(Meaning::Free { min, max });
        Int::Unknown(Unknown(self.unknowns.len() - 1))
    }

    pub(super) fn flag(&mut self) -> Literal {
        self.declare(0, 1);
        Unknown(self.unknowns.len() - 1).is_one()
    }

    pub(super) fn group(&mut self, define: impl FnOnce(&mut Self) -> Shape) {
        let (statements, unknowns) = (self.statements.len(), self.unknowns.len());
        let shape = define(self);
        let (statements, unknowns) =
            (statements..self.statements.len(), unknowns..self.unknowns.len());
        if !statements.is_empty() {
            self.groups.push(Group { shape, statements, unknowns });
        }
    }

    fn atom(&mut self, meaning: Meaning) -> Literal {
        *self.atoms.entry(meaning).or_insert_with(|| {
            self.unknowns.push(meaning);
            Unknown(self.unknowns.len() - 1).is_one()
        })
    }

    pub(super) fn at_least(&mut self, int: Int, bound: impl Into<i128>) -> Literal {
        let ((min, max), bound) = (self.bounds(int), bound.into());
        match int {
            Int::Unknown(unknown) if i128::from(min) < bound && bound <= i128::from(max) => {
                let is_boolean = (min, max) == (0, 1);
                if is_boolean {
                    unknown.is_one()
                } else {
                    self.atom(Meaning::AtLeast(unknown, bound as i64))
                }
            }
            _ => (bound <= i128::from(min)).into(),
        }
    }

    pub(super) fn equals(&mut self, int: Int, value: impl Into<i128>) -> Literal {
        let value = value.into();
        match (int, [self.at_least(int, value), !self.at_least(int, value + 1)]) {
            (_, [Literal::FALSE, _] | [_, Literal::FALSE]) => Literal::FALSE,
            (_, [Literal::TRUE, only] | [only, Literal::TRUE]) => only,
            (Int::Unknown(unknown), sides) => {
                self.atom(Meaning::Equal(unknown, value as i64, sides))
            }
            (Int::Fixed(_), _) => unreachable!("a constant decides its bounds"),
        }
    }

    pub(super) fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        let mut literals = Vec::from_iter(literals);
        literals.retain(|&literal| literal != Literal::FALSE);
        if !literals.contains(&Literal::TRUE) {
            self.statements.push(Statement::Clause(literals));
        }
    }

    pub(super) fn imply(&mut self, premise: Literal, conclusion: Literal) {
        self.clause([!premise, conclusion]);
    }

    /// A literal that is true exactly if at least one of these is.
    pub(super) fn any(&mut self, literals: impl IntoIterator<Item = Literal>) -> Literal {
        let literals = Vec::from_iter(literals.into_iter().filter(|&at| at != Literal::FALSE));
        match literals[..] {
            [] => Literal::FALSE,
            [only] => only,
            _ if literals.contains(&Literal::TRUE) => Literal::TRUE,
            _ => {
                let any = self.flag();
                literals.iter().for_each(|&literal| self.imply(literal, any));
                self.clause(literals.into_iter().chain([!any]));
                any
            }
        }
    }

    pub(super) fn all(&mut self, literals: impl IntoIterator<Item = Literal>) -> Literal {
        !self.any(literals.into_iter().map(|literal| !literal))
    }

    /// For each literal, whether it is the first that is true.
    pub(super) fn firsts(&mut self, literals: &[Literal]) -> Vec<Literal> {
        let mut has_passed = Literal::FALSE;
        let is_first = |&literal: &Literal| {
            let is_first = self.all([literal, !has_passed]);
            has_passed = self.any([literal, has_passed]);
            is_first
        };
        literals.iter().map(is_first).collect()
    }

    fn checked(&mut self, sum: Sum) -> Sum {
        self.has_overflowed |= sum.has_overflowed || sum.constant.unsigned_abs() >= 1 << 124;
        if self.has_overflowed { Sum::default() } else { sum.merged() }
    }

    /// `sum ≤ 0` as a literal, if it has no more than one unknown.
    fn bound_of(&mut self, sum: &Sum) -> Option<Literal> {
        match sum.terms[..] {
            [] => Some((sum.constant <= 0).into()),
            [(by, unknown)] if by < 0 => {
                Some(self.at_least(Int::Unknown(unknown), Integer::div_ceil(&sum.constant, &-by)))
            }
            [(by, unknown)] => Some(
                !self.at_least(Int::Unknown(unknown), Integer::div_floor(&-sum.constant, &by) + 1),
            ),
            _ => None,
        }
    }

    /// The same for `sum = 0`.
    fn value_of(&mut self, sum: &Sum) -> Option<Literal> {
        match sum.terms[..] {
            [] => Some((sum.constant == 0).into()),
            [(by, _)] if sum.constant % by != 0 => Some(Literal::FALSE),
            [(by, unknown)] => Some(self.equals(Int::Unknown(unknown), -sum.constant / by)),
            _ => None,
        }
    }

    /// `condition → sum ≤ 0`
    pub(super) fn at_most_if(&mut self, condition: Literal, sum: Sum) {
        let sum = self.checked(sum);
        match self.bound_of(&sum) {
            _ if condition == Literal::FALSE => {}
            Some(literal) => self.imply(condition, literal),
            None => self.statements.push(Statement::AtMost(condition, sum)),
        }
    }

    /// `condition → sum = 0`
    pub(super) fn zero_if(&mut self, condition: Literal, sum: Sum) {
        let sum = self.checked(sum);
        match self.value_of(&sum) {
            _ if condition == Literal::FALSE => {}
            Some(literal) => self.imply(condition, literal),
            None => self.statements.push(Statement::Equal(condition, sum)),
        }
    }

    /// `condition → sum ≠ 0`
    pub(super) fn nonzero_if(&mut self, condition: Literal, sum: Sum) {
        let sum = self.checked(sum);
        match self.value_of(&sum) {
            _ if condition == Literal::FALSE => {}
            Some(literal) => self.imply(condition, !literal),
            None => self.group(|formula| {
                let sides = [sum.clone(), -sum.clone()].map(|sum| formula.is_at_most(sum + 1));
                formula.clause(sides.into_iter().chain([!condition]));
                Shape::Differs(condition, sum)
            }),
        }
    }

    pub(super) fn at_most(&mut self, sum: Sum) {
        self.at_most_if(Literal::TRUE, sum);
    }

    pub(super) fn zero(&mut self, sum: Sum) {
        self.zero_if(Literal::TRUE, sum);
    }

    /// A literal that is true exactly if `sum ≤ 0`.
    pub(super) fn is_at_most(&mut self, sum: Sum) -> Literal {
        let sum = self.checked(sum);
        self.bound_of(&sum).unwrap_or_else(|| {
            let flag = self.flag();
            self.at_most_if(flag, sum.clone());
            self.at_most_if(!flag, -sum + 1);
            flag
        })
    }

    /// A literal that implies `sum ≤ 0`, and is otherwise unconstrained.
    pub(super) fn enforcing(&mut self, sum: Sum) -> Literal {
        let sum = self.checked(sum);
        self.bound_of(&sum).unwrap_or_else(|| {
            let flag = self.flag();
            self.at_most_if(flag, sum);
            flag
        })
    }

    /// A literal that is true exactly if `sum = 0`.
    pub(super) fn is_zero(&mut self, sum: Sum) -> Literal {
        let sum = self.checked(sum);
        self.value_of(&sum).unwrap_or_else(|| {
            let flag = self.flag();
            self.zero_if(flag, sum.clone());
            self.nonzero_if(!flag, sum);
            flag
        })
    }

    /// `condition → int ∈ set`, whose ranges ascend.
    pub(super) fn within_if(&mut self, condition: Literal, int: Int, set: Set) {
        let mut is_beyond = Literal::TRUE;
        for range in set {
            let has_arrived = self.at_least(int, *range.start());
            self.clause([!condition, !is_beyond, has_arrived]);
            is_beyond = self.at_least(int, i128::from(*range.end()) + 1);
        }
        self.clause([!condition, !is_beyond]);
    }

    /// `condition → int ∉ set`
    pub(super) fn outside_if(&mut self, condition: Literal, int: Int, set: Set) {
        for range in set {
            let sides = match range.start() == range.end() {
                true => [self.equals(int, *range.start()), Literal::TRUE],
                false => [
                    self.at_least(int, *range.start()),
                    !self.at_least(int, i128::from(*range.end()) + 1),
                ],
            };
            self.clause([!condition, !sides[0], !sides[1]]);
        }
    }

    pub(super) fn is_within(&mut self, int: Int, set: Set) -> Literal {
        if let [range] = set
            && range.start() == range.end()
        {
            return self.equals(int, *range.start());
        }
        let flag = self.flag();
        self.within_if(flag, int, set);
        self.outside_if(!flag, int, set);
        flag
    }

    /// Confines an integer to so many values from `base` on, and gives the literal of each.
    pub(super) fn choices(&mut self, int: Int, base: i64, count: usize) -> Vec<Literal> {
        self.at_most(Int::Fixed(base) - int);
        self.at_most(int - base - (count as i64 - 1));
        (0..count as i128).map(|step| self.equals(int, i128::from(base) + step)).collect()
    }

    /// An integer that is `int` if the literal is true, and otherwise 0.
    pub(super) fn gated(&mut self, literal: Literal, int: Int) -> Sum {
        if let Int::Fixed(value) = int {
            return Sum::from(literal) * value;
        }
        let (min, max) = self.declared_bounds(int);
        let gated = self.declare(min.min(0), max.max(0));
        self.zero_if(literal, gated - int);
        self.zero_if(!literal, gated.into());
        gated.into()
    }
}

/// Each two items, the earlier first.
pub(super) fn pairs<T>(items: &[T]) -> impl Iterator<Item = (&T, &T)> {
    (0..items.len())
        .flat_map(move |later| items[..later].iter().map(move |earlier| (earlier, &items[later])))
}

/// The values in ascending ranges.
pub(super) fn ranges_of(values: impl IntoIterator<Item = i64>) -> Vec<RangeInclusive<i64>> {
    let mut values = Vec::from_iter(values);
    values.sort_unstable();
    values.dedup();
    values.chunk_by(|a, b| a + 1 == *b).map(|run| run[0]..=run[run.len() - 1]).collect()
}
