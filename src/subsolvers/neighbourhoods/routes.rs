//! Neighbourhoods of tours. A few segments are freed, and each other node keeps its successor.
//! Whatever follows from the order, such as times and loads, is left to follow.

use fastrand::Rng;
use hashbrown::{HashMap, HashSet};

use super::arms::Share;
use super::part::Part;
use crate::problem::{Affine, Global, Indexed, Problem, Solution, Var};

/// Which segments are freed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Segments {
    /// One to three long ones.
    Long,
    /// Short ones anywhere.
    Scattered,
    /// Short ones at the nodes that are cheapest to reach from one node.
    Near,
}

pub struct Routes<'a> {
    tours: Vec<&'a Indexed<Affine>>,
    /// For a successor, an array of constants that it indexes. They are taken for distances.
    distances: HashMap<Var, Distances<'a>>,
}

struct Distances<'a> {
    index: Affine,
    base: i64,
    entries: &'a [i64],
}

impl<'a> Routes<'a> {
    /// Nothing unless the problem has a tour.
    pub fn new(problem: &'a Problem) -> Option<Self> {
        let mut routes = Self { tours: Vec::new(), distances: HashMap::new() };
        for constraint in
            problem.constraints.iter().filter(|constraint| constraint.is_unconditional())
        {
            match constraint.global() {
                Some(Global::Circuit { successors } | Global::Subcircuit { successors })
                    if successors.items.len() > 3 =>
                {
                    routes.tours.push(successors);
                }
                Some(&Global::ConstantElement { index, base, ref entries, .. }) => {
                    routes.distances.entry(index.var).or_insert(Distances { index, base, entries });
                }
                _ => {}
            }
        }
        (!routes.tours.is_empty()).then_some(routes)
    }

    pub fn restrict(
        &self,
        segments: Segments,
        share: Share,
        base: &Solution,
        part: &mut Part,
        random: &mut Rng,
    ) {
        for tour in &self.tours {
            let (items, count) = (&tour.items, share.of(tour.items.len()).max(3));
            let mut starts = Vec::from_iter(0..items.len());
            random.shuffle(&mut starts);
            if segments == Segments::Near {
                let centre = items[starts[0]];
                starts[1..].sort_by_key(|&node| {
                    self.distance(centre, tour.base + node as i64).unwrap_or(i64::MAX)
                });
            }
            let length = match segments {
                Segments::Long => count.div_ceil(random.usize(1..=3)),
                Segments::Scattered | Segments::Near => random.usize(1..=3),
            };
            let next = |&node: &usize| usize::try_from(base.value(items[node]) - tour.base).ok();
            let nodes = starts
                .into_iter()
                .flat_map(|start| std::iter::successors(Some(start), next).take(length));
            let mut freed = HashSet::new();
            for node in nodes {
                if freed.insert(node) && freed.len() == count {
                    break;
                }
            }
            (0..items.len())
                .filter(|node| !freed.contains(node))
                .for_each(|node| part.keep(items[node], base));
        }
    }

    fn distance(&self, successor: Affine, node: i64) -> Option<i64> {
        let Distances { index, base, entries } = self.distances.get(&successor.var)?;
        let value =
            successor.preimage(node)?.checked_mul(index.scale)?.checked_add(index.offset)?;
        entries.get(usize::try_from(value.checked_sub(*base)?).ok()?).copied()
    }
}
