//! The rules, one to a file.

mod affine;
mod at_most_one_bounds;
mod at_most_ones;
mod booleans;
mod bounds;
mod clauses;
mod cliques;
mod coefficients;
mod congruences;
mod constants;
mod cycles;
mod distinct;
mod dominance;
mod dual_fixing;
mod duplicate_definitions;
mod duplicate_functions;
mod enforcement;
mod equal_sets;
mod gcd;
mod large_tasks;
mod loads;
mod one_hot;
mod ordered_pairs;
mod parallel_rows;
mod polarity;
mod probing;
mod remainders;
mod shared_starts;
mod shared_sums;
mod singletons;
mod sole_implications;
mod substitution;
mod symmetry;
mod taken_values;
mod unreachable_entries;

use super::rule::Rule;

/// In the order in which they are tried. Congruences come before bounds, which would take many small
/// steps to the same result. Cheap global rules come early, since the budget may run out. Symmetry
/// comes before the greedy clique rules, which may hide it.
pub static RULES: [Rule; 35] = [
    affine::RULE,
    equal_sets::RULE,
    clauses::RULE,
    gcd::RULE,
    congruences::RULE,
    bounds::RULE,
    remainders::RULE,
    constants::RULE,
    unreachable_entries::RULE,
    taken_values::RULE,
    coefficients::RULE,
    booleans::RULE,
    enforcement::RULE,
    one_hot::RULE,
    duplicate_definitions::RULE,
    polarity::RULE,
    sole_implications::RULE,
    parallel_rows::RULE,
    duplicate_functions::RULE,
    cycles::RULE,
    shared_sums::RULE,
    dual_fixing::RULE,
    singletons::RULE,
    symmetry::RULE,
    distinct::RULE,
    at_most_ones::RULE,
    cliques::RULE,
    at_most_one_bounds::RULE,
    dominance::RULE,
    substitution::RULE,
    shared_starts::RULE,
    large_tasks::RULE,
    ordered_pairs::RULE,
    loads::RULE,
    probing::RULE,
];
