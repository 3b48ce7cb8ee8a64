//! What tells one variant of a propagator from another: the types of its views, and the views that
//! have no type of their own.

use std::collections::BTreeSet;
use std::fmt;

use crate::engine::{Instantiation, Learning, Operand, SetKind, Store, Variable};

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
    /// The propagator's type parameters.
    pub types: String,
    pub untyped: BTreeSet<String>,
}

/// The names under which the manual knows the common compositions, longest first.
const ALIASES: [(&str, &str); 4] = [
    ("Offset<Scale<Either<FloatVar, IntAsFloat<Either<IntVar, BoolAsInt>>>>>", "AnyFloat"),
    ("Offset<Scale<Either<IntVar, BoolAsInt>>>", "AnyView"),
    ("Either<IntVar, BoolAsInt>", "AnyVar"),
    ("Offset<Scale<IntVar>>", "Affine"),
];

pub fn classify<L: Learning>(entry: &Instantiation, store: &Store<L>) -> (Implemented, Variant) {
    let (path, types) = entry.type_name.split_once('<').unwrap_or((entry.type_name, ">"));
    let family = match path {
        _ if path.contains("::set::") => Family::Set,
        _ if path.contains("::float::") => Family::Float,
        _ if path.contains("::boolean::") => Family::Boolean,
        _ => Family::Integer,
    };
    let types = without_paths(types.strip_suffix('>').unwrap_or(types));
    let types = ALIASES.iter().fold(types, |types, (long, short)| types.replace(long, short));

    let (mut untyped, mut signs) = (BTreeSet::new(), Vec::new());
    for &operand in &entry.operands {
        let view = match operand {
            Operand::Control(_) => Some("control"),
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
