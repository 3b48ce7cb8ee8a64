//! Search annotations.

use fzn_lib::{Annotation, Model, Term};

use super::arguments::constant;
use super::goals::order_of;
use super::names::Names;
use crate::problem::{
    Advice, Affine, Branch, Hint, Reconstruction, RestartPolicy, ValueChoice, ValueSelector,
    VariableChoice, VariableRef,
};
use crate::ranges::Range;

/// Adds the solve item's annotations to `advice`. One that is not understood is ignored, with a
/// warning.
pub fn read(model: &Model, names: &Names, advice: &mut Advice) {
    advice.branches = Reader { model, names, advice }.sequence(model.solve_annotations());
    advice.branches.extend(deny_markers(advice));
}

/// A last search annotation, which tries each marker of `complete()` false.
///
/// `c -> complete()` leaves the marker free where `c` is false, and the Booleans that MiniZinc
/// introduces for `c` too. They are decided after this phase, so a marker is true in a solution
/// only if no choice of them would have kept it false.
fn deny_markers(advice: &Advice) -> Option<Branch> {
    let variables = Vec::from_iter(advice.markers().map(VariableRef::Int));
    let (variable, value) = (VariableChoice::InputOrder, ValueChoice::Take(ValueSelector::Min));
    (!variables.is_empty()).then_some(Branch::Phase { variables, variable, value })
}

struct Reader<'a> {
    model: &'a Model,
    names: &'a Names,
    advice: &'a mut Advice,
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
            ) => branches.push(Branch::Phase {
                variables: self.variables(terms).collect(),
                variable: variable_choice(variable),
                value: value_choice(value),
            }),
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
                let float =
                    |named| if let VariableRef::Float(var) = named { Some(var) } else { None };
                branches.push(Branch::Bisection {
                    variables: self.variables(terms).filter_map(float).collect(),
                    precision,
                    variable: variable_choice(variable),
                    value: value_choice(value),
                });
            }
            ("priority_search", [Array(terms), Array(searches), Call { name: choice, .. }, ..])
                if let proxies = Vec::from_iter(self.variables(terms))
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
                let int =
                    |named| if let VariableRef::Int(view) = named { Some(view) } else { None };
                self.advice.reconstruction = Some(Reconstruction {
                    variables: self.variables(terms).filter_map(int).collect(),
                    percent: (*percent).clamp(0, 100) as u8,
                });
                if let [Array(values)] = rest {
                    self.hint(terms, values);
                }
            }
            (name, _) if order_of(name).is_some() => {}
            (name, arguments) => match restart_policy(name, arguments) {
                Some(policy) => self.advice.restarts = Some(policy),
                None => log::warn!("ignoring the annotation `{name}`"),
            },
        }
    }

    fn variable(&self, annotation: &Annotation) -> Option<VariableRef> {
        match *annotation {
            Annotation::Term(Term::Var(id)) => Some(self.names.of(id)),
            Annotation::Term(term) => {
                Some(VariableRef::Int(Affine::constant(constant(term)?.max(-i64::MAX))))
            }
            _ => None,
        }
    }

    fn variables(&self, terms: &[Annotation]) -> impl Iterator<Item = VariableRef> {
        terms.iter().filter_map(|term| self.variable(term))
    }

    fn hint(&mut self, terms: &[Annotation], values: &[Annotation]) {
        for (term, value) in terms.iter().zip(values) {
            let &Annotation::Term(value) = value else { continue };
            let hint = match (self.variable(term), value) {
                (Some(VariableRef::Int(view)), _) => {
                    constant(value).map(|value| Hint::Int(view, value))
                }
                (Some(VariableRef::Set(set)), Term::Set(members)) => {
                    Some(Hint::Set(set, self.model.set(members).iter().map(Range::from).collect()))
                }
                (Some(VariableRef::Float(var)), _) => {
                    number(value).map(|value| Hint::Float(var, value))
                }
                _ => None,
            };
            self.advice.hints.extend(hint);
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
        "indomain" | "indomain_min" => ValueChoice::Take(ValueSelector::Min),
        "indomain_max" => ValueChoice::Take(ValueSelector::Max),
        "indomain_median" => ValueChoice::Take(ValueSelector::Median),
        "indomain_middle" => ValueChoice::Take(ValueSelector::Middle),
        "indomain_random" => ValueChoice::Take(ValueSelector::Random),
        "outdomain_min" => ValueChoice::Exclude(ValueSelector::Min),
        "outdomain_max" => ValueChoice::Exclude(ValueSelector::Max),
        "outdomain_median" => ValueChoice::Exclude(ValueSelector::Median),
        "outdomain_random" => ValueChoice::Exclude(ValueSelector::Random),
        "indomain_split" => ValueChoice::LowerHalf,
        "indomain_reverse_split" => ValueChoice::UpperHalf,
        "indomain_split_random" => ValueChoice::RandomHalf,
        "indomain_interval" => ValueChoice::FirstRange,
        _ => {
            log::warn!("using `indomain_min` for the unknown value choice `{name}`");
            ValueChoice::Take(ValueSelector::Min)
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
