//! The search for floats, once every discrete variable is fixed.
//!
//! A linear relaxation bounds each node. If all that remains is linear, its optimum is the answer.
//! Otherwise Newton's method looks for a solution near it, and an argument of the most violated
//! constraint is split in two. A solution is one point, which the model's checker has accepted.

mod bounding;
mod estimate;
mod exact;
mod newton;
mod program;
mod proof;
mod ray;
mod space;
mod state;
mod ties;

use self::newton::{Fit, Newton};
use self::space::Point;
pub use self::state::FloatSearch;
use self::state::Stage;
use super::bisection::{first_part, lower_part, relative_width};
use super::hook::{Hook, Node};
use crate::engine::{Atom, Conflict, Domains, Engine, Learning};
use crate::propagators::{FloatConstraints, Row, Sense};
use crate::views::float::{
    AnyFloat, EnclosureOps, FloatView, Interval, IntervalOps, Root, at_most, encode,
};

/// For each so many failures of Newton's method, one more node is skipped between its runs.
const FAILURES_PER_PAUSE: u32 = 16;
/// Where strict inequalities have no slack that could be told from 0, splitting might never end.
/// It stops at this relative width.
const NARROW: f64 = 1e-3;
/// A point may miss an inequality by this much, or by the last bit of its largest term.
const MISSED: f64 = 1e-6;

/// What to do at a node where every discrete variable is fixed.
pub enum Finding {
    /// Bounds may have moved.
    Propagate,
    Decide(Atom),
    /// There is a point for the checker to judge.
    Candidate,
    Solution,
    Unbounded,
    /// The node could be neither solved nor refuted.
    Undecidable,
}

impl FloatSearch {
    pub fn constraints(&self) -> &FloatConstraints {
        &self.constraints
    }

    /// Whether floats tell solutions apart.
    pub fn is_shown(&self) -> bool {
        self.shown.is_some()
    }

    pub fn is_narrow(&self, domains: &Domains) -> bool {
        self.shown.as_ref().is_none_or(|shown| shown.is_finished(domains))
    }

    pub fn examine<L: Learning>(&mut self, engine: &mut Engine<L>, has_incumbent: bool) -> Finding {
        let store = &engine.store;
        if self.is_accepted {
            let is_unbounded = self.estimate.is_unbounded && self.has_ray(store);
            return if is_unbounded { Finding::Unbounded } else { Finding::Solution };
        } else if matches!(self.stage, Stage::New | Stage::Passed) {
            (self.nodes_to_pass, self.stage, self.is_at_leaf) = (0, Stage::New, true);
            return Finding::Propagate;
        }
        let is_linear = self.constraints.is_linear(store);
        if let Some(shown) = &self.shown
            && let Some(atom) = match &self.estimate.point {
                Some(point) if is_linear => {
                    shown.close_in(store, |var| self.space.value(var.into(), point))
                }
                _ => shown.choose(store, &mut self.random),
            }
        {
            return Finding::Decide(atom);
        }
        if self.stage == Stage::Bounded {
            let start = self.estimate.point.clone().map(|point| self.space.clamped(point, store));
            (self.point, self.is_tidy) = (start.unwrap_or_else(|| self.space.centre(store)), true);
            self.stage = Stage::Fitting(0);
        }
        while let Stage::Fitting(place) = self.stage {
            let (fit, is_last) = (Fit::ALL[place], place + 1 == Fit::ALL.len());
            self.stage = if is_last { Stage::Searched } else { Stage::Fitting(place + 1) };
            if let Some(point) = self.search_near(store, fit, is_linear, has_incumbent) {
                if !self.is_credible(&point, store) {
                    continue;
                }
                (self.point, self.is_tidy) = (point, fit.is_tidy);
                return Finding::Candidate;
            } else if !is_linear && !self.estimate.is_tied {
                // Splitting promises more than a closer fit does.
                self.stage = Stage::Searched;
            }
        }
        let may_cut = match is_linear {
            true => !self.estimate.is_answered,
            false => !(self.estimate.is_tied && self.is_nearly_linear(store)),
        };
        match may_cut.then(|| self.cut(store)).flatten() {
            Some(atom) => Finding::Decide(atom),
            None if self.estimate.is_hopeless || self.stage == Stage::Spent => Finding::Undecidable,
            None => {
                self.stage = Stage::Spent;
                match self.is_credible(&self.point, store) {
                    true => Finding::Candidate,
                    false => Finding::Undecidable,
                }
            }
        }
    }

    pub fn judge(&mut self, is_solution: bool) {
        self.is_accepted = is_solution;
    }

    /// The value of one of the model's floats in the candidate or solution.
    pub fn value(&self, view: AnyFloat) -> f64 {
        let value = self.space.value(view, &self.point);
        if self.is_tidy { space::tidy(value) } else { value + 0.0 }
    }

    /// The code of the objective's value there, if that is a float.
    pub fn cost(&self) -> Option<i64> {
        let objective = self.objective.filter(|view| view.root().continuous().is_some())?;
        Some(encode(self.space.value(objective, &self.point)))
    }

