//! Reading the model's file, and naming places in it.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

use fzn_lib::{Location, Model};

/// The file, or standard input for `-`.
pub struct Input<'a>(pub &'a Path);

impl Input<'_> {
    pub fn read(&self) -> Result<Model, String> {
        let bytes = self
            .bytes()
            .map_err(|error| format!("{}: error: cannot read it: {error}", self.name()))?;
        Model::parse(&bytes).map_err(|error| {
            let message = self.error_at(error.location(), &error);
            if !error.is_minizinc() && self.0.extension().is_none_or(|extension| extension != "mzn")
            {
                return message;
            }
            let model = if self.is_standard_input() { "MODEL.mzn".to_owned() } else { self.name() };
            format!(
                "{message}\nThis looks like MiniZinc and not FlatZinc. Compile it first:\n    \
                 minizinc --solver minizinc/vantage.msc -c {model} [DATA.dzn]\n\
                 or leave out -c to solve it at once."
            )
        })
    }

    pub fn error_at(&self, location: Location, cause: impl Display) -> String {
        format!("{}:{location}: error: {cause}", self.name())
    }

    pub fn name(&self) -> String {
        if self.is_standard_input() { "<stdin>".to_owned() } else { self.0.display().to_string() }
    }

    fn is_standard_input(&self) -> bool {
        self.0 == Path::new("-")
    }

    fn bytes(&self) -> std::io::Result<Vec<u8>> {
        if !self.is_standard_input() {
            return std::fs::read(self.0);
        }
        let mut bytes = Vec::new();
        std::io::stdin().read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
