//! What the reduction of the nogoods has to keep count of.

use super::arena::ClauseRef;
use super::rating::{Glue, Rating};
use crate::tuning::Tuning;

#[derive(Debug)]
pub struct Reduction {
    /// The activity that a use adds now.
    pub increment: f32,
    /// Everything before this clause stays in place, however large the model is.
    pub first_nogood: Option<ClauseRef>,
    /// How many nogoods had no lease when they were added, or at the last reduction.
    pub deletable: usize,
    pub capacity: usize,
    pub new_words: usize,
    pub most_new_words: usize,
    /// Nogoods that stay however idle they are, in order.
    pub pinned: Vec<ClauseRef>,
}

impl Reduction {
    pub fn new(tuning: &Tuning) -> Self {
        Self {
            increment: 1.0,
            first_nogood: None,
            deletable: 0,
            capacity: tuning.first_nogood_capacity,
            most_new_words: tuning.most_new_nogood_words,
            new_words: 0,
            pinned: Vec::new(),
        }
    }

    pub fn count(&mut self, clause: ClauseRef, rating: Rating, words: usize) {
        if rating.glue != Glue::PERMANENT {
            self.first_nogood.get_or_insert(clause);
            self.new_words += words;
        }
        self.deletable += usize::from(rating.is_deletable());
    }
}
