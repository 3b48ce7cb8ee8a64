//! Objective values, kept exactly.

use std::cmp::Ordering;
use std::fmt;

use serde::{Deserialize, Serialize};

/// Floats this close, absolutely or relatively, are the same value to two solvers.
const TOLERANCE: f64 = 1e-6;

/// A float is finite, and is written with a point or an exponent, which tells it from an integer.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Objective {
    Int(i64),
    Float(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Goal {
    Satisfy,
    Minimize,
    Maximize,
}

impl Objective {
    /// Reads a MiniZinc literal.
    pub fn parse(text: &str) -> Option<Self> {
        match text {
            "false" => Some(Self::Int(0)),
            "true" => Some(Self::Int(1)),
            _ if text.contains(['.', 'e', 'E']) => {
                text.parse().ok().filter(|value: &f64| value.is_finite()).map(Self::Float)
            }
            _ => text.parse().ok().map(Self::Int),
        }
    }

    fn approximate(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Float(value) => value,
        }
    }

    fn compare(self, other: Self) -> Ordering {
        if let (Self::Int(ours), Self::Int(theirs)) = (self, other) {
            return ours.cmp(&theirs);
        }
        let (ours, theirs) = (self.approximate(), other.approximate());
        let slack = TOLERANCE * ours.abs().max(theirs.abs()).max(1.0);
        if (ours - theirs).abs() <= slack { Ordering::Equal } else { ours.total_cmp(&theirs) }
    }
}

impl Goal {
    /// `Greater` if `ours` is the better value. A missing value is neither better nor worse.
    pub fn compare(self, ours: Option<Objective>, theirs: Option<Objective>) -> Ordering {
        match (self, ours, theirs) {
            (Self::Minimize, Some(ours), Some(theirs)) => theirs.compare(ours),
            (Self::Maximize, Some(ours), Some(theirs)) => ours.compare(theirs),
            _ => Ordering::Equal,
        }
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(f, "{value}"),
            Self::Float(value) => write!(f, "{value:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_survive_json_exactly() {
        for text in
            ["9223372036854775807", "-9007199254740993", "3.0", "0.30000000000000004", "1e300"]
        {
            let json = serde_json::to_string(&Objective::parse(text).unwrap()).unwrap();
            assert_eq!(serde_json::from_str::<Objective>(&json).unwrap().to_string(), text);
        }
        for text in ["9223372036854775808", "infinity", "1e999", "<>"] {
            assert_eq!(Objective::parse(text), None);
        }
    }

    #[test]
    fn integers_compare_exactly_and_floats_nearly() {
        let compare = |a, b| Goal::Minimize.compare(Objective::parse(a), Objective::parse(b));
        assert_eq!(compare("9007199254740992", "9007199254740993"), Ordering::Greater);
        assert_eq!(compare("1000.0", "1000.0001"), Ordering::Equal);
        assert_eq!(compare("1000.01", "1000.0"), Ordering::Less);
    }
}
