//! What a search needs to know of a problem's tasks.

use crate::propagators::{Precedence, Task};
use crate::views::AnyView;

#[derive(Default)]
pub struct Schedule {
    /// Those of all resources.
    pub tasks: Vec<Task<AnyView>>,
    /// The precedences between two of their starts that have an open control.
    pub orders: Vec<Precedence>,
}
