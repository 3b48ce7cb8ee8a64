//! Differences of two integers are gathered while loading, and posted as one graph.

use hashbrown::{HashMap, HashSet};

use super::gathered::Gathered;
use super::loader::{Loader, MODEST};
use super::uniform::Shifted;
use crate::engine::{IntVar, Learning, Lit};
use crate::propagators::{JointEnd, Link, Precedence, Precedences, Predecessor};
use crate::views::{Offset, View};

/// For each variable or negation, the precedences in which it comes first.
type Successors = HashMap<IntVar, Vec<Precedence>>;

impl<L: Learning> Loader<'_, L> {
    /// A graph of all precedences so far takes the place of any earlier one.
    pub fn post_precedences(&mut self) {
        let Gathered { precedences, posted, .. } = &mut self.gathered;
        if precedences.len() > posted.map_or(0, |(_, count)| count) {
            posted.iter().for_each(|&(earlier, _)| self.engine.retire(earlier));
            let graph = self.engine.post_replaceable(Precedences::new(precedences));
            *posted = Some((graph, precedences.len()));
        }
    }

    /// For each machine, posts [`JointEnd`] on the variables that follow several of its tasks, and its
    /// mirror image on those that precede several.
    pub fn post_joint_ends(&mut self) {
        let machines = std::mem::take(&mut self.gathered.machines);
        if machines.is_empty() {
            return;
        }
        let mut successors = Successors::new();
        for &given in &self.gathered.precedences {
            for precedence in [given, given.mirrored()] {
                successors.entry(precedence.before).or_default().push(precedence);
            }
        }
        for tasks in machines {
            let forward = tasks.iter().map(|task| Predecessor {
                is_present: task.is_present,
                start: task.start,
                duration: task.duration.min(&self.engine.store),
                links: Vec::new(),
            });
            let forward = Vec::from_iter(forward.filter(|task| task.duration > 0));
            let backward = Vec::from_iter(forward.iter().map(|task| {
                let offset = -task.start.offset - task.duration;
                Predecessor {
                    start: Offset { view: -task.start.view, offset },
                    links: Vec::new(),
                    ..*task
                }
            }));
            self.post_joint_end(forward, &successors);
            self.post_joint_end(backward, &successors);
        }
    }

    fn post_joint_end(&mut self, mut tasks: Vec<Predecessor<Shifted>>, successors: &Successors) {
        // The machine's own tasks are no followers, since its rules bound them at less cost.
        let own = HashSet::<IntVar>::from_iter(tasks.iter().map(|task| task.start.view));
        let leaving = |start: Shifted| {
            let all = successors.get(&start.view).into_iter().flatten();
            all.filter(|precedence| {
                precedence.control == Lit::TRUE && !own.contains(&precedence.after)
            })
        };
        let mut counts = HashMap::<IntVar, usize>::new();
        for precedence in tasks.iter().flat_map(|task| leaving(task.start)) {
            *counts.entry(precedence.after).or_default() += 1;
        }
        let (mut followers, mut places) = (Vec::new(), HashMap::new());
        for task in &mut tasks {
            for &Precedence { lag, after, .. } in leaving(task.start) {
                let gap = lag.saturating_sub(task.start.offset).saturating_sub(task.duration);
                if counts[&after] > 1 && (-MODEST..MODEST).contains(&gap) {
                    let follower = *places.entry(after).or_insert_with(|| {
                        followers.push(Offset { view: after, offset: 0 });
                        followers.len() - 1
                    });
                    task.links.push(Link { gap, follower });
                }
            }
        }
        tasks.retain(|task| !task.links.is_empty());
        if tasks.len() > 1 {
            self.engine.post_redundant(JointEnd::new(tasks.into(), followers.into()));
        }
    }
}
