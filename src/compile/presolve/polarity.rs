//! Weakens `b ↔ C` to one direction where the model only ever gains from `b` being true, or only from
//! its being false (Plaisted and Greenbaum, 1986; Feydy, Somogyi and Stuckey, 2011). A definition
//! that nothing uses is dropped. [`Repairs`] restores the defined values in each solution.

use super::repair::{Repair, Repairs};
use crate::compile::post::Control;
use crate::compile::sum::{Relation, Sum};
use crate::engine::{BoolId, LIMIT, Learning, Lit, State, Store, Table, Variable};
use crate::views::{BoolAsInt, Either, View};

#[derive(Clone)]
pub enum Body {
    Sum(Sum),
    Or(Vec<Lit>),
}

impl Body {
    /// Shows `visit` each literal whose truth can help the body to hold.
    fn visit_helpful(&self, mut visit: impl FnMut(Lit)) {
        match self {
            Self::Or(lits) => lits.iter().copied().for_each(visit),
            Self::Sum(sum) => {
                for term in &sum.terms {
                    let Either::Right(BoolAsInt(lit)) = term.var else { continue };
                    visit(!lit);
                    if sum.relation != Relation::AtMost {
                        visit(lit);
                    }
                }
            }
        }
    }
}

/// A linear constraint or a disjunction, by its place in the model.
struct Statement {
    place: usize,
    control: Control,
    body: Body,
}

/// What becomes of the constraints that change.
#[derive(Default)]
pub struct Weakening {
    /// By their places in the model, the last first.
    pub replacements: Vec<(usize, Vec<(Control, Body)>)>,
    pub repairs: Repairs,
    pub idle: Vec<Variable>,
}

#[derive(Default)]
pub struct Polarity {
    /// Whether some constraint can gain from the literal's truth.
    is_wanted: Table<Lit, bool>,
    /// How often an integer occurs, where two stands for any reason to keep it.
    occurrences: Table<Variable, u32>,
    definitions: Table<BoolId, Option<Statement>>,
    /// How often a Boolean occurs in definitions that have not been settled.
    waiting: Table<BoolId, u32>,
    equations: Vec<(usize, Sum)>,
    /// Its equations stay whole, since core-guided search reads them.
    pub objective: Option<Variable>,
}

impl Polarity {
    /// Keeps a variable exactly as it is defined.
    pub fn pin(&mut self, variable: Variable) {
        *self.occurrences.entry(variable) = 2;
        if let Variable::Bool(id) = variable {
            *self.is_wanted.entry(id.lit()) = true;
            *self.is_wanted.entry(!id.lit()) = true;
        }
    }

    pub fn add<L: Learning>(
        &mut self,
        place: usize,
        control: Control,
        body: Body,
        store: &Store<L>,
    ) {
        if let Body::Sum(sum) = &body {
            sum.terms.iter().for_each(|term| *self.occurrences.entry(term.var.variable()) += 1);
        }
        let lit = control.holds_if;
        let is_plain = store.meaning(lit) == lit.into() && !store.is_assigned(lit);
        if control.fails_if == !lit && is_plain && self.definitions.entry(lit.id()).is_none() {
            body.visit_helpful(|lit| *self.waiting.entry(lit.id()) += 1);
            self.definitions[lit.id()] = Some(Statement { place, control, body });
            return;
        }
        for switch in [control.holds_if, control.fails_if] {
            *self.is_wanted.entry(!switch) = true;
        }
        self.want(&body, !store.is_false(control.holds_if), !store.is_false(control.fails_if));
        if let (Body::Sum(sum @ Sum { relation: Relation::Equal, .. }), Lit::TRUE, Lit::FALSE) =
            (body, lit, control.fails_if)
        {
            self.equations.push((place, sum));
        }
    }

    fn want(&mut self, body: &Body, to_hold: bool, to_fail: bool) {
        body.visit_helpful(|lit| {
            *self.is_wanted.entry(lit) |= to_hold;
            *self.is_wanted.entry(!lit) |= to_fail;
        });
    }

    /// A definition is settled after all that use it. So those on a cycle stay as they are.
    pub fn weaken<L: Learning>(mut self, store: &Store<L>) -> Weakening {
        let mut weakening = Weakening::default();
        let mut ready: Vec<BoolId> =
            self.definitions.keys().filter(|&id| self.waiting.value(id) == 0).collect();
        while let Some(id) = ready.pop() {
            let Some(Statement { place, control, body }) = self.definitions.entry(id).take() else {
                continue;
            };
            let lit = control.holds_if;
            let [to_hold, to_fail] = [lit, !lit].map(|lit| self.is_wanted.value(lit));
            self.want(&body, to_hold, to_fail);
            body.visit_helpful(|lit| {
                self.waiting[lit.id()] -= 1;
                ready.extend((self.waiting[lit.id()] == 0).then(|| lit.id()));
            });
            let weaker = match (to_hold, to_fail) {
                (true, true) => continue,
                (true, false) => vec![(Control::only_if(lit), body.clone())],
                (false, true) => vec![(!Control::only_if(!lit), body.clone())],
                (false, false) => Vec::new(),
            };
            weakening.idle.extend(weaker.is_empty().then_some(Variable::Bool(id)));
            weakening.replacements.push((place, weaker));
            weakening.repairs.steps.push(Repair::Truth(lit, body));
        }
        for (place, sum) in std::mem::take(&mut self.equations) {
            if sum.terms.iter().all(|term| Some(term.var.variable()) != self.objective) {
                self.drop_slack(place, sum, store, &mut weakening);
            }
        }
        weakening.replacements.sort_unstable_by_key(|&(place, _)| std::cmp::Reverse(place));
        weakening
    }

    /// An integer that occurs in one equation alone, and has no holes, only bounds the other terms.
    fn drop_slack<L: Learning>(
        &self,
        place: usize,
        mut sum: Sum,
        store: &Store<L>,
        weakening: &mut Weakening,
    ) {
        let slack = sum.terms.iter().enumerate().find_map(|(index, term)| {
            let Either::Left(var) = term.var else { return None };
            let bounds = store.bounds(var);
            let is_interval =
                store.size(var.id()) == bounds.size() && -LIMIT < bounds.min && bounds.max < LIMIT;
            (term.factor == 1 && self.occurrences[term.var.variable()] == 1 && is_interval)
                .then_some((index, var))
        });
        let Some((index, var)) = slack else { return };
        sum.terms.remove(index);
        let given = |value: i64| Sum {
            relation: Relation::AtMost,
            constant: sum.constant - i128::from(value),
            ..sum.clone()
        };
        let sides = [given(var.min(store)), given(var.max(store)).mirrored()].map(|mut side| {
            side.divide();
            (Control::ALWAYS, Body::Sum(side))
        });
        weakening.replacements.push((place, sides.into()));
        weakening.idle.push(Variable::Int(var.id()));
        weakening.repairs.steps.push(Repair::Rest(var, sum));
    }
}
