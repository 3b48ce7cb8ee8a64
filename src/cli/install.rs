//! `fzn-vantage install`: writes the solver's configuration and its embedded library where MiniZinc
//! looks for them.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use include_dir::{Dir, include_dir};
use serde_json::Value;

static LIBRARY: Dir = include_dir!("$CARGO_MANIFEST_DIR/minizinc/lib");
const CONFIGURATION: &str = include_str!("../../minizinc/vantage.msc");
/// Every release's library has this file. A folder without it is not ours, and is left alone.
const HALLMARK: &str = "vantage_globals.mzn";

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// Write to DIR/share/minizinc, and not to the user's MiniZinc folder
    #[arg(long, value_name = "DIR")]
    prefix: Option<PathBuf>,

    /// Remove what was installed there
    #[arg(long)]
    uninstall: bool,
}

/// The two things that an installation consists of.
struct Installation {
    configuration: PathBuf,
    library: PathBuf,
}

/// Returns what to tell the user.
pub fn run(arguments: &Arguments) -> Result<String, String> {
    let folder = match &arguments.prefix {
        Some(prefix) => std::path::absolute(prefix)
            .map_err(failure("use", prefix))?
            .join("share")
            .join("minizinc"),
        None => user_folder().ok_or("error: cannot find the home folder; give a --prefix")?,
    };
    let solvers = folder.join("solvers");
    let installation = Installation {
        configuration: solvers.join("vantage.msc"),
        library: folder.join("vantage"),
    };
    installation.check_ownership()?;
    let folder = folder.display();
    if arguments.uninstall {
        return Ok(match installation.remove()? {
            true => format!("Removed Vantage from {folder}.\n"),
            false => format!("Vantage is not installed in {folder}.\n"),
        });
    }
    fs::create_dir_all(&solvers).map_err(failure("create", &solvers))?;
    installation.write()?;
    let mut message = format!("Installed Vantage {} in {folder}.\n", env!("CARGO_PKG_VERSION"));
    if arguments.prefix.is_some() {
        message += &format!(
            "If MiniZinc does not look there, add {} to MZN_SOLVER_PATH.\n",
            solvers.display()
        );
    }
    Ok(message
        + "Use it with `minizinc --solver vantage`, or restart the IDE and choose it there.\n")
}

/// MiniZinc's own rule, which is the same on Linux and macOS.
fn user_folder() -> Option<PathBuf> {
    let (parent, name) = match cfg!(windows) {
        true => (std::env::var_os("APPDATA").map(PathBuf::from), "MiniZinc"),
        false => (std::env::home_dir(), ".minizinc"),
    };
    Some(parent.filter(|parent| parent.is_absolute())?.join(name))
}

impl Installation {
    fn check_ownership(&self) -> Result<(), String> {
        let id = |text: &str| serde_json::from_str::<Value>(text).ok()?.get("id").cloned();
        let is_ours = |text: String| id(&text) == id(CONFIGURATION);
        let foreign = if self.configuration.exists()
            && !fs::read_to_string(&self.configuration).is_ok_and(is_ours)
        {
            &self.configuration
        } else if self.library.exists() && !self.library.join(HALLMARK).exists() {
            &self.library
        } else {
            return Ok(());
        };
        Err(format!(
            "error: {} was not installed by Vantage, and is left alone; move it away first",
            foreign.display()
        ))
    }

    /// Both parts are written under temporary names and then renamed, so a failure to write leaves
    /// an older copy intact.
    fn write(&self) -> Result<(), String> {
        let executable = std::env::current_exe()
            .map_err(|error| format!("error: cannot find this program's path: {error}"))?;
        let executable = executable.to_str().ok_or_else(|| {
            format!(
                "error: MiniZinc needs this program's path in UTF-8, and {} is not",
                executable.display()
            )
        })?;
        let mut configuration: Value =
            serde_json::from_str(CONFIGURATION).map_err(|error| error.to_string())?;
        configuration["executable"] = executable.into();
        configuration["mznlib"] = "../vantage".into();

        let [new, old] = ["new", "old"].map(|age| self.beside(age));
        new.remove()?;
        old.remove()?;
        let written = fs::create_dir(&new.library).and_then(|()| LIBRARY.extract(&new.library));
        written.map_err(failure("write", &new.library))?;
        fs::write(&new.configuration, format!("{configuration:#}\n"))
            .map_err(failure("write", &new.configuration))?;
        if_present(fs::rename(&self.library, &old.library))
            .map_err(failure("replace", &self.library))?;
        fs::rename(&new.library, &self.library).map_err(failure("replace", &self.library))?;
        fs::rename(&new.configuration, &self.configuration)
            .map_err(failure("replace", &self.configuration))?;
        old.remove().map(drop)
    }

    fn beside(&self, age: &str) -> Self {
        let [configuration, library] = [&self.configuration, &self.library]
            .map(|path| path.with_file_name(format!(".vantage-install-{age}")));
        Self { configuration, library }
    }

    /// Tells whether there was anything to remove.
    fn remove(&self) -> Result<bool, String> {
        let configuration = if_present(fs::remove_file(&self.configuration))
            .map_err(failure("remove", &self.configuration))?;
        let library = if_present(fs::remove_dir_all(&self.library))
            .map_err(failure("remove", &self.library))?;
        Ok(configuration || library)
    }
}

/// Tells whether there was something to act on.
fn if_present(result: io::Result<()>) -> io::Result<bool> {
    match result {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(false),
        result => result.map(|()| true),
    }
}

fn failure(verb: &str, path: &Path) -> impl FnOnce(io::Error) -> String {
    move |error| format!("error: cannot {verb} {}: {error}", path.display())
}
