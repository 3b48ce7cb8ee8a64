//! The problem that is searched under a proof: the formula's own statements, but for the groups that
//! a propagator can take whole.
//!
//! The origin of each constraint is the number of its statement, or of its group's first.

use fzn_lib::Model;
use hashbrown::{HashMap, HashSet};

use super::formula::{self, Formula, Group, Int, Meaning, Shape, Statement, Sum, Unknown};
use crate::api::Error;
use crate::lower::{Names, lower_around};
use crate::origin::Origin;
use crate::problem::{
    Affine, Constraint, Control, Domain, Global, HUGE, Indexed, Kind, Literal, Problem, Strength,
    Task, Var,
};
use crate::propagators::SMALL_DOMAIN;
use crate::ranges::Range;
use crate::table::Key;
use crate::tuning::Tuning;

/// Compact-table gets a table for which it needs no more bits than this.
const MOST_TABLE_BITS: usize = 1 << 27;

pub struct Translation {
    /// The variable of each unknown. An atom has one only if a constraint needs it.
    pub vars: Vec<Option<Var>>,
    /// The place of each group that is posted whole, by its first statement.
    pub groups: HashMap<usize, usize>,
}

struct Translator<'a> {
    formula: &'a Formula,
    problem: &'a mut Problem,
    vars: Vec<Option<Var>>,
    /// How many more entries of tables may stay clauses.
    room: usize,
}

pub fn translate(
    model: &Model,
    formula: &Formula,
    tuning: &Tuning,
) -> Result<(Problem, Names, Translation), Error> {
    let mut translation = Translation { vars: Vec::new(), groups: HashMap::new() };
    let (problem, names) = lower_around(model, |problem| {
        problem.needs_justification = true;
        let is_declared = |number| number <= model.variables().len();
        let vars = (0..formula.unknowns.len())
            .map(|number| is_declared(number).then(|| Var::from_index(number)));
        translation = Translator {
            formula,
            problem,
            vars: vars.collect(),
            room: tuning.most_encoded_entries,
        }
        .run();
    })?;
    Ok((problem, names, translation))
}

