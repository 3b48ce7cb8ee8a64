//! The variables of each propagator, end to end in one array.

use super::{Key, PropagatorId, Table, Variable};

#[derive(Default)]
pub struct Scopes {
    variables: Vec<Variable>,
    spans: Table<PropagatorId, std::ops::Range<u32>>,
    closed: usize,
}

impl Scopes {
    /// Where the next propagator's variables are pushed.
    pub fn open(&mut self) -> &mut Vec<Variable> {
        &mut self.variables
    }

    /// Ends that propagator's scope, and returns it mapped and in order, repeats included.
    pub fn close(&mut self, map: impl Fn(Variable) -> Variable) -> &[Variable] {
        let start = std::mem::replace(&mut self.closed, self.variables.len());
        self.spans.push(start as u32..self.closed as u32);
        let scope = &mut self.variables[start..];
        scope.iter_mut().for_each(|variable| *variable = map(*variable));
        scope.sort_unstable_by_key(|variable| variable.index());
        scope
    }

    /// Drops the last scope, which has no variables.
    pub fn pop_empty(&mut self) {
        self.spans.pop();
    }

    pub fn of(&self, id: PropagatorId) -> &[Variable] {
        &self.variables[self.spans[id].start as usize..self.spans[id].end as usize]
    }
}
