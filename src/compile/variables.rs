//! Gives each of the model's variables its view, and imposes the declared domains.

use fzn_lib::{Constraint, Domain, Model, Reification, Term, VarId, Variable};
use hashbrown::HashMap;

use super::arguments::constant;
use super::derivations::{Derivations, Role};
use super::post::restrict;
use super::presolve::Facts;
use super::recovery::{Forest, Image};
use super::sets::Universes;
use super::sum::Sum;
use super::{one_hot, sets};
use crate::Options;
use crate::engine::{Atom, Conflict, Engine, LIMIT, Learning, Lit, Shared, Store};
use crate::ranges::Range;
use crate::views::set::SetVariable;
use crate::views::{AnyVar, AnyView, Unknown, View};

/// The view of each variable. Booleans come last, so that one that only names an atom of another
/// variable can be that atom's literal.
pub fn create<L: Learning>(
    model: &Model,
    derivations: &Derivations<L>,
    facts: &Facts,
    universes: &Universes,
    options: &Options,
    engine: &mut Engine<L>,
) -> Result<Vec<Unknown>, Conflict> {
    let (store, recover) = (&mut engine.store, options.recover_views);
    let mut forest = Forest::new(model, derivations, recover);
    facts
        .pairs
        .iter()
        .filter(|_| recover)
        .for_each(|&(pair, are_equal)| forest.pair(pair, are_equal));
    let images: Vec<Image> =
        model.variables().map(|variable| forest.image(variable.id())).collect();
    let mut roots = Roots { vars: vec![None; images.len()], images, sets: HashMap::new() };

    let numbers = || {
        model
            .variables()
            .filter(|variable| matches!(variable.domain(), Domain::Bool | Domain::Int(_)))
    };
    let is_integer = |image: Image| !forest.is_boolean(image.of);
    for variable in numbers() {
        let image = roots.image(variable.id());
        if image.of == variable.id().index() && is_integer(image) {
            let Range { min, max } = hull(variable).ok_or(Conflict)?;
            // A domain wholly beyond the limit fails below, where the store takes note of why.
            let bounds = Range::new(min.clamp(-LIMIT, LIMIT), max.clamp(-LIMIT, LIMIT));
            roots.vars[image.of] = Some(store.new_int(bounds).into());
        }
    }
    // All bounds precede all holes, whose representation depends on the width.
    let integers = || numbers().filter(|variable| is_integer(roots.image(variable.id())));
    for variable in integers() {
        roots.restrict(variable, hull(variable).into_iter(), store)?;
    }
    roots.confine(facts, store)?;
    for variable in integers().filter(|&variable| declared(variable).nth(1).is_some()) {
        roots.restrict(variable, declared(variable), store)?;
    }

    roots.sets = sets::create(model, derivations, &roots, universes, options, engine)?;

    let store = &mut engine.store;
    if recover {
        roots.name_atoms(model, derivations, store);
        one_hot::name_values(model, derivations, &mut roots, store);
    }
    for variable in numbers() {
        let image = roots.image(variable.id());
        if !is_integer(image) {
            roots.name(image.of, || store.new_bool());
            if let Domain::Int(_) = variable.domain() {
                roots.restrict(variable, declared(variable), store)?;
            }
        }
    }
    roots.confine(facts, store)?;
    let mut floats = 0..;
    let unknown = |variable: Variable| match roots.view(Term::Var(variable.id())) {
        _ if matches!(variable.domain(), Domain::Float(_)) => floats.next().map(Unknown::Float),
        Some(view) => Some(Unknown::Int(view)),
        None => roots.sets.get(&variable.id()).copied().map(Unknown::Set),
    };
    Ok(model.variables().filter_map(unknown).collect())
}

fn declared(variable: Variable<'_>) -> impl Iterator<Item = Range> {
    let ranges = if let Domain::Int(ranges) = variable.domain() { ranges } else { &[] };
    ranges.iter().map(Range::from)
}

fn hull(variable: Variable) -> Option<Range> {
    declared(variable).reduce(|first, last| Range::new(first.min, last.max))
}

pub struct Roots {
    images: Vec<Image>,
    /// For each root, its variable once it has one.
    vars: Vec<Option<AnyVar>>,
    sets: HashMap<VarId, SetVariable>,
}

impl Roots {
    pub fn image(&self, id: VarId) -> Image {
        self.images[id.index()]
    }

    /// Gives a Boolean root a literal, unless it has one.
    pub fn name(&mut self, root: usize, lit: impl FnOnce() -> Lit) {
        self.vars[root].get_or_insert_with(|| lit().into());
    }

    pub fn view(&self, term: Term) -> Option<AnyView> {
        let Term::Var(id) = term else { return constant(term).map(AnyView::constant) };
        let Image { of, scale, offset } = self.images[id.index()];
        let var = self.vars[of]?;
        Some(if scale > 0 {
            AnyView::new(scale, var, offset)
        } else {
            -AnyView::new(-scale, var, -offset)
        })
    }

    /// Imposes the bounds that presolve found, on the variables that have a view by now.
    fn confine<L: Learning>(&self, facts: &Facts, store: &mut Store<L>) -> Result<(), Conflict> {
        for &(id, Range { min, max }) in &facts.bounds {
            if let Some(view) = self.view(Term::Var(id)) {
                view.set_min(store, min, Shared::FACT)?;
                view.set_max(store, max, Shared::FACT)?;
            }
        }
        Ok(())
    }

    fn restrict<L: Learning>(
        &self,
        variable: Variable,
        set: impl Iterator<Item = Range>,
        store: &mut Store<L>,
    ) -> Result<(), Conflict> {
        self.view(Term::Var(variable.id())).map_or(Ok(()), |view| restrict(view, set, store))
    }

    /// Where `b ↔ x ≤ c`, `b ↔ x = c` or `b ↔ c ∈ s`, and `b` has no variable yet, makes it the
    /// atom's literal.
    fn name_atoms<L: Learning>(
        &mut self,
        model: &Model,
        derivations: &Derivations<L>,
        store: &mut Store<L>,
    ) {
        for constraint in model.constraints() {
            if let Reification::Equivalent(Term::Var(control)) = constraint.reification()
                && let control = self.image(control)
                && self.vars[control.of].is_none()
                && let Some(atom) = self.atom(constraint, derivations, store)
            {
                self.name(control.of, || store.lit(atom).negated_if(control.scale < 0));
            }
        }
    }

    fn atom<L: Learning>(
        &self,
        constraint: Constraint,
        derivations: &Derivations<L>,
        store: &Store<L>,
    ) -> Option<Atom> {
        if derivations.role(constraint) == Role::Membership {
            let Term::Var(set) = constraint.scalar(1)? else { return None };
            return Some(Atom::In(self.sets.get(&set)?.var, constant(constraint.scalar(0)?)?));
        }
        let linear = derivations.linear(constraint)?;
        let terms = linear.terms(constraint);
        let is_unary =
            terms.clone().filter(|(_, term)| matches!(term, Term::Var(_))).nth(1).is_none();
        if !is_unary || terms.clone().any(|(_, term)| self.view(term).is_none()) {
            return None;
        }
        let terms = terms.filter_map(|(weight, term)| Some((weight, self.view(term)?)));
        Sum::new(terms, linear.comparison, store).atom()
    }
}
