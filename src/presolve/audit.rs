//! Checks the known solution of an audit against the problem, so that a rule that removes it is named.
//!
//! Global constraints are left to the engine, which is audited against the same solution.

use super::workspace::Workspace;

pub fn check(workspace: &Workspace, rule: &str) {
    let Workspace { problem, known: Some(known), .. } = workspace else { return };
    for var in problem.domains.keys().filter(|&var| !problem.is_eliminated[var]) {
        let (domain, value) = (&problem.domains[var], known.integers[var]);
        assert!(
            domain.contains(value),
            "audit: {rule} removes the known {var} = {value}, and leaves {domain}"
        );
    }
    for constraint in &problem.constraints {
        let Some(linear) = constraint.kind.as_linear() else { continue };
        let control = constraint.control;
        let denied =
            if linear.holds(&known.integers) { control.fails_if } else { control.holds_if };
        assert!(!known.is_true(denied), "audit: {rule} removes the known solution by {constraint}");
    }
}
