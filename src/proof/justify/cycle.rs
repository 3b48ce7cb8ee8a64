//! Claims that come from a cycle of inequalities round which bounds would creep.

use ethnum::I256;
use num_integer::Integer;

use super::linear::Inequality;
use crate::origin::Origin;
use crate::proof::formula::{Statement, Unknown};
use crate::proof::prover::{Prover, Refutation, Unjustified};
use crate::proof::script::Combination;
use crate::propagators::Cycle;

impl<'a> Prover<'a> {
    pub fn refute_cycle(&mut self, cycle: &Cycle) -> Result<Refutation, Unjustified> {
        let mut total = Combination::default();
        for link in &cycle.links {
            let [Some(x), Some(y)] = link.vars.map(|var| self.dictionary.integer(var.id())) else {
                return Err(Unjustified);
            };
            let signs = link.vars.map(|var| i128::from(var.orient(1)));
            let (inequality, [a, b]) =
                self.side_with([(signs[0], x), (signs[1], y)], link.origin).ok_or(Unjustified)?;
            let mut difference = Combination::of(inequality.line);
            for (coefficient, unknown) in
                inequality.terms().filter(|term| ![x, y].contains(&term.1))
            {
                self.cancel(coefficient, unknown, &mut difference);
            }
            difference.divide(a.gcd(&b).into());
            total.add(self.lemma(&difference), I256::ONE);
        }
        self.lemma(&total);
        Ok(Refutation::Conflicts)
    }

    /// The first inequality from `origin` on that is enforced in the case and has the two unknowns
    /// with the wanted signs. Also returns the magnitudes of their coefficients.
    fn side_with(
        &self,
        wanted: [(i128, Unknown); 2],
        origin: Origin,
    ) -> Option<(Inequality<'a>, [i128; 2])> {
        let Origin::Source(first) = origin else { return None };
        // An element's equations follow its first statement.
        let statements = self.formula.statements.iter().enumerate().skip(first as usize);
        let mut sides = statements.flat_map(|(number, statement)| match statement {
            Statement::Clause(_) => Vec::new(),
            Statement::AtMost(condition, sum) => {
                vec![Inequality::new(self.line_of(number), *condition, sum)]
            }
            Statement::Equal(condition, sum) => {
                Inequality::new(self.line_of(number), *condition, sum).sides().into()
            }
        });
        sides.find_map(|side| {
            let [a, b] =
                wanted.map(|(sign, unknown)| side.sign * sign * side.sum.coefficient(unknown));
            (a > 0 && b > 0 && self.is_true(side.condition)).then_some((side, [a, b]))
        })
    }
}
