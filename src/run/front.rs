//! The solutions that may lie on a Pareto front: those found so far that no other dominates.

use std::sync::Arc;

use fzn_lib::Value;

use crate::problem::Solution;

#[derive(Clone)]
pub struct Point {
    /// For each goal.
    pub costs: Vec<i64>,
    pub values: Vec<Value>,
    pub solution: Arc<Solution>,
}

#[derive(Default)]
pub struct Front {
    pub points: Vec<Point>,
}

impl Front {
    /// Adds a point unless another is as good in every goal, and returns the values of those that it
    /// dominates.
    pub fn insert(&mut self, new: Point) -> Option<Vec<Vec<Value>>> {
        let covers = |a: &Point, b: &Point| a.costs.iter().zip(&b.costs).all(|(a, b)| a <= b);
        if self.points.iter().any(|point| covers(point, &new)) {
            return None;
        }
        let dominated = self.remove(|point| covers(&new, point));
        self.points.push(new);
        Some(dominated)
    }

    /// Returns the goal values of the removed points.
    pub fn remove(&mut self, goes: impl Fn(&Point) -> bool) -> Vec<Vec<Value>> {
        self.points.extract_if(.., |point| goes(point)).map(|point| point.values).collect()
    }

    /// The least cost of a goal among the points that are worse in it than `cost`.
    pub fn next_cost(&self, goal: usize, cost: i64) -> Option<i64> {
        self.points.iter().map(|point| point.costs[goal]).filter(|&other| other > cost).min()
    }
}
