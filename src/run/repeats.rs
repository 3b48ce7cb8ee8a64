//! Keeps an enumeration from showing a solution twice.

use std::collections::HashSet;

use fzn_lib::{Model, Value};

use super::neighbours::Neighbours;

#[derive(Default)]
pub struct Repeats {
    /// Whether any solution may be found again, so that all have to be remembered.
    pub remembers: bool,
    /// The printed form of the solutions that may be found again.
    seen: HashSet<Vec<u8>>,
    /// A solution that was shown before the enumeration began.
    first: Option<Vec<u8>>,
    /// When enumerating floats, every solution is remembered.
    neighbours: Option<Neighbours>,
}

impl Repeats {
    pub fn new(model: &Model, precision: f64, first: Option<&[Value]>) -> Self {
        let mut neighbours = Neighbours::of(model, precision);
        if let Some((neighbours, first)) = neighbours.as_mut().zip(first) {
            neighbours.insert(model, first);
        }
        Self { first: first.map(|first| printed(model, first)), neighbours, ..Self::default() }
    }

    /// No solution of the enumeration will come again.
    pub fn forget(&mut self) {
        (self.remembers, self.seen) = (false, HashSet::new());
    }

    pub fn is_new(&mut self, model: &Model, values: &[Value], may_repeat: bool) -> bool {
        let remembers = self.remembers || may_repeat;
        if let Some(neighbours) = &mut self.neighbours {
            return neighbours.insert(model, values);
        } else if !remembers && self.seen.is_empty() && self.first.is_none() {
            return true;
        }
        let text = printed(model, values);
        if self.first.as_ref() == Some(&text) {
            return false;
        }
        if remembers { self.seen.insert(text) } else { !self.seen.remove(&text) }
    }
}

fn printed(model: &Model, values: &[Value]) -> Vec<u8> {
    let mut text = Vec::new();
    model.write_solution(values, &mut text);
    text
}
