//! Opening and undoing levels.

use super::Store;
use crate::engine::trail::{Checkpoint, Level, StepKind};
use crate::engine::{Learning, Variable};

impl<L: Learning> Store<L> {
    pub(in crate::engine) fn open_level(&mut self) {
        if self.trail.at_root() {
            self.schedule.forget();
        }
        self.trail.checkpoints.push(Checkpoint {
            steps: self.trail.now(),
            changes: self.trail.changes.len() as u32,
            holes: self.trail.holes.len() as u32,
            sets: self.trail.sets.len() as u32,
            reasons: self.trail.reasons.len() as u32,
            trailed: self.trailed_log.len() as u32,
            slots: self.schedule.mark(),
        });
    }

    /// Shows `visit` the variable of each change above `level`.
    #[inline]
    pub fn visit_above(&self, level: Level, mut visit: impl FnMut(Variable)) {
        let Some(checkpoint) = self.trail.checkpoints.get(level.0 as usize) else { return };
        for step in &self.trail.steps[checkpoint.steps.index()..] {
            if let StepKind::Lit(lit) = step.kind() {
                visit(Variable::Bool(lit.id()));
            }
        }
        for change in &self.trail.changes[checkpoint.changes as usize..] {
            visit(Variable::Int(change.var.id()));
        }
        for hole in &self.trail.holes[checkpoint.holes as usize..] {
            visit(Variable::Int(hole.id));
        }
        for change in &self.trail.sets[checkpoint.sets as usize..] {
            visit(Variable::Set(change.id()));
        }
    }

    pub(in crate::engine) fn backtrack(&mut self, level: Level) {
        let (domains, trail, level) = (&mut self.domains, &mut self.trail, level.0 as usize);
        let Some(&checkpoint) = trail.checkpoints.get(level) else { return };
        for step in trail.steps.drain(checkpoint.steps.index()..) {
            if let StepKind::Lit(lit) = step.kind() {
                domains.truth[lit] = false;
            }
        }
        let deepest = trail.checkpoints.len().min(trail.late.len());
        for late in trail.late.get_mut(level..deepest).unwrap_or_default() {
            late.drain(..).for_each(|lit| domains.truth[lit] = false);
        }
        for change in trail.changes.drain(checkpoint.changes as usize..).rev() {
            domains.lower[change.var] = change.old_bound;
            domains.interior[change.var.id()].literals.set_passed(change.var, change.old_passed);
            trail.last_change[change.var] = change.previous;
        }
        for hole in trail.holes.drain(checkpoint.holes as usize..) {
            domains.interior[hole.id].holes.take_back(hole.value);
        }
        while trail.sets.len() > checkpoint.sets as usize
            && let Some(change) = trail.sets.pop()
        {
            domains.sets.undo(change);
        }
        for (key, value) in self.trailed_log.drain(checkpoint.trailed as usize..).rev() {
            self.trailed[key] = value;
        }
        if L::ON {
            trail.records.truncate(checkpoint.steps.index());
            trail.shortcuts.truncate(checkpoint.changes as usize);
            trail.reasons.truncate(checkpoint.reasons as usize);
        }
        trail.checkpoints.truncate(level);
        trail.propagated = checkpoint.steps.index();
        self.schedule.undo_to(checkpoint.slots);
        self.audit_backtrack();
    }
}
