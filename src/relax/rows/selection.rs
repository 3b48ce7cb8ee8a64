//! Rows for constraints that choose one of several cases: `element`, `if_then_else` and `table`.

use std::collections::{BTreeMap, BTreeSet};

use super::builder::Builder;
use crate::engine::{Atom, Learning};
use crate::problem::{Affine, Indexed, Literal};
use crate::relax::sum::Sum;
use crate::views::View;

/// A table or a matrix with more cases than this gets no column for each.
const MOST_CASES: usize = 4096;

/// Where `is_chosen` is 1, the result is `value`.
struct Case {
    is_chosen: Sum,
    value: Affine,
}

impl<L: Learning> Builder<'_, L> {
    pub(super) fn element(
        &mut self,
        index: Affine,
        entries: &Indexed<Affine>,
        result: Affine,
    ) -> Option<()> {
        self.select_by(index, result, |at| entries.items.get(place(at, entries.base)?).copied())
    }

    pub(super) fn constant_element(
        &mut self,
        index: Affine,
        base: i64,
        entries: &[i64],
        result: Affine,
    ) -> Option<()> {
        self.select_by(index, result, |at| {
            entries.get(place(at, base)?).copied().map(Affine::constant)
        })
    }

    fn select_by(
        &mut self,
        index: Affine,
        result: Affine,
        entry: impl Fn(i64) -> Option<Affine>,
    ) -> Option<()> {
        let values = self.all_values(&[index])?.pop()?;
        let cases = values
            .into_iter()
            .filter_map(|at| Some(Case { value: entry(at)?, is_chosen: self.equals(index, at) }));
        let cases = Vec::from_iter(cases);
        self.select(&cases, result)
    }

    /// Each subscript comes with its first value. A cell is chosen where both have its values.
    pub(super) fn matrix_element(
        &mut self,
        subscripts: [(Affine, i64); 2],
        width: i64,
        entries: &[Affine],
        result: Affine,
    ) -> Option<()> {
        let [(row, first_row), (column, first_column)] = subscripts;
        let (rows, columns) = (self.values(row)?, self.values(column)?);
        let cell = |down: i64, across: i64| {
            let across = place(across, first_column).filter(|&across| across < width as usize)?;
            entries
                .get(place(down, first_row)?.checked_mul(width as usize)?.checked_add(across)?)
                .copied()
        };
        (rows.len() * columns.len() <= MOST_CASES).then_some(())?;
        let pairs = rows.iter().flat_map(|&down| columns.iter().map(move |&across| [down, across]));
        let (pairs, values): (Vec<_>, Vec<_>) =
            pairs.filter_map(|pair| Some((pair, cell(pair[0], pair[1])?))).unzip();
        let choices = self
            .one_of_tuples(&[row, column], &Vec::from_iter(pairs.iter().map(|pair| &pair[..])))?;
        let cases =
            choices.into_iter().zip(values).map(|(is_chosen, value)| Case { is_chosen, value });
        self.select(&Vec::from_iter(cases), result)
    }

    /// A case is chosen where its condition is the first that holds.
    pub(super) fn if_then_else(
        &mut self,
        conditions: &[Literal],
        values: &[Affine],
        result: Affine,
    ) -> Option<()> {
        (conditions.last() == Some(&Literal::TRUE) && self.has_room(conditions.len().pow(2)))
            .then_some(())?;
        let atoms = Vec::from_iter(
            conditions.iter().map(|&literal| Atom::from(self.encoding.lit(literal))),
        );
        let mut cases = Vec::<Case>::new();
        for (index, (&atom, &value)) in atoms.iter().zip(values).enumerate() {
            let is_chosen =
                self.conjunction(atoms[..index].iter().map(|&earlier| !earlier).chain([atom]));
            let holds = self.atom(atom);
            self.at_most(is_chosen.clone(), &holds);
            cases.push(Case { is_chosen, value });
            self.at_most(holds, cases.iter().map(|case| &case.is_chosen).sum::<Sum>());
        }
        self.equal(cases.iter().map(|case| &case.is_chosen).sum(), 1);
        self.select(&cases, result)
    }

    pub(super) fn table(&mut self, items: &[Affine], cells: &[i64]) -> Option<()> {
        (!items.is_empty() && cells.len() <= MOST_CASES * items.len()).then_some(())?;
        let tuples = BTreeSet::from_iter(cells.chunks(items.len()));
        self.one_of_tuples(items, &Vec::from_iter(tuples)).map(|_| ())
    }

    /// The items take one of these distinct tuples. Returns each tuple's indicator, and states that
    /// `item = value` equals the sum of the indicators of the tuples with that value.
    fn one_of_tuples(&mut self, items: &[Affine], tuples: &[&[i64]]) -> Option<Vec<Sum>> {
        self.has_room(2 * items.len() * tuples.len()).then_some(())?;
        let (all_values, encoding) = (self.all_values(items)?, self.encoding);
        let choices = Vec::from_iter(tuples.iter().map(|tuple| {
            self.conjunction(
                items.iter().zip(*tuple).map(|(&item, &value)| encoding.view(item).equal_to(value)),
            )
        }));
        for (position, (&item, values)) in items.iter().zip(all_values).enumerate() {
            let mut supports = BTreeMap::<i64, Vec<&Sum>>::new();
            tuples.iter().zip(&choices).for_each(|(tuple, choice)| {
                supports.entry(tuple[position]).or_default().push(choice)
            });
            for value in values {
                let has_value = self.equals(item, value);
                self.equal(supports.remove(&value).into_iter().flatten().sum(), has_value);
            }
        }
        Some(choices)
    }

    /// Exactly one of the cases is chosen.
    fn select(&mut self, cases: &[Case], result: Affine) -> Option<()> {
        let (result, values) =
            (self.int(result), Vec::from_iter(cases.iter().map(|case| self.int(case.value))));
        for (case, value) in
            cases.iter().zip(&values).filter(|(_, value)| value.as_constant().is_none())
        {
            self.equal_if(&case.is_chosen, result.clone(), value);
        }
        let ranges: Vec<_> = values.iter().map(|value| self.range(value)).collect::<Option<_>>()?;
        let weighted = |end: fn(&(i128, i128)) -> i128| -> Sum {
            cases.iter().zip(&ranges).map(|(case, range)| case.is_chosen.clone() * end(range)).sum()
        };
        self.at_least(result.clone(), weighted(|range| range.0));
        self.at_most(result, weighted(|range| range.1));
        Some(())
    }
}

/// The place of an index in an array whose first index is `base`.
fn place(index: i64, base: i64) -> Option<usize> {
    usize::try_from(index.checked_sub(base)?).ok()
}
