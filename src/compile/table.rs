//! The one table from FlatZinc predicates to their derivations.
//!
//! A relation's `_reif` and `_imp` forms need no rows: they differ only in their [`Control`].

use fzn_lib::{Constraint, Model, Term};

use super::Abort;
use super::arguments::{Arguments, constant};
use super::post::{Automaton, Control, Poster, Subscript};
use super::sum::Comparison::{self, Equal, Less, LessEqual, NotEqual};
use crate::Error;
use crate::engine::{Learning, Lit};
use crate::propagators::{Extent, Task};
use crate::ranges::Range;
use crate::views::AnyView;

enum Derivation<L> {
    /// These are data, so that view recovery can read them too.
    Linear(Linear),
    /// View recovery reads this one too.
    AllEqual,
    Post(Posting<L>),
    /// Posted once the others have propagated, since what it can use depends on having bounds.
    Late(Posting<L>),
}

type Posting<L> = fn(&mut Poster<L>, &Arguments) -> Result<(), Abort>;

/// A weighted sum of the arguments, compared with 0.
#[derive(Clone, Copy)]
pub struct Linear {
    weights: Weights,
    pub comparison: Comparison,
}

#[derive(Clone, Copy)]
enum Weights {
    /// One for each argument.
    Fixed(&'static [i64]),
    /// The arguments are the weights, the terms and the right side.
    Given,
}

fn derivation<L: Learning>(name: &str) -> Option<Derivation<L>> {
    use Derivation::{Late, Post};
    let fixed = |weights, comparison| {
        Derivation::Linear(Linear { weights: Weights::Fixed(weights), comparison })
    };
    let given = |comparison| Derivation::Linear(Linear { weights: Weights::Given, comparison });
    Some(match name {
        "int_eq" | "bool_eq" | "bool2int" => fixed(&[1, -1], Equal),
        "int_ne" | "bool_ne" | "bool_not" | "bool_xor" => fixed(&[1, -1], NotEqual),
        "int_le" | "bool_le" => fixed(&[1, -1], LessEqual),
        "int_lt" | "bool_lt" => fixed(&[1, -1], Less),
        "int_ge" => fixed(&[-1, 1], LessEqual),
        "int_gt" => fixed(&[-1, 1], Less),
        "int_plus" => fixed(&[1, 1, -1], Equal),
        "int_lin_eq" | "bool_lin_eq" => given(Equal),
        "int_lin_ne" | "bool_lin_ne" => given(NotEqual),
        "int_lin_le" | "bool_lin_le" => given(LessEqual),

        "bool_or" => Post(|p, a| p.or(a.control()?, &[a.bool(0)?, a.bool(1)?])),
        "bool_and" => Post(|p, a| p.or(!a.control()?, &[!a.bool(0)?, !a.bool(1)?])),
        "array_bool_or" => Post(|p, a| p.or(a.control()?, &a.bools(0)?)),
        "array_bool_and" => Post(|p, a| p.or(!a.control()?, &not(a.bools(0)?))),
        "bool_clause" => Post(|p, a| p.or(a.control()?, &[a.bools(0)?, not(a.bools(1)?)].concat())),
        "array_bool_xor" => Post(|p, a| p.odd(a.control()?, a.bools(0)?)),
        "set_in" => Post(|p, a| p.member(a.control()?, a.int(0)?, &a.set(1)?)),

        "int_max" => Post(|p, a| p.maximum(&[a.int(0)?, a.int(1)?], a.int(2)?)),
        "int_min" => Post(|p, a| p.maximum(&[-a.int(0)?, -a.int(1)?], -a.int(2)?)),
        "array_int_maximum" => Post(|p, a| p.maximum(&a.ints(1)?, a.int(0)?)),
        "array_int_minimum" => Post(|p, a| p.maximum(&minus(a.ints(1)?), -a.int(0)?)),
        "int_abs" => Post(|p, a| p.absolute(a.int(0)?, a.int(1)?)),
        "int_times" => Post(|p, a| p.times(a.int(0)?, a.int(1)?, a.int(2)?)),
        "int_div" => Post(|p, a| p.divide(a.int(0)?, a.int(1)?, Some(a.int(2)?), None)),
        "int_mod" => Post(|p, a| p.divide(a.int(0)?, a.int(1)?, None, Some(a.int(2)?))),
        "int_pow" | "int_pow_fixed" => Post(|p, a| p.power(a.int(0)?, a.int(1)?, a.int(2)?)),

        "array_int_element"
        | "array_var_int_element"
        | "array_bool_element"
        | "array_var_bool_element" => {
            Post(|p, a| p.element(a.int(0)?, 1, &a.ints(1)?, a.int(2)?, a.strength()))
        }
        "vantage_element" => {
            Post(|p, a| p.element(a.int(0)?, a.constant(2)?, &a.ints(1)?, a.int(3)?, a.strength()))
        }
        "vantage_element2d" => Post(|p, a| {
            let (entries, columns) = (a.ints(2)?, a.constant(5)?);
            let row = Subscript {
                view: a.int(0)?,
                base: a.constant(3)?,
                length: entries.len() as i64 / columns,
            };
            let column = Subscript { view: a.int(1)?, base: a.constant(4)?, length: columns };
            p.element2d(row, column, &entries, a.int(6)?, a.strength())
        }),
        "vantage_if_then_else" => Post(|p, a| p.if_then_else(&a.bools(0)?, &a.ints(1)?, a.int(2)?)),
        "vantage_arg_max" => Post(|p, a| p.arg_max(&a.ints(0)?, a.constant(1)?, a.int(2)?)),
        "vantage_arg_min" => Post(|p, a| p.arg_max(&minus(a.ints(0)?), a.constant(1)?, a.int(2)?)),

        "fzn_all_different_int" => Post(|p, a| p.all_different(&a.ints(0)?, &[], a.strength())),
        "vantage_all_different_except" => {
            Post(|p, a| p.all_different(&a.ints(0)?, &a.set(1)?, a.strength()))
        }
        "vantage_inverse" => Post(|p, a| {
            p.inverse(&a.ints(0)?, a.constant(1)?, &a.ints(2)?, a.constant(3)?, a.strength())
        }),
        "vantage_all_equal" => Derivation::AllEqual,
        "vantage_nvalue" => Post(|p, a| p.count_values(&a.ints(1)?, a.int(0)?)),

        "vantage_count_eq" => Post(|p, a| p.count(&a.ints(0)?, a.int(1)?, 1, Equal, a.int(2)?)),
        "vantage_count_ne" => Post(|p, a| p.count(&a.ints(0)?, a.int(1)?, 1, NotEqual, a.int(2)?)),
        "vantage_count_at_most" => {
            Post(|p, a| p.count(&a.ints(0)?, a.int(1)?, 1, LessEqual, a.int(2)?))
        }
        "vantage_count_at_least" => {
            Post(|p, a| p.count(&a.ints(0)?, a.int(1)?, -1, LessEqual, a.int(2)?))
        }
        "vantage_member" => {
            Post(|p, a| p.count(&a.ints(0)?, a.int(1)?, -1, LessEqual, AnyView::constant(1)))
        }
        "vantage_among" => Post(|p, a| p.among(&a.ints(1)?, &a.set(2)?, a.int(0)?)),
        "vantage_global_cardinality" => Post(|p, a| {
            p.global_cardinality(
                &a.ints(0)?,
                &a.constants(1)?,
                &a.ints(2)?,
                a.flag(3)?,
                a.strength(),
            )
        }),
        "vantage_global_cardinality_low_up" => Post(|p, a| {
            let views = a.ints(0)?;
            let counts = p.counts_within(&a.constants(2)?, &a.constants(3)?, views.len())?;
            p.global_cardinality(&views, &a.constants(1)?, &counts, a.flag(4)?, a.strength())
        }),
        "vantage_sliding_sum" => Post(|p, a| {
            p.sliding_sum(
                &a.ints(3)?,
                a.constant(2)? as usize,
                Range::new(a.constant(0)?, a.constant(1)?),
            )
        }),

        "vantage_table" => Post(|p, a| p.table(&a.ints(0)?, &a.constants(1)?)),
        "vantage_regular" | "vantage_regular_nfa" => {
            Post(|p, a| p.regular(&a.ints(0)?, &automaton(a, Vec::new())?, None))
        }
        "vantage_cost_regular" => {
            Post(|p, a| p.regular(&a.ints(0)?, &automaton(a, a.constants(7)?)?, Some(a.int(8)?)))
        }
        "vantage_mdd" => {
            Post(|p, a| p.mdd(&a.ints(0)?, &a.constants(3)?, &a.sets(4)?, &a.constants(5)?))
        }

        "vantage_disjunctive" => Late(|p, a| {
            let starts = a.ints(1)?;
            let usages = vec![AnyView::constant(1); starts.len()];
            p.disjunctive(&tasks(a.bools(0)?, starts, a.ints(2)?, usages), a.flag(3)?)
        }),
        "vantage_cumulative" => Late(|p, a| {
            p.cumulative(
                &tasks(a.bools(0)?, a.ints(1)?, a.ints(2)?, a.ints(3)?),
                a.int(4)?,
                a.strength(),
            )
        }),
        "vantage_diffn" => Late(|p, a| {
            let axes = extents(a.ints(0)?, a.ints(2)?).zip(extents(a.ints(1)?, a.ints(3)?));
            p.no_overlap(&axes.map(Into::into).collect::<Vec<_>>(), a.flag(4)?)
        }),
        "vantage_bin_packing_load" => {
            Post(|p, a| p.bin_packing(&a.ints(0)?, a.constant(1)?, &a.ints(2)?, &a.constants(3)?))
        }
        "vantage_knapsack" => Post(|p, a| {
            p.knapsack_row(&a.constants(0)?, &a.ints(2)?, a.int(3)?)?;
            p.knapsack_row(&a.constants(1)?, &a.ints(2)?, a.int(4)?)
        }),

        "vantage_circuit" => Post(|p, a| p.circuit(&a.ints(0)?, a.constant(1)?, a.strength())),
        "vantage_subcircuit" => {
            Post(|p, a| p.subcircuit(&a.ints(0)?, a.constant(1)?, a.strength()))
        }

        "vantage_lex_less" => Post(|p, a| p.lex(&a.ints(0)?, &a.ints(1)?, true)),
        "vantage_lex_lesseq" => Post(|p, a| p.lex(&a.ints(0)?, &a.ints(1)?, false)),
        "vantage_increasing" => Post(|p, a| p.increasing(&a.ints(0)?, a.flag(1)?)),
        "vantage_decreasing" => Post(|p, a| p.increasing(&minus(a.ints(0)?), a.flag(1)?)),
        "vantage_value_precede_chain" => {
            Post(|p, a| p.value_precede_chain(&a.constants(0)?, &a.ints(1)?))
        }
        "vantage_seq_precede_chain" => Post(|p, a| p.seq_precede_chain(&a.ints(0)?)),
        "vantage_sort" => Post(|p, a| p.sort(&a.ints(0)?, &a.ints(1)?)),
        _ => return None,
    })
}

fn not(lits: Vec<Lit>) -> Vec<Lit> {
    lits.into_iter().map(|lit| !lit).collect()
}

fn minus(views: Vec<AnyView>) -> Vec<AnyView> {
    views.into_iter().map(|view| -view).collect()
}

fn automaton(arguments: &Arguments, costs: Vec<i64>) -> Result<Automaton, Error> {
    let (symbols, first) = (arguments.constant(2)?, arguments.constant(3)?);
    Ok(Automaton {
        symbols: Range::new(first, first + symbols - 1),
        next: arguments.sets(4)?,
        costs,
        start: arguments.constant(5)?,
        accepting: arguments.set(6)?,
    })
}

fn tasks(
    present: Vec<Lit>,
    starts: Vec<AnyView>,
    durations: Vec<AnyView>,
    usages: Vec<AnyView>,
) -> Vec<Task<AnyView>> {
    let task = |index: usize| Task {
        is_present: present[index],
        start: starts[index],
        duration: durations[index],
        usage: usages[index],
    };
    (0..starts.len()).map(task).collect()
}

fn extents(origins: Vec<AnyView>, sizes: Vec<AnyView>) -> impl Iterator<Item = Extent<AnyView>> {
    origins.into_iter().zip(sizes).map(|(origin, size)| Extent { origin, size })
}

impl Linear {
    /// The weighted terms, constants included.
    pub fn terms(self, constraint: Constraint<'_>) -> impl Iterator<Item = (i64, Term)> + Clone {
        let array = |position| constraint.array(position).unwrap_or_default();
        let (weights, terms, first_scalar, scalar_weights) = match self.weights {
            Weights::Fixed(weights) => (&[][..], &[][..], 0, weights),
            Weights::Given => (array(0), array(1), 2, &[-1][..]),
        };
        let scalars = (first_scalar..).map_while(move |position| constraint.scalar(position));
        let weights = weights.iter().filter_map(|&weight| constant(weight));
        weights.zip(terms.iter().copied()).chain(scalar_weights.iter().copied().zip(scalars))
    }
}

/// The derivation of each predicate that one model uses.
pub struct Derivations<L> {
    by_predicate: Vec<Option<Derivation<L>>>,
}

impl<L: Learning> Derivations<L> {
    pub fn of(model: &Model) -> Result<Self, Error> {
        let mut by_predicate = Vec::new();
        for constraint in model.constraints() {
            let predicate = constraint.predicate();
            if by_predicate.len() <= predicate.index() {
                by_predicate.resize_with(predicate.index() + 1, || None);
            }
            if by_predicate[predicate.index()].is_none() {
                let cause = || format!("the constraint `{}` is not supported", predicate.name());
                let found = derivation(predicate.name())
                    .ok_or_else(|| Error::unsupported(constraint.location(), cause()))?;
                by_predicate[predicate.index()] = Some(found);
            }
        }
        Ok(Self { by_predicate })
    }

