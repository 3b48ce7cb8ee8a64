//! From the name in a constraint item to a predicate and a mode of reification.

use std::fmt;
use std::sync::LazyLock;

use hashbrown::HashMap;

use super::Predicate;
use super::row::Form;
use super::table::TABLE;
use crate::model::Mode;

/// The name of a predicate, with or without a suffix.
#[derive(Clone, Copy)]
pub(crate) struct Spelling {
    pub predicate: Predicate,
    suffix: Suffix,
}

#[derive(Clone, Copy)]
enum Suffix {
    None,
    Reif,
    Imp,
}

static BY_NAME: LazyLock<HashMap<String, Spelling>> = LazyLock::new(|| {
    let mut by_name = HashMap::with_capacity(2 * TABLE.len());
    for (predicate, row) in (0..).map(Predicate).zip(TABLE) {
        let suffixes: &[Suffix] = match row.form {
            Form::Plain => &[Suffix::None],
            _ => &[Suffix::None, Suffix::Reif, Suffix::Imp],
        };
        for &suffix in suffixes {
            let spelling = Spelling { predicate, suffix };
            let previous = by_name.insert(spelling.to_string(), spelling);
            debug_assert!(previous.is_none(), "{spelling} is in the table twice");
        }
    }
    by_name
});

impl Spelling {
    pub fn find(name: &str) -> Option<Self> {
        BY_NAME.get(name).copied()
    }

    pub fn all() -> impl Iterator<Item = &'static str> {
        BY_NAME.keys().map(String::as_str)
    }

    /// The spelling that the MiniZinc compiler would choose.
    pub fn usual(predicate: Predicate, mode: Mode) -> Self {
        let suffix = match (mode, predicate.row().form) {
            (Mode::Implied, _) => Suffix::Imp,
            (Mode::Equivalent, Form::Relation) => Suffix::Reif,
            _ => Suffix::None,
        };
        Self { predicate, suffix }
    }

    /// What a call with this many arguments, the control included, means.
    pub fn mode(self, argument_count: usize) -> Mode {
        let row = self.predicate.row();
        match (self.suffix, row.form) {
            (Suffix::Imp, _) => Mode::Implied,
            (Suffix::Reif, _) | (Suffix::None, Form::Connective) => Mode::Equivalent,
            (Suffix::None, Form::ConnectiveOrRelation)
                if argument_count != row.parameters.len() =>
            {
                Mode::Equivalent
            }
            (Suffix::None, _) => Mode::Plain,
        }
    }
}

impl fmt::Display for Spelling {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.predicate.name())?;
        f.write_str(match self.suffix {
            Suffix::None => "",
            Suffix::Reif => "_reif",
            Suffix::Imp => "_imp",
        })
    }
}
