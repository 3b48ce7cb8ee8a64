//! Gives each of the model's variables its view, and imposes the declared domains.

use fzn_lib::{Domain, Model, Reification, Term, Variable};

use super::arguments::constant;
use super::post::restrict;
use super::recovery::{Forest, Image};
use super::sum::Sum;
use super::table::Derivations;
use crate::Error;
use crate::engine::{Conflict, Engine, LIMIT, Learning, Store};
use crate::ranges::Range;
use crate::views::{AnyVar, AnyView};

pub fn check_types(model: &Model) -> Result<(), Error> {
    for variable in model.variables() {
        let cause = match variable.domain() {
            Domain::Bool | Domain::Int(_) => continue,
            Domain::Set(_) => {
                "a set variable; compile the model for Vantage, whose library turns sets into Booleans"
            }
            _ => "a float variable; Vantage solves integer and Boolean models only",
        };
        return Err(Error::unsupported(
            variable.location(),
            format!("`{}` is {cause}", variable.name()),
        ));
    }
    Ok(())
}

/// The view of each variable. Integers come first, so that a Boolean that only names an atom of
/// one can be that atom's literal.
pub fn create<L: Learning>(
    model: &Model,
    derivations: &Derivations<L>,
    recover: bool,
    engine: &mut Engine<L>,
) -> Result<Vec<AnyView>, Conflict> {
    let store = &mut engine.store;
    let mut forest = Forest::new(model, derivations, recover);
    let images: Vec<Image> =
        model.variables().map(|variable| forest.image(variable.id())).collect();
    let mut roots = Roots { vars: vec![None; images.len()], images };

    let is_integer = |image: Image| !forest.is_boolean(image.of);
    for (variable, &image) in model.variables().zip(&roots.images) {
        if image.of == variable.id().index() && is_integer(image) {
            let Range { min, max } = hull(variable).ok_or(Conflict)?;
            // A domain wholly beyond the limit fails below, where the store takes note of why.
            let bounds = Range::new(min.clamp(-LIMIT, LIMIT), max.clamp(-LIMIT, LIMIT));
            roots.vars[image.of] = Some(store.new_int(bounds).into());
        }
    }
    // All bounds precede all holes, whose representation depends on the width.
    let integers =
        || model.variables().filter(|variable| is_integer(roots.images[variable.id().index()]));
    for variable in integers() {
        roots.restrict(variable, hull(variable).into_iter(), store)?;
    }
    for variable in integers().filter(|&variable| declared(variable).nth(1).is_some()) {
        roots.restrict(variable, declared(variable), store)?;
    }

    if recover {
        roots.name_atoms(model, derivations, store);
    }
    for variable in model.variables() {
        let image = roots.images[variable.id().index()];
        if !is_integer(image) {
            roots.vars[image.of].get_or_insert_with(|| store.new_bool().into());
            if let Domain::Int(_) = variable.domain() {
                roots.restrict(variable, declared(variable), store)?;
            }
        }
    }
    Ok(model.variables().filter_map(|variable| roots.view(Term::Var(variable.id()))).collect())
}

fn declared(variable: Variable<'_>) -> impl Iterator<Item = Range> {
    let ranges = if let Domain::Int(ranges) = variable.domain() { ranges } else { &[] };
    ranges.iter().map(Range::from)
}

fn hull(variable: Variable) -> Option<Range> {
    declared(variable).reduce(|first, last| Range::new(first.min, last.max))
}

struct Roots {
    images: Vec<Image>,
    /// For each root, its variable once it has one.
    vars: Vec<Option<AnyVar>>,
}

impl Roots {
    fn view(&self, term: Term) -> Option<AnyView> {
        let Term::Var(id) = term else { return constant(term).map(AnyView::constant) };
        let Image { of, scale, offset } = self.images[id.index()];
        let var = self.vars[of]?;
        Some(if scale > 0 {
            AnyView::new(scale, var, offset)
        } else {
            -AnyView::new(-scale, var, -offset)
        })
    }

    fn restrict<L: Learning>(
        &self,
        variable: Variable,
        set: impl Iterator<Item = Range>,
        store: &mut Store<L>,
    ) -> Result<(), Conflict> {
        self.view(Term::Var(variable.id())).map_or(Ok(()), |view| restrict(view, set, store))
    }

    /// Where `b ↔ x ≤ c` or `b ↔ x = c`, and `b` has no variable yet, makes it the atom's literal.
    fn name_atoms<L: Learning>(
        &mut self,
        model: &Model,
        derivations: &Derivations<L>,
        store: &mut Store<L>,
    ) {
        for constraint in model.constraints() {
            let Reification::Equivalent(Term::Var(control)) = constraint.reification() else {
                continue;
            };
            let Some(linear) = derivations.linear(constraint) else { continue };
            let control = self.images[control.index()];
            let terms = linear.terms(constraint);
            let is_unary =
                terms.clone().filter(|(_, term)| matches!(term, Term::Var(_))).nth(1).is_none();
            if self.vars[control.of].is_some()
                || !is_unary
                || terms.clone().any(|(_, term)| self.view(term).is_none())
            {
                continue;
            }
            let terms = terms.filter_map(|(weight, term)| Some((weight, self.view(term)?)));
            if let Some(atom) = Sum::new(terms, linear.comparison, store).atom() {
                self.vars[control.of] = Some(store.lit(atom).negated_if(control.scale < 0).into());
            }
        }
    }
}
