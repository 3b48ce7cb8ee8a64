//! Completion-time cuts (Queyranne, 1993). Tasks that start no earlier than some time cannot all
//! start soon after it: their work, spread over the capacity, has a least centre of gravity.
//!
//! With `e` a task's energy, `E` their sum and `C` the capacity, `Σ e · (start + duration / 2)` is at
//! least `E · release + E² / 2C`. Mirrored in time, that bounds the ends from above.

use super::context::{Context, NEAR};
use crate::relax::structure::{Resource, Task};
use crate::relax::sum::Sum;

/// Greater durations, usages and capacities are left out, so that no product overflows.
const GREATEST: i64 = 1 << 24;

struct Placed<'a> {
    task: &'a Task,
    start: Sum,
    release: i128,
    /// The middle of the task at the point.
    centre: f64,
}

pub fn separate(context: &mut Context) {
    for resource in
        context.structures.resources.iter().filter(|resource| resource.capacity <= GREATEST)
    {
        separate_on(resource, |task| task.start.clone(), context);
        separate_on(resource, |task| -(task.start.clone() + task.duration), context);
    }
}

fn separate_on(resource: &Resource, start_of: fn(&Task) -> Sum, context: &mut Context) {
    let tasks = resource.tasks.iter().filter(|task| task.duration.max(task.usage) <= GREATEST);
    let mut placed = Vec::from_iter(tasks.filter_map(|task| {
        let start = start_of(task);
        let centre = start.value(context.point) + task.duration as f64 / 2.0;
        Some(Placed { task, release: start.min(context.columns)?, start, centre })
    }));
    placed.sort_by(|a, b| a.centre.total_cmp(&b.centre));
    let mut releases = Vec::from_iter(placed.iter().map(|each| each.release));
    releases.sort_unstable();
    releases.dedup();
    for release in releases {
        if context.is_spent() {
            return;
        }
        let later = || placed.iter().filter(|each| each.release >= release);
        context.work += 4 * placed.len() as u64;
        if let Some(count) = most_violated(later(), release, resource.capacity) {
            let energy = |each: &Placed| i128::from(each.task.duration * each.task.usage);
            let total: i128 = later().take(count).map(energy).sum();
            let moments = later().take(count).map(|each| {
                ((each.start.clone() - release) * 2 + each.task.duration) * energy(each)
            });
            context
                .offer_sum(Sum::constant(total) * total - moments.sum::<Sum>() * resource.capacity);
        }
    }
}

/// The length of the prefix of the tasks, sorted by their centres, that gives the deepest cut.
fn most_violated<'a>(
    tasks: impl Iterator<Item = &'a Placed<'a>>,
    release: i128,
    capacity: i64,
) -> Option<usize> {
    let (mut total, mut moment, mut squares, mut best) = (0.0, 0.0, 0.0, (NEAR, None));
    for (count, Placed { task, centre, .. }) in (1..).zip(tasks) {
        let energy = (task.duration * task.usage) as f64;
        (total, moment, squares) = (
            total + energy,
            moment + energy * (centre - release as f64),
            squares + energy * energy,
        );
        let efficacy = (total * total / (2.0 * capacity as f64) - moment) / f64::sqrt(squares);
        best = if efficacy > best.0 { (efficacy, Some(count)) } else { best };
    }
    best.1
}
