//! Reading the earlier values of a bound.
//!
//! Each change links to the one before it. Where bounds creep those chains get long, and shortcuts
//! of skew-binary lengths then find any change in logarithmic time (Myers, 1983).

use super::trail::{Change, ChangeId, Position, Shortcut, Trail};
use super::{IntVar, Key};

impl Trail {
    /// Gives each change a shortcut, once the average bound has `long_chain` changes.
    pub fn index_history(&mut self, long_chain: usize) {
        if self.changes.len() < long_chain * self.last_change.len() {
            return;
        }
        let shortcuts = &mut self.shortcuts;
        if shortcuts.is_empty() {
            shortcuts.push(Shortcut { to: ChangeId::NONE, length: 0 });
        }
        for change in &self.changes[shortcuts.len()..] {
            let first = shortcuts[change.previous.index()];
            let second = shortcuts[first.to.index()];
            shortcuts.push(match first.length == second.length {
                true => Shortcut { to: second.to, length: 2 * first.length + 1 },
                false => Shortcut { to: change.previous, length: 1 },
            });
        }
    }

    /// The first change of `var` at `position` or later.
    #[inline]
    pub fn change_since(&self, var: IntVar, position: Position) -> Option<&Change> {
        self.first_of_latest(var, |change| change.position >= position)
    }

    /// The change that made `var ≥ bound` hold. It must hold now, but not at the root.
    #[inline]
    pub fn change_reaching(&self, var: IntVar, bound: i64) -> ChangeId {
        self.first_of_latest(var, |change| change.old_bound >= bound)
            .map_or(self.last_change[var], |change| change.previous)
    }

    /// The first change of `var` that is late. All that follow a late one are late too.
    #[inline(always)]
    fn first_of_latest(&self, var: IntVar, is_late: impl Fn(&Change) -> bool) -> Option<&Change> {
        let is_late = |id: &ChangeId| is_late(self.change(*id));
        let mut id = Some(self.last_change[var]).filter(is_late)?;
        while let Some(previous) = Some(self.change(id).previous).filter(is_late) {
            let shortcut = self.shortcuts.get(id.index()).map(|shortcut| shortcut.to);
            id = shortcut.filter(is_late).unwrap_or(previous);
        }
        Some(self.change(id))
    }
}
