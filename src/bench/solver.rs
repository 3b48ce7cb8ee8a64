//! The solvers that take part: as the user names them, and as MiniZinc knows them.

use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::failure::Result;
use super::record::Entrant;

/// The value of one `--solver`.
#[derive(Clone, Debug)]
pub struct Choice {
    pub text: String,
    label: String,
    name: String,
    flags: Vec<String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Solver {
    pub entrant: Entrant,
    pub takes_all_solutions: bool,
}

/// The part of `minizinc --solver-json` that matters here.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Configuration {
    id: String,
    version: String,
    executable: Option<serde_json::Value>,
    std_flags: Vec<String>,
    extra_info: Resolved,
}

#[derive(Default, Deserialize)]
struct Resolved {
    executable: Option<serde_json::Value>,
}

impl FromStr for Choice {
    type Err = String;

    fn from_str(text: &str) -> Result<Self> {
        let choice = |label: &str, name: &str, flags: &[String]| Self {
            text: text.to_owned(),
            label: label.to_owned(),
            name: name.to_owned(),
            flags: flags.to_vec(),
        };
        // A path by itself needs no second layer of quotes for its spaces and backslashes.
        if text.ends_with(".msc") && Path::new(text).is_file() {
            return Ok(choice(text, text, &[]));
        }
        let words = shell_words::split(text).map_err(|error| error.to_string())?;
        let (first, flags) = words.split_first().ok_or("it names no solver")?;
        match first.split_once('=') {
            Some(("", _)) => Err("the label before = is empty".to_owned()),
            Some((_, "")) => Err("no solver follows the label".to_owned()),
            Some((label, name)) => Ok(choice(label, name, flags)),
            None if first.is_empty() => Err("it names no solver".to_owned()),
            None => Ok(choice(text.trim(), first, flags)),
        }
    }
}

pub fn look_up_all(choices: &[Choice]) -> Result<Vec<Solver>> {
    for (position, Choice { label, .. }) in choices.iter().enumerate() {
        if choices[..position].iter().any(|earlier| earlier.label == *label) {
            return Err(format!(
                "two solvers are labelled {label:?}; tell them apart with --solver 'LABEL=SOLVER'"
            ));
        }
    }
    choices.iter().map(look_up).collect()
}

fn look_up(choice: &Choice) -> Result<Solver> {
    let Choice { label, name, flags, .. } = choice.clone();
    let described = minizinc(&["--solver-json", &name], &[])?;
    if !described.status.success() {
        let advice = match name.to_lowercase().as_str() {
            "vantage" | "org.vantage.vantage" => "run `fzn-vantage install` to register it",
            _ if name.ends_with(".msc") => "the file is missing, or is no solver configuration",
            _ => "`minizinc --solvers` lists those it has",
        };
        return Err(format!("MiniZinc does not know the solver {name:?}: {advice}"));
    }
    let configuration: Configuration = serde_json::from_slice(&described.stdout)
        .map_err(|error| format!("cannot read what MiniZinc says of {name:?}: {error}"))?;
    let Configuration { id, version, executable, std_flags, extra_info } = configuration;
    if let (Some(executable), None) = (executable, extra_info.executable) {
        return Err(format!("the executable of the solver {name:?} is not found: {executable}"));
    }
    // Given no model, MiniZinc reads the flags and stops.
    let tried = minizinc(&["--solver", &name], &flags)?;
    let complaints = String::from_utf8_lossy(&tried.stderr);
    if let Some(complaint) = complaints.lines().find(|line| line.contains("Unrecognized option")) {
        return Err(format!("the flags of {label:?} are refused: {complaint}"));
    }
    Ok(Solver {
        entrant: Entrant { label, name, flags, id, version },
        takes_all_solutions: std_flags.iter().any(|flag| flag == "-a"),
    })
}

pub fn minizinc_version() -> Result<String> {
    let text = String::from_utf8_lossy(&minizinc(&["--version"], &[])?.stdout).into_owned();
    let mut words = text.split([' ', ',', '\r', '\n']).skip_while(|&word| word != "version");
    Ok(words.nth(1).unwrap_or("unknown").to_owned())
}

fn minizinc(arguments: &[&str], flags: &[String]) -> Result<Output> {
    let output = Command::new("minizinc").args(arguments).args(flags).stdin(Stdio::null()).output();
    output.map_err(|error| format!("cannot start minizinc, which must be on the PATH: {error}"))
}
