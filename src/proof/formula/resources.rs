//! Tasks, boxes and bins.

use std::collections::BTreeMap;

use super::arguments::Arguments;
use super::statements::{Formula, Shape, Task, pairs};
use super::sum::{Int, Literal, Sum, weighted};

/// A resource is limited at each moment, unless its tasks can cover more moments than this in all.
/// Then it is limited where a task starts, since only there can the load rise.
const MOST_MOMENTS: i128 = 100_000;

struct Cuboid {
    is_present: Literal,
    object: i64,
    /// Its origin and size along each axis.
    extents: Vec<(Int, Int)>,
}

impl Formula {
    fn require_natural(&mut self, ints: impl IntoIterator<Item = Int>) {
        ints.into_iter().for_each(|int| self.at_most(-Sum::from(int)));
    }

    fn keep_apart(&mut self, boxes: &[Cuboid], is_strict: bool) {
        for (one, other) in pairs(boxes).filter(|(one, other)| one.object != other.object) {
            let mut ways = vec![!one.is_present, !other.is_present];
            for (&a, &b) in one.extents.iter().zip(&other.extents) {
                for ((origin, size), (next, _)) in [(a, b), (b, a)] {
                    ways.push(self.enforcing(origin + size - next));
                    ways.extend((!is_strict).then(|| self.equals(size, 0)));
                }
            }
            self.clause(ways);
        }
    }

    pub(super) fn disjunctive(&mut self, a: &Arguments) {
        self.require_natural(a.ints(2));
        let tasks = a.literals(0).into_iter().zip(a.ints(1).into_iter().zip(a.ints(2))).zip(0..);
        let boxes = tasks.map(|((is_present, extent), object)| Cuboid {
            is_present,
            object,
            extents: vec![extent],
        });
        self.keep_apart(&Vec::from_iter(boxes), a.flag(3));
    }

    pub(super) fn rectangles(&mut self, a: &Arguments) {
        let [across, up] = [0, 1].map(|axis| a.ints(axis).into_iter().zip(a.ints(axis + 2)));
        let cuboid =
            |((x, y), object)| Cuboid { is_present: Literal::TRUE, object, extents: vec![x, y] };
        self.keep_apart(&Vec::from_iter(across.zip(up).zip(0..).map(cuboid)), a.flag(4));
    }

    pub(super) fn boxes(&mut self, a: &Arguments) {
        let extents = Vec::from_iter(a.ints(2).into_iter().zip(a.ints(3)));
        let boxes =
            a.literals(0).into_iter().zip(a.numbers(1)).zip(extents.chunks(a.number(4) as usize));
        let boxes = boxes.map(|((is_present, object), extents)| Cuboid {
            is_present,
            object,
            extents: extents.to_vec(),
        });
        self.keep_apart(&Vec::from_iter(boxes), a.flag(5));
    }

    pub(super) fn bin_packing(&mut self, a: &Arguments) {
        let (loads, weights) = (a.ints(0), a.numbers(3));
        let bins = Vec::from_iter(
            a.ints(2).into_iter().map(|bin| self.choices(bin, a.number(1), loads.len())),
        );
        for (place, &load) in loads.iter().enumerate() {
            self.zero(weighted(&weights, bins.iter().map(|choices| choices[place])) - load);
        }
        self.zero(loads.into_iter().sum::<Sum>() - weights.into_iter().sum::<Sum>());
    }

    pub(super) fn cumulative(&mut self, a: &Arguments) {
        let (presences, [starts, durations, usages], capacity) =
            (a.literals(0), [1, 2, 3].map(|at| a.ints(at)), a.int(4));
        let task = |at: usize| Task {
            is_present: presences[at],
            start: starts[at],
            duration: durations[at],
            usage: usages[at],
        };
        let mut tasks = Vec::from_iter((0..starts.len()).map(task));
        self.require_natural(tasks.iter().flat_map(|task| [task.duration, task.usage]));
        self.require_natural(tasks.first().map(|_| capacity));
        tasks.retain(|task| self.bounds(task.duration).1 > 0 && self.bounds(task.usage).1 > 0);
        let span = |task: &Task| {
            let (first, last) = self.bounds(task.start);
            i128::from(first)..i128::from(last) + i128::from(self.bounds(task.duration).1)
        };
        if tasks.iter().map(span).map(|span| span.end - span.start).sum::<i128>() > MOST_MOMENTS {
            return tasks
                .iter()
                .for_each(|own| self.limit_load(own.start.into(), &tasks, capacity));
        }
        let mut candidates = BTreeMap::<i128, Vec<Task>>::new();
        for task in &tasks {
            span(task).for_each(|moment| candidates.entry(moment).or_default().push(*task));
        }
        self.group(|formula| {
            let mut moments = BTreeMap::new();
            for (moment, tasks) in candidates {
                let start = formula.statements.len();
                formula.limit_load(Sum::new(Vec::new(), moment), &tasks, capacity);
                moments.insert(moment, start..formula.statements.len());
            }
            Shape::Resource { tasks, capacity, moments }
        });
    }

    fn limit_load(&mut self, moment: Sum, tasks: &[Task], capacity: Int) {
        let mut load = Sum::default();
        for task in tasks {
            let sides =
                [task.start - moment.clone(), moment.clone() + 1 - task.start - task.duration];
            let sides = sides.map(|sum| self.is_at_most(sum));
            let covers = self.all(sides.into_iter().chain([task.is_present]));
            load = load + self.gated(covers, task.usage);
        }
        self.at_most(load - capacity);
    }
}
