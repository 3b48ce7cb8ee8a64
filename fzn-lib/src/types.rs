//! FlatZinc's types, in a form that checks a whole array with one mask.

use std::fmt;
use std::ops::BitOrAssign;

/// The type of a scalar, be it a constant or a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Type {
    Bool,
    Int,
    Float,
    Set,
    FloatSet,
}

impl Type {
    pub const ALL: [Self; 5] = [Self::Bool, Self::Int, Self::Float, Self::Set, Self::FloatSet];
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bool => "bool",
            Self::Int => "int",
            Self::Float => "float",
            Self::Set => "set of int",
            Self::FloatSet => "set of float",
        })
    }
}

/// Which kinds of term occur in a scalar or an array: for each type, one bit for its constants and
/// one for its variables. An empty array has no kind, so it fits every element type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub const fn constant(of: Type) -> Self {
        Self(1 << (2 * of as u16))
    }

    pub const fn variable(of: Type) -> Self {
        Self(2 << (2 * of as u16))
    }

    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub const fn is_within(self, other: Self) -> bool {
        self.without(other).0 == 0
    }
}

impl BitOrAssign for Kinds {
    fn bitor_assign(&mut self, other: Self) {
        *self = self.union(other);
    }
}

impl fmt::Display for Kinds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for of in Type::ALL {
            if Self::variable(of).is_within(*self) {
                write!(f, "{separator}var {of}")?;
            } else if Self::constant(of).is_within(*self) {
                write!(f, "{separator}{of}")?;
            } else {
                continue;
            }
            separator = " and ";
        }
        Ok(())
    }
}

/// What a position accepts: an argument of a predicate, or the value of a declaration.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameter {
    pub element: Type,
    pub accepts: Kinds,
    pub is_array: bool,
}

impl Parameter {
    pub const fn constant(element: Type) -> Self {
        Self { element, accepts: Kinds::constant(element), is_array: false }
    }

    /// Accepts constants too.
    pub const fn variable(element: Type) -> Self {
        let accepts = Kinds::constant(element).union(Kinds::variable(element));
        Self { element, accepts, is_array: false }
    }

    pub const fn array(self) -> Self {
        Self { is_array: true, ..self }
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let prefix = if self.is_array { "array of " } else { "" };
        write!(f, "{prefix}{}", self.accepts)
    }
}
