//! What each of the model's variables stands for in the problem, and values in both directions.

use fzn_lib::{Model, Value, VarId};

use crate::api::Error;
use crate::problem::{Affine, Domain, FloatVar, Problem, SetVar, Solution, Var, VariableRef};
use crate::ranges::{Range, union_of};
use crate::table::{Key, Table};

/// A [`VariableRef`] without its view. It is kept small, since lowering looks these up at random.
#[derive(Clone, Copy, PartialEq)]
enum Name {
    Int(Var),
    Set(SetVar),
    Float(FloatVar),
}

pub struct Names {
    names: Vec<Name>,
    /// So many variables, from the first on, are integers or Booleans. Their names need no looking up,
    /// since they are the variables that follow [`Var::ZERO`].
    leading_integers: usize,
    /// What is added to a Boolean that stands for an integer. The table omits trailing zeros.
    offsets: Table<Var, i64>,
    /// Which variables have domains that are not modest. The table is empty if none has.
    is_huge: Table<Var, bool>,
}

impl Names {
    /// With `shifts`, an integer of two consecutive values becomes a view of a Boolean.
    pub(super) fn declare(
        model: &Model,
        shifts: bool,
        problem: &mut Problem,
    ) -> Result<Self, Error> {
        let (mut offsets, mut is_huge) = (Table::default(), Table::default());
        let declare = |variable: fzn_lib::Variable| {
            let refuse = |cause| Err(Error::unsupported(variable.location(), cause));
            Ok(match variable.domain() {
                fzn_lib::Domain::Bool => Name::Int(problem.add_variable(Domain::boolean())),
                fzn_lib::Domain::Int(ranges) => {
                    let domain: Domain = ranges.iter().map(Range::from).collect();
                    let Range { min, max } = domain.hull();
                    if shifts && domain.is_bounded() && !domain.is_empty() && max - min == 1 {
                        let var = problem.add_variable(Domain::boolean());
                        if min != 0 {
                            *offsets.entry(var) = min;
                        }
                        return Ok(Name::Int(var));
                    }
                    let is_modest = domain.is_modest();
                    let var = problem.add_variable(domain);
                    if !is_modest {
                        *is_huge.entry(var) = true;
                    }
                    Name::Int(var)
                }
                fzn_lib::Domain::Set(ranges) => {
                    let universe = ranges.iter().map(Range::from).collect();
                    Name::Set(problem.universes.push(Some(universe)))
                }
                fzn_lib::Domain::Float(ranges) => {
                    Name::Float(problem.float_domains.push(ranges.to_vec()))
                }
                _ => return refuse(format!("the type of `{}` is not supported", variable.name())),
            })
        };
        let names: Vec<Name> = model.variables().map(declare).collect::<Result<_, _>>()?;
        let in_step = names.iter().zip((1..).map(Var::from_index));
        let leading_integers = in_step.take_while(|&(&name, var)| name == Name::Int(var)).count();
        Ok(Self { names, leading_integers, offsets, is_huge })
    }

    #[inline]
    pub fn of(&self, id: VarId) -> VariableRef {
        self.reference(match id.index() {
            index if index < self.leading_integers => Name::Int(Var::from_index(index + 1)),
            index => self.names[index],
        })
    }

    #[inline]
    fn reference(&self, name: Name) -> VariableRef {
        match name {
            Name::Int(var) => {
                VariableRef::Int(Affine { var, scale: 1, offset: self.offsets.value(var) })
            }
            Name::Set(set) => VariableRef::Set(set),
            Name::Float(var) => VariableRef::Float(var),
        }
    }

    fn references(&self) -> impl Iterator<Item = VariableRef> {
        self.names.iter().map(|&name| self.reference(name))
    }

    /// The model's variable that a set of the problem was made for.
    pub fn of_set<'m>(&self, set: SetVar, model: &'m Model) -> fzn_lib::Variable<'m> {
        let mut variables = model.variables().zip(&self.names);
        let found = variables.find(|(_, name)| **name == Name::Set(set));
        found.expect("only lowering makes sets").0
    }

    pub(super) fn has_huge(&self, mut views: impl Iterator<Item = Affine>) -> bool {
        self.is_huge.len() > 0 && views.any(|view| self.is_huge.value(view.var))
    }

    /// The value of each of the model's variables, in a solution that postsolve has completed.
    pub fn values(&self, model: &Model, solution: &Solution) -> impl Iterator<Item = Value> {
        let value = |(variable, reference): (fzn_lib::Variable, _)| match reference {
            VariableRef::Int(view) if matches!(variable.domain(), fzn_lib::Domain::Bool) => {
                Value::Bool(solution.value(view) == 1)
            }
            VariableRef::Int(view) => Value::Int(solution.value(view)),
            VariableRef::Set(set) => {
                Value::Set(solution.sets[set].ranges().map(Range::values).collect())
            }
            VariableRef::Float(var) => Value::Float(solution.floats[var]),
        };
        model.variables().zip(self.references()).map(value)
    }

    /// A solution of the model as one of the problem before presolve.
    pub fn solution(&self, values: &[Value]) -> Solution {
        let mut solution = Solution::default();
        solution.integers.reach(Var::ZERO);
        for (reference, value) in self.references().zip(values) {
            match (reference, value) {
                (VariableRef::Int(view), &Value::Bool(value)) => {
                    *solution.integers.entry(view.var) = value.into();
                }
                (VariableRef::Int(view), &Value::Int(value)) => {
                    *solution.integers.entry(view.var) = value - view.offset;
                }
                (VariableRef::Set(set), Value::Set(runs)) => {
                    *solution.sets.entry(set) =
                        Domain::from_iter(union_of(runs.iter().map(Range::from)));
                }
                (VariableRef::Float(var), &Value::Float(value)) => {
                    *solution.floats.entry(var) = value
                }
                _ => {}
            }
        }
        solution
    }
}
