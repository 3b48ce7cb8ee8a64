//! The arguments of one constraint, whose types the reader has checked.

use std::ops::RangeInclusive;

use fzn_lib::{Constraint, Model, Term};

use super::sum::{Int, Literal};

pub type Set<'a> = &'a [RangeInclusive<i64>];

pub struct Arguments<'a> {
    pub model: &'a Model,
    pub constraint: Constraint<'a>,
}

impl<'a> Arguments<'a> {
    fn scalar(&self, place: usize) -> Term {
        self.constraint.scalar(place).unwrap_or(Term::Int(0))
    }

    fn array(&self, place: usize) -> impl Iterator<Item = Term> + use<'a> {
        self.constraint.array(place).unwrap_or_default().iter().copied()
    }

    pub fn int(&self, place: usize) -> Int {
        Int::of(self.scalar(place))
    }

    pub fn ints(&self, place: usize) -> Vec<Int> {
        self.array(place).map(Int::of).collect()
    }

    pub fn literal(&self, place: usize) -> Literal {
        Literal::of(self.scalar(place))
    }

    pub fn literals(&self, place: usize) -> Vec<Literal> {
        self.array(place).map(Literal::of).collect()
    }

    pub fn number(&self, place: usize) -> i64 {
        self.int(place).fixed().unwrap_or(0)
    }

    pub fn numbers(&self, place: usize) -> Vec<i64> {
        self.array(place).filter_map(|term| Int::of(term).fixed()).collect()
    }

    pub fn flag(&self, place: usize) -> bool {
        self.number(place) == 1
    }

    pub fn set(&self, place: usize) -> Set<'a> {
        self.members(self.scalar(place))
    }

    pub fn sets(&self, place: usize) -> Vec<Set<'a>> {
        self.array(place).map(|term| self.members(term)).collect()
    }

    fn members(&self, term: Term) -> Set<'a> {
        if let Term::Set(id) = term { self.model.set(id) } else { &[] }
    }
}
