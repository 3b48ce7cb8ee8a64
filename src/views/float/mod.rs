//! Views of real numbers.
//!
//! All arithmetic is on intervals and rounds outwards, so a view never reads or writes a bound that
//! some real solution breaks. The constants in a view are intervals too.

mod any;
mod code;
mod constant;
mod directed;
mod form;
mod half_line;
mod integer;
mod offset;
mod scale;
mod variable;
mod view;

pub use any::{AnyFloat, Root};
pub use code::{decode, encode, is_open};
pub use constant::{Constant, written};
pub use directed::sum_up;
pub use form::{Form, WholeForm};
pub use half_line::{at_least, at_most};
pub use integer::{IntAsFloat, enclose};
pub use maryada::{EnclosureOps, Interval, IntervalOps};
pub use offset::Offset;
pub use scale::Scale;
pub use variable::FloatVar;
pub use view::{Ends, FloatView, narrowings};
