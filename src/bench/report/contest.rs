//! Compares the answers of all solvers to one instance.

use crate::bench::objective::Goal;
use crate::bench::record::{Check, Milliseconds, Record, Status, word};

pub struct Contest<'a> {
    pub instance: &'a str,
    pub goal: Option<Goal>,
    pub entries: Vec<Entry<'a>>,
}

pub struct Entry<'a> {
    pub record: &'a Record,
    /// How the answers of other solvers contradict what this one claims to have proved.
    pub contradictions: Vec<String>,
    /// Its own check failed, or a solution that passed its check disproves it.
    pub is_wrong: bool,
}

impl<'a> Contest<'a> {
    pub fn judge(instance: &'a str, records: impl Iterator<Item = &'a Record> + Clone) -> Self {
        let goal = records.clone().find_map(|record| record.goal);
        let judge = |record: &'a Record| {
            let mut entry =
                Entry { record, contradictions: Vec::new(), is_wrong: record.is_wrong() };
            for other in records.clone().filter(|other| !other.is_wrong() && !record.is_wrong()) {
                if let Some(contradiction) = contradiction(goal, record, other) {
                    entry.contradictions.push(contradiction);
                    entry.is_wrong |=
                        other.check == Some(Check::Right) && disproves(goal, record, other);
                }
            }
            entry
        };
        Self { instance, goal, entries: records.clone().map(judge).collect() }
    }

    pub fn is_disputed(&self) -> bool {
        self.entries.iter().any(Entry::is_disputed)
    }
}

/// Whether the solution of `other`, if it holds, shows the proof in `record` to be false.
fn disproves(goal: Option<Goal>, record: &Record, other: &Record) -> bool {
    match record.status {
        Status::Unsatisfiable => other.has_solution(),
        Status::Optimal => {
            goal.is_some_and(|goal| goal.compare(other.objective, record.objective).is_gt())
        }
        _ => false,
    }
}

fn contradiction(goal: Option<Goal>, record: &Record, other: &Record) -> Option<String> {
    let claim = match (record.status, record.objective) {
        (Status::Optimal, Some(objective)) => format!("{objective} optimal"),
        (Status::Unsatisfiable, _) => "it unsatisfiable".to_owned(),
        _ => return None,
    };
    let evidence = match (disproves(goal, record, other), other.status, other.objective) {
        (true, Status::Optimal, Some(objective)) => format!("calls {objective} optimal"),
        (true, _, Some(objective)) => format!("found {objective}"),
        (true, _, None) => "found a solution".to_owned(),
        (false, Status::Unbounded, _) => "calls it unbounded".to_owned(),
        (false, ..) => return None,
    };
    Some(format!("it calls {claim}, but {} {evidence}", other.solver.label))
}

impl Entry<'_> {
    /// When the run finished, unless its answer is wrong.
    pub fn finished(&self) -> Option<Milliseconds> {
        if self.is_wrong { None } else { self.record.finished_ms }
    }

    pub fn is_disputed(&self) -> bool {
        self.is_wrong || !self.contradictions.is_empty()
    }

    pub fn is_answered(&self) -> bool {
        !self.is_wrong && self.record.status != Status::Unknown
    }

    /// The verdict of its check, unless another solver has disproved it.
    pub fn verdict(&self) -> Option<&'static str> {
        if self.is_wrong { Some("wrong") } else { self.record.check.as_ref().map(Check::verdict) }
    }

    /// Each failed check, contradiction and fault, as `KIND: MESSAGE`.
    pub fn notes(&self) -> Vec<String> {
        let Record { check, fault, .. } = self.record;
        let check = check.iter().filter_map(|check| Some((check.verdict(), check.reason()?)));
        let contradictions =
            self.contradictions.iter().map(|text| ("contradiction", text.as_str()));
        let fault = fault.iter().map(|fault| format!("{}: {}", word(fault.kind), fault.message));
        check
            .chain(contradictions)
            .map(|(kind, text)| format!("{kind}: {text}"))
            .chain(fault)
            .collect()
    }
}
