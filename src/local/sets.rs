//! The violation of each constraint on sets. A set is a Boolean for each value of its universe, and
//! a constraint is a few clauses and sums for each value.

use super::builder::{Builder, Outcome, Unfit};
use super::node::Body;
use crate::problem::{Affine, Domain, Global, Indexed, Literal, SetArgument};

type Set = SetArgument;

/// The constraint holds exactly if all of these do.
pub fn parts(b: &mut Builder, global: &Global) -> Outcome<Vec<Body>> {
    use Global as G;
    let holds = match global {
        G::SetMember { x, set } => contains(b, set, *x)?,
        G::SetEqual { x, y } => return equal_to(b, x, [y], |b, value| Ok(has(b, y, value))),
        G::Subset { x, y } => {
            return each(b, [x], |b, value| b.clause([!has(b, x, value), has(b, y, value)]));
        }
        G::SetOrder { x, y, is_strict } => precedes(b, x, y, (!is_strict).into())?,
        G::SetSize { set, size } => {
            let members =
                Vec::from_iter(universe(b, [set])?.into_iter().map(|v| (1, has(b, set, v))));
            return Ok(vec![b.total(members, *size)?]);
        }
        G::SetWeight { values, weights, set, total } => {
            let members = Vec::from_iter(values.iter().map(|&value| has(b, set, value)));
            return Ok(vec![b.total(weights.iter().copied().zip(members), *total)?]);
        }
        G::Intersection { sets, result } if !sets.is_empty() => {
            return equal_to(b, result, &sets[..1], |b, value| b.all(holders(b, sets, value)));
        }
        G::Union { sets, result } => {
            return equal_to(b, result, sets, |b, value| b.any(holders(b, sets, value)));
        }
        G::Difference { x, y, result } => {
            return equal_to(b, result, [x], |b, value| {
                b.all([has(b, x, value), !has(b, y, value)])
            });
        }
        G::SymmetricDifference { x, y, result } => {
            return equal_to(b, result, [x, y], |b, value| {
                differ(b, has(b, x, value), has(b, y, value))
            });
        }
        G::SetElement { index, entries, result } => {
            let entries = Indexed { items: entries.clone(), base: 1 };
            let mut parts = b.confine([*index], &entries.indices().into())?;
            parts.extend(equal_to(b, result, &entries.items, |b, value| {
                some(b, entries.entries(), |b, (entry, at)| {
                    Ok([b.equals(*index, at)?, has(b, entry, value)])
                })
            })?);
            return Ok(parts);
        }
        G::LeastMember { set, result } | G::GreatestMember { set, result } => {
            let mut values = universe(b, [set])?;
            if matches!(global, G::GreatestMember { .. }) {
                values.reverse();
            }
            let mut has_earlier = Literal::FALSE;
            some(b, values, |b, value| {
                let is_first = b.all([has(b, set, value), !has_earlier])?;
                has_earlier = b.any([has_earlier, has(b, set, value)])?;
                Ok([is_first, b.equals(*result, value)?])
            })?
        }
        G::AllDisjoint { sets } => {
            return each(b, sets, |b, value| b.count(holders(b, sets, value), &Domain::at_most(1)));
        }
        G::Partition { sets, whole } => {
            return each(b, sets.iter().chain([whole]), |b, value| {
                let holders = holders(b, sets, value).into_iter().map(|holder| (1, holder));
                b.total(holders, has(b, whole, value).into())
            });
        }
        G::AtMostOneCommon { sets } => {
            return pairs(b, sets, |b, x, y| {
                let common = each(b, [x], |b, value| b.all([has(b, x, value), has(b, y, value)]))?;
                b.count(common, &Domain::at_most(1))
            });
        }
        G::AllDifferentSets { sets } => {
            return pairs(b, sets, |b, x, y| {
                let differences =
                    each(b, [x, y], |b, value| differ(b, has(b, x, value), has(b, y, value)))?;
                b.clause(differences)
            });
        }
        G::IntSetChannel { ints, sets } => {
            let mut parts = b.confine(ints.items.iter().copied(), &sets.indices().into())?;
            for (set, at) in sets.entries() {
                parts.extend(marked(b, set, ints, |b, &item| b.equals(item, at))?);
            }
            return Ok(parts);
        }
        G::InverseSets { forward, backward } => {
            let mut parts = Vec::new();
            for (sets, inverse) in [(forward, backward), (backward, forward)] {
                for (set, at) in sets.entries() {
                    parts.extend(marked(b, set, inverse, |b, other| Ok(has(b, other, at)))?);
                }
            }
            return Ok(parts);
        }
        G::SetAsBooleans { set, booleans } => return marked(b, set, booleans, |_, &mark| Ok(mark)),
        G::Preimage { items, indices, values } => {
            return marked(b, indices, items, |b, &item| contains(b, values, item));
        }
        G::Image { items, indices, values } => {
            let mut parts = marked_within(b, indices, items)?;
            for (&item, at) in items.entries() {
                let is_kept = contains(b, values, item)?;
                parts.push(b.clause([!has(b, indices, at), is_kept])?);
            }
            parts.extend(each(b, [values], |b, value| {
                let is_taken = some(b, items.entries(), |b, (&item, at)| {
                    Ok([has(b, indices, at), b.equals(item, value)?])
                })?;
                b.clause([!has(b, values, value), is_taken])
            })?);
            return Ok(parts);
        }
        G::LexSets { left, right, is_strict } => {
            let if_equal = left.len() < right.len() || (left.len() == right.len() && !is_strict);
            let mut pairs = left.iter().zip(right).rev();
            pairs.try_fold(if_equal.into(), |rest, (x, y)| precedes(b, x, y, rest))?
        }
        G::MemberPrecede { first, second, sets } => {
            sets.iter().rev().try_fold(Literal::TRUE, |rest, set| {
                let (has_first, has_second) = (has(b, set, *first), has(b, set, *second));
                let decides = differ(b, has_first, has_second)?;
                choose(b, decides, has_first, rest)
            })?
        }
        _ => return Err(Unfit),
    };
    Ok(vec![b.clause([holds])?])
}

