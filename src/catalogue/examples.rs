//! A small FlatZinc model for each form of each row of the table, over each kind of variable.
//!
//! No input is negated or complemented, so those views count only where a derivation brings them in.

use std::fmt::Write;

use super::table::CALLS;
use crate::api::{Options, SetRepresentation};

/// The kind of variable or view that an example's arguments are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Guise {
    Plain,
    Offset,
    Scaled,
    Boolean,
    /// One Boolean among integers.
    Mixed,
    Unbounded,
    WideSets,
    CompleteSets,
}

#[derive(Clone, Debug)]
pub struct Example {
    pub predicate: String,
    arguments: String,
    annotation: &'static str,
    context: &'static str,
    guise: Guise,
}

pub fn all() -> Vec<Example> {
    use Guise::*;
    let mut examples = Vec::new();
    for call in CALLS {
        let name = call.predicate;
        for arguments in call.arguments.split('|').map(str::trim) {
            let (guises, annotations): (&[_], &[_]) = match names(arguments).contains("s") {
                true => (&[Plain, WideSets, CompleteSets], &[""]),
                false if names(arguments).contains("f") => (&[Plain, Scaled], &[""]),
                false if name == "vantage_inverse" => (
                    &[Plain, Offset, Scaled, Boolean, Mixed],
                    &["", ":: domain", ":: value_propagation"],
                ),
                false => (&[Plain, Offset, Scaled, Boolean, Mixed, Unbounded], &["", ":: domain"]),
            };
            for (suffix, control) in [("", ""), ("_imp", ", r"), ("_reif", ", r")] {
                for (&guise, annotation) in guises.iter().flat_map(|guise| {
                    annotations.iter().map(move |&annotation| (guise, annotation))
                }) {
                    let (predicate, arguments) =
                        (format!("{name}{suffix}"), format!("{arguments}{control}"));
                    examples.push(Example {
                        predicate,
                        arguments,
                        annotation,
                        context: call.context,
                        guise,
                    });
                }
            }
        }
    }
    examples
}

impl Example {
    pub fn options(&self) -> Options {
        let set_representation = match self.guise {
            Guise::CompleteSets => SetRepresentation::Bdd,
            _ => SetRepresentation::Intervals,
        };
        Options { set_representation, presolve: false, ..Options::default() }
    }

    pub fn text(&self) -> String {
        let (mut variables, mut constraints) = (String::new(), String::new());
        for name in &names(&self.arguments) | &names(self.context) {
            let domain = match (name, self.guise) {
                ("a" | "b" | "c" | "r", _) => "bool",
                ("s" | "t" | "u" | "v", Guise::WideSets) => "set of 0..200",
                ("s" | "t" | "u" | "v", _) => "set of 0..3",
                ("f" | "g" | "h", _) => "-2.0..6.0",
                (_, Guise::Boolean) | ("x", Guise::Mixed) => "0..1",
                (_, Guise::Unbounded) => "int",
                _ => "-2..6",
            };
            if let ("-2..6", Guise::Offset | Guise::Scaled) = (domain, self.guise) {
                let (factor, offset) = if self.guise == Guise::Offset { (1, 5) } else { (2, 0) };
                _ = writeln!(variables, "var -9..9: {name}0;");
                _ = writeln!(
                    constraints,
                    "constraint int_lin_eq([1, -{factor}], [{name}, {name}0], {offset});"
                );
            }
            if let ("-2.0..6.0", Guise::Scaled) = (domain, self.guise) {
                _ = writeln!(variables, "var -9.0..9.0: {name}0;");
                _ = writeln!(
                    constraints,
                    "constraint float_lin_eq([1.0, -2.0], [{name}, {name}0], 0.5);"
                );
            }
            _ = writeln!(variables, "var {domain}: {name} :: output_var;");
        }
        let Self { predicate, arguments, annotation, context, .. } = self;
        format!(
            "{variables}{constraints}constraint {predicate}({arguments}) {annotation};{context}\nsolve :: restart_none satisfy;\n"
        )
    }
}

/// The variables among the arguments, in alphabetical order.
fn names(arguments: &str) -> std::collections::BTreeSet<&str> {
    arguments.split(|letter: char| !letter.is_alphabetic()).filter(|word| word.len() == 1).collect()
}
