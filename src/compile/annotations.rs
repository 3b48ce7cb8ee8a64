//! Search annotations.

use fzn_lib::{Annotation, Model, Term};

use super::arguments::{constant, variables_of};
use crate::engine::{Atom, Domains, Table, Variable};
use crate::propagators::SMALL_DOMAIN;
use crate::ranges::{Range, Ranges, contains};
use crate::search::{
    Aim, Bisection, Branch, Candidate, PhasePlan, Plan, Reconstruction, RestartPolicy, Value,
    ValueChoice, VariableChoice,
};
use crate::views::float::{AnyFloat, FloatView, written};
use crate::views::{AnyView, Unknown, View};

/// Adds the solve item's annotations to `plan`. They are advice, so one that is not understood
/// gets a warning and no more.
pub fn follow(
    model: &Model,
    unknowns: &[Unknown],
    floats: &[AnyFloat],
    plan: &mut Plan,
    domains: &Domains,
) {
    let mut reader = Reader { model, unknowns, floats, domains, plan };
    let mut branches = reader.sequence(model.solve_annotations());
    let mut known = None;
    for branch in &mut branches {
        branch.visit(&mut |candidates, choice| {
            for candidate in candidates.iter_mut().filter(|_| choice.reads_degree()) {
                let degrees = known.get_or_insert_with(|| degrees(model, unknowns));
                candidate.degree = degrees.value(candidate.unknown.variable());
            }
        });
    }
    plan.branches = branches;
}

struct Reader<'a> {
    model: &'a Model,
    unknowns: &'a [Unknown],
    floats: &'a [AnyFloat],
    domains: &'a Domains,
    plan: &'a mut Plan,
}

impl Reader<'_> {
    fn sequence(&mut self, annotations: &[Annotation]) -> Vec<Branch> {
        let mut branches = Vec::new();
        annotations.iter().for_each(|annotation| self.read(annotation, &mut branches));
        branches
    }

    fn read(&mut self, annotation: &Annotation, branches: &mut Vec<Branch>) {
        use Annotation::{Array, Call};
        let Call { name, arguments } = annotation else { return };
        match (name.as_str(), &arguments[..]) {
            ("seq_search" | "warm_start_array", [Array(parts)]) => {
                branches.extend(self.sequence(parts))
            }
            (
                "int_search" | "bool_search" | "set_search",
                [Array(terms), Call { name: variable, .. }, Call { name: value, .. }, ..],
            ) => {
                let candidates = self.candidates(terms);
                branches.push(Branch::Phase(PhasePlan {
                    candidates,
                    variable: variable_choice(variable),
                    value: value_choice(value),
                }));
            }
            (
                "float_search",
                [
                    Array(terms),
                    Annotation::Term(precision),
                    Call { name: variable, .. },
                    Call { name: value, .. },
                    ..,
                ],
            ) if let Some(precision) = number(*precision) => {
                let views = Vec::from_iter(
                    terms.iter().filter_map(|term| self.unknown(term)?.float(self.floats)),
                );
                let bisection = Bisection::of(
                    &views,
                    precision,
                    variable_choice(variable),
                    value_choice(value),
                );
                match (&self.plan.aim, &mut self.plan.continuum) {
                    (Aim::Minimize(_), Some(continuum)) => continuum.advice.push(bisection),
                    _ => branches.push(Branch::Bisection(bisection)),
                }
            }
            ("priority_search", [Array(terms), Array(searches), Call { name: choice, .. }, ..])
                if let proxies = self.candidates(terms)
                    && proxies.len() == searches.len() =>
            {
                let sequences = searches.chunks(1).map(|search| self.sequence(search)).collect();
                branches.push(Branch::Priority {
                    proxies,
                    choice: variable_choice(choice),
                    sequences,
                });
            }
            ("warm_start", [Array(terms), Array(values)]) => self.hint(terms, values),
            (
                "relax_and_reconstruct",
                [Array(terms), Annotation::Term(Term::Int(percent)), rest @ ..],
            ) => {
                let views = terms.iter().filter_map(|term| self.unknown(term)?.int());
                let variables = views.map(|view| view.var()).collect();
                self.plan.reconstruction =
                    Some(Reconstruction { variables, percent: (*percent).clamp(0, 100) as u8 });
                if let [Array(values)] = rest {
                    self.hint(terms, values);
                }
            }
            (name, arguments) => match restart_policy(name, arguments) {
                Some(policy) => self.plan.restarts = Some(policy),
                None => log::warn!("ignoring the annotation `{name}`"),
            },
        }
    }

    fn unknown(&self, annotation: &Annotation) -> Option<Unknown> {
        match *annotation {
            Annotation::Term(Term::Var(id)) => Some(self.unknowns[id.index()]),
            Annotation::Term(term) => {
                Some(Unknown::Int(AnyView::constant(constant(term)?.max(-i64::MAX))))
            }
            _ => None,
        }
    }

    fn candidates(&self, terms: &[Annotation]) -> Vec<Candidate> {
        terms
            .iter()
            .filter_map(|term| Some(Candidate { unknown: self.unknown(term)?, degree: 0 }))
            .collect()
    }

    /// Of a wide set, only the first values are hinted at.
    fn hint(&mut self, terms: &[Annotation], values: &[Annotation]) {
        for (term, value) in terms.iter().zip(values) {
            match (self.unknown(term), value) {
                (Some(Unknown::Int(view)), &Annotation::Term(value)) => {
                    self.plan.hints.extend(constant(value).map(|value| view.equal_to(value)));
                }
                (Some(Unknown::Set(set)), &Annotation::Term(Term::Set(members))) => {
                    let members: Vec<Range> =
                        self.model.set(members).iter().map(Range::from).collect();
                    let universe = self
                        .domains
                        .sets
                        .undecided(set.var.id())
                        .values()
                        .take(SMALL_DOMAIN as usize);
                    self.plan.hints.extend(universe.map(|value| {
                        Atom::In(set.var, value).negated_if(!contains(&members, value))
                    }));
                }
                (Some(unknown), &Annotation::Term(value))
                    if let Some((view, value)) = unknown.float(self.floats).zip(number(value)) =>
                {
                    self.plan.hints.extend(view.confinement(written(value)));
                }
                _ => {}
            }
        }
    }
}

