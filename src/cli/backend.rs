//! What solves the model: this process alone, or all ranks of a job.

use std::ops::ControlFlow;
use std::time::Duration;

use vantage::{Error, Event, Model, Options, Report};

use super::input::Input;

pub trait Backend: Send + Sync + 'static {
    /// How long the search may take to stop before the watchdog ends the process.
    const GRACE: Duration;

    fn read(&self, input: &mut Input) -> Result<Model, String>;

    fn solve(
        &self,
        model: &Model,
        options: &Options,
        on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Report, Error>;

    /// The watchdog calls this before it ends the process, while the search may still be running.
    fn before_exit(&self) -> Result<(), Error> {
        Ok(())
    }
}

pub struct Alone;

impl Backend for Alone {
    const GRACE: Duration = Duration::from_millis(25);

    fn read(&self, input: &mut Input) -> Result<Model, String> {
        input.read(None)
    }

    fn solve(
        &self,
        model: &Model,
        options: &Options,
        on_event: &mut dyn FnMut(Event) -> ControlFlow<()>,
    ) -> Result<Report, Error> {
        vantage::solve_observed(model, options, on_event)
    }
}
