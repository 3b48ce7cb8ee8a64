//! What ranks tell each other. A letter is a list of items.

use std::collections::{HashSet, VecDeque};
use std::ops::RangeInclusive;
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use fzn_lib::Value;
use serde::{Deserialize, Serialize};

use super::link::Link;
use super::status::{Rank, Status};
use crate::api::{Contribution, Statistics};
use crate::engine;
use crate::problem::{Atom, Solution};
use crate::run::region::Cut;
use crate::search::{End, Nogood};

#[derive(Serialize, Deserialize)]
pub enum Item {
    // From a parent.
    Model(Vec<u8>),
    Search(Box<Order>),
    /// The search is over. Each rank ends its workers, and sends what is left and then `Done`.
    Halt,
    /// No further search of this model follows.
    Finish,
    /// The child may send this many more solutions.
    Credit(usize),

    // From a child, for its subtree.
    /// A solution without a cost.
    Solution {
        values: Vec<WireValue>,
        may_repeat: bool,
        strategy: String,
    },
    Progress(#[serde(with = "WireStatistics")] Statistics),
    /// Its workers have ended the search.
    Claim(End),
    /// It has finished all parts of the search space that it was sent, which are this many.
    Idle {
        parts: u64,
    },
    Done(Summary),

    // From either.
    Incumbent {
        cost: i64,
        solution: Solution,
        strategy: String,
    },
    Bound(i64),
    Nogoods(Vec<Nogood<Atom>>),
    WantsPart,
    Part(Vec<engine::Atom>),
}

/// All that a rank needs, beside the model, to take part in a search.
#[derive(Clone, Serialize, Deserialize)]
pub struct Order {
    pub fingerprint: u64,
    /// `None` unless the search is a stage.
    pub cut: Option<Cut>,
    pub inherited: Vec<Nogood<Atom>>,
    pub budget: u64,
    pub seed: u64,
    pub all_solutions: bool,
    pub learns: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub struct Summary {
    pub reached_limit: bool,
    pub contributions: Vec<WireContribution>,
    /// The most that any rank has sent since it started.
    pub messages: u64,
    pub bytes: u64,
}

#[derive(Serialize, Deserialize)]
pub struct WireContribution {
    strategy: String,
    time: Duration,
    turns: u64,
    solutions: u64,
    bounds: u64,
}

impl From<Contribution> for WireContribution {
    fn from(Contribution { strategy, time, turns, solutions, bounds }: Contribution) -> Self {
        Self { strategy: strategy.to_owned(), time, turns, solutions, bounds }
    }
}

impl From<WireContribution> for Contribution {
    fn from(
        WireContribution { strategy, time, turns, solutions, bounds }: WireContribution,
    ) -> Self {
        Self { strategy: intern(&strategy), time, turns, solutions, bounds }
    }
}

/// The names of strategies are few, and last as long as the process.
pub fn intern(name: &str) -> &'static str {
    static NAMES: Mutex<Option<HashSet<&'static str>>> = Mutex::new(None);
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    let names = names.get_or_insert_default();
    let name = names.get(name).copied().unwrap_or_else(|| name.to_owned().leak());
    names.insert(name);
    name
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Statistics")]
struct WireStatistics {
    nodes: u64,
    failures: u64,
    restarts: u64,
    nogoods: u64,
    backjumps: u64,
    peak_depth: u64,
    propagations: u64,
    propagators: u64,
    int_variables: u64,
    bool_variables: u64,
    set_variables: u64,
    float_variables: u64,
    init_time: Duration,
    solve_time: Duration,
}

#[derive(Serialize, Deserialize)]
pub enum WireValue {
    Bool(bool),
    Int(i64),
    Float(f64),
    Set(Vec<RangeInclusive<i64>>),
}

impl WireValue {
    pub fn of(value: &Value) -> Option<Self> {
        Some(match value {
            Value::Bool(value) => Self::Bool(*value),
            Value::Int(value) => Self::Int(*value),
            Value::Float(value) => Self::Float(*value),
            Value::Set(runs) => Self::Set(runs.clone()),
            _ => return None,
        })
    }

    pub fn into_value(self) -> Value {
        match self {
            Self::Bool(value) => Value::Bool(value),
            Self::Int(value) => Value::Int(value),
            Self::Float(value) => Value::Float(value),
            Self::Set(runs) => Value::Set(runs),
        }
    }
}

/// A link that carries items.
pub struct Mail {
    pub status: Arc<Status>,
    link: Link,
    unread: Mutex<VecDeque<(Rank, Item)>>,
}

impl Mail {
    pub fn new(link: Link) -> Self {
        Self { status: link.status.clone(), link, unread: Mutex::default() }
    }

    /// Returns the size of the letter.
    pub fn send(&self, to: Rank, items: &[Item]) -> usize {
        let letter = postcard::to_stdvec(items).unwrap_or_default();
        let size = letter.len();
        self.link.send(to, letter);
        size
    }

    pub fn send_to_children(&self, item: Item) {
        let items = [item];
        self.status.rank.children(self.status.ranks).for_each(|child| _ = self.send(child, &items));
    }

    pub fn receive(&self, wait: Duration) -> Option<(Rank, Item)> {
        let mut unread = self.unread.lock().unwrap_or_else(PoisonError::into_inner);
        if unread.is_empty() {
            let (from, letter) = self.link.receive(wait)?;
            match postcard::from_bytes::<Vec<Item>>(&letter) {
                Ok(items) => unread.extend(items.into_iter().map(|item| (from, item))),
                Err(error) => {
                    self.status.fail(format!("a letter of rank {} is unreadable: {error}", from.0))
                }
            }
        }
        unread.pop_front()
    }
}
