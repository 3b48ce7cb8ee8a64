//! The problem's search annotations over the variables of one engine.

use super::bisection::Bisection;
use super::candidate::Candidate;
use super::phase::Phase;
use super::sequence::{Member, Sequence};
use super::setup::Setup;
use crate::engine::{Atom, Learning, Store, Table, Variable};
use crate::problem::{Branch, Hint, VariableRef};
use crate::propagators::SMALL_DOMAIN;
use crate::ranges::Ranges;
use crate::views::float::{FloatView, written};
use crate::views::{VariableView, View};

pub struct Annotations {
    pub sequence: Sequence,
    /// The discrete variables that they name, in their order.
    pub named: Vec<VariableView>,
    /// Decisions to try before all others, from a warm start.
    pub hints: Vec<Atom>,
}

/// When optimising, each `float_search` is left out, and returned for the search for floats.
pub fn read<L: Learning>(setup: Setup, store: &mut Store<L>) -> (Annotations, Vec<Bisection>) {
    let Setup { problem, encoding, .. } = setup;
    let mut reader = Reader { setup, degrees: degrees(setup), deferred: Vec::new() };
    let annotations = Annotations {
        sequence: reader.sequence(&problem.advice.branches, store),
        named: problem
            .advice
            .annotated()
            .into_iter()
            .map(|named| encoding.discrete(named))
            .collect(),
        hints: hints(setup, store),
    };
    (annotations, reader.deferred)
}

struct Reader<'a> {
    setup: Setup<'a>,
    degrees: Table<Variable, u32>,
    deferred: Vec<Bisection>,
}

impl Reader<'_> {
    fn sequence<L: Learning>(&mut self, branches: &[Branch], store: &mut Store<L>) -> Sequence {
        let members = branches.iter().filter_map(|branch| self.member(branch, store)).collect();
        Sequence::new(members, store)
    }

    fn member<L: Learning>(&mut self, branch: &Branch, store: &mut Store<L>) -> Option<Member> {
        Some(match *branch {
            Branch::Phase { ref variables, variable, value } => {
                Member::Phase(Phase::new(self.candidates(variables), variable, value, store))
            }
            Branch::Bisection { ref variables, precision, variable, value } => {
                let views =
                    Vec::from_iter(variables.iter().map(|&var| self.setup.encoding.floats[var]));
                let bisection = Bisection::of(&views, precision, variable, value);
                if self.setup.problem.is_optimisation() {
                    self.deferred.push(bisection);
                    return None;
                }
                Member::Bisection(bisection)
            }
            Branch::Priority { ref proxies, choice, ref sequences } => {
                let sequences =
                    sequences.iter().map(|branches| self.sequence(branches, store)).collect();
                Member::priority(self.candidates(proxies), choice, sequences, store)
            }
        })
    }

    fn candidates(&self, variables: &[VariableRef]) -> Vec<Candidate> {
        let discrete = variables.iter().map(|&variable| self.setup.encoding.discrete(variable));
        discrete
            .map(|view| Candidate { view, degree: self.degrees.value(view.variable()) })
            .collect()
    }
}

fn degrees(Setup { problem, encoding, .. }: Setup) -> Table<Variable, u32> {
    let (of_integers, of_sets) = (&problem.advice.degrees, &problem.advice.set_degrees);
    let integers = of_integers.keys().map(|var| (VariableRef::Int(var.into()), of_integers[var]));
    let sets = of_sets.keys().filter(|&set| problem.universes[set].is_some());
    let mut degrees = Table::default();
    for (variable, degree) in integers.chain(sets.map(|set| (VariableRef::Set(set), of_sets[set])))
    {
        *degrees.entry(encoding.discrete(variable).variable()) += degree;
    }
    degrees
}

/// Of a wide set, only the first values are hinted at.
fn hints<L: Learning>(Setup { problem, encoding, .. }: Setup, store: &Store<L>) -> Vec<Atom> {
    let mut atoms = Vec::new();
    for hint in &problem.advice.hints {
        match *hint {
            Hint::Int(view, value) => atoms.push(encoding.view(view).equal_to(value)),
            Hint::Float(var, value) => {
                atoms.extend(encoding.floats[var].confinement(written(value)))
            }
            Hint::Set(set, ref members) => {
                let var = encoding.set_variable(set).var;
                let values = store.sets.undecided(var.id()).values().take(SMALL_DOMAIN as usize);
                atoms.extend(
                    values.map(|value| Atom::In(var, value).negated_if(!members.contains(value))),
                );
            }
        }
    }
    atoms
}
