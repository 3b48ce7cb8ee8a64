//! What the linear relaxation says about a node.

use super::space::Point;

/// The result of a relaxation that did not refute its node.
#[derive(Default)]
pub struct Estimate {
    pub point: Option<Point>,
    /// The objective's least value, if that was found.
    pub cost: Option<f64>,
    pub is_unbounded: bool,
    /// Whether the simplex gave an answer, even if it could not be proved.
    pub is_answered: bool,
    /// Whether that answer is that the node has no solution.
    pub is_hopeless: bool,
    /// Whether its strict inequalities seem to have no slack.
    pub is_tied: bool,
}
