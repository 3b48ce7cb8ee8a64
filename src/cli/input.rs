//! Reading the model's file, and showing places in it.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use fzn_lib::{Location, Model};

use super::flags::Command;

/// The readers refuse a file of this size, so no more is read.
const MOST_BYTES: u64 = u32::MAX as u64;

/// Gets the model's text before it is parsed, to send it to other ranks.
pub type Share<'a> = &'a dyn Fn(&[u8]);

/// The file, or standard input for `-`.
pub struct Input<'a> {
    path: &'a Path,
    /// The contents of a stream, which could not be read again to show a line of it.
    streamed: Option<Vec<u8>>,
}

impl<'a> Input<'a> {
    pub fn new(path: &'a Path) -> Self {
        Self { path, streamed: None }
    }

    pub fn read(&mut self, share: Option<Share>) -> Result<Model, String> {
        let model = match share.is_some() || self.is_standard_input() || !self.path.is_file() {
            true => self.bytes().map(|bytes| {
                if let Some(share) = share {
                    share(&bytes);
                }
                Model::parse(self.streamed.insert(bytes))
            }),
            false => File::open(self.path).and_then(Model::read),
        };
        let model = model.map_err(|error| self.unreadable(&error))?;
        model.map_err(|error| {
            let message = self.error_at(error.location(), &error);
            if !error.is_minizinc() && self.path.extension().is_none_or(|extension| extension != "mzn") {
                return message;
            }
            let model = if self.is_standard_input() { "MODEL.mzn".to_owned() } else { self.name() };
            format!(
                "{message}\nThis looks like MiniZinc and not FlatZinc. Run `fzn-vantage install` once, and then:\n    \
                 minizinc --solver vantage {model} [DATA.dzn]"
            )
        })
    }

    pub fn error_at(&self, location: Location, cause: impl Display) -> String {
        let excerpt = match &self.streamed {
            Some(bytes) => location.excerpt(bytes),
            None => self.bytes().ok().and_then(|bytes| location.excerpt(&bytes)),
        };
        let excerpt = excerpt.map(|lines| format!("\n{lines}")).unwrap_or_default();
        format!("{}:{location}: error: {cause}{excerpt}", self.name())
    }

    pub fn name(&self) -> String {
        if self.is_standard_input() {
            "<stdin>".to_owned()
        } else {
            self.path.display().to_string()
        }
    }

    /// A file that does not exist may be a misspelt subcommand.
    fn unreadable(&self, error: &io::Error) -> String {
        let (name, parser) = (self.name(), Command::parser());
        let mut subcommands = parser.get_subcommands().map(clap::Command::get_name);
        let mut message = format!("{name}: error: cannot read it: {error}");
        if error.kind() == io::ErrorKind::NotFound
            && let Some(meant) = subcommands.find(|known| strsim::osa_distance(known, &name) <= 2)
        {
            message += &format!("; did you mean the subcommand `{meant}`?");
        }
        message
    }

    fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    fn bytes(&self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        if self.is_standard_input() {
            io::stdin().take(MOST_BYTES).read_to_end(&mut bytes)?;
            return Ok(bytes);
        }
        let file = File::open(self.path)?;
        let length = file.metadata()?.len();
        if length >= MOST_BYTES {
            return Err(io::Error::other("the file exceeds the limit of 4 GiB"));
        }
        bytes.try_reserve_exact(length as usize + 1)?;
        file.take(MOST_BYTES).read_to_end(&mut bytes)?;
        Ok(bytes)
    }
}