fn has(builder: &Builder, set: &Set, value: i64) -> Literal {
    match set {
        Set::Constant(members) => members.contains(value).into(),
        Set::Variable(set) => {
            let members = &builder.members[*set];
            let place = members.binary_search_by_key(&value, |&(value, _)| value);
            place.map_or(Literal::FALSE, |place| members[place].1.literal())
        }
    }
}

fn holders(builder: &Builder, sets: &[Set], value: i64) -> Vec<Literal> {
    sets.iter().map(|set| has(builder, set, value)).collect()
}

/// The values that any of the sets may have, in ascending order.
fn universe<'a>(
    builder: &mut Builder,
    sets: impl IntoIterator<Item = &'a Set>,
) -> Outcome<Vec<i64>> {
    let mut values = Vec::new();
    for set in sets {
        match set {
            Set::Constant(members) => values.extend(builder.values_of(members)?),
            Set::Variable(set) => {
                values.extend(builder.members[*set].iter().map(|&(value, _)| value))
            }
        }
    }
    builder.spend(values.len() as u64)?;
    values.sort_unstable();
    values.dedup();
    Ok(values)
}

/// What `make` gives for each value that any of the sets may have.
fn each<'a, T>(
    builder: &mut Builder,
    sets: impl IntoIterator<Item = &'a Set>,
    mut make: impl FnMut(&mut Builder, i64) -> Outcome<T>,
) -> Outcome<Vec<T>> {
    universe(builder, sets)?.into_iter().map(|value| make(builder, value)).collect()
}

