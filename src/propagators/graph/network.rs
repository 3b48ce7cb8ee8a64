//! A directed graph whose nodes and arcs are chosen by literals.
//!
//! The graph propagators are written for this form alone. An undirected graph is a view of it in
//! which each edge is two arcs with one literal.

use crate::engine::Lit;

#[derive(Clone, Copy)]
pub struct Arc {
    pub tail: usize,
    pub head: usize,
    pub is_chosen: Lit,
}

impl Arc {
    pub fn reversed(self) -> Self {
        Self { tail: self.head, head: self.tail, ..self }
    }
}

#[derive(Clone)]
pub struct Network {
    pub nodes: Box<[Lit]>,
    pub arcs: Box<[Arc]>,
    /// For each node, the places of the arcs that leave it and of those that enter it.
    pub leaving: Box<[Vec<usize>]>,
    pub entering: Box<[Vec<usize>]>,
}

impl Network {
    pub fn new(nodes: Box<[Lit]>, arcs: Box<[Arc]>) -> Self {
        let mut leaving: Box<[Vec<usize>]> = vec![Vec::new(); nodes.len()].into();
        let mut entering = leaving.clone();
        for (place, arc) in arcs.iter().enumerate() {
            leaving[arc.tail].push(place);
            entering[arc.head].push(place);
        }
        Self { nodes, arcs, leaving, entering }
    }

    pub fn undirected(self) -> Self {
        Self::new(self.nodes, self.arcs.iter().flat_map(|&arc| [arc, arc.reversed()]).collect())
    }
}

/// The nodes that a search has found, in the order in which it found them.
pub(super) struct Found {
    pub order: Vec<usize>,
    is_member: Box<[bool]>,
}

impl Found {
    pub fn among(nodes: usize) -> Self {
        Self { order: Vec::new(), is_member: vec![false; nodes].into() }
    }

    pub fn restart_at(&mut self, node: usize) {
        self.order.drain(..).for_each(|node| self.is_member[node] = false);
        self.insert(node);
    }

    #[inline]
    pub fn contains(&self, node: usize) -> bool {
        self.is_member[node]
    }

    /// Tells whether the node is new.
    #[inline]
    pub fn insert(&mut self, node: usize) -> bool {
        let is_new = !std::mem::replace(&mut self.is_member[node], true);
        if is_new {
            self.order.push(node);
        }
        is_new
    }

    /// Searches breadth first from `start`. `neighbours` is called once with each node that is found,
    /// and inserts that node's neighbours.
    #[inline]
    pub fn search(&mut self, start: usize, mut neighbours: impl FnMut(usize, &mut Self)) {
        self.restart_at(start);
        let mut done = 0;
        while let Some(&node) = self.order.get(done) {
            neighbours(node, self);
            done += 1;
        }
    }
}
