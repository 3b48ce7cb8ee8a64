//! How often a redundant propagator runs. Others enforce its constraint, so it may be passed over,
//! and that is done the more often the longer it has inferred nothing.

/// It is passed over no more than so many times in a row.
const MOST_PASSES: u16 = 32;

#[derive(Clone, Copy, Debug, Default)]
pub struct Backoff {
    /// Its runs that inferred nothing. Each other run halves this count.
    fruitless: u16,
    /// How often it is still to be passed over before its next run.
    passes: u16,
}

impl Backoff {
    /// Tells whether the propagator is passed over this time.
    pub fn take_pass(&mut self) -> bool {
        let is_passed = self.passes > 0;
        self.passes -= u16::from(is_passed);
        is_passed
    }

    /// It will then be passed over once for every `runs_per_pass` fruitless runs.
    pub fn note_run(&mut self, has_inferred: bool, runs_per_pass: u16) {
        self.fruitless = match has_inferred {
            true => self.fruitless / 2,
            false => (self.fruitless + 1).min(runs_per_pass * MOST_PASSES),
        };
        self.passes = self.fruitless / runs_per_pass;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The runs among so many events, if every `period`th run infers something.
    fn runs(backoff: &mut Backoff, events: u32, period: u32) -> u32 {
        let mut runs = 0;
        for _ in 0..events {
            if !backoff.take_pass() {
                runs += 1;
                backoff.note_run(runs % period == 0, 16);
            }
        }
        runs
    }

    #[test]
    fn a_useful_propagator_always_runs() {
        assert_eq!(runs(&mut Backoff::default(), 10_000, 8), 10_000);
    }

    #[test]
    fn a_useless_propagator_still_runs_now_and_then_and_can_recover() {
        let mut backoff = Backoff::default();
        runs(&mut backoff, 100_000, u32::MAX);
        assert_eq!(runs(&mut backoff, 3300, u32::MAX), 100);
        runs(&mut backoff, 100, 1);
        assert_eq!(runs(&mut backoff, 100, 1), 100);
    }
}
