//! Writes the proof as the search goes: each claim, nogood and solution, and the conclusion.

use ethnum::I256;

use super::atoms::Atoms;
use super::case::Case;
use super::dictionary::Dictionary;
use super::formula::{Formula, Literal, Meaning, Numbering, Sum, Unknown, in_bits};
use super::justify::claim::Memory;
use super::problem::Translation;
use super::prover::{Prover, Refutation, Unjustified};
use super::script::{Combination, Line, Script};
use crate::engine::{Atom, Claim, State};
use crate::load::Encoding;
use crate::problem::{Problem, Solution, Var};
use crate::ranges::Range;

pub struct Logger {
    formula: Formula,
    numbering: Numbering,
    /// The problem's variable for each unknown that has one.
    vars: Vec<Option<Var>>,
    dictionary: Dictionary,
    pub script: Script,
    atoms: Atoms,
    case: Case,
    memory: Memory,
    /// The objective of the last solution, or 0 if there is no objective.
    best: Option<i64>,
}

impl Logger {
    pub fn new(
        formula: Formula,
        numbering: Numbering,
        translation: Translation,
        problem: &Problem,
        mut script: Script,
    ) -> Self {
        let (Translation { vars, groups }, mut atoms) =
            (translation, Atoms::new(&formula, &numbering, &mut script));
        for (number, &var) in vars.iter().enumerate() {
            for pair in var.iter().flat_map(|&var| problem.domains[var].as_slice().windows(2)) {
                atoms.add_gap(
                    Unknown(number),
                    Range::new(pair[0].max + 1, pair[1].min - 1),
                    &mut script,
                );
            }
        }
        let (dictionary, case, memory) =
            (Dictionary::default(), Case::default(), Memory::new(groups));
        Self { formula, numbering, vars, dictionary, script, atoms, case, memory, best: None }
    }

    pub fn learn_encoding(&mut self, encoding: &Encoding) {
        self.dictionary = Dictionary::new(&self.vars, encoding);
    }

    /// Without an objective, one solution is all that a proof can show.
    pub fn is_done(&self) -> bool {
        self.best.is_some() && self.formula.objective.is_none()
    }

    fn prover<'a>(&'a mut self, root: &'a dyn State) -> (Prover<'a>, &'a mut Memory) {
        let Self { formula, numbering, dictionary, script, atoms, case, memory, .. } = self;
        (Prover { formula, numbering, dictionary, root, script, atoms, case }, memory)
    }

    pub fn claim(&mut self, claim: Claim) -> Result<(), Unjustified> {
        let (mut prover, memory) = self.prover(claim.root);
        let Some(premises) = prover.literals(claim.atoms)? else { return Ok(()) };
        let mark = prover.case.mark();
        let refutation = prover.justify(&claim, &premises, memory);
        prover.case.undo_to(mark);
        let Some(refutation) = refutation? else { return Ok(()) };
        if refutation == Refutation::Conflicts || claim.is_lasting {
            let line = prover.script.clause(premises.iter().map(|&premise| !premise));
            if !claim.is_lasting {
                prover.script.discard(line);
            } else if let [low, high] = premises[..]
                && let Meaning::AtLeast(int, min) = prover.atoms.meaning(low.unknown)
                && let Meaning::AtLeast(other, beyond) = prover.atoms.meaning(high.unknown)
                && (other, low.is_negated, high.is_negated) == (int, false, true)
                && min < beyond
            {
                prover.atoms.add_gap(int, Range::new(min, beyond - 1), prover.script);
            }
        }
        Ok(())
    }

    pub fn learn(&mut self, nogood: &[Atom], root: &dyn State) -> Result<Line, Unjustified> {
        let (mut prover, memory) = self.prover(root);
        let premises = prover.literals(nogood)?.ok_or(Unjustified)?;
        let line = prover.script.clause(premises.into_iter().map(|premise| !premise));
        memory.facts.discard_dead(prover.script);
        prover.script.delete_discarded();
        Ok(line)
    }

    /// Ignores a solution that is no better than the last.
    pub fn add_solution(&mut self, solution: &Solution) {
        let value = |unknown: Unknown| self.vars[unknown.0].map(|var| solution.integers[var]);
        let cost = self.formula.objective.as_ref().map_or(0, |Sum { terms, constant, .. }| {
            constant
                + terms
                    .iter()
                    .map(|&(by, int)| by * i128::from(value(int).unwrap_or(0)))
                    .sum::<i128>()
        }) as i64;
        if self.best.is_some_and(|best| best <= cost) {
            return;
        }
        self.best = Some(cost);
        // The checker finds the atoms and the groups' own unknowns by unit propagation.
        let free = (0..self.vars.len())
            .map(Unknown)
            .filter(|&unknown| self.atoms.subject(unknown) == unknown);
        let values = free.filter_map(|unknown| Some((self.atoms.bits(unknown), value(unknown)?)));
        let line = self.script.solution(values, self.formula.objective.is_some());
        if let Some(is_no_better) = self.objective_at_least(cost)
            && is_no_better != Literal::TRUE
            && !self.atoms.bits(self.atoms.subject(is_no_better.unknown)).is_boolean()
        {
            let mut unit = Combination::of(line);
            unit.add(self.atoms.definition(is_no_better), I256::ONE);
            unit.saturate();
            self.script.combine(&unit);
        }
    }

    /// The literal for `objective ≥ cost`, or `None` if the objective is missing or constant.
    fn objective_at_least(&mut self, cost: i64) -> Option<Literal> {
        Some(match *self.formula.objective.as_ref()?.terms.first()? {
            (1, int) => self.atoms.at_least(int, cost, &mut self.script),
            (_, int) => self.atoms.at_most(int, -cost, &mut self.script),
        })
    }

    /// `bound` is the least that the objective can be by the domains at the root, if that is known.
    pub fn conclude(&mut self, is_exhausted: bool, bound: Option<i64>) {
        let is_refuted = is_exhausted && !self.is_done();
        if is_refuted {
            self.script.clause([]);
        }
        let best = self.best.map_or("INF".to_owned(), |best| best.to_string());
        let conclusion = match self.formula.objective.clone() {
            None if self.is_done() => "SAT".to_owned(),
            None if is_refuted => "UNSAT".to_owned(),
            None => "NONE".to_owned(),
            Some(_) if is_refuted => format!("BOUNDS {best} {best}"),
            Some(objective) => {
                let (bound, Line(line)) = self.state_lower_bound(&objective, bound);
                format!("BOUNDS {bound} : {line} {best}")
            }
        };
        self.script.finish(&conclusion);
    }

    fn state_lower_bound(&mut self, objective: &Sum, bound: Option<i64>) -> (i64, Line) {
        let declared = objective.terms.first().map_or(objective.constant as i64, |&(sign, int)| {
            let bits = self.atoms.bits(int);
            if sign > 0 { bits.min } else { -bits.max }
        });
        let bound = bound.map_or(declared, |bound| bound.max(declared));
        self.objective_at_least(bound);
        let (terms, constant) = in_bits(objective, |unknown| self.atoms.bits(unknown));
        (bound, self.script.propagated(format_args!("{terms}>= {}", I256::from(bound) - constant)))
    }
}
