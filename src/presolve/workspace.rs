//! The problem while it is being presolved, and the changes that rules make to it.

use super::postsolve::{Postsolve, Undo};
use super::relations::Relations;
use crate::api::Options;
use crate::engine::Halt;
use crate::origin::Origin;
use crate::problem::{
    Affine, Argument, Constraint, Domain, Kind, Literal, Problem, SetVar, Slot, Solution, Var,
};
use crate::table::Table;

/// A conflict means that the problem has no solution.
pub type Outcome = Result<(), Halt>;

/// The number of a sweep.
type Stamp = u16;
/// The stamp of a variable that is fixed or has become a view. Constraints have to be rewritten.
const REPLACED: Stamp = Stamp::MAX;

pub struct Workspace<'a> {
    /// During a sweep or [`Self::edit_constraints`], its constraints are only the newly added ones.
    pub problem: Problem,
    pub options: &'a Options,
    pub relations: Relations,
    pub postsolve: Postsolve,
    /// The known solution of an audit. A rule that may remove it puts one in its place that is as good.
    pub known: Option<Solution>,
    /// The origin of the constraint that is being simplified.
    pub origin: Origin,
    /// The number of changes so far.
    pub reductions: u64,
    /// [`Problem::size`], as of the latest count.
    pub size: u64,
    /// The work that is left, in the same unit.
    pub budget: u64,
    /// Whether some constraint may still mention a variable that is replaced.
    pub has_replacements: bool,
    changed_at: Table<Var, Stamp>,
    sweep: Stamp,
}

impl<'a> Workspace<'a> {
    pub fn new(problem: Problem, options: &'a Options, known: Option<Solution>) -> Self {
        let mut workspace = Self {
            relations: Relations::new(&problem),
            changed_at: problem.domains.keys().map(|_| 0).collect(),
            size: problem.size(),
            problem,
            options,
            postsolve: Postsolve::default(),
            known,
            origin: Origin::Declaration,
            reductions: 0,
            budget: 0,
            has_replacements: false,
            sweep: 0,
        };
        for var in workspace.problem.domains.keys().skip(1) {
            if let Some(value) = workspace.problem.domains[var].fixed() {
                workspace.replace(var, Affine::constant(value));
            }
        }
        workspace
    }

    /// Charges the budget for this many passes over the problem. Returns false, and charges nothing,
    /// if too little is left.
    pub fn try_spend(&mut self, passes: u64) -> bool {
        let left = self.budget.checked_sub(passes * self.size);
        self.budget = left.unwrap_or(self.budget);
        left.is_some()
    }

    pub fn start_sweep(&mut self) {
        self.sweep += 1;
    }

    /// Whether the local rules may find something new in it.
    #[inline]
    pub fn has_changed(&self, constraint: &Constraint) -> bool {
        self.sweep == 1 || self.latest_change(constraint) >= self.sweep - 1
    }

    /// Whether it mentions a variable that has been replaced.
    #[inline]
    pub fn is_stale(&self, constraint: &Constraint) -> bool {
        self.has_replacements && self.latest_change(constraint) == REPLACED
    }

    #[inline]
    fn latest_change(&self, constraint: &Constraint) -> Stamp {
        let mut latest = 0;
        constraint.visit_variables(|slot| match slot {
            Slot::Int(view) => latest = latest.max(self.changed_at[view.var]),
            Slot::Set(set) if self.problem.universes[set].is_none() => latest = REPLACED,
            _ => {}
        });
        latest
    }

    /// Makes the next sweep look at a constraint again.
    pub fn revisit(&mut self, constraint: &Constraint) {
        let mut first = None;
        constraint.visit_vars(|var| first = first.or(Some(var)));
        if let Some(var) = first {
            self.revisit_all_on(var);
        }
    }

    fn revisit_all_on(&mut self, var: Var) {
        self.changed_at[var] = self.changed_at[var].max(self.sweep);
    }

    #[inline]
    pub fn domain(&self, var: Var) -> &Domain {
        &self.problem.domains[var]
    }

    /// The variables that have to keep their meaning: those of the goal and of the annotations, and
    /// those that tell solutions apart.
    pub fn pinned(&self) -> Table<Var, bool> {
        let mut is_pinned: Table<Var, bool> = self.problem.domains.keys().map(|_| false).collect();
        let pin = &mut |slot| {
            if let Slot::Int(view) = slot {
                is_pinned[view.var] = true;
            }
        };
        self.problem.goals().for_each(|goal| goal.visit_variables(pin));
        self.problem.advice.visit_variables(pin);
        if self.options.enumerates(self.problem.is_optimisation()) {
            self.problem.shown.visit_variables(pin);
        }
        is_pinned
    }

    /// `value` gives its value in the known solution, if there is one.
    pub fn add_variable(&mut self, domain: Domain, value: impl FnOnce(&Solution) -> i64) -> Var {
        if let Some(known) = &mut self.known {
            known.integers.push(value(known));
        }
        let fixed = domain.fixed();
        let var = self.problem.add_variable(domain);
        self.relations.add_variable(var);
        self.changed_at.push(self.sweep);
        if let Some(value) = fixed {
            self.replace(var, Affine::constant(value));
        }
        var
    }