    pub fn linear(&self, constraint: Constraint) -> Option<Linear> {
        match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::Linear(linear)) => Some(linear),
            _ => None,
        }
    }

    pub fn is_late(&self, constraint: Constraint) -> bool {
        matches!(self.by_predicate[constraint.predicate().index()], Some(Derivation::Late(_)))
    }

    /// The terms that `constraint` says are all equal. For most constraints there are none.
    pub fn equal_terms<'m>(&self, constraint: Constraint<'m>) -> &'m [Term] {
        match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::AllEqual) => constraint.array(0).unwrap_or_default(),
            _ => &[],
        }
    }

    pub fn post(&self, poster: &mut Poster<L>, arguments: &Arguments) -> Result<(), Abort> {
        let Arguments { constraint, views, .. } = *arguments;
        match self.by_predicate[constraint.predicate().index()] {
            Some(Derivation::Linear(linear)) => {
                let control: Control = arguments.control()?;
                let view = |term| match term {
                    Term::Var(id) => views[id.index()],
                    _ => AnyView::constant(constant(term).unwrap_or_default()),
                };
                let terms = linear.terms(constraint).map(|(weight, term)| (weight, view(term)));
                poster.linear(control, terms, linear.comparison, constraint.strength())
            }
            Some(Derivation::AllEqual) => poster.all_equal(&arguments.ints(0)?),
            Some(Derivation::Post(post) | Derivation::Late(post)) => post(poster, arguments),
            None => Ok(()),
        }
    }
}
