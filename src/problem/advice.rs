//! What the model says about its own search.

use super::argument::arguments;
use super::domain::Domain;
use super::variable::{Affine, FloatArgument, FloatVar, SetVar, Var, VariableRef};
use crate::ranges::Range;
use crate::table::Table;

#[derive(Clone, Debug, Default)]
pub struct Advice {
    /// Followed from first to last. Activity-based search fixes what they leave.
    pub branches: Vec<Branch>,
    /// Without a policy, only the activity-based part of the search restarts.
    pub restarts: Option<RestartPolicy>,
    /// Values to try before all others, from a warm start.
    pub hints: Vec<Hint>,
    pub reconstruction: Option<Reconstruction>,
    /// What `on_restart` does at the start of each run.
    pub script: Vec<Command>,
    /// How often each variable occurs in the model's constraints, if a variable choice needs it.
    pub degrees: Table<Var, u32>,
    pub set_degrees: Table<SetVar, u32>,
}

arguments!(Advice {
    Self { branches, hints, reconstruction, script, .. } => [branches, hints, reconstruction, script]
});

impl Advice {
    /// Calls `visit` with the variables and the variable choice of each search annotation that is
    /// not a `float_search`.
    pub fn visit_choices(&self, visit: &mut impl FnMut(&[VariableRef], VariableChoice)) {
        self.branches.iter().for_each(|branch| branch.visit_choices(visit));
    }

    /// The discrete variables that annotations name, in their order.
    pub fn annotated(&self) -> Vec<VariableRef> {
        let mut annotated = Vec::new();
        self.visit_choices(&mut |variables, _| annotated.extend(variables));
        annotated
    }

    /// The Booleans that stand for `complete()`.
    pub fn markers(&self) -> impl Iterator<Item = Affine> {
        self.script.iter().filter_map(|command| match *command {
            Command::Complete(marker) => Some(marker),
            Command::Assign { .. } | Command::AssignFloat { .. } => None,
        })
    }

    pub fn chooses_by(&self, is_meant: impl Fn(VariableChoice) -> bool) -> bool {
        let mut is_found = false;
        self.visit_choices(&mut |_, choice| is_found |= is_meant(choice));
        is_found
    }
}

/// One search annotation.
#[derive(Clone, Debug)]
pub enum Branch {
    Phase {
        variables: Vec<VariableRef>,
        variable: VariableChoice,
        value: ValueChoice,
    },
    /// `float_search`
    Bisection {
        variables: Vec<FloatVar>,
        precision: f64,
        variable: VariableChoice,
        value: ValueChoice,
    },
    /// `priority_search`: the choice among the proxies says which sequence runs next.
    Priority {
        proxies: Vec<VariableRef>,
        choice: VariableChoice,
        sequences: Vec<Vec<Branch>>,
    },
}

arguments!(Branch {
    Self::Phase { variables, .. } => [variables],
    Self::Bisection { variables, .. } => [variables],
    Self::Priority { proxies, sequences, .. } => [proxies, sequences],
});

impl Branch {
    fn visit_choices(&self, visit: &mut impl FnMut(&[VariableRef], VariableChoice)) {
        match self {
            Self::Phase { variables, variable, .. } => visit(variables, *variable),
            Self::Bisection { .. } => {}
            Self::Priority { proxies, choice, sequences } => {
                visit(proxies, *choice);
                sequences.iter().flatten().for_each(|branch| branch.visit_choices(visit));
            }
        }
    }
}

/// Which open variable is branched on. Ties go to the earliest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableChoice {
    InputOrder,
    RandomOrder,
    FirstFail,
    AntiFirstFail,
    Smallest,
    Largest,
    SmallestLargest,
    LargestSmallest,
    Occurrence,
    MostConstrained,
    MaxRegret,
    /// The least domain size for its degree, where each failure of a constraint adds one to the
    /// degree of its variables (Boussemart et al., 2004).
    DomainByWeightedDegree,
    /// The one whose decisions have, on average, removed the greatest share of the product of the
    /// phase's domain sizes (Refalo, 2004). Untried variables come first.
    Impact,
}

impl VariableChoice {
    /// Whether it compares candidates by their domains, degrees and failures alone.
    pub fn is_ranking(self) -> bool {
        !matches!(self, Self::InputOrder | Self::RandomOrder | Self::Impact)
    }

    pub fn reads_degree(self) -> bool {
        matches!(self, Self::Occurrence | Self::MostConstrained | Self::DomainByWeightedDegree)
    }
}

/// The first branch on a variable. The second is its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueChoice {
    Take(ValueSelector),
    Exclude(ValueSelector),
    LowerHalf,
    UpperHalf,
    RandomHalf,
    /// The first run of values if there are holes, and the lower half otherwise.
    FirstRange,
}

impl ValueChoice {
    /// Whether the first branch has the greatest values.
    pub fn goes_up(self) -> bool {
        matches!(
            self,
            Self::UpperHalf | Self::Take(ValueSelector::Max) | Self::Exclude(ValueSelector::Min)
        )
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ValueSelector {
    Min,
    Max,
    /// The middle member, or the lower of two.
    Median,
    /// The member nearest to the mean of the bounds, or the lower of two.
    Middle,
    Random,
}

/// The number of conflicts in run `k`, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RestartPolicy {
    Never,
    Constant {
        scale: u64,
    },
    /// `scale · k`
    Linear {
        scale: u64,
    },
    /// `scale · base^k`
    Geometric {
        base: f64,
        scale: u64,
    },
    /// `scale · (1, 1, 2, 1, 1, 2, 4, …)` (Luby, Sinclair and Zuckerman, 1993)
    Luby {
        scale: u64,
    },
}

#[derive(Clone, Debug)]
pub enum Hint {
    Int(Affine, i64),
    Set(SetVar, Domain),
    Float(FloatVar, f64),
}

arguments!(Hint { Self::Int(view, _) => [view], Self::Set(set, _) => [set], Self::Float(var, _) => [var] });

/// `relax_and_reconstruct`
#[derive(Clone, Debug)]
pub struct Reconstruction {
    pub variables: Vec<Affine>,
    /// The chance that a variable keeps its value from the incumbent.
    pub percent: u8,
}

arguments!(Reconstruction { Self { variables, .. } => [variables] });

/// One step of `on_restart`.
#[derive(Clone, Copy, Debug)]
pub enum Command {
    Assign {
        to: Affine,
        from: Source,
    },
    AssignFloat {
        to: FloatArgument,
        from: FloatSource,
    },
    /// The search is complete once this is 1.
    Complete(Affine),
}

arguments!(Command {
    Self::Assign { to, from } => [to, from],
    Self::AssignFloat { to, from } => [to, from],
    Self::Complete(marker) => [marker],
});

#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// How the previous run ended.
    Status,
    /// The value in the latest solution.
    Solution(Affine),
    /// The value that it last had.
    LastValue(Affine),
    Uniform(Range),
}

arguments!(Source {
    Self::Solution(view) | Self::LastValue(view) => [view],
    Self::Status | Self::Uniform(_) => [],
});

#[derive(Clone, Copy, Debug)]
pub enum FloatSource {
    Solution(FloatArgument),
    LastValue(FloatArgument),
    Uniform(f64, f64),
}

arguments!(FloatSource {
    Self::Solution(float) | Self::LastValue(float) => [float],
    Self::Uniform(..) => [],
});
