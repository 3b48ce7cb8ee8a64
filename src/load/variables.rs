//! Makes the engine's variables for the problem's integers, Booleans and sets.

use super::encoding::{Encoding, Image};
use super::membership::restrict;
use super::set;
use crate::api::Options;
use crate::engine::{Atom, Conflict, Engine, LIMIT, Learning, Store};
use crate::problem::{Constraint, Domain, Global, Kind, Problem, SetArgument, Var};
use crate::ranges::Range;
use crate::table::Table;
use crate::views::{AnyView, View};

/// Booleans come last, so that one that only names an atom of another variable can be that atom's
/// literal.
pub fn create<L: Learning>(
    problem: &Problem,
    options: &Options,
    engine: &mut Engine<L>,
) -> Result<Encoding, Conflict> {
    let mut images = Table::<Var, Option<Image>>::default();
    for var in problem.domains.keys() {
        let domain = &problem.domains[var];
        images.push(match domain.fixed() {
            _ if problem.is_eliminated[var] => Some(Image::Constant(0)),
            _ if domain.is_empty() => return Err(Conflict),
            Some(value) => Some(Image::Constant(value)),
            None if domain.is_boolean() => None,
            None => Some(new_integer(domain, &mut engine.store)?),
        });
    }
    let sets = set::variables::create(problem, options, engine, |var| match images[var] {
        Some(Image::Int(image)) => Some(image),
        _ => None,
    })?;
    let mut encoding = Encoding { sets, ..Encoding::default() };
    if options.recover_views || problem.needs_justification {
        for constraint in &problem.constraints {
            if let Some(literal) = constraint.control.equivalent()
                && images[literal.var()].is_none()
                && let Some(atom) = as_atom(constraint, &images, &encoding)
            {
                let lit = engine.store.lit(atom).negated_if(literal.is_negated());
                images[literal.var()] = Some(Image::Bool(lit));
            }
        }
    }
    let or_new =
        |image: &Option<Image>| image.unwrap_or_else(|| Image::Bool(engine.store.new_bool()));
    encoding.integers.refill(images.values().map(or_new));
    Ok(encoding)
}

fn new_integer<L: Learning>(domain: &Domain, store: &mut Store<L>) -> Result<Image, Conflict> {
    let Range { min, max } = domain.hull();
    let var = store.new_int(Range::new(min.clamp(-LIMIT, LIMIT), max.clamp(-LIMIT, LIMIT)));
    // A domain wholly beyond the limit fails here, where the store takes note of why.
    if !domain.is_interval() || !domain.is_bounded() {
        restrict(AnyView::of(var), domain.ranges(), store)?;
    }
    Ok(Image::Int(var))
}

/// The body of a constraint as an atom, if it is `x ≤ c`, `x = c`, `c ∈ s` or a negation of these.
fn as_atom(
    constraint: &Constraint,
    images: &Table<Var, Option<Image>>,
    encoding: &Encoding,
) -> Option<Atom> {
    if let Some(&Global::SetMember { x, set: SetArgument::Variable(set) }) = constraint.global() {
        return Some(Atom::In(encoding.set_variable(set).var, x.as_constant()?));
    }
    let Kind::Linear(linear) = &constraint.kind else { return None };
    let [term] = linear.terms[..] else { return None };
    let Image::Int(var) = images[term.var]? else { return None };
    let allowed = linear.allowed.divided(term.coefficient);
    match *allowed.as_slice() {
        [Range::ALL] => None,
        [Range { min: i64::MIN, max }] => Some(var.at_most(max)),
        [Range { min, max: i64::MAX }] => Some(var.at_least(min)),
        [Range { min, max }] if min == max => Some(var.equal_to(min)),
        _ => Some(!var.equal_to(allowed.lacks_only()?)),
    }
}