fn number(term: Term) -> Option<f64> {
    if let Term::Float(value) = term {
        Some(value)
    } else {
        constant(term).map(|value| value as f64)
    }
}

fn variable_choice(name: &str) -> VariableChoice {
    match name {
        "input_order" => VariableChoice::InputOrder,
        "random_order" => VariableChoice::RandomOrder,
        "first_fail" => VariableChoice::FirstFail,
        "anti_first_fail" => VariableChoice::AntiFirstFail,
        "smallest" => VariableChoice::Smallest,
        "largest" => VariableChoice::Largest,
        "smallest_largest" => VariableChoice::SmallestLargest,
        "largest_smallest" => VariableChoice::LargestSmallest,
        "occurrence" => VariableChoice::Occurrence,
        "most_constrained" => VariableChoice::MostConstrained,
        "max_regret" => VariableChoice::MaxRegret,
        "dom_w_deg" => VariableChoice::DomainByWeightedDegree,
        "impact" => VariableChoice::Impact,
        _ => {
            log::warn!("using `input_order` for the unknown variable choice `{name}`");
            VariableChoice::InputOrder
        }
    }
}

fn value_choice(name: &str) -> ValueChoice {
    match name {
        "indomain" | "indomain_min" => ValueChoice::Take(Value::Min),
        "indomain_max" => ValueChoice::Take(Value::Max),
        "indomain_median" => ValueChoice::Take(Value::Median),
        "indomain_middle" => ValueChoice::Take(Value::Middle),
        "indomain_random" => ValueChoice::Take(Value::Random),
        "outdomain_min" => ValueChoice::Exclude(Value::Min),
        "outdomain_max" => ValueChoice::Exclude(Value::Max),
        "outdomain_median" => ValueChoice::Exclude(Value::Median),
        "outdomain_random" => ValueChoice::Exclude(Value::Random),
        "indomain_split" => ValueChoice::LowerHalf,
        "indomain_reverse_split" => ValueChoice::UpperHalf,
        "indomain_split_random" => ValueChoice::RandomHalf,
        "indomain_interval" => ValueChoice::FirstRange,
        _ => {
            log::warn!("using `indomain_min` for the unknown value choice `{name}`");
            ValueChoice::Take(Value::Min)
        }
    }
}

fn restart_policy(name: &str, arguments: &[Annotation]) -> Option<RestartPolicy> {
    let scale = match arguments.last() {
        Some(&Annotation::Term(Term::Int(scale))) => u64::try_from(scale).ok(),
        _ => None,
    };
    Some(match (name, arguments) {
        ("restart_none", []) => RestartPolicy::Never,
        ("restart_constant", [_]) => RestartPolicy::Constant { scale: scale? },
        ("restart_linear", [_]) => RestartPolicy::Linear { scale: scale? },
        ("restart_luby", [_]) => RestartPolicy::Luby { scale: scale? },
        ("restart_geometric", &[Annotation::Term(Term::Float(base)), _]) => {
            RestartPolicy::Geometric { base, scale: scale? }
        }
        ("restart_geometric", &[Annotation::Term(Term::Int(base)), _]) => {
            RestartPolicy::Geometric { base: base as f64, scale: scale? }
        }
        _ => return None,
    })
}

/// How often each variable occurs in a constraint, through any view.
fn degrees(model: &Model, unknowns: &[Unknown]) -> Table<Variable, u32> {
    let mut degrees: Table<Variable, u32> = Table::default();
    for id in model.constraints().flat_map(variables_of) {
        *degrees.entry(unknowns[id.index()].variable()) += 1;
    }
    degrees
}
