//! Which variables share a constraint.

use fastrand::Rng;

use crate::engine::{Table, Variable};

#[derive(Default)]
pub struct Graph {
    scopes: Vec<Box<[Variable]>>,
    constraints_on: Table<Variable, Vec<u32>>,
}

impl Graph {
    pub fn add(&mut self, scope: &[Variable]) {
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
                if std::mem::replace(is_reached.entry(variable), true) {
                    continue;
                } else if !visit(variable) {
                    return;
                }
                let constraints = self.constraints_on.get(variable).into_iter().flatten();
                border.extend(
                    constraints.filter(|&&index| {
                        !std::mem::replace(&mut is_crossed[index as usize], true)
                    }),
                );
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
