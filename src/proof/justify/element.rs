//! Claims that come from `element`. The equation of each index that is left is refuted in turn.

use super::linear::Inequality;
use crate::proof::formula::{Group, Literal, Statement};
use crate::proof::prover::{Prover, Refutation, Unjustified};

impl Prover<'_> {
    pub fn refute_element(
        &mut self,
        group: &Group,
        premises: &[Literal],
    ) -> Result<Refutation, Unjustified> {
        let formula = self.formula;
        for number in group.statements.clone() {
            // Where the entry or the result is a constant, the statement is a clause.
            let Statement::Equal(is_chosen, ref sum) = formula.statements[number] else { continue };
            let equation = Inequality::new(self.line_of(number), is_chosen, sum);
            if self.is_true(is_chosen) {
                return self.refute_equation(equation);
            }
            let mark = self.case.mark();
            if self.assume(is_chosen) && self.refute_equation(equation)? == Refutation::Conflicts {
                let subjects = Vec::from_iter(sum.terms.iter().map(|term| term.1));
                self.clause_lemma(premises, &subjects, &[!is_chosen]);
            }
            self.case.undo_to(mark);
        }
        Ok(Refutation::Conflicts)
    }
}
