//! Which moves of each variable can hurt: break a constraint, or worsen the objective.
//!
//! A definition, `b ↔ C` or `v = Σ`, forbids no move by itself, because the variable that it defines
//! can follow. It only passes that variable's locks on to its other variables. So a definition is
//! handled after all constraints that use its variable. Those on a cycle lock in both directions.

use super::postsolve::Undo;
use crate::problem::{
    Affine, Constraint, Domain, Linear, Literal, Problem, Slot, Solution, Span, Var,
};
use crate::ranges::Range;
use crate::table::Table;

pub struct Locks {
    /// Raising a variable hurts nothing up to `max`, and lowering it nothing down to `min`.
    pub harmless: Table<Var, Range>,
    /// The definitions whose variable is locked in at most one direction. Each comes before the
    /// definitions of the variables that it uses.
    pub definitions: Vec<Definition>,
}

pub struct Definition {
    pub var: Var,
    /// The position of the constraint.
    pub constraint: usize,
    /// Whether it hurts that the defined variable rises, and that it falls.
    pub rise_hurts: bool,
    pub fall_hurts: bool,
}

/// No move is harmless.
const LOCKED: Range = Range::new(i64::MAX, i64::MIN);
/// At most this many variables of a constraint are tried as the one that it defines, since each try
/// walks through all its terms.
const MOST_TRIES: u8 = 8;

/// The possible definitions that mention one variable, and have not been handled yet.
#[derive(Clone, Copy, Default)]
struct Unsettled {
    count: u32,
    /// The exclusive or of their positions, which is the position of the last one that is left.
    positions: u32,
}

impl Locks {
    /// The `pinned` variables may not move. Equations define only if `follows_equations` is set.
    pub fn new(problem: &Problem, pinned: &Table<Var, bool>, follows_equations: bool) -> Self {
        let harmless =
            problem.domains.keys().map(|var| if pinned.value(var) { LOCKED } else { Range::ALL });
        let mut locks = Self { harmless: harmless.collect(), definitions: Vec::new() };
        problem.objectives().for_each(|cost| locks.lock_rise(cost));

        let mut unsettled: Table<Var, Unsettled> =
            problem.domains.keys().map(|_| Unsettled::default()).collect();
        let mut is_waiting = vec![false; problem.constraints.len()];
        for (position, constraint) in problem.constraints.iter().enumerate() {
            let is_equation =
                constraint.unconditional_linear().is_some_and(|linear| linear.equals().is_some());
            let is_reified =
                constraint.control.equivalent().is_some() && constraint.global().is_none();
            if is_reified || (is_equation && follows_equations) {
                is_waiting[position] = true;
                constraint.visit_vars(|var| {
                    unsettled[var].count += 1;
                    unsettled[var].positions ^= position as u32;
                });
            } else {
                locks.add(constraint, problem);
            }
        }

        let mut ready: Vec<Var> =
            unsettled.keys().filter(|&var| unsettled[var].count == 1).collect();
        // The objective is tried first, since any other variable of its equation may be ready too.
        ready.extend(problem.objectives().map(|cost| cost.var));
        let mut tries = vec![0; problem.constraints.len()];
        while let Some(var) = ready.pop() {
            let Unsettled { count: 1, positions } = unsettled[var] else { continue };
            if locks.is_locked(var, problem) || tries[positions as usize] == MOST_TRIES {
                continue;
            }
            tries[positions as usize] += 1;
            let Some(definition) = locks.definition(var, positions as usize, problem) else {
                continue;
            };
            locks.add_definition(&definition, problem);
            is_waiting[definition.constraint] = false;
            problem.constraints[definition.constraint].visit_vars(|var| {
                unsettled[var].count -= 1;
                unsettled[var].positions ^= positions;
                ready.extend((unsettled[var].count == 1).then_some(var));
            });
            locks.definitions.push(definition);
        }
        for (constraint, _) in
            problem.constraints.iter().zip(is_waiting).filter(|(_, waits)| *waits)
        {
            locks.add(constraint, problem);
        }
        locks
    }

    /// Gives the defined variables their values again, after others have moved.
    pub fn follow(&self, problem: &Problem, solution: &mut Solution) {
        for step in self.definitions.iter().rev().filter_map(|definition| definition.step(problem))
        {
            step.apply(solution);
        }
    }

    fn is_locked(&self, var: Var, problem: &Problem) -> bool {
        let (harmless, hull) = (self.harmless[var], problem.domains[var].hull());
        harmless.max < hull.max && harmless.min > hull.min
    }

    /// Nothing unless the constraint defines the variable, and the variable may rise or may fall.
    fn definition(&self, var: Var, position: usize, problem: &Problem) -> Option<Definition> {
        let (constraint, domain) = (&problem.constraints[position], &problem.domains[var]);
        let (harmless, hull) = (self.harmless[var], domain.hull());
        let (mut rise_hurts, mut fall_hurts) = (harmless.max < hull.max, harmless.min > hull.min);
        if let Some(equation) = constraint.unconditional_linear() {
            let sign = equation.coefficient(var).filter(|coefficient| coefficient.abs() == 1)?;
            let values = equation.solved_for(var, sign, &problem.domains)?;
            let is_interval = domain.is_interval() && domain.is_bounded();
            rise_hurts |= !is_interval || values.max > i128::from(hull.max);
            fall_hurts |= !is_interval || values.min < i128::from(hull.min);
        } else if constraint.control.holds_if.var() != var {
            return None;
        }
        (!(rise_hurts && fall_hurts)).then_some(Definition {
            var,
            constraint: position,
            rise_hurts,
            fall_hurts,
        })
    }

