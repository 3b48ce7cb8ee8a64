//! Neighbourhoods of schedules. The tasks that are not freed keep their order and not their times,
//! so that they can shift to make room (Godard, Laborie and Nuijten, 2005).

use fastrand::Rng;

use super::arms::Share;
use super::part::Part;
use crate::problem::{
    Affine, Constraint, Control, Global, Kind, Literal, Problem, Solution, Task, Var,
};
use crate::ranges::Range;
use crate::table::Table;

/// A freed task may pass so many tasks beyond those that the freed ones span.
const MARGIN: usize = 2;

/// Which tasks are freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tasks {
    Random,
    /// Those that start one after another.
    Window,
    /// Those of a few resources, within a longer window.
    Resources,
}

pub struct Orders<'a> {
    resources: Vec<Resource<'a>>,
    /// The precedences that the model spells out under conditions.
    pairs: Vec<Pair>,
    /// The start times of all of these.
    times: Vec<Var>,
}

struct Resource<'a> {
    tasks: &'a [Task],
    capacity: Affine,
    constraint: &'a Global,
    /// Its place among the problem's constraints.
    place: usize,
}

struct Pair {
    times: [Var; 2],
    control: Control,
}

/// Some of a resource's capacity, which is free once a task has ended.
struct Lane<'a> {
    last: &'a Task,
    end: i64,
    width: i64,
}

impl<'a> Orders<'a> {
    /// Nothing unless the problem orders tasks.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let resources = Vec::from_iter(
            (0..problem.constraints.len()).filter_map(|place| Resource::of(place, problem)),
        );
        let pairs = Vec::from_iter(
            problem.constraints.iter().filter_map(|constraint| Pair::of(constraint, problem)),
        );
        let starts =
            resources.iter().flat_map(|resource| resource.tasks).map(|task| task.start.var);
        let mut times = Vec::from_iter(starts.chain(pairs.iter().flat_map(|pair| pair.times)));
        times.sort_unstable();
        times.dedup();
        times.retain(|&time| time != Var::ZERO);
        (times.len() > 2).then_some(Self { resources, pairs, times })
    }

    pub fn restrict(
        &self,
        tasks: Tasks,
        share: Share,
        base: &Solution,
        part: &mut Part,
        random: &mut Rng,
    ) {
        let mut is_free = Table::<Var, bool>::default();
        self.freed(tasks, share, base, random)
            .into_iter()
            .for_each(|time| *is_free.entry(time) = true);
        for resource in &self.resources {
            let is_kept =
                |task: &&Task| !is_free.value(task.start.var) && base.is_true(task.is_present);
            resource.chain(resource.tasks.iter().filter(is_kept).collect(), base, part);
            resource.shorten(|task| is_free.value(task.start.var), base, part);
        }
        let mut times = self.times.clone();
        times.sort_by_key(|&time| base.integers[time]);
        part.schedule_early(times);
        for pair in
            self.pairs.iter().filter(|pair| !pair.times.iter().any(|&time| is_free.value(time)))
        {
            let enforcers = [pair.control.holds_if, pair.control.fails_if].into_iter();
            enforcers
                .filter(|&literal| base.is_true(literal))
                .for_each(|literal| part.keep(literal, base));
        }
    }

    fn freed(&self, tasks: Tasks, share: Share, base: &Solution, random: &mut Rng) -> Vec<Var> {
        let (count, mut times) = (share.of(self.times.len()).max(2), self.times.clone());
        if tasks == Tasks::Resources && !self.resources.is_empty() {
            let mut resources = Vec::from_iter(&self.resources);
            random.shuffle(&mut resources);
            times.clear();
            while let Some(resource) = resources.pop().filter(|_| times.len() < 2 * count) {
                times.extend(resource.tasks.iter().map(|task| task.start.var));
            }
        }
        random.shuffle(&mut times);
        if tasks != Tasks::Random {
            times.sort_by_key(|&time| base.integers[time]);
            // Windows may stick out, so that the first and the last tasks are freed as often as any.
            let middle = random.usize(..=times.len());
            times.drain(..middle.saturating_sub(count / 2).min(times.len().saturating_sub(count)));
        }
        times.truncate(count);
        times
    }
}

