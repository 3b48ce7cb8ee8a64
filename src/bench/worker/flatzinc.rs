//! Plain FlatZinc files, which need not print their objective and take no data.

use std::path::{Path, PathBuf};

use super::supervisor::Supervisor;
use crate::bench::failure::{Result, cannot};
use crate::bench::items::{after, assignments, has_float, is_in_word, items};

/// The output variable that is added to stand for the objective.
pub const OBJECTIVE: &str = "vantage_bench_objective";

pub struct FlatZinc {
    /// The file to solve.
    pub path: PathBuf,
    pub is_optimisation: bool,
}

impl FlatZinc {
    /// Writes a copy that prints the objective. If no objective is found, the file is used as it is, and
    /// MiniZinc reports any error in it.
    pub fn prepare(path: &Path, supervisor: &Supervisor) -> Result<Self> {
        Ok(match with_objective_printed(&read(path)?) {
            Some(text) => {
                Self { path: supervisor.write("model.fzn", &text)?, is_optimisation: true }
            }
            None => Self { path: path.to_owned(), is_optimisation: false },
        })
    }

    /// A MiniZinc model that is satisfiable if `solution` holds, its objective included.
    pub fn fixed_to(&self, solution: &str) -> Result<String> {
        let text = read(&self.path)?;
        let declared = items(&text).filter(|item| after("solve", item).is_none());
        let fixed = assignments(solution).map(|(name, value)| {
            // An array is printed with the index sets of the model that it came from.
            match value.ends_with([']', ')']) {
                true => format!("constraint array1d({name}) = array1d({value})"),
                false => format!("constraint {name} = ({value})"),
            }
        });
        let model: String = declared.chain(fixed).map(|item| item + ";\n").collect();
        // The compiler takes such names for its own.
        Ok(model.replace("X_INTRODUCED_", "X_GIVEN_") + "solve satisfy;\n")
    }
}

fn read(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).map_err(cannot("read", path))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

fn with_objective_printed(text: &str) -> Option<String> {
    let solve = items(text).find(|item| after("solve", item).is_some())?;
    let objective = objective_of(&solve)?;
    let name = objective.split('[').next()?.trim();
    let declared_type = items(text).find_map(|item| {
        let (declared_type, rest) = item.split_once(':')?;
        let is_it = !rest.starts_with(':') && after(name, rest.trim_start()).is_some();
        (is_it && after("predicate", &item).is_none()).then(|| declared_type.to_owned())
    });
    let alias_type = match declared_type.as_deref().unwrap_or(name) {
        text if text.contains("float") || has_float(text) => "float",
        text if text.contains("bool") => "bool",
        _ => "int",
    };
    let mut alias = Some(format!("var {alias_type}: {OBJECTIVE} :: output_var = {objective};\n"));
    let mut printed = String::with_capacity(text.len());
    for item in items(text) {
        // Declarations come before constraints.
        if after("constraint", &item).or(after("solve", &item)).is_some() {
            printed.extend(alias.take());
        }
        printed.extend([&item, ";\n"]);
    }
    Some(printed)
}

/// The objective ends the item, and holds no bracket that would close an annotation.
fn objective_of(solve: &str) -> Option<&str> {
    let starts = ["minimize", "maximize"].into_iter().flat_map(|keyword| {
        let words =
            solve.match_indices(keyword).filter(|&(at, _)| !solve[..at].ends_with(is_in_word));
        words.filter_map(move |(at, _)| after(keyword, &solve[at..]))
    });
    starts.min_by_key(|rest| rest.len()).filter(|rest| !rest.is_empty() && !rest.contains(')'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_objective_gets_an_alias_of_its_type() {
        let alias = |text| {
            let printed = with_objective_printed(text)?;
            Some(printed.lines().find(|line| line.contains(OBJECTIVE))?.replace(OBJECTIVE, "o"))
        };
        let cases = [
            ("var 0.0..1.0: xx; var 1..3: x; solve minimize x;", "var int: o :: output_var = x;"),
            ("var 0.5..1.5: x :: a; solve::f(x)maximize x;", "var float: o :: output_var = x;"),
            (
                "array [1..2] of var int: a; solve minimize a[2];",
                "var int: o :: output_var = a[2];",
            ),
            ("solve maximize 2.5; % minimize x;", "var float: o :: output_var = 2.5;"),
        ];
        for (text, expected) in cases {
            assert_eq!(alias(text).as_deref(), Some(expected));
        }
        assert_eq!(
            alias("var int: minimize_me; solve :: f(\"minimize x\", minimize_me) satisfy;"),
            None
        );
    }
}