    /// Whether a point is worth offering. The checker is more lenient, and a search that made use of
    /// that would drift away from the real solutions.
    fn is_credible(&self, point: &Point, domains: &Domains) -> bool {
        let is_met = |row: &Row| {
            let excess = self.space.excess(&row.form, point);
            let floats = row.form.terms.iter().filter(|term| term.view.continuous().is_some());
            floats.count() < 2 || excess.amount <= MISSED.max(f64::EPSILON * excess.size)
        };
        let is_doubtful = self.estimate.is_tied && !self.constraints.is_linear(domains);
        self.constraints.active_rows(domains).filter(|row| row.sense == Sense::AtMost).all(is_met)
            && (!is_doubtful || self.breaks_tie(point, domains))
    }

    fn is_nearly_linear(&self, domains: &Domains) -> bool {
        let is_narrow = |view: &AnyFloat| {
            view.bounds(domains).wid() <= NARROW * view.bounds(domains).mag().max(NARROW)
        };
        self.constraints
            .nonlinear_terms
            .iter()
            .all(|term| term.is_linear(domains) || term.arguments().iter().all(is_narrow))
    }

    fn search_near(
        &mut self,
        domains: &Domains,
        fit: Fit,
        is_linear: bool,
        has_incumbent: bool,
    ) -> Option<Point> {
        if !is_linear
            && !self.estimate.is_tied
            && let Some(shorter) = self.newton_pause.checked_sub(1)
        {
            self.newton_pause = shorter;
            return None;
        }
        let mut bounds: Vec<Interval> =
            self.space.roots.iter().map(|root| root.bounds(domains)).collect();
        // Asking for half of what the relaxation promises keeps solutions from coming in tiny steps.
        if let Some(objective) =
            self.objective.filter(|view| has_incumbent && view.root().continuous().is_some())
        {
            let ceiling = objective.bounds(domains).sup();
            let wanted = self
                .estimate
                .cost
                .map_or(ceiling - ceiling.abs().max(1.0), |cost| cost / 2.0 + ceiling / 2.0);
            let bounds = &mut bounds[self.space.column(objective.root())];
            *bounds = Some(bounds.intersection(at_most(wanted) * *objective.view.factor))
                .filter(|left| !left.is_empty())?;
        }
        let Self { ref space, ref constraints, ref stop, precision, .. } = *self;
        let found = Newton { space, constraints, domains, bounds: &bounds, fit, precision, stop }
            .converge(self.point.clone());
        self.newton_failures =
            if found.is_some() { self.newton_failures / 2 } else { self.newton_failures + 1 };
        self.newton_pause = self.newton_failures / FAILURES_PER_PAUSE;
        found
    }

    /// The decision that splits a variable. The half that contains the point comes first.
    fn cut(&mut self, domains: &Domains) -> Option<Atom> {
        let widest = |roots: &mut dyn Iterator<Item = Root>| {
            let parts = roots
                .filter_map(Root::continuous)
                .filter_map(|var| Some((var, lower_part(var, domains)?)));
            parts.max_by_key(|&(var, _)| {
                (encode(relative_width(var, domains)), domains.bounds(var.0).size())
            })
        };
        if let Some(atom) =
            self.advice.iter().find_map(|advice| advice.choose(domains, &mut self.random))
        {
            return Some(atom);
        }
        let nonlinear_terms =
            self.constraints.nonlinear_terms.iter().filter(|term| !term.is_linear(domains));
        let choices = nonlinear_terms.filter_map(|&term| {
            let (var, lower) = widest(&mut term.arguments().into_iter().map(AnyFloat::root))?;
            let error = self.space.deviation(term, &self.point).absolute().relative().min(1.0);
            // The width counts too, so that no argument stays wide for ever.
            Some((
                encode((error + self.precision) * relative_width(var, domains).min(1e6).sqrt()),
                (var, lower),
            ))
        });
        let best = choices.max_by_key(|&(score, _)| score).map(|(_, choice)| choice);
        let (var, lower) = best.or_else(|| widest(&mut self.space.roots.iter().copied()))?;
        let goes_up = matches!(!lower, Atom::AtLeast(_, first) if encode(self.space.value(var.into(), &self.point)) >= first);
        Some(first_part(var, lower, goes_up, domains))
    }
}

impl<L: Learning> Hook<L> for FloatSearch {
    /// Solves the relaxation of a new node if that is due.
    fn at_fixpoint(&mut self, node: &mut Node<L>) -> Result<bool, Conflict> {
        if self.stage != Stage::New {
            return Ok(false);
        } else if !self.is_at_leaf && self.is_plain {
            self.stage = Stage::Passed;
            return Ok(false);
        } else if let Some(fewer) = self.nodes_to_pass.checked_sub(1) {
            (self.nodes_to_pass, self.stage) = (fewer, Stage::Passed);
            return Ok(false);
        }
        (self.estimate, self.stage) = (self.bound(node.engine)?, Stage::Bounded);
        if let Some(point) = &self.estimate.point {
            self.suggest(point, &node.engine.store, &mut |variable, value| {
                node.branching.suggest(variable, value)
            });
        }
        Ok(true)
    }

    fn leave_node(&mut self) {
        (self.stage, self.is_accepted, self.is_at_leaf) = (Stage::New, false, false);
    }
}
