//! The variables of each propagator, end to end in one array.

use super::{Key, PropagatorId, Table, Variable};

#[derive(Default)]
pub struct Scopes {
    variables: Vec<Variable>,
    spans: Table<PropagatorId, std::ops::Range<u32>>,
    /// A bit for each variable. All are clear between uses.
    is_seen: Vec<u64>,
}

impl Scopes {
    /// Adds the scope of the next propagator.
    pub fn push(&mut self, scope: impl IntoIterator<Item = Variable>) {
        let start = self.variables.len() as u32;
        self.variables.extend(scope);
        self.spans.push(start..self.variables.len() as u32);
    }

    pub fn pop(&mut self) {
        self.spans.pop().into_iter().for_each(|span| self.variables.truncate(span.start as usize));
    }

    pub fn of(&self, id: PropagatorId) -> &[Variable] {
        &self.variables[self.spans[id].start as usize..self.spans[id].end as usize]
    }

    /// Whether some variable that `counts` stands in a scope more than once.
    pub fn has_repeat(&mut self, id: PropagatorId, counts: impl Fn(Variable) -> bool) -> bool {
        let (mut is_seen, mut has_repeat) = (std::mem::take(&mut self.is_seen), false);
        for &variable in self.of(id) {
            let (word, bit) = (variable.index() / 64, 1 << (variable.index() % 64));
            is_seen.resize(is_seen.len().max(word + 1), 0);
            has_repeat = has_repeat || (is_seen[word] & bit != 0 && counts(variable));
            is_seen[word] |= bit;
        }
        self.of(id).iter().for_each(|variable| is_seen[variable.index() / 64] = 0);
        self.is_seen = is_seen;
        has_repeat
    }
}
