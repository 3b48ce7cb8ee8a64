//! What a worker tells the collector.

use std::borrow::Cow;
use std::ops::ControlFlow;

use fzn_lib::Value;

use crate::api::{Contribution, Statistics};
use crate::subsolvers::Entry;

pub struct Message<'a> {
    pub news: News<'a>,
    pub strategy: &'static str,
    pub statistics: Statistics,
}

/// A cost is the objective's value, negated if that is maximised.
pub enum News<'a> {
    Solution {
        values: Cow<'a, [Value]>,
        /// The cost and the problem's values, when optimising.
        entry: Option<Entry>,
        /// Whether another worker may find one that looks the same.
        may_repeat: bool,
    },
    /// No solution costs less.
    Bound(i64),
    /// The worker has gone on for a while.
    Progress,
    /// The worker has ended or paused. The contributions are those since its last such message.
    Standing { reached_limit: bool, contributions: Vec<Contribution> },
}

impl News<'_> {
    /// The search has ended before any subsolver had a turn.
    pub fn early_end(reached_limit: bool) -> Self {
        Self::Standing { reached_limit, contributions: Vec::new() }
    }
}

impl Message<'_> {
    pub fn into_owned(self) -> Message<'static> {
        let news = match self.news {
            News::Solution { values, entry, may_repeat } => {
                News::Solution { values: values.into_owned().into(), entry, may_repeat }
            }
            News::Bound(bound) => News::Bound(bound),
            News::Progress => News::Progress,
            News::Standing { reached_limit, contributions } => {
                News::Standing { reached_limit, contributions }
            }
        };
        Message { news, strategy: self.strategy, statistics: self.statistics }
    }
}

pub type Sink<'a> = &'a mut dyn FnMut(Message) -> ControlFlow<()>;
