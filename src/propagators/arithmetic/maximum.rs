//! `result = max(operands)`, bounds(Z). Minus views give `min`, and `|x|` is `max(x, -x)`.

use crate::engine::{
    Atom, Conflict, Cost, Event, Explanation, Inquiry, Learning, Notice, Propagator, Rule, Status,
    Store, Subscriber, Tag,
};
use crate::propagators::Inequalities;
use crate::views::{IntView, Minus, View, Views};

/// The operand is at most the result.
const OPERAND_MAX: Rule = Rule(0);
/// The result is at least the operand.
const RESULT_MIN: Rule = Rule(1);
/// The result is at most the greatest operand.
const RESULT_MAX: Rule = Rule(2);
/// No other operand can reach the result.
const SOLE_SUPPORT: Rule = Rule(3);

/// There is at least one operand.
pub struct Maximum<T: Views> {
    pub operands: T,
    pub result: T::View,
}

impl<T: Views<View: IntView>> Propagator for Maximum<T> {
    fn cost(&self) -> Cost {
        Cost::of_pass(self.operands.views().len())
    }

    fn subscribe(&self, subscriber: &mut Subscriber) {
        for view in self.operands.views().iter().chain([&self.result]) {
            view.subscribe(Event::Bounds, Notice::Wake, subscriber);
        }
    }

    fn propagate<L: Learning>(&mut self, store: &mut Store<L>) -> Result<Status, Conflict> {
        let (operands, result) = (self.operands.views(), self.result);
        let (mut floor, mut highest, mut ceiling) = (i64::MIN, 0, i64::MIN);
        for (index, operand) in operands.iter().enumerate() {
            operand.set_max(store, result.max(store), OPERAND_MAX.at(index))?;
            if operand.min(store) > floor {
                (floor, highest) = (operand.min(store), index);
            }
            ceiling = ceiling.max(operand.max(store));
        }
        result.set_min(store, floor, RESULT_MIN.at(highest))?;
        result.set_max(store, ceiling, RESULT_MAX.at(0))?;
        if floor == ceiling {
            return Ok(Status::Subsumed);
        }
        let wanted = result.min(store);
        let mut supports =
            (0..operands.len()).filter(|&index| operands[index].max(store) >= wanted);
        if let (Some(sole), None) = (supports.next(), supports.next()) {
            operands[sole].set_min(store, wanted, SOLE_SUPPORT.at(sole))?;
        }
        Ok(Status::Active)
    }

    fn explain(&self, tag: Tag, needed: Atom, why: &mut Explanation) {
        let (operands, result) = (self.operands.views(), self.result);
        let operand = operands[tag.index()];
        match tag.rule {
            OPERAND_MAX => why.push(result.at_most(operand.max_needed(needed))),
            RESULT_MIN => why.push(operand.at_least(result.min_needed(needed))),
            RESULT_MAX => {
                let ceiling = result.max_needed(needed);
                why.extend(operands.iter().map(|operand| operand.at_most(ceiling)));
            }
            _ => {
                let others = || operands[..tag.index()].iter().chain(&operands[tag.index() + 1..]);
                let beyond_others = others().map(|other| other.max(&why.past) + 1);
                let wanted = beyond_others.fold(operand.min_needed(needed), i64::max);
                why.push(result.at_least(wanted));
                why.extend(others().map(|other| other.at_most(wanted - 1)));
            }
        }
    }

    fn answer(&self, inquiry: &mut Inquiry) {
        let Some((inequalities, domains)) = inquiry.asks_for::<Inequalities>() else { return };
        let (operands, result) = (self.operands.views(), self.result);
        for &operand in operands {
            inequalities.add(
                [],
                [operand.summand(domains), Minus(result).summand(domains)],
                0.into(),
            );
        }
        // The result is at most the one operand that can reach it.
        let wanted = result.min(domains);
        let mut supports = operands.iter().filter(|operand| operand.max(domains) >= wanted);
        if let (Some(&sole), None) = (supports.next(), supports.next()) {
            let others = operands.iter().filter(|operand| operand.max(domains) < wanted);
            let conditions =
                others.map(|other| other.at_most(wanted - 1)).chain([result.at_least(wanted)]);
            inequalities.add(
                conditions,
                [result.summand(domains), Minus(sole).summand(domains)],
                0.into(),
            );
        } else {
            let negations = operands.iter().map(|&operand| Minus(operand).summand(domains));
            inequalities.add_maximum(Minus(result).summand(domains), negations);
        }
    }
}
