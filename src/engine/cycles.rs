//! Refutes cycles such as `x < y < z < x`, round which bounds would creep a value at a time.
//!
//! When one fixpoint takes suspiciously many runs, the engine observes which propagators keep
//! running and which bounds keep moving. Their linear inequalities, with all other terms held at
//! their bounds, give difference constraints, and Bellman–Ford finds a cycle that gains.

use std::collections::{HashMap, HashSet};

use ethnum::I256;

use super::domains::Domains;
use super::{Atom, IntVar};

/// An inequality with more moving terms than this gives too many pairs.
const MOST_MOVING_TERMS: usize = 16;
/// Edges come in the order of propagation, so each round follows a cycle a long way.
const ROUNDS: usize = 16;

/// A view as `scale · var + offset`, with a positive scale.
#[derive(Clone, Copy, Debug)]
pub struct AffineForm {
    pub scale: I256,
    pub var: IntVar,
    pub offset: I256,
}

/// A term of an inequality.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    /// `None` unless the term is a view of an integer variable.
    pub form: Option<AffineForm>,
    pub min: I256,
    /// States that the term is at least `min`.
    pub at_least_min: Atom,
}

/// `scale · var`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Node {
    scale: I256,
    var: IntVar,
}

/// `to ≥ from + gain`, from two terms of an inequality.
struct Edge {
    from: usize,
    to: usize,
    gain: I256,
    inequality: usize,
    terms: [usize; 2],
}

struct Inequality {
    conditions: Vec<Atom>,
    summands: Vec<Summand>,
}

/// Collects inequalities from propagators.
pub struct Inequalities<'a> {
    pub domains: &'a Domains,
    moving: HashSet<IntVar>,
    inequalities: Vec<Inequality>,
    nodes: HashMap<Node, usize>,
    edges: Vec<Edge>,
}

impl<'a> Inequalities<'a> {
    pub(super) fn new(domains: &'a Domains, moving: Vec<IntVar>) -> Self {
        let moving = moving.into_iter().collect();
        Self { domains, moving, inequalities: Vec::new(), nodes: HashMap::new(), edges: Vec::new() }
    }

    /// Adds `Σ summands ≤ bound`, which holds because the `conditions` do.
    pub fn add(
        &mut self,
        conditions: impl IntoIterator<Item = Atom>,
        summands: impl IntoIterator<Item = Summand>,
        bound: I256,
    ) {
        let summands: Vec<Summand> = summands.into_iter().collect();
        let slack = bound - summands.iter().map(|summand| summand.min).sum::<I256>();
        let forms_where = |is_wanted: &dyn Fn(IntVar) -> bool| -> Vec<(usize, AffineForm)> {
            let forms =
                summands.iter().enumerate().filter_map(|(index, term)| Some((index, term.form?)));
            forms.filter(|(_, form)| is_wanted(form.var)).take(MOST_MOVING_TERMS).collect()
        };
        let pushing = forms_where(&|var| self.moving.contains(&var));
        let pushed = forms_where(&|var| self.moving.contains(&-var));
        if pushing.is_empty() || pushed.is_empty() {
            return;
        }
        for &(i, x) in &pushing {
            for &(j, y) in pushed.iter().filter(|&&(j, _)| j != i) {
                let room = slack + summands[i].min + summands[j].min - x.offset - y.offset;
                let divisor = greatest_common_divisor(x.scale, y.scale);
                let from = self.node(Node { scale: x.scale / divisor, var: x.var });
                let to = self.node(Node { scale: y.scale / divisor, var: -y.var });
                let (gain, inequality) = (-room.div_euclid(divisor), self.inequalities.len());
                self.edges.push(Edge { from, to, gain, inequality, terms: [i, j] });
            }
        }
        self.inequalities
            .push(Inequality { conditions: conditions.into_iter().collect(), summands });
    }

    fn node(&mut self, node: Node) -> usize {
        let next = self.nodes.len();
        *self.nodes.entry(node).or_insert(next)
    }

    /// The atoms under which some cycle gains, if there is one.
    pub(super) fn refutation(&self) -> Option<Vec<Atom>> {
        let mut atoms = Vec::new();
        for edge in self.gaining_cycle()? {
            let Inequality { conditions, summands } = &self.inequalities[edge.inequality];
            let held = summands.iter().enumerate().filter(|(index, _)| !edge.terms.contains(index));
            atoms.extend(held.map(|(_, summand)| summand.at_least_min));
            atoms.extend(conditions);
        }
        Some(atoms)
    }

    /// Any cycle among the last edges that lengthened each node's path is one that gains.
    fn gaining_cycle(&self) -> Option<Vec<&Edge>> {
        let mut length = vec![I256::ZERO; self.nodes.len()];
        let mut last: Vec<Option<&Edge>> = vec![None; self.nodes.len()];
        for edge in (0..ROUNDS).flat_map(|_| &self.edges) {
            let reached = length[edge.from].checked_add(edge.gain)?;
            if reached > length[edge.to] {
                (length[edge.to], last[edge.to]) = (reached, Some(edge));
            }
        }
        let mut walk_of = vec![None; self.nodes.len()];
        for walk in 0..self.nodes.len() {
            let mut node = walk;
            while let (None, Some(edge)) = (walk_of[node], last[node]) {
                walk_of[node] = Some(walk);
                node = edge.from;
            }
            if walk_of[node] == Some(walk) {
                let back = |edge: &&Edge| last[edge.from].filter(|_| edge.from != node);
                return Some(std::iter::successors(last[node], back).collect());
            }
        }
        None
    }
}

/// For positive arguments, or one positive and one zero.
pub fn greatest_common_divisor<N>(mut a: N, mut b: N) -> N
where
    N: Copy + Default + PartialEq + std::ops::Rem<Output = N>,
{
    while b != N::default() {
        (a, b) = (b, a % b);
    }
    a
}