    pub fn add(&mut self, constraint: Constraint) {
        self.reductions += 1;
        self.revisit(&constraint);
        self.problem.constraints.push(constraint);
    }

    /// Adds a constraint that is always enforced.
    pub fn require(&mut self, kind: impl Into<Kind>) {
        self.add(Constraint::new(kind, self.origin));
    }

    /// Adds `x = y`, from which a later sweep makes a view. Their domains are modest.
    pub fn equate(&mut self, x: Affine, y: Affine) {
        self.require(Kind::sum([(1, x), (-1, y)].into_iter(), Domain::single(0)));
    }

    pub fn remove(&mut self, constraint: &mut Constraint) {
        self.reductions += 1;
        constraint.remove();
    }

    /// Removes a constraint whose body is known to hold, or known to fail.
    pub fn settle(&mut self, constraint: &mut Constraint, holds: bool) -> Outcome {
        let control = constraint.control;
        self.remove(constraint);
        self.enforce(if holds { !control.fails_if } else { !control.holds_if })
    }

    /// Lets `edit` change or remove the constraints, outside a sweep. It may add others.
    pub fn edit_constraints(
        &mut self,
        edit: impl FnOnce(&mut Self, &mut [Constraint]) -> Outcome,
    ) -> Outcome {
        let mut constraints = std::mem::take(&mut self.problem.constraints);
        edit(self, &mut constraints)?;
        constraints.append(&mut self.problem.constraints);
        self.problem.constraints = constraints;
        Ok(())
    }

    /// Takes note that a constraint has been changed in place.
    pub fn rewrote(&mut self, constraint: &Constraint) {
        self.reductions += 1;
        self.revisit(constraint);
    }

    /// Takes note that some constraint on `var` has been changed in place.
    pub fn rewrote_at(&mut self, var: Var) {
        self.reductions += 1;
        self.revisit_all_on(var);
    }

    pub fn enforce(&mut self, literal: Literal) -> Outcome {
        self.restrict(literal.into(), &Domain::single(1))
    }

    /// Keeps only the values of a view that are `allowed`. Both domains are modest.
    pub fn restrict(&mut self, view: Affine, allowed: &Domain) -> Outcome {
        let view = self.relations.resolve(view);
        let (var, old) = (view.var, &self.problem.domains[view.var]);
        let allowed = allowed.preimage(view.scale, view.offset);
        if old.is_disjoint(&allowed) {
            return Err(Halt::Conflict);
        } else if !old.is_subset(&allowed) {
            self.reductions += 1;
            self.changed_at[var] = self.sweep;
            self.problem.domains[var].retain(&allowed);
            if let Some(value) = self.problem.domains[var].fixed() {
                self.replace(var, Affine::constant(value));
            }
        }
        Ok(())
    }

    /// Makes an open variable a view of another, if that can be done, and tells whether it was.
    pub fn link(&mut self, var: Var, image: Affine) -> Result<bool, Halt> {
        if !self.may_link(var, image) {
            return Ok(false);
        }
        self.restrict(image, &self.domain(var).clone())?;
        if let Some(value) = self.domain(image.var).fixed() {
            self.restrict(var.into(), &Domain::single(image.at(value)))?;
            return Ok(true);
        }
        // Literals have to stay views of Booleans.
        if self.domain(var).is_boolean() && !self.domain(image.var).is_boolean() {
            return Ok(false);
        }
        let degrees = &mut self.problem.advice.degrees;
        if let Some(degree) = degrees.get(var).copied() {
            *degrees.entry(image.var) += degree;
        }
        self.replace(var, image);
        self.eliminate(var, Undo::View { var, image });
        Ok(true)
    }

    fn may_link(&self, var: Var, image: Affine) -> bool {
        let only_flips_sign = image.scale.abs() == 1 && image.offset == 0;
        only_flips_sign
            || (self.domain(var).is_bounded()
                && self.relations.may_scale(var, image.scale, self.domain(image.var)))
    }

    /// Takes out a variable that no constraint needs any more. `step` will give it its value.
    pub fn eliminate(&mut self, var: Var, step: Undo) {
        self.reductions += 1;
        self.problem.is_eliminated[var] = true;
        self.postsolve.push(step);
    }

    /// Makes `set` another name for an earlier one.
    pub fn merge_sets(&mut self, set: SetVar, image: SetVar) {
        let Problem { universes, advice, .. } = &mut self.problem;
        if let (Some(other), Some(universe)) = (universes[set].take(), &mut universes[image]) {
            *universe = universe.intersection(&other);
        }
        if let Some(degree) = advice.set_degrees.get(set).copied() {
            *advice.set_degrees.entry(image) += degree;
        }
        self.relations.sets.join(set, image);
        self.postsolve.push(Undo::SameSet { set, image });
        self.has_replacements = true;
        self.reductions += 1;
    }

    fn replace(&mut self, var: Var, image: Affine) {
        self.relations.link(var, image);
        (self.changed_at[var], self.has_replacements) = (REPLACED, true);
    }
}