fn pairs(
    builder: &mut Builder,
    sets: &[Set],
    make: impl Fn(&mut Builder, &Set, &Set) -> Outcome<Body>,
) -> Outcome<Vec<Body>> {
    let pairs = (0..sets.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
    pairs.map(|(first, second)| make(builder, &sets[first], &sets[second])).collect()
}

/// The set has just the values for which `is_member` gives a true literal. Those lie in `sources`.
fn equal_to<'a>(
    builder: &mut Builder,
    set: &'a Set,
    sources: impl IntoIterator<Item = &'a Set>,
    mut is_member: impl FnMut(&mut Builder, i64) -> Outcome<Literal>,
) -> Outcome<Vec<Body>> {
    each(builder, sources.into_iter().chain([set]), |builder, value| {
        let is_member = is_member(builder, value)?;
        builder.total([(1, is_member)], has(builder, set, value).into())
    })
}

/// The set has just the indices of the items that `mark` gives a true literal for.
fn marked<T>(
    builder: &mut Builder,
    set: &Set,
    items: &Indexed<T>,
    mark: impl Fn(&mut Builder, &T) -> Outcome<Literal>,
) -> Outcome<Vec<Body>> {
    equal_to(builder, set, [&Set::Constant(items.indices().into())], |builder, index| {
        items.get(index).map_or(Ok(Literal::FALSE), |item| mark(builder, item))
    })
}

/// The set has nothing but indices of the items.
fn marked_within<T>(builder: &mut Builder, set: &Set, items: &Indexed<T>) -> Outcome<Vec<Body>> {
    let strays = universe(builder, [set])?.into_iter().filter(|&index| items.get(index).is_none());
    strays.map(|index| builder.clause([!has(builder, set, index)])).collect()
}

/// Whether both literals are true for some item.
fn some<T>(
    builder: &mut Builder,
    items: impl IntoIterator<Item = T>,
    mut literals: impl FnMut(&mut Builder, T) -> Outcome<[Literal; 2]>,
) -> Outcome<Literal> {
    let cases =
        items.into_iter().map(|item| literals(builder, item).and_then(|both| builder.all(both)));
    let cases = cases.collect::<Outcome<Vec<_>>>()?;
    builder.any(cases)
}

fn contains(builder: &mut Builder, set: &Set, x: Affine) -> Outcome<Literal> {
    match (set, x.as_constant()) {
        (_, Some(value)) => Ok(has(builder, set, value)),
        (Set::Constant(members), None) => builder.within(x, members),
        (Set::Variable(_), None) => {
            let values = universe(builder, [set])?;
            some(builder, values, |builder, value| {
                Ok([has(builder, set, value), builder.equals(x, value)?])
            })
        }
    }
}

fn differ(builder: &mut Builder, x: Literal, y: Literal) -> Outcome<Literal> {
    builder.count([x, y], &Domain::single(1)).map(|body| builder.truth(body))
}

fn choose(
    builder: &mut Builder,
    condition: Literal,
    then: Literal,
    or_else: Literal,
) -> Outcome<Literal> {
    some(builder, [[condition, then], [!condition, or_else]], |_, both| Ok(both))
}

/// Whether the ascending list of `x` comes before that of `y`. The least value that only one of them
/// has decides: the set that has it comes first, unless the other has nothing greater.
fn precedes(builder: &mut Builder, x: &Set, y: &Set, if_equal: Literal) -> Outcome<Literal> {
    let (mut precedes, mut has_more) = (if_equal, [Literal::FALSE; 2]);
    for value in universe(builder, [x, y])?.into_iter().rev() {
        let (in_x, in_y) = (has(builder, x, value), has(builder, y, value));
        let verdict = choose(builder, in_x, has_more[1], !has_more[0])?;
        let decides = differ(builder, in_x, in_y)?;
        precedes = choose(builder, decides, verdict, precedes)?;
        has_more = [builder.any([has_more[0], in_x])?, builder.any([has_more[1], in_y])?];
    }
    Ok(precedes)
}
