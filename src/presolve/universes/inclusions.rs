//! What each constraint says about the values that its sets can hold.

use super::integer_part::IntegerPart;
use crate::engine::Lit;
use crate::problem::{Constraint, Global, SetArgument, SetVar};
use crate::ranges::Range;

/// `condition → set ⊆ values ∪ ⋃ parts`
pub struct Inclusion {
    pub condition: Lit,
    pub set: SetVar,
    /// In any order.
    pub values: Vec<Range>,
    pub parts: Vec<SetArgument>,
}

/// The inclusions that `constraint` implies.
pub fn of(constraint: &Constraint, integers: &IntegerPart) -> Vec<Inclusion> {
    use std::slice::from_ref as one;
    let mut found =
        Found { condition: integers.lit(constraint.control.holds_if), inclusions: Vec::new() };
    let Some(global) = constraint.global() else { return Vec::new() };
    match global {
        Global::SetEqual { x, y } => found.union(one(x), y),
        Global::Subset { x, y } => found.within(one(x), one(y)),
        Global::Union { sets, result } | Global::Partition { sets, whole: result } => {
            found.union(sets, result)
        }
        Global::Intersection { sets, result } => found.intersection(sets, result),
        Global::Difference { x, y, result } | Global::SymmetricDifference { x, y, result }
            if x == y =>
        {
            found.within(one(result), &[]);
        }
        Global::Difference { x, y, result } => {
            found.within(one(result), one(x));
            found.within(one(x), &[y.clone(), result.clone()]);
        }
        Global::SymmetricDifference { x, y, result } => {
            for [set, first, second] in [[x, y, result], [y, x, result], [result, x, y]] {
                found.within(one(set), &[first.clone(), second.clone()]);
            }
        }
        Global::SetElement { index, entries, result } => {
            let entries = (1..).zip(entries).filter(|&(place, _)| integers.allows(*index, place));
            match &Vec::from_iter(entries.map(|(_, entry)| entry.clone()))[..] {
                only @ [_] => found.union(only, result),
                entries => found.within(one(result), entries),
            }
        }
        Global::SetSize { set, size } if integers.bounds(*size).max <= 0 => {
            found.within(one(set), &[])
        }
        Global::LeastMember { set, result } => {
            found.among(one(set), &[Range::new(integers.bounds(*result).min, i64::MAX)])
        }
        Global::GreatestMember { set, result } => {
            found.among(one(set), &[Range::new(i64::MIN, integers.bounds(*result).max)])
        }
        Global::IntSetChannel { ints, sets } => found.among(&sets.items, &[ints.indices()]),
        Global::InverseSets { forward, backward } => {
            found.among(&forward.items, &[backward.indices()]);
            found.among(&backward.items, &[forward.indices()]);
        }
        Global::SetAsBooleans { set, booleans } => found.among(one(set), &[booleans.indices()]),
        Global::Preimage { items, indices, .. } => found.among(one(indices), &[items.indices()]),
        Global::Image { items, indices, values } => {
            found.among(one(indices), &[items.indices()]);
            found.among(
                one(values),
                &Vec::from_iter(items.items.iter().flat_map(|&item| integers.values(item))),
            );
        }
        _ => {}
    }
    found.inclusions
}

struct Found {
    condition: Lit,
    inclusions: Vec<Inclusion>,
}

impl Found {
    /// Each of the sets lies within the union of `parts`.
    fn within(&mut self, sets: &[SetArgument], parts: &[SetArgument]) {
        self.add(sets, &[], parts);
    }

    /// Each of the sets holds only these values.
    fn among(&mut self, sets: &[SetArgument], values: &[Range]) {
        self.add(sets, values, &[]);
    }

    /// With one operand, this is equality.
    fn union(&mut self, operands: &[SetArgument], result: &SetArgument) {
        self.within(operands, std::slice::from_ref(result));
        self.within(std::slice::from_ref(result), operands);
    }

    fn intersection(&mut self, operands: &[SetArgument], result: &SetArgument) {
        let result = std::slice::from_ref(result);
        operands.chunks(1).for_each(|operand| self.within(result, operand));
        if operands.iter().all(|operand| *operand == operands[0]) {
            self.within(operands, result);
        }
    }

    fn add(&mut self, sets: &[SetArgument], values: &[Range], parts: &[SetArgument]) {
        if self.condition == Lit::FALSE {
            return;
        }
        for set in sets.iter().filter_map(SetArgument::variable) {
            let (condition, values, parts) = (self.condition, values.to_vec(), parts.to_vec());
            self.inclusions.push(Inclusion { condition, set, values, parts });
        }
    }
}
