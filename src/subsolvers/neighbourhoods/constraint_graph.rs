//! Which variables share a constraint.

use fastrand::Rng;

use crate::engine::{Key, Learning, Store, Table, Variable};
use crate::problem::Slot;
use crate::search::Setup;

#[derive(Default)]
pub struct ConstraintGraph {
    scopes: Vec<Box<[Variable]>>,
    constraints_on: Table<Variable, Vec<u32>>,
}

impl ConstraintGraph {
    /// An atom's literal counts as its variable, and fixed variables are left out.
    pub fn new<L: Learning>(Setup { problem, encoding, .. }: Setup, store: &Store<L>) -> Self {
        let (mut graph, mut scope) = (Self::default(), Vec::new());
        for constraint in &problem.constraints {
            scope.clear();
            constraint.visit_variables(|slot| match slot {
                Slot::Int(view) => scope.push(store.subject(encoding.view(view).var().variable())),
                Slot::Set(set) => scope.push(Variable::Set(encoding.set_variable(set).var.id())),
                Slot::Float(_) | Slot::Data(_) => {}
            });
            scope.retain(|&variable| !store.is_fixed(variable));
            scope.sort_unstable_by_key(|variable| variable.index());
            scope.dedup();
            if scope.len() > 1 {
                graph.add(&scope);
            }
        }
        graph
    }

    fn add(&mut self, scope: &[Variable]) {
        let index = self.scopes.len() as u32;
        scope.iter().for_each(|&variable| self.constraints_on.entry(variable).push(index));
        self.scopes.push(scope.into());
    }

    /// Shows `visit` the variables around `start`, until it returns false. Each step crosses one
    /// constraint at a random place on the border, and small constraints are crossed first.
    pub fn spread(
        &self,
        start: Variable,
        random: &mut Rng,
        mut visit: impl FnMut(Variable) -> bool,
    ) {
        let mut is_reached = Table::<Variable, bool>::default();
        let mut is_crossed = vec![false; self.scopes.len()];
        let (mut border, mut scope) = (Vec::new(), vec![start]);
        loop {
            random.shuffle(&mut scope);
            for variable in scope.drain(..) {
                if is_reached.value(variable) {
                    continue;
                } else if !visit(variable) {
                    return;
                }
                *is_reached.entry(variable) = true;
                for &index in self.constraints_on.get(variable).into_iter().flatten() {
                    if !is_crossed[index as usize] {
                        is_crossed[index as usize] = true;
                        border.push(index);
                    }
                }
            }
            if border.is_empty() {
                return;
            }
            let size = |&place: &usize| self.scopes[border[place] as usize].len();
            let draws = [random.usize(..border.len()), random.usize(..border.len())];
            let place = std::cmp::min_by_key(draws[0], draws[1], size);
            let crossed: u32 = border.swap_remove(place);
            scope.extend(&self.scopes[crossed as usize]);
        }
    }
}
