//! Finds the variables that are affine images of others, which the MiniZinc compiler introduced in
//! place of views: `y = a·x + b`, `bool2int`, `bool_not` and plain equalities.
//!
//! They form a forest, and only its roots become variables. Declared domains still hold, since each
//! is later imposed on its variable's view, and the defining constraints cancel out when posted.

use fzn_lib::{Domain, Model, Reification, Term, VarId};

use super::arguments::constant;
use super::derivations::{Derivations, Linear};
use super::sum::Comparison;
use crate::engine::Learning;

/// These keep every view's values, and every product of a weight and a factor, well within range.
const GREATEST_SCALE: i128 = 1 << 24;
const GREATEST_OFFSET: i128 = 1 << 60;
const GREATEST_IMAGE: i128 = 1 << 61;

/// `scale · x + offset`, where `x` is the unknown of the node `of`.
#[derive(Clone, Copy, Debug)]
pub struct Image {
    pub of: usize,
    pub scale: i64,
    pub offset: i64,
}

impl Image {
    /// This image, given that its unknown is `inner`.
    fn after(self, inner: Self) -> Self {
        Self {
            of: inner.of,
            scale: self.scale * inner.scale,
            offset: self.scale * inner.offset + self.offset,
        }
    }
}

/// One for each variable of the model, which is the node's unknown plus `shift`.
#[derive(Clone, Copy)]
struct Node {
    /// The node's unknown in terms of its parent's. A root is its own parent.
    parent: Image,
    shift: i64,
    /// Whether the unknown is 0 or 1. An integer with two consecutive values counts.
    is_boolean: bool,
    /// For a root: bounds on the unknown, and on the scales and offsets in its tree.
    magnitude: u64,
    scales: u64,
    offsets: u64,
}

pub struct Forest {
    nodes: Vec<Node>,
    path: Vec<usize>,
}

impl Forest {
    /// With `recover` off, every variable is a root of its own type.
    pub fn new<L: Learning>(model: &Model, derivations: &Derivations<L>, recover: bool) -> Self {
        let nodes = model.variables().enumerate().map(|(index, variable)| {
            let (min, max) = match variable.domain() {
                Domain::Int([first, .., last] | [first @ last]) => (*first.start(), *last.end()),
                _ => (0, 1),
            };
            let is_two_valued = max.abs_diff(min) == 1 && i128::from(min).abs() < GREATEST_OFFSET;
            let is_boolean =
                matches!(variable.domain(), Domain::Bool) || (recover && is_two_valued);
            let shift = if is_boolean { min } else { 0 };
            Node {
                parent: Image { of: index, scale: 1, offset: 0 },
                shift,
                is_boolean,
                magnitude: (min - shift).unsigned_abs().max((max - shift).unsigned_abs()),
                scales: 1,
                offsets: shift.unsigned_abs(),
            }
        });
        let mut forest = Self { nodes: nodes.collect(), path: Vec::new() };
        for constraint in model.constraints().filter(|_| recover) {
            if let Some(linear) = derivations.linear(constraint) {
                forest.read(linear, constraint);
            }
            for pair in derivations.equal_terms(constraint).windows(2) {
                forest.relate([(1, pair[0]), (-1, pair[1])], true);
            }
        }
        forest
    }

    /// Takes in two Booleans that are equal, or else differ.
    pub fn pair(&mut self, [x, y]: [VarId; 2], are_equal: bool) {
        self.relate([(1, Term::Var(x)), (-1, Term::Var(y))], are_equal);
    }

    pub fn is_boolean(&self, root: usize) -> bool {
        self.nodes[root].is_boolean
    }

    /// A variable in terms of its root.
    pub fn image(&mut self, id: VarId) -> Image {
        let mut node = id.index();
        while self.nodes[node].parent.of != node {
            self.path.push(node);
            node = self.nodes[node].parent.of;
        }
        let mut image = self.nodes[node].parent;
        while let Some(node) = self.path.pop() {
            image = self.nodes[node].parent.after(image);
            self.nodes[node].parent = image;
        }
        Image { offset: image.offset + self.nodes[id.index()].shift, ..image }
    }

    fn read(&mut self, linear: Linear, constraint: fzn_lib::Constraint) -> Option<()> {
        let holds = match constraint.reification() {
            Reification::Plain | Reification::Implied(Term::Bool(true)) => true,
            Reification::Equivalent(Term::Bool(holds)) => holds,
            _ => return None,
        };
        let is_equation = match linear.comparison {
            Comparison::Equal => holds,
            Comparison::NotEqual => !holds,
            Comparison::Less | Comparison::LessEqual => return None,
        };
        self.relate(linear.terms(constraint), is_equation)
    }

    /// Links two trees if the terms come to `a·x + b·y + rest` of their roots, and that is 0, or
    /// is not and leaves no other choice.
    fn relate(
        &mut self,
        terms: impl IntoIterator<Item = (i64, Term)>,
        is_equation: bool,
    ) -> Option<()> {
        let (mut roots, mut count, mut rest) = ([(0, 0); 2], 0, 0_i128);
        for (weight, term) in terms {
            let offset = if let Term::Var(id) = term {
                let image = self.image(id);
                *roots.get_mut(count)? = (i128::from(weight) * i128::from(image.scale), image.of);
                count += 1;
                image.offset
            } else {
                constant(term)?
            };
            rest = rest.checked_add(i128::from(weight) * i128::from(offset))?;
        }
        let [(a, x), (b, y)] = roots;
        if a == 0 || b == 0 || x == y {
            return None;
        }
        if !is_equation {
            // Two Booleans that differ are each other's negation.
            let differ = self.is_boolean(x) && self.is_boolean(y);
            return match (differ, a == -b && rest == 0, a == b && rest == -a) {
                (true, true, _) => self.link(x.max(y), -1, x.min(y), 1),
                (true, _, true) => self.link(x.max(y), 1, x.min(y), 0),
                _ => None,
            };
        }
        // The later variable is usually the introduced one.
        let [earlier, later] = if x < y { [(a, x), (b, y)] } else { [(b, y), (a, x)] };
        [(later, earlier), (earlier, later)].into_iter().find_map(|((a, child), (b, parent))| {
            let rest = rest.checked_neg()?;
            (b % a == 0 && rest % a == 0).then(|| self.link(child, -b / a, parent, rest / a))?
        })
    }

    /// Makes the root `child` stand for `scale · parent + offset`, if that is in range.
    fn link(&mut self, child: usize, scale: i128, parent: usize, offset: i128) -> Option<()> {
        let (below, above) = (self.nodes[child], self.nodes[parent]);
        if below.is_boolean && !(above.is_boolean && matches!((scale, offset), (1, 0) | (-1, 1))) {
            return None;
        }
        let scales = scale.abs().checked_mul(below.scales.into())?;
        let offsets =
            offset.abs().checked_mul(below.scales.into())?.checked_add(below.offsets.into())?;
        let only_flips_signs = scales == 1 && offsets == 0;
        let fits = scales <= GREATEST_SCALE
            && offsets <= GREATEST_OFFSET
            && scales * i128::from(above.magnitude) <= GREATEST_IMAGE;
        if !fits && !only_flips_signs {
            return None;
        }
        self.nodes[child].parent = Image { of: parent, scale: scale as i64, offset: offset as i64 };
        let above = &mut self.nodes[parent];
        above.scales = above.scales.max(scales as u64);
        above.offsets = above.offsets.max(offsets as u64);
        if only_flips_signs {
            above.magnitude = above.magnitude.min(below.magnitude);
        }
        Some(())
    }
}