impl<'a> Resource<'a> {
    fn of(place: usize, problem: &'a Problem) -> Option<Self> {
        let constraint = &problem.constraints[place];
        let global = constraint.global().filter(|_| constraint.is_unconditional())?;
        let (capacity, tasks) = (global.capacity()?, global.tasks());
        let mut views = tasks.iter().flat_map(|task| [task.start, task.duration, task.usage]);
        views.all(|view| problem.bounds(view).is_some()).then_some(Self {
            tasks,
            capacity,
            constraint: global,
            place,
        })
    }

    /// On a machine, the freed tasks stay near the stretch that they span. The tasks before and after
    /// that stretch are chained, and so need not be on the machine at all.
    fn shorten(&self, is_free: impl Fn(&Task) -> bool, base: &Solution, part: &mut Part) {
        let is_plain =
            |task: &Task| task.is_present == Literal::TRUE && base.value(task.duration) > 0;
        let &Global::Disjunctive { is_strict, is_implied, .. } = self.constraint else { return };
        if !self.tasks.iter().all(is_plain) {
            return;
        }
        let mut tasks = self.tasks.to_vec();
        tasks.sort_by_key(|task| base.value(task.start));
        let span = tasks.iter().position(&is_free).zip(tasks.iter().rposition(&is_free));
        let stretch = span.map_or(0..0, |(first, last)| {
            first.saturating_sub(MARGIN)..(last + 1 + MARGIN).min(tasks.len())
        });
        for task in tasks[stretch.clone()].iter().filter(|task| is_free(task)) {
            tasks[..stretch.start].last().into_iter().for_each(|before| part.order(before, task));
            tasks.get(stretch.end).into_iter().for_each(|after| part.order(task, after));
        }
        part.replace(
            self.place,
            Global::Disjunctive { tasks: tasks[stretch].to_vec(), is_strict, is_implied },
        );
    }

    /// Orders the tasks just enough that they cannot overload it. Each takes its share of the
    /// capacity from tasks that end before it (Policella, Smith, Cesta and Oddi, 2004).
    fn chain(&self, mut tasks: Vec<&Task>, base: &Solution, part: &mut Part) {
        let mut unused = base.value(self.capacity);
        tasks.retain(|task| base.value(task.duration) > 0);
        tasks.sort_by_key(|task| base.value(task.start));
        let mut lanes = Vec::<Lane>::new();
        for task in tasks {
            [task.is_present.into(), task.duration, task.usage]
                .into_iter()
                .for_each(|view| part.keep(view, base));
            let (start, width) = (base.value(task.start), base.value(task.usage));
            let mut needed = width - width.min(unused);
            unused -= width - needed;
            // The lanes that were freed first leave the task the most room.
            for lane in lanes.iter_mut().take_while(|lane| lane.end <= start) {
                let taken = needed.min(lane.width);
                if taken > 0 {
                    part.order(lane.last, task);
                    (lane.width, needed) = (lane.width - taken, needed - taken);
                }
            }
            lanes.retain(|lane| lane.width > 0);
            let end = start + base.value(task.duration);
            lanes.insert(
                lanes.partition_point(|lane| lane.end <= end),
                Lane { last: task, end, width },
            );
        }
    }
}

impl Pair {
    fn of(constraint: &Constraint, problem: &Problem) -> Option<Self> {
        let Kind::Linear(linear) = &constraint.kind else { return None };
        let [first, second] = linear.terms[..] else { return None };
        let is_bound = matches!(
            linear.allowed.as_slice(),
            [Range { min: i64::MIN, .. } | Range { max: i64::MAX, .. }]
        );
        let times = [first.var, second.var];
        let is_precedence = is_bound
            && first.coefficient == -second.coefficient
            && !times.iter().any(|&time| problem.domains[time].is_boolean());
        (is_precedence && !constraint.is_unconditional())
            .then_some(Self { times, control: constraint.control })
    }
}
