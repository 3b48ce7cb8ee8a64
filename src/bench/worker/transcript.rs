//! What MiniZinc's JSON stream says about a run.

use serde::Deserialize;
use serde_json::Value;

use super::flatzinc;
use super::supervisor::{Ending, Usage};
use crate::bench::items::assignments;
use crate::bench::objective::{Goal, Objective};
use crate::bench::record::{Milliseconds, Status};

pub const OBJECTIVE: &str = "_objective";
/// After this many points, the trace keeps one for each hundredth by which the time grows.
const DENSE_POINTS: usize = 100;

#[derive(Default)]
pub struct Transcript {
    pub compiled: Option<Milliseconds>,
    pub trace: Vec<(Milliseconds, Option<Objective>)>,
    /// The last solution, in data form.
    pub solution: Option<String>,
    goal: Option<Goal>,
    claim: Option<(Status, Milliseconds)>,
    has_failed: bool,
    error: Option<String>,
}

/// Later releases of MiniZinc add types and fields, which are ignored.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Message {
    r#type: String,
    status: String,
    what: String,
    message: String,
    location: Value,
    statistics: Value,
    output: Value,
}

impl Transcript {
    /// What comes after `limit` does not count.
    pub fn read(&mut self, time: Milliseconds, line: &[u8], limit: Milliseconds) {
        let message = serde_json::from_str::<Message>(&String::from_utf8_lossy(line));
        let (Ok(message), true) = (message, time <= limit) else { return };
        match (message.r#type.as_str(), message.status.as_str()) {
            ("statistics", _) if message.statistics.get("flatTime").is_some() => {
                self.compiled.get_or_insert(time);
                self.goal = self.goal.or(Goal::deserialize(&message.statistics["method"]).ok());
            }
            ("solution", _) => self.add(time, message.output["dzn"].as_str().unwrap_or_default()),
            ("status", "OPTIMAL_SOLUTION" | "ALL_SOLUTIONS") => {
                self.claim = Some((Status::Optimal, time));
            }
            ("status", "UNSATISFIABLE") => self.claim = Some((Status::Unsatisfiable, time)),
            ("status", "UNBOUNDED") => self.claim = Some((Status::Unbounded, time)),
            ("status", "ERROR") => self.has_failed = true,
            ("error", _) => drop(self.error.get_or_insert_with(|| describe(&message))),
            _ => {}
        }
    }

    fn add(&mut self, time: Milliseconds, solution: &str) {
        if self.goal == Some(Goal::Satisfy) && self.solution.is_some() {
            return;
        }
        // Solutions can be long, so search from the end: except in FlatZinc, the objective is last.
        let objective = solution.lines().rev().find_map(|line| {
            let is_objective = |name: &str| name == OBJECTIVE || name == flatzinc::OBJECTIVE;
            is_objective(line.split(' ').next()?).then(|| assignments(line).next())?
        });
        if let [.., (before, _), (last, _)] = self.trace[..]
            && self.trace.len() > DENSE_POINTS
            && last.0 - before.0 <= before.0 / 100
        {
            self.trace.pop();
        }
        self.trace.push((time, objective.and_then(|(_, value)| Objective::parse(&value))));
        self.solution = Some(solution.to_owned());
    }

    pub fn objective(&self) -> Option<Objective> {
        self.trace.last()?.1
    }

    /// MiniZinc calls any model that it refutes by itself a satisfaction problem.
    pub fn goal(&self) -> Option<Goal> {
        let is_refuted = self.status() == Status::Unsatisfiable;
        self.goal.filter(|&goal| goal != Goal::Satisfy || !is_refuted)
    }

    pub fn status(&self) -> Status {
        self.conclusion().0
    }

    /// The status and, if it finishes the run, the time at which it was reached.
    pub fn conclusion(&self) -> (Status, Option<Milliseconds>) {
        match (self.claim, self.trace.first()) {
            (Some((claim, time)), _) if claim != Status::Optimal => (claim, Some(time)),
            (_, None) => (Status::Unknown, None),
            (_, Some(&(time, _))) if self.goal == Some(Goal::Satisfy) => {
                (Status::Satisfied, Some(time))
            }
            (Some((claim, time)), _) => (claim, Some(time)),
            (None, _) => (Status::Satisfied, None),
        }
    }

    /// Why MiniZinc or the solver failed, if one did.
    pub fn failure(&self, usage: &Usage) -> Option<String> {
        let complaints = || one_line(&String::from_utf8_lossy(&usage.complaints));
        match usage.ending {
            _ if self.error.is_some() => self.error.clone(),
            _ if self.has_failed && complaints().is_empty() => {
                Some("the solver failed without a message".to_owned())
            }
            _ if self.has_failed => Some(complaints()),
            Ending::Exited(status) if !status.success() => {
                Some(one_line(&format!("minizinc ended with {status} {}", complaints())))
            }
            _ if matches!(self.claim, Some((Status::Optimal, _))) && self.trace.is_empty() => {
                Some("it claimed to be finished, but printed no solution".to_owned())
            }
            _ => None,
        }
    }
}

fn describe(error: &Message) -> String {
    let file = error.location["filename"].as_str().and_then(|path| path.rsplit(['/', '\\']).next());
    let place = file.map(|file| format!("{file}:{}: ", error.location["firstLine"]));
    one_line(&format!("{}{}: {}", place.unwrap_or_default(), error.what, error.message))
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").chars().take(500).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn solution(objective: u64) -> Vec<u8> {
        let output = serde_json::json!({ "dzn": format!("x = 1;\n_objective = {objective};\n") });
        serde_json::to_vec(&serde_json::json!({ "type": "solution", "output": output })).unwrap()
    }

    #[test]
    fn a_long_trace_is_thinned_and_ends_at_the_limit() {
        let (mut transcript, limit) = (Transcript::default(), Milliseconds(20_000));
        for time in 1..=20_100 {
            transcript.read(Milliseconds(time), &solution(time), limit);
        }
        let proof = br#"{"type": "status", "status": "OPTIMAL_SOLUTION"}"#;
        transcript.read(Milliseconds(20_100), proof, limit);
        assert_eq!(transcript.conclusion(), (Status::Satisfied, None));
        assert_eq!(transcript.objective(), Some(Objective::Int(20_000)));
        assert_eq!(transcript.trace[0], (Milliseconds(1), Some(Objective::Int(1))));
        assert!((400..700).contains(&transcript.trace.len()), "{}", transcript.trace.len());
    }
}