impl Translator<'_> {
    fn run(mut self) -> Translation {
        let (formula, mut groups) = (self.formula, HashMap::new());
        let (mut statement, mut unknown) = (0, 0);
        for (place, group) in formula.groups.iter().enumerate() {
            let constraint = self.whole(group);
            if constraint.is_some() || matches!(group.shape, Shape::Declared) {
                self.add(statement..group.statements.start, unknown..group.unknowns.start);
                (statement, unknown) = (group.statements.end, group.unknowns.end);
                groups.insert(group.statements.start, place);
                self.problem.constraints.extend(constraint);
            }
        }
        self.add(statement..formula.statements.len(), unknown..formula.unknowns.len());
        Translation { vars: self.vars, groups }
    }

    fn add(&mut self, statements: std::ops::Range<usize>, unknowns: std::ops::Range<usize>) {
        let formula = self.formula;
        for number in
            unknowns.filter(|&number| matches!(formula.unknowns[number], Meaning::Free { .. }))
        {
            self.var(Unknown(number));
        }
        for number in statements {
            let (condition, kind) = match &formula.statements[number] {
                Statement::Clause(literals) => (
                    formula::Literal::TRUE,
                    Kind::Clause(literals.iter().map(|&literal| self.literal(literal)).collect()),
                ),
                Statement::AtMost(condition, sum) => {
                    (*condition, self.sum(sum, Domain::at_most(0)))
                }
                Statement::Equal(condition, sum) => (*condition, self.sum(sum, Domain::single(0))),
            };
            let control = Control::only_if(self.literal(condition));
            self.problem.constraints.push(Constraint {
                control,
                ..Constraint::new(kind, Origin::Source(number as u32))
            });
        }
    }

    fn var(&mut self, unknown: Unknown) -> Var {
        if let Some(var) = self.vars[unknown.0] {
            return var;
        }
        let (int, allowed) = match self.formula.unknowns[unknown.0] {
            Meaning::Free { min, max } => {
                return *self.vars[unknown.0]
                    .insert(self.problem.add_variable(Range::new(min, max).into()));
            }
            Meaning::AtLeast(int, bound) => (self.var(int), Domain::at_least(bound)),
            Meaning::Equal(int, value, _) => (self.var(int), Domain::single(value)),
        };
        let kind = match self.problem.domains[int].is_modest() && allowed.is_modest() {
            true => Kind::sum([(1, int.into())].into_iter(), allowed),
            false => Global::WideMember { x: int.into(), set: allowed }.into(),
        };
        let var = self.problem.add_variable(Domain::boolean());
        let control = Control::exactly_if(var.literal());
        self.problem
            .constraints
            .push(Constraint { control, ..Constraint::new(kind, Origin::Declaration) });
        *self.vars[unknown.0].insert(var)
    }

    fn literal(&mut self, literal: formula::Literal) -> Literal {
        self.var(literal.unknown).literal().negated_if(literal.is_negated)
    }

    fn view(&mut self, int: Int) -> Affine {
        match int {
            Int::Fixed(value) => Affine::constant(value),
            Int::Unknown(unknown) => self.var(unknown).into(),
        }
    }

    fn views(&mut self, ints: &[Int]) -> Vec<Affine> {
        ints.iter().map(|&int| self.view(int)).collect()
    }

    /// Numbers beyond 64 bits are spread over several terms.
    fn sum(&mut self, sum: &Sum, allowed: Domain) -> Kind {
        const UNIT: i64 = 1 << 62;
        let (high, low) = (sum.constant / i128::from(UNIT), sum.constant % i128::from(UNIT));
        let mut terms =
            vec![(UNIT, Affine::constant(high as i64)), (1, Affine::constant(low as i64))];
        for &(mut rest, unknown) in &sum.terms {
            while rest != 0 {
                let weight = rest.clamp((-UNIT).into(), UNIT.into());
                terms.push((weight as i64, self.var(unknown).into()));
                rest -= weight;
            }
        }
        match terms.iter().all(|(_, view)| self.problem.domains[view.var].is_modest()) {
            true => Kind::sum(terms.iter().copied(), allowed),
            false => Kind::wide_sum(terms.into_iter(), allowed),
        }
    }

    /// Whether loading hands these to a propagator unchanged. For a Boolean it would add an integer
    /// variable, which the formula does not have.
    fn are_plain(&self, ints: &[Int]) -> bool {
        let mut bounds = ints.iter().map(|&int| self.formula.bounds(int));
        bounds.all(|(min, max)| -HUGE < min && max < HUGE && (min, max) != (0, 1))
    }

    /// The group as one constraint, or `None` if it is not posted as one.
    fn whole(&mut self, group: &Group) -> Option<Constraint> {
        let (mut control, mut strength) = (Control::ALWAYS, None);
        let kind = match group.shape {
            Shape::Declared => return None,
            Shape::Differs(condition, ref sum) => {
                control = Control::only_if(self.literal(condition));
                self.sum(sum, Domain::single(0).complement())
            }
            Shape::AllDifferent { ref items, strength: asked, .. } => {
                let has_few_values = group.statements.len() as u64 <= SMALL_DOMAIN;
                strength = match asked {
                    Some(fzn_lib::Strength::Value) => Some(Strength::Value),
                    Some(fzn_lib::Strength::Domain) if has_few_values => Some(Strength::Domain),
                    _ => None,
                };
                let items = self.are_plain(items).then(|| self.views(items))?;
                Global::AllDifferent { items, exempt: Domain::default() }.into()
            }
            Shape::Element { index, base, ref entries, result } => {
                self.element(index, base, entries, result)?.into()
            }
            Shape::Table { ref items, ref cells } => self.table(items, cells)?.into(),
            Shape::Resource { ref tasks, capacity, .. } => self.resource(tasks, capacity)?.into(),
        };
        Some(Constraint {
            kind,
            control,
            strength,
            origin: Origin::Source(group.statements.start as u32),
        })
    }

    fn element(&mut self, index: Int, base: i64, entries: &[Int], result: Int) -> Option<Global> {
        let is_boolean = |&int: &Int| matches!(self.formula.bounds(int), (0.., ..=1));
        let are_alike = entries.iter().chain([&result]).all(is_boolean)
            || (self.are_plain(entries) && self.are_plain(&[result]));
        if entries.is_empty() || !are_alike || !self.are_plain(&[index, Int::Fixed(base)]) {
            return None;
        }
        let (index, result) = (self.view(index), self.view(result));
        Some(match entries.iter().map(|entry| entry.fixed()).collect() {
            Some(entries) => Global::ConstantElement { index, base, entries, result },
            None => Global::Element {
                index,
                entries: Indexed { items: self.views(entries), base },
                result,
            },
        })
    }

    /// As in any run that learns, tables are clauses while there is room.
    fn table(&mut self, items: &[Int], cells: &[i64]) -> Option<Global> {
        let entries = || HashSet::<_>::from_iter((0..items.len()).cycle().zip(cells)).len();
        if cells.len() <= self.room
            || entries() * (cells.len() / items.len()) > MOST_TABLE_BITS
            || !self.are_plain(items)
        {
            self.room = self.room.saturating_sub(cells.len());
            return None;
        }
        Some(Global::Table { items: self.views(items), cells: cells.into() })
    }

    fn resource(&mut self, tasks: &[formula::Task], capacity: Int) -> Option<Global> {
        let sizes = tasks.iter().flat_map(|task| [task.start, task.duration, task.usage]);
        let ints = Vec::from_iter(sizes.chain([capacity]));
        let bounds = |int| self.formula.bounds(int);
        let magnitudes = ints
            .iter()
            .map(|&int| bounds(int))
            .map(|(min, max)| i128::from(max).max(-i128::from(min)));
        if !self.are_plain(&ints)
            || magnitudes.sum::<i128>() >= i128::from(HUGE)
            || tasks.iter().any(|task| bounds(task.usage).0 < 0)
        {
            return None;
        }
        let task = |task: &formula::Task| Task {
            is_present: self.literal(task.is_present),
            start: self.view(task.start),
            duration: self.view(task.duration),
            usage: self.view(task.usage),
        };
        Some(Global::Cumulative {
            tasks: tasks.iter().map(task).collect(),
            capacity: self.view(capacity),
        })
    }
}
