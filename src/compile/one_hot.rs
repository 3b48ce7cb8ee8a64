//! Booleans as an integer. If exactly one of some Booleans is true, and an integer is a sum of them
//! with distinct weights, then each Boolean says that the integer has one value.
//!
//! The Booleans become those value literals. The integer is then a view of them, which any integer
//! propagator can use, and they are the inverse view of it.

use fzn_lib::{Constraint, Model, Reification, Term};
use hashbrown::{HashMap, HashSet};

use super::arguments::constant;
use super::derivations::Derivations;
use super::sum::{Comparison, Sum};
use super::variables::Roots;
use crate::engine::{Learning, Store};
use crate::views::AnyView;

/// `Σ weight · Boolean + integer + rest = 0`
struct Equation {
    /// By the Booleans' roots. None has a variable yet.
    weights: HashMap<usize, i64>,
    integer: Option<(i64, AnyView)>,
    rest: i64,
}

impl Equation {
    fn read<L: Learning>(
        constraint: Constraint,
        derivations: &Derivations<L>,
        roots: &Roots,
    ) -> Option<Self> {
        let linear = derivations.linear(constraint)?;
        let is_plain = matches!(constraint.reification(), Reification::Plain);
        if !is_plain || linear.comparison != Comparison::Equal || constraint.array(1)?.len() < 3 {
            return None;
        }
        let mut equation = Self { weights: HashMap::new(), integer: None, rest: 0 };
        for (weight, term) in linear.terms(constraint) {
            let offset = match (term, roots.view(term)) {
                (Term::Var(_), Some(_)) if equation.integer.is_some() => return None,
                (Term::Var(_), Some(view)) => {
                    equation.integer = Some((weight, view));
                    0
                }
                (Term::Var(id), None) if equation.weights.contains_key(&roots.image(id).of) => {
                    return None;
                }
                (Term::Var(id), None) => {
                    let image = roots.image(id);
                    equation.weights.insert(image.of, weight.checked_mul(image.scale)?);
                    image.offset
                }
                _ => constant(term)?,
            };
            equation.rest = equation.rest.checked_add(weight.checked_mul(offset)?)?;
        }
        Some(equation)
    }

    fn says_exactly_one(&self) -> bool {
        let cancels = |weight: &i64| weight.checked_add(self.rest) == Some(0);
        self.integer.is_none() && self.rest != 0 && self.weights.values().all(cancels)
    }
}

pub fn name_values<L: Learning>(
    model: &Model,
    derivations: &Derivations<L>,
    roots: &mut Roots,
    store: &mut Store<L>,
) {
    let (mut groups, mut group_of, mut sums) = (Vec::new(), HashMap::new(), Vec::new());
    for equation in model.constraints().filter_map(|row| Equation::read(row, derivations, roots)) {
        if equation.says_exactly_one() {
            let mut group = Vec::from_iter(equation.weights.into_keys());
            group.sort_unstable();
            group
                .iter()
                .for_each(|&root| group_of.entry(root).or_insert_with(Vec::new).push(groups.len()));
            groups.push(group);
        } else if let Some(integer) = equation.integer {
            sums.push((integer, equation));
        }
    }
    for (integer, Equation { weights, rest, .. }) in sums {
        let weight = |root: &usize| weights.get(root).copied().unwrap_or(0);
        let fits = |group: &&Vec<usize>| {
            (weights.len()..=weights.len() + 1).contains(&group.len())
                && group.iter().filter(|root| weights.contains_key(*root)).count() == weights.len()
                && group.iter().map(weight).collect::<HashSet<_>>().len() == group.len()
        };
        let candidates = weights.keys().min().and_then(|root| group_of.get(root));
        let group = candidates.into_iter().flatten().map(|&index| &groups[index]).find(fits);
        for root in group.into_iter().flatten() {
            let one = AnyView::constant(1);
            let sum =
                Sum::new([integer, (weight(root), one), (rest, one)], Comparison::Equal, store);
            if let Some(atom) = sum.atom() {
                roots.name(*root, || store.lit(atom));
            }
        }
    }
}
