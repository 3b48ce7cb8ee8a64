//! Turns the multipliers of a linear program into an inference.
//!
//! The weighted sum of the cuts is taken in interval arithmetic and then propagated like any other
//! inequality, so it is valid however poor the multipliers are (Neumaier and Shcherbina, 2004).
//! Its reason names only the cuts and bounds that went into it.

use super::relaxation::Cut;
use crate::engine::{Atom, Conflict, Learning, Lit, Store};
use crate::propagators::FloatSum;
use crate::views::float::{Form, IntervalOps};

pub fn enforce<L: Learning>(
    cuts: &[Cut],
    multipliers: &[f64],
    store: &mut Store<L>,
) -> Result<(), Conflict> {
    let used =
        || cuts.iter().zip(multipliers).filter(|(_, weight)| **weight > 0.0 && weight.is_finite());
    let sum = Form::new(
        used().flat_map(|(cut, &weight)| cut.form.parts().map(move |part| (weight, part))),
    );
    let conditions: Vec<Atom> = used().flat_map(|(cut, _)| &cut.conditions).copied().collect();
    if sum.is_finite() {
        FloatSum { control: Lit::TRUE, bound: -sum.constant.inf(), terms: sum.terms.into() }
            .filter(store, &conditions)?;
    }
    Ok(())
}
