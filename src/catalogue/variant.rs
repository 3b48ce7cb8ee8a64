//! What tells one variant of a propagator from another: the types of its views, and the views that
//! have no type of their own.
//!
//! As in the paper, only views count. The length of an array, the width of a number, the storage of
//! a set and a control literal are no views.

use std::collections::BTreeSet;
use std::fmt;

use crate::engine::{Learning, Operand, SetKind, Store, Variable};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    Integer,
    Boolean,
    Set,
    Float,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Implemented {
    pub family: Family,
    pub name: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Variant {
    /// The types of the propagator's views.
    pub types: String,
    pub untyped: BTreeSet<String>,
}

/// The aliases of the common compositions, longest first.
const ALIASES: [(&str, &str); 4] = [
    ("Offset<Scale<Either<FloatVar, IntAsFloat<Either<IntVar, BoolAsInt>>>>>", "AnyFloat"),
    ("Offset<Scale<Either<IntVar, BoolAsInt>>>", "AnyView"),
    ("Either<IntVar, BoolAsInt>", "AnyVar"),
    ("Offset<Scale<IntVar>>", "Affine"),
];

/// Types that are one view, held in different ways.
const STORAGE: [(&str, &str); 4] = [
    ("Wide<AnyVar, i128>", "AnyVar"),
    ("Wide<AnyVar, I256>", "AnyVar"),
    ("WordSet", "Set"),
    ("AnySet", "Set"),
];

pub fn classify<L: Learning>(
    type_name: &str,
    operands: &[Operand],
    store: &Store<L>,
) -> (Implemented, Variant) {
    let (path, types) = type_name.split_once('<').unwrap_or((type_name, ">"));
    let family = match path {
        _ if path.contains("::set::") => Family::Set,
        _ if path.contains("::float::") => Family::Float,
        _ if path.contains("::boolean::") => Family::Boolean,
        _ => Family::Integer,
    };
    let types = views_of(types.strip_suffix('>').unwrap_or(types));

    let (mut untyped, mut signs) = (BTreeSet::new(), Vec::new());
    for &operand in operands.iter().filter(|operand| !store.is_fixed(operand.variable())) {
        let view = match operand {
            Operand::Control(_) => None,
            // The size of a set follows its complement.
            Operand::Int(_) if family == Family::Set => None,
            Operand::Int(var) => {
                signs.push(("minus", var.is_negated()));
                None
            }
            Operand::Lit(lit) => {
                signs.push(("negation", lit.is_negated()));
                match store.subject(Variable::Bool(lit.id())) {
                    Variable::Int(_) => Some("integer as Booleans"),
                    Variable::Set(_) => Some("set as Booleans"),
                    Variable::Bool(_) => types.contains("AnyView").then_some("Boolean as integer"),
                }
            }
            Operand::Set(var) => {
                signs.push(("complement", var.is_negated()));
                (store.sets.kind(var.id()) == SetKind::Diagram).then_some("BDD as interval")
            }
        };
        untyped.extend(view.map(str::to_owned));
    }
    if let Some((view, _)) = signs.iter().find(|(_, is_negated)| *is_negated) {
        let is_on_all = signs.iter().all(|&(_, is_negated)| is_negated);
        untyped.insert(format!("{view} on {}", if is_on_all { "all" } else { "some" }));
    }
    (Implemented { family, name: without_paths(path) }, Variant { types, untyped })
}

/// The views among a propagator's type parameters. An array of views counts as its element.
fn views_of(parameters: &str) -> String {
    let parameters = without_paths(parameters);
    let element = parameters.split(['[', ';', ']']).nth(1).unwrap_or(&parameters);
    let renamings = ALIASES.iter().chain(&STORAGE);
    renamings.fold(element.to_owned(), |types, (old, new)| types.replace(old, new))
}

fn without_paths(name: &str) -> String {
    let pieces =
        name.split_inclusive(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter));
    pieces.filter_map(|piece| piece.rsplit("::").next()).collect()
}

impl fmt::Display for Variant {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let parts = [&self.types].into_iter().chain(&self.untyped).filter(|part| !part.is_empty());
        let parts: Vec<&str> = parts.map(String::as_str).collect();
        out.write_str(&if parts.is_empty() { "no views".to_owned() } else { parts.join("; ") })
    }
}
