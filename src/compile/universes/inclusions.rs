//! What each constraint says about the values that its sets can hold.

use fzn_lib::{Constraint, Model, Term, VarId};

use super::relaxation::Relaxation;
use crate::Error;
use crate::compile::arguments::Arguments;
use crate::compile::sets::Universes;
use crate::engine::{Domains, Lit};
use crate::ranges::Range;
use crate::views::{AnyView, IntView, View};

/// An integer with more values than this counts with all between its bounds.
const MOST_LISTED_VALUES: u64 = 4096;

/// `condition → set ⊆ values ∪ ⋃ parts`
pub struct Inclusion {
    pub condition: Lit,
    pub set: VarId,
    /// In any order.
    pub values: Vec<Range>,
    /// Set variables and constant sets.
    pub parts: Vec<Term>,
}

/// The inclusions that `constraint` implies for the `open` sets.
pub fn of(
    model: &Model,
    constraint: Constraint,
    relaxation: &Relaxation,
    open: &Universes,
) -> Result<Vec<Inclusion>, Error> {
    let (arguments, domains) = (relaxation.arguments(model, constraint), relaxation.domains());
    let (name, control) = (constraint.predicate().name(), arguments.control()?);
    let condition = if name == "set_ne" { control.fails_if } else { control.holds_if };
    let mut found = Found { open, condition, inclusions: Vec::new() };
    // The sets of an argument, be it one or an array.
    let sets = |position| match constraint.array(position) {
        Some(array) => array.to_vec(),
        None => Vec::from_iter(constraint.scalar(position)),
    };
    let operands = || [sets(0), sets(1)].concat();
    match name {
        "set_eq" | "vantage_set_eq" | "set_ne" => found.union(&sets(0), &sets(1)),
        "set_subset" => found.within(&sets(0), &sets(1)),
        "set_superset" => found.within(&sets(1), &sets(0)),
        "set_union" => found.union(&operands(), &sets(2)),
        "vantage_set_union" | "vantage_partition_set" => found.union(&sets(0), &sets(1)),
        "set_intersect" => found.intersection(&operands(), &sets(2)),
        "vantage_set_intersect" => found.intersection(&sets(0), &sets(1)),
        "set_diff" | "set_symdiff" if sets(0) == sets(1) => found.within(&sets(2), &[]),
        "set_diff" => {
            found.within(&sets(2), &sets(0));
            found.within(&sets(0), &[sets(1), sets(2)].concat());
        }
        "set_symdiff" => {
            for [set, one, other] in [[0, 1, 2], [1, 0, 2], [2, 0, 1]] {
                found.within(&sets(set), &[sets(one), sets(other)].concat());
            }
        }
        "array_set_element" | "array_var_set_element" => {
            let index = arguments.int(0)?;
            let entries = (1..).zip(sets(1)).filter(|&(place, _)| index.contains(domains, place));
            match &Vec::from_iter(entries.map(|(_, entry)| entry))[..] {
                &[entry] => found.union(&[entry], &sets(2)),
                entries => found.within(&sets(2), entries),
            }
        }
        "set_card" if arguments.int(1)?.max(domains) <= 0 => found.within(&sets(0), &[]),
        "vantage_set_min" => {
            found.among(&sets(0), &[Range::new(arguments.int(1)?.min(domains), i64::MAX)]);
        }
        "vantage_set_max" => {
            found.among(&sets(0), &[Range::new(i64::MIN, arguments.int(1)?.max(domains))]);
        }
        "vantage_int_set_channel" => found.among(&sets(2), &[indices(&arguments, 0)?]),
        "vantage_inverse_set" => {
            found.among(&sets(0), &[indices(&arguments, 2)?]);
            found.among(&sets(2), &[indices(&arguments, 0)?]);
        }
        "vantage_link_set_to_booleans" => found.among(&sets(0), &[indices(&arguments, 1)?]),
        "vantage_roots" => found.among(&sets(2), &[indices(&arguments, 0)?]),
        "vantage_range" => {
            found.among(&sets(2), &[indices(&arguments, 0)?]);
            let values = arguments.ints(0)?.into_iter().flat_map(|view| values(view, domains));
            found.among(&sets(3), &Vec::from_iter(values));
        }
        _ => {}
    }
    Ok(found.inclusions)
}

struct Found<'a> {
    open: &'a Universes,
    condition: Lit,
    inclusions: Vec<Inclusion>,
}

impl Found<'_> {
    /// Each of the sets lies within the union of `parts`.
    fn within(&mut self, sets: &[Term], parts: &[Term]) {
        self.add(sets, &[], parts);
    }

    /// Each of the sets holds only these values.
    fn among(&mut self, sets: &[Term], values: &[Range]) {
        self.add(sets, values, &[]);
    }

    /// With one operand, this is equality.
    fn union(&mut self, operands: &[Term], result: &[Term]) {
        self.within(operands, result);
        self.within(result, operands);
    }

    fn intersection(&mut self, operands: &[Term], result: &[Term]) {
        operands.iter().for_each(|&operand| self.within(result, &[operand]));
        if operands.iter().all(|&operand| operand == operands[0]) {
            self.within(operands, result);
        }
    }

    fn add(&mut self, sets: &[Term], values: &[Range], parts: &[Term]) {
        for &set in sets {
            if let Term::Var(set) = set
                && self.open.contains_key(&set)
                && self.condition != Lit::FALSE
            {
                let (condition, values, parts) = (self.condition, values.to_vec(), parts.to_vec());
                self.inclusions.push(Inclusion { condition, set, values, parts });
            }
        }
    }
}

/// The indices of the array at `position`, the first of which is the next argument.
fn indices(arguments: &Arguments, position: usize) -> Result<Range, Error> {
    let length = arguments.constraint.array(position).map_or(0, <[_]>::len);
    let first = arguments.constant(position + 1)?;
    Ok(Range::new(first, first.saturating_add(length as i64 - 1)))
}

fn values(view: AnyView, domains: &Domains) -> Vec<Range> {
    if view.size(domains) <= MOST_LISTED_VALUES {
        view.ranges(domains).collect()
    } else {
        vec![Range::new(view.min(domains), view.max(domains))]
    }
}
