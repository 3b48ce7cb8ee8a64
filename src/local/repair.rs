//! Finds a change that is likely to repair a constraint.
//!
//! The constraint names a variable and the value that it would need. If that variable is defined,
//! its definition is asked in turn, and so on down to a decision.

use fastrand::Rng;

use super::assignment::Assignment;
use super::groups::Change;
use super::measures::Wish;
use super::node::{Body, Measured, NodeId, Output, Values, is_true};
use crate::problem::{Affine, Domain, Linear, Literal, Var};
use crate::ranges::Range;
use crate::table::Table;

/// A search for a term that can move scans at most this many.
const SCANNED_TERMS: usize = 512;

struct Proposer<'a> {
    values: &'a Values,
    domains: &'a Table<Var, Domain>,
    /// The variable that the constraint defines, which is not to be asked for.
    output: Option<Var>,
    random: &'a mut Rng,
    work: &'a mut u64,
}

impl Assignment {
    /// A change of a decision that is likely to help a violated constraint.
    pub(super) fn repair(&mut self, id: NodeId, random: &mut Rng) -> Option<Change> {
        let control = self.network.nodes[id].control;
        let should_hold = is_true(control.holds_if, &self.values);
        let enforcer = if should_hold { control.holds_if } else { control.fails_if };
        let (mut proposer, body) = self.proposer(id, random);
        let may_release = enforcer != Literal::TRUE && Some(enforcer.var()) != proposer.output;
        let change = match may_release && proposer.random.u8(..3) == 0 {
            true => proposer.towards(enforcer.into(), 0),
            false => proposer.truth(body, should_hold),
        };
        self.trace(change?, random)
    }

    /// A change of a decision that moves a variable towards a value.
    pub(super) fn trace(&mut self, mut change: Change, random: &mut Rng) -> Option<Change> {
        while let Some(id) = self.network.definitions.definer[change.var] {
            let output = self.network.nodes[id].output?;
            let (mut proposer, body) = self.proposer(id, random);
            change = match (output, body) {
                (Output::Truth(literal), body) => {
                    proposer.truth(body, (change.value == 1) != literal.is_negated())
                }
                (Output::Term { term, total }, Body::Sum { linear, activity }) => {
                    let shift = term.coefficient * (change.value - proposer.values[term.var]);
                    proposer.shift(linear, total - (*activity + shift))
                }
                (Output::Result(view), Body::Global(global)) => {
                    let last = global.arguments.len() - 1;
                    let result =
                        std::mem::replace(&mut global.arguments[last], view.at(change.value));
                    let change = proposer.measured(global, true);
                    global.arguments[last] = result;
                    change
                }
                _ => None,
            }?;
        }
        Some(change)
    }

    fn proposer<'a>(&'a mut self, id: NodeId, random: &'a mut Rng) -> (Proposer<'a>, &'a mut Body) {
        let node = &mut self.network.nodes[id];
        let (values, domains, output) =
            (&self.values, &self.network.domains, node.output.map(Output::var));
        self.work += 8;
        (Proposer { values, domains, output, random, work: &mut self.work }, &mut node.body)
    }
}

impl Proposer<'_> {
    fn truth(&mut self, body: &mut Body, should_hold: bool) -> Option<Change> {
        match body {
            Body::Atom { var, allowed } if is_one_value_barred(allowed, should_hold) => {
                self.any(*var)
            }
            Body::Atom { var, allowed } => {
                let target = self.target(allowed, self.values[*var], should_hold)?;
                self.towards((*var).into(), target)
            }
            Body::Sum { linear, activity } => {
                let gap = self.target(&linear.allowed, *activity, should_hold)? - *activity;
                let change = self.shift(linear, gap)?;
                match is_one_value_barred(&linear.allowed, should_hold) {
                    true => self.any(change.var),
                    false => Some(change),
                }
            }
            Body::Global(global) => self.measured(global, should_hold),
        }
    }

    /// The nearest value on a random side that is in `allowed`, or outside it if not `is_allowed`.
    fn target(&mut self, allowed: &Domain, value: i64, is_allowed: bool) -> Option<i64> {
        let sides = |domain: &Domain| [domain.last_to(value), domain.first_from(value)];
        let [below, above] = if is_allowed { sides(allowed) } else { sides(&allowed.complement()) };
        if self.random.bool() { below.or(above) } else { above.or(below) }
    }

    /// Moves one term so as to add `gap` to the sum, or as much of it as it can.
    fn shift(&mut self, linear: &Linear, gap: i64) -> Option<Change> {
        let (before, after) = linear.terms.split_at(self.random.choice(0..linear.terms.len())?);
        after.iter().chain(before).take(SCANNED_TERMS).find_map(|term| {
            *self.work += 1;
            let (view, value, hull) =
                (term.view(), self.values[term.var], self.domains[term.var].hull());
            let end = if (gap > 0) == (term.coefficient > 0) { hull.max } else { hull.min };
            if value == end { None } else { self.towards(view, view.at(value).saturating_add(gap)) }
        })
    }

    fn measured(&mut self, global: &mut Measured, should_hold: bool) -> Option<Change> {
        *self.work += global.cost + global.views.len() as u64 / 8;
        // A function that defines nothing is repaired most easily through its result.
        if should_hold
            && self.output.is_none()
            && global.measure.is_function()
            && self.random.bool()
            && let Some(result) = global.measure.result(&global.arguments)
            && let Some(change) = self.towards(*global.views.last()?, result)
        {
            return Some(change);
        }
        for _ in 0..3 {
            let wish = should_hold
                .then(|| global.measure.repair(&global.arguments, self.random))
                .flatten();
            let Wish { slot, value } =
                wish.unwrap_or(Wish::any(self.random.choice(0..global.views.len())?));
            let change = match value {
                Some(value) => self.towards(global.views[slot], value),
                None => self.any(global.views[slot].var),
            };
            if change.is_some() {
                return change;
            }
        }
        None
    }

    /// Moves a view until it reaches or passes `target`, or as far as its domain allows.
    #[inline]
    fn towards(&self, view: Affine, target: i64) -> Option<Change> {
        let (var, domain, current) = (view.var, &self.domains[view.var], self.values[view.var]);
        let gap = target.saturating_sub(view.at(current));
        let steps = gap.unsigned_abs().div_ceil(view.scale.unsigned_abs());
        let value = match (gap > 0) == (view.scale > 0) {
            true => domain
                .first_from(current.saturating_add_unsigned(steps))
                .unwrap_or(domain.hull().max),
            false => {
                domain.last_to(current.saturating_sub_unsigned(steps)).unwrap_or(domain.hull().min)
            }
        };
        (value != current && Some(var) != self.output).then_some(Change { var, value })
    }

    /// Another value: anywhere in the domain, or at a distance whose number of digits is random.
    fn any(&mut self, var: Var) -> Option<Change> {
        let (Range { min, max }, current) = (self.domains[var].hull(), self.values[var]);
        let width = (max - min).max(1);
        let reach =
            if self.random.bool() { width } else { width >> self.random.u32(..=width.ilog2()) };
        let target = self.random.i64(min.max(current - reach)..=max.min(current + reach));
        let others = [target, current + 1, current - 1];
        others.into_iter().find_map(|target| self.towards(var.into(), target))
    }
}

/// Whether the repair only has to avoid one value. Any other is then as good as the nearest.
fn is_one_value_barred(allowed: &Domain, should_hold: bool) -> bool {
    if should_hold { allowed.lacks_only().is_some() } else { allowed.fixed().is_some() }
}
