//! Proofs that VeriPB can check. `docs/proofs.md` says how they work.
//!
//! The engine's claims come as atoms, whatever views their propagators had. So each kind of
//! constraint is justified once, by refuting its definition in the domains that the atoms leave.

mod atoms;
mod case;
mod dictionary;
mod formula;
mod justify {
    pub mod claim;
    pub mod cycle;
    pub mod distinct;
    pub mod element;
    pub mod facts;
    pub mod linear;
    pub mod resource;
}
mod logger;
mod problem;
mod prover;
mod script;

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use fzn_lib::Model;

use self::formula::Refusal;
use self::logger::Logger;
use self::prover::Unjustified;
use self::script::{Line, Script};
use crate::api::{Error, Options};
use crate::engine::{Atom, Claim, Engine, Entry, Journal, Learning, State};
use crate::load::Encoding;
use crate::lower::Names;
use crate::origin::Origin;
use crate::problem::{Problem, Solution};

/// The techniques that are switched off under a proof, because they cannot be justified.
const LEFT_OUT: &str = "presolve; the subsolver for cores; vivification; the graph of precedences; \
    the replay of creeping bounds; the propagators of globals other than all_different, element, \
    table and the time table; the relaxation's rows for globals and for encodings, and its cover, \
    subtour, connectivity, cycle and completion cuts";

/// With this variable set, the search is that of a proof, but nothing is written. It serves to
/// measure what writing costs.
const UNLOGGED: &str = "VANTAGE_PROOF_UNLOGGED";

pub struct Proof {
    path: PathBuf,
    logger: Mutex<Logger>,
    /// The first statement of each of the model's constraints.
    starts: Vec<usize>,
}

/// Writes `NAME.opb`, begins `NAME.pbp`, and returns the problem that the search has to solve.
pub fn begin(
    model: &Model,
    name: &Path,
    options: &Options,
) -> Result<(Problem, Names, Option<Arc<Proof>>), Error> {
    let mut formula = formula::define(model)
        .map_err(|Refusal { location, cause }| Error::unsupported(location, cause))?;
    let (problem, names, translation) = problem::translate(model, &formula, options.tuning)?;
    log::info!("the proof leaves out {LEFT_OUT}");
    if std::env::var_os(UNLOGGED).is_some() {
        log::warn!("{UNLOGGED} is set, so no proof is written");
        return Ok((problem, names, None));
    }
    // The proof is emptied first, so that an old one never lies beside a new formula.
    let [path, formula_path] = [".pbp", ".opb"].map(|ending| {
        let mut path = name.as_os_str().to_owned();
        path.push(ending);
        PathBuf::from(path)
    });
    let file = File::create(&path).map_err(|error| Error::proof(&path, error))?;
    let write_formula = || {
        let mut out = BufWriter::with_capacity(1 << 20, File::create(&formula_path)?);
        let numbering = formula::write(model, &formula, &mut out)?;
        out.flush().map(|()| numbering)
    };
    let numbering = write_formula().map_err(|error| Error::proof(&formula_path, error))?;
    let (script, starts) =
        (Script::new(file, numbering.count), std::mem::take(&mut formula.starts));
    let logger = Mutex::new(Logger::new(formula, numbering, translation, &problem, script));
    Ok((problem, names, Some(Arc::new(Proof { path, logger, starts }))))
}

impl Proof {
    fn logger(&self) -> MutexGuard<'_, Logger> {
        self.logger.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes a step, unless the proof is already complete or has failed.
    fn step<T>(&self, step: impl FnOnce(&mut Logger) -> Result<T, Unjustified>) -> Option<T> {
        let mut logger = self.logger();
        if logger.is_done() || logger.script.error.is_some() {
            return None;
        }
        let result = step(&mut logger);
        if result.is_err() {
            logger.script.error =
                Some(io::Error::other("a step has no justification, which is a bug in Vantage"));
        }
        result.ok()
    }

    /// Becomes the journal of an engine. The engine must have its variables, but no constraint yet.
    pub fn follow<L: Learning>(self: &Arc<Self>, engine: &mut Engine<L>, encoding: &Encoding) {
        self.logger().learn_encoding(encoding);
        engine.store.report_to(self.clone());
    }

    /// Maps an origin in the proof's problem, which is a statement, to the model's constraint.
    pub fn origin_in_model(&self, origin: Origin) -> Origin {
        let Origin::Source(statement) = origin else { return origin };
        let position =
            self.starts.partition_point(|&start| start <= statement as usize).checked_sub(1);
        position.map_or(Origin::Declaration, |position| Origin::Source(position as u32))
    }

    pub fn add_solution(&self, solution: &Solution) {
        self.step(|logger| {
            logger.add_solution(solution);
            Ok(())
        });
    }

    /// Fails if a write has failed or a step had no justification.
    pub fn check(&self) -> Result<(), Error> {
        self.logger()
            .script
            .error
            .as_ref()
            .map_or(Ok(()), |error| Err(Error::proof(&self.path, error)))
    }

    /// `bound` is the last lower bound on the cost that the search has reported.
    pub fn conclude(&self, is_exhausted: bool, bound: Option<i64>) -> Result<(), Error> {
        self.logger().conclude(is_exhausted, bound);
        self.check()
    }
}

impl Journal for Proof {
    fn claim(&self, claim: Claim) {
        self.step(|logger| logger.claim(claim));
    }

    fn learn(&self, nogood: &[Atom], root: &dyn State) -> Entry {
        self.step(|logger| logger.learn(nogood, root))
            .map_or_else(Entry::default, |line| Entry(line.0))
    }

    fn forget(&self, Entry(line): Entry) {
        self.step(|logger| {
            logger.script.discard(Line(line));
            Ok(())
        });
    }
}
