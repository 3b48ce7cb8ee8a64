//! Compares one form of a global with an oracle, on random models.
//!
//! The oracle is the standard decomposition or a plain definition, and is only ever asked at the
//! root. The solutions in the other contexts follow from its answer, so no reified form of the
//! standard library is trusted.

use std::collections::BTreeSet;

use crate::model::Model;
use crate::tools::{Compiler, Solution, flatten_reference, solutions};

/// The least number of random models for a form. It is enough for each compiler to meet each
/// context.
const ROUNDS: f64 = 4.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    Root,
    Reified,
    HalfReified,
    Negated,
}

impl Context {
    pub const ALL: [Self; 4] = [Self::Root, Self::Reified, Self::HalfReified, Self::Negated];

    /// The formula in this context, under the Boolean `control` if the context takes one.
    pub fn around(self, formula: &str, control: &str) -> String {
        match self {
            Self::Root => format!("({formula}) /\\ {control}"),
            Self::Reified => format!("{control} <-> ({formula})"),
            Self::HalfReified => format!("{control} -> ({formula})"),
            Self::Negated => format!("not ({formula}) /\\ not {control}"),
        }
    }

    /// The values that [`Self::around`] leaves to the control, given the truth of the formula.
    pub fn controls(self, holds: bool) -> &'static [i64] {
        match (self, holds) {
            (Self::Root, false) | (Self::Negated, true) => &[],
            (Self::Root | Self::Reified, true) => &[1],
            (Self::HalfReified, true) => &[0, 1],
            (Self::Reified | Self::HalfReified | Self::Negated, false) => &[0],
        }
    }
}

/// A global with one choice of argument types, such as `lex_less` on Booleans, and how to test it.
pub struct Form<'a> {
    name: &'a str,
    files: &'a str,
    native: Option<&'a str>,
    has_definition: bool,
    compilers: &'a [Compiler],
}

impl<'a> Form<'a> {
    /// `files` names the library files to include.
    pub fn new(name: &'a str, files: &'a str) -> Self {
        Self { name, files, native: None, has_definition: false, compilers: &Compiler::BOTH }
    }

    /// Some model has to compile to this predicate.
    pub fn reaching(self, native: &'a str) -> Self {
        Self { native: Some(native), ..self }
    }

    /// The oracle is the predicate's `plain_` namesake in `reference/definitions.mzn`.
    pub fn by_definition(self) -> Self {
        Self { has_definition: true, ..self }
    }

    /// MiniZinc 2.6.4 lacks this form.
    pub fn only_current(self) -> Self {
        Self { compilers: &[Compiler::Current], ..self }
    }

    /// Tests calls to the predicate that is the first word of the form's name.
    pub fn call(&self, arguments: impl Fn(&mut Model) -> Vec<String>) {
        let predicate = self.name.split(' ').next().unwrap();
        self.check(|m| format!("{predicate}({}){}", arguments(m).join(", "), m.strength()));
    }

    /// Tests the formulas that `draw` gives.
    pub fn check(&self, draw: impl Fn(&mut Model) -> String) {
        let mut flatzinc = String::new();
        for round in 0..rounds() {
            let mut model = Model::new(self.seed(round), round == 0);
            let formula = draw(&mut model);
            let accepted = self.ask_oracle(&model, &formula);
            for (compiler, context) in self.trials(round) {
                let source = model.source(self.files, &context.around(&formula, Model::CONTROL));
                let flat = compiler.flatten(&source);
                let expected =
                    model.solutions(|values| context.controls(accepted.contains(values)));
                for learning in ["on", "off"] {
                    if let Err(error) = agree(&flat, learning, &expected) {
                        let name = self.name;
                        panic!(
                            "{name}, round {round}, {compiler:?} MiniZinc, learning {learning}: \
                             {error}\n{source}\n{flat}"
                        );
                    }
                }
                flatzinc += &flat;
            }
        }
        if let Some(native) = self.native {
            let is_reached = flatzinc.contains(&format!("constraint {native}("));
            assert!(is_reached, "no model of {} compiled to {native}", self.name);
        }
    }

    fn seed(&self, round: u64) -> u64 {
        self.name.bytes().fold(round, |seed, byte| seed.wrapping_mul(257) ^ u64::from(byte))
    }

    /// Each compiler goes through the contexts in turn. Only the installed one emits `_imp`
    /// builtins, so it starts with half reification, and the plain model of round 0 reaches them.
    /// That compiler is fast, so it also tries each model at the root, where the native propagators
    /// are posted.
    fn trials(&self, round: u64) -> Vec<(Compiler, Context)> {
        let context = |compiler| {
            let first = match compiler {
                Compiler::Installed => Context::HalfReified,
                Compiler::Current => Context::Root,
            };
            Context::ALL[(first as usize + round as usize) % Context::ALL.len()]
        };
        let mut trials: Vec<_> =
            self.compilers.iter().map(|&compiler| (compiler, context(compiler))).collect();
        let at_root = (Compiler::Installed, Context::Root);
        if self.compilers.contains(&Compiler::Installed) && !trials.contains(&at_root) {
            trials.push(at_root);
        }
        trials
    }

    /// The assignments of the model's variables that satisfy the formula.
    fn ask_oracle(&self, model: &Model, formula: &str) -> BTreeSet<Solution> {
        let (files, prefix) =
            if self.has_definition { ("definitions", "plain_") } else { (self.files, "") };
        let constraint = Context::Root.around(&format!("{prefix}{formula}"), Model::CONTROL);
        let source = model.source(files, &constraint);
        let found = solutions(&flatten_reference(&source), "off");
        let found = found.unwrap_or_else(|error| panic!("the oracle failed on\n{source}\n{error}"));
        found.iter().map(|solution| Model::variables(solution).to_vec()).collect()
    }
}

/// Checks that the FlatZinc has the expected solutions and no others.
pub fn agree(flatzinc: &str, learning: &str, expected: &BTreeSet<Solution>) -> Result<(), String> {
    let found = solutions(flatzinc, learning)?;
    if found == *expected {
        return Ok(());
    }
    let lost: Vec<_> = expected.difference(&found).take(3).collect();
    let invented: Vec<_> = found.difference(expected).take(3).collect();
    Err(format!("lost {lost:?} and invented {invented:?}"))
}

fn rounds() -> u64 {
    let scale = std::env::var("VANTAGE_FUZZ")
        .map_or(1.0, |scale| scale.parse().expect("VANTAGE_FUZZ should be a number"));
    (ROUNDS * scale).max(ROUNDS) as u64
}
