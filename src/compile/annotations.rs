//! Search annotations.

use fzn_lib::{Annotation, Model, Term};

use crate::engine::{Table, Variable};
use crate::search::{
    Candidate, PhasePlan, Plan, RestartPolicy, Value, ValueChoice, VariableChoice,
};
use crate::views::Unknown;

/// Adds the solve item's annotations to `plan`. They are advice, so one that is not understood
/// gets a warning and no more.
pub fn follow(model: &Model, unknowns: &[Unknown], plan: &mut Plan) {
    for annotation in model.solve_annotations() {
        read(annotation, unknowns, plan);
    }
    if plan.phases.iter().any(|phase| phase.variable.reads_degree()) {
        let degrees = degrees(model, unknowns);
        for candidate in plan.phases.iter_mut().flat_map(|phase| &mut phase.candidates) {
            candidate.degree = degrees.value(candidate.unknown.variable());
        }
    }
}

fn read(annotation: &Annotation, unknowns: &[Unknown], plan: &mut Plan) {
    use Annotation::{Array, Call};
    let Call { name, arguments } = annotation else { return };
    match (name.as_str(), &arguments[..]) {
        ("seq_search", [Array(parts)]) => parts.iter().for_each(|part| read(part, unknowns, plan)),
        (
            "int_search" | "bool_search" | "set_search",
            [Array(terms), Call { name: variable, .. }, Call { name: value, .. }, ..],
        ) => {
            let candidates = terms.iter().filter_map(|term| match term {
                Annotation::Term(Term::Var(id)) => {
                    Some(Candidate { unknown: unknowns[id.index()], degree: 0 })
                }
                _ => None,
            });
            plan.phases.push(PhasePlan {
                candidates: candidates.collect(),
                variable: variable_choice(variable),
                value: value_choice(value),
            });
        }
        (name, arguments) => match restart_policy(name, arguments) {
            Some(policy) => plan.restarts = Some(policy),
            None => log::warn!("ignoring the annotation `{name}`"),
        },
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
    for constraint in model.constraints() {
        let control = match constraint.reification() {
            fzn_lib::Reification::Equivalent(term) | fzn_lib::Reification::Implied(term) => {
                Some(term)
            }
            _ => None,
        };
        let arguments = (0..constraint.arity()).flat_map(|position| {
            let array = constraint.array(position).unwrap_or_default();
            array.iter().copied().chain(constraint.scalar(position))
        });
        for term in arguments.chain(control) {
            if let Term::Var(id) = term {
                *degrees.entry(unknowns[id.index()].variable()) += 1;
            }
        }
    }
    degrees
}
