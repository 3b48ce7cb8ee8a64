//! The linear relaxation at a node: its verdict, its point, and what it prunes.

use super::estimate::Estimate;
use super::program::{Column, Program, Solved};
use super::proof::Proof;
use super::space::Point;
use super::state::FloatSearch;
use crate::engine::{Conflict, Domains, Engine, Learning, State, Store, Variable};
use crate::propagators::Sense;
use crate::relax::WORK_PER_UNIT;
use crate::views::float::{
    EnclosureOps, FloatView, Interval, IntervalOps, Root, at_least, at_most,
};

/// The engine's work that one entry of a linear program is worth.
const WORK_PER_ENTRY: usize = 40;
/// For each so many entries in programs that pruned nothing, one more node is skipped between solves.
const ENTRIES_PER_PAUSE: usize = 20_000;
/// A closed row counts as met within this, which is above the simplex's tolerance. A strict one must
/// have that much slack.
const HOLDS: f64 = 3e-9;

/// Values beyond `REMOTE` are too large for the simplex, and those up to `MODERATE` suit it.
const REMOTE: f64 = 1e12;
const MODERATE: f64 = 1e6;

impl FloatSearch {
    pub(super) fn bound<L: Learning>(
        &mut self,
        engine: &mut Engine<L>,
    ) -> Result<Estimate, Conflict> {
        self.refute_from_afar(&mut engine.store)?;
        let cuts = self.constraints.cuts(&engine.store);
        let rows = cuts.iter().map(|cut| self.space.constraint(&cut.form)).collect();
        let mut program = Program { columns: self.columns(&engine.store), rows };
        let entries =
            program.columns.len() + cuts.iter().map(|cut| cut.form.terms.len()).sum::<usize>();
        let (mut solved, scaled) = program.solve(&self.stop);
        engine.charge(WORK_PER_ENTRY * entries + (scaled.work / WORK_PER_UNIT) as usize);
        let cost = match (&solved, self.objective) {
            (Solved::Optimal(point), Some(objective)) => Some(self.space.value(objective, point)),
            _ => None,
        };
        let ceiling = self.objective.map(|objective| objective.bounds(&engine.store).sup());
        let is_infeasible = solved == Solved::Infeasible;
        let mut is_hopeless = is_infeasible || cost > ceiling;
        if is_hopeless || (cost.is_some() && engine.store.is_at_root()) {
            let (proof, store) = (Proof::new(&cuts, scaled.multipliers()), &mut engine.store);
            let result =
                if is_hopeless { proof.refute(store, &self.stop) } else { proof.propagate(store) };
            result.inspect_err(|_| self.idle_entries /= 2)?;
        }
        self.idle_entries += entries;
        self.nodes_to_pass = self.idle_entries / ENTRIES_PER_PAUSE;

        let mut is_unbounded = solved == Solved::Unbounded;
        if is_unbounded {
            program.columns.iter_mut().for_each(|column| column.cost = 0.0);
            let scaled;
            (solved, scaled) = program.solve(&self.stop);
            // A program that has no optimum may also have no point.
            if solved == Solved::Infeasible {
                Proof::new(&cuts, scaled.multipliers()).refute(&mut engine.store, &self.stop)?;
                (is_unbounded, is_hopeless) = (false, true);
            }
        }
        let is_answered = solved != Solved::Failed;
        let point = if let Solved::Optimal(point) = solved { Some(point) } else { None };
        let start = point.clone().unwrap_or_else(|| self.space.centre(&engine.store));
        let is_tied =
            self.check_ties(&start, &mut engine.store).inspect_err(|_| self.idle_entries /= 2)?;
        Ok(Estimate { point, cost, is_unbounded, is_answered, is_hopeless, is_tied })
    }

    /// Near overflow the simplex cannot work. But the cuts with moderate numbers may already rule
    /// out a wider box, whose bounds are relaxed as far as `±MODERATE`.
    fn refute_from_afar<L: Learning>(&self, store: &mut Store<L>) -> Result<(), Conflict> {
        if self.space.roots.iter().all(|root| root.bounds(store).mig() <= REMOTE) {
            return Ok(());
        }
        let widened = |root: &Root| {
            let (min, max) = root.bounds(store).bounds();
            Column { bounds: Interval::new(min.min(MODERATE), max.max(-MODERATE)), cost: 0.0 }
        };
        let mut cuts = self.constraints.cuts(store);
        cuts.retain(|cut| {
            cut.form.parts().all(|part| part.view.factor.mag().max(part.offset.mag()) <= MODERATE)
        });
        let rows = cuts.iter().map(|cut| self.space.constraint(&cut.form)).collect();
        match (Program { columns: self.space.roots.iter().map(widened).collect(), rows })
            .solve(&self.stop)
        {
            (Solved::Infeasible, scaled) => {
                Proof::new(&cuts, scaled.multipliers()).refute(store, &self.stop)
            }
            _ => Ok(()),
        }
    }

    /// The objective loses its upper bound, so that a program tells by how much it is missed.
    fn columns(&self, domains: &Domains) -> Vec<Column> {
        let mut columns: Vec<_> = self
            .space
            .roots
            .iter()
            .map(|root| Column { bounds: root.bounds(domains), cost: 0.0 })
            .collect();
        if let Some(objective) = self.objective {
            let Column { bounds, cost } = &mut columns[self.space.column(objective.root())];
            *cost = objective.view.factor.mid();
            *bounds = if *cost > 0.0 { at_least(bounds.inf()) } else { at_most(bounds.sup()) };
        }
        columns
    }

    /// Shows `aim` a value for discrete variables: the relaxation's, or for a control, whether its
    /// constraint holds there.
    pub(super) fn suggest(
        &self,
        point: &Point,
        domains: &Domains,
        aim: &mut dyn FnMut(Variable, i64),
    ) {
        for (root, value) in
            self.space.roots.iter().zip(point).filter(|(root, _)| root.continuous().is_none())
        {
            aim(root.variable(), value.round() as i64);
        }
        for wanted in [true, false] {
            for row in self.constraints.rows.iter().filter(|row| !domains.is_assigned(row.control))
            {
                let most = if row.sense == Sense::Below { -HOLDS } else { HOLDS };
                let holds = self.space.excess(&row.form, point).amount <= most;
                if row.form.is_continuous() && holds == wanted {
                    aim(
                        Variable::Bool(row.control.id()),
                        (wanted != row.control.is_negated()).into(),
                    );
                }
            }
        }
    }
}