    fn add(&mut self, constraint: &Constraint, problem: &Problem) {
        let control = constraint.control;
        self.lock_rise(control.holds_if.into());
        self.lock_rise(control.fails_if.into());
        let Some(linear) = constraint.kind.as_linear() else {
            return constraint.kind.visit_variables(|slot| {
                if let Slot::Int(view) = slot {
                    self.harmless[view.var] = LOCKED;
                }
            });
        };
        let activity = Some(linear.activity(&problem.domains));
        if control.holds_if != Literal::FALSE {
            self.keep_within(&linear, &linear.allowed, activity, problem);
        }
        if control.fails_if != Literal::FALSE {
            self.keep_within(&linear, &linear.allowed.complement(), activity, problem);
        }
    }

    fn add_definition(&mut self, definition: &Definition, problem: &Problem) {
        let constraint = &problem.constraints[definition.constraint];
        if let (Some(linear), Some(allowed)) =
            (constraint.kind.as_linear(), definition.side(problem))
        {
            // Any move in the wrong direction changes a variable that an equation defines.
            let activity =
                (!constraint.is_unconditional()).then(|| linear.activity(&problem.domains));
            self.keep_within(&linear, &allowed, activity, problem);
        }
        self.harmless[definition.var] = LOCKED;
    }

    /// Locks the moves that can take a sum out of `allowed`. Given its activity, a move is harmless
    /// as far as the sum stays within `allowed` whatever the other terms are.
    fn keep_within(
        &mut self,
        linear: &Linear,
        allowed: &Domain,
        activity: Option<Span>,
        problem: &Problem,
    ) {
        if !allowed.is_interval() {
            return linear.terms.iter().for_each(|term| self.harmless[term.var] = LOCKED);
        }
        let Range { min, max } = allowed.hull();
        let sides = [(max < i64::MAX).then_some((1, max)), (min > i64::MIN).then_some((-1, min))];
        for (sign, end) in sides.into_iter().flatten() {
            let worst = activity.map(|span| if sign > 0 { span.max } else { span.min });
            let excess = worst
                .filter(|&sum| Span::is_finite(sum))
                .map(|sum| i128::from(sign) * (sum - i128::from(end)));
            for term in &linear.terms {
                // How far the variable has to stay from the bound at which the term is worst.
                let distance = excess.map_or(i64::MAX, |excess| {
                    let steps =
                        (excess.max(0) as u128).div_ceil(term.coefficient.unsigned_abs().into());
                    i64::try_from(steps).unwrap_or(i64::MAX)
                });
                let (hull, harmless) =
                    (problem.domains[term.var].hull(), &mut self.harmless[term.var]);
                match (sign * term.coefficient > 0, distance) {
                    (true, i64::MAX) => harmless.max = i64::MIN,
                    (false, i64::MAX) => harmless.min = i64::MAX,
                    (true, _) => harmless.max = harmless.max.min(hull.max.saturating_sub(distance)),
                    (false, _) => {
                        harmless.min = harmless.min.max(hull.min.saturating_add(distance))
                    }
                }
            }
        }
    }

    fn lock_rise(&mut self, view: Affine) {
        match view.scale > 0 {
            true => self.harmless[view.var].max = i64::MIN,
            false => self.harmless[view.var].min = i64::MAX,
        }
    }
}

impl Definition {
    /// Where the body's sum has to stay, if anywhere, so that the defined variable makes no move
    /// that hurts. In an equation, that variable is taken to stand still.
    pub fn side(&self, problem: &Problem) -> Option<Domain> {
        if !self.rise_hurts && !self.fall_hurts {
            return None;
        }
        let constraint = &problem.constraints[self.constraint];
        let linear = constraint.kind.as_linear()?;
        Some(match (constraint.control.equivalent(), linear.equals()) {
            (Some(literal), _) if literal.is_negated() == self.rise_hurts => linear.allowed.clone(),
            (Some(_), _) => linear.allowed.complement(),
            (None, right) if (linear.coefficient(self.var)? > 0) == self.rise_hurts => {
                Domain::at_least(right?)
            }
            (None, right) => Domain::at_most(right?),
        })
    }

    /// The step that computes the defined variable.
    pub fn step(&self, problem: &Problem) -> Option<Undo> {
        let constraint = &problem.constraints[self.constraint];
        let body = Box::new(constraint.kind.as_linear()?.into_owned());
        Some(match constraint.control.equivalent() {
            Some(literal) => Undo::Truth { literal, body },
            None => Undo::Solve { var: self.var, equation: body },
        })
    }
}
