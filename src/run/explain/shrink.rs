//! Shrinks a set that has no solution to a minimal one, by deleting ever smaller stretches of it.
//!
//! The remaining set never has a solution, so shrinking can stop at any time. A subset may be far
//! harder to solve than the whole, so each test gets limited work, and those that need more are
//! repeated in the next round.

use std::ops::ControlFlow;

use crate::api::Error;

/// The work for each test grows by this factor from round to round.
const GROWTH: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    NeedsMoreWork,
    /// No amount of work would tell.
    Undecidable,
    Stopped,
}

pub trait Oracle {
    /// Whether the members `kept` have a solution.
    fn ask(&mut self, kept: &[usize], work: u64) -> Result<Answer, Error>;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// One round.
    Little,
    Full,
}

/// Calls `show` with each smaller subset of `0..count`, and whether it is known to be minimal.
pub fn shrink(
    count: usize,
    effort: Effort,
    first_work: u64,
    oracle: &mut dyn Oracle,
    show: &mut dyn FnMut(&[usize], bool) -> ControlFlow<()>,
) -> Result<(), Error> {
    let mut kept: Vec<usize> = (0..count).collect();
    let (mut doubted, mut work, mut is_provable) = (kept.clone(), first_work, true);
    if show(&kept, false).is_break() {
        return Ok(());
    }
    while !doubted.is_empty() {
        let candidates = std::mem::take(&mut doubted);
        let mut stretches = vec![&candidates[..]];
        while let Some(stretch) = stretches.pop() {
            let is_spared = |member: &usize| stretch.binary_search(member).is_err();
            let rest: Vec<usize> = kept.iter().copied().filter(is_spared).collect();
            match (oracle.ask(&rest, work)?, stretch) {
                (Answer::Stopped, _) => return Ok(()),
                (Answer::Unsatisfiable, _) if show(&rest, false).is_break() => return Ok(()),
                (Answer::Unsatisfiable, _) => kept = rest,
                (Answer::Satisfiable, [_]) => {}
                (Answer::NeedsMoreWork, &[member]) => doubted.push(member),
                (Answer::Undecidable, [_]) => is_provable = false,
                _ => stretches.extend(<[_; 2]>::from(stretch.split_at(stretch.len() / 2))),
            }
        }
        if effort == Effort::Little {
            return Ok(());
        }
        doubted.sort_unstable();
        work = work.saturating_mul(GROWTH);
    }
    _ = show(&kept, is_provable);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// There is no solution if one of the conflicts is kept whole. Small sets are harder.
    struct Planted(Vec<Vec<usize>>);

    impl Oracle for Planted {
        fn ask(&mut self, kept: &[usize], work: u64) -> Result<Answer, Error> {
            let is_kept =
                |conflict: &Vec<usize>| conflict.iter().all(|member| kept.contains(member));
            Ok(match self.0.iter().any(is_kept) {
                _ if work < 500 / (1 + kept.len() as u64) => Answer::NeedsMoreWork,
                true => Answer::Unsatisfiable,
                false => Answer::Satisfiable,
            })
        }
    }

    #[test]
    fn it_ends_at_one_conflict_and_shows_only_sets_that_hold_one() {
        let conflicts = vec![vec![3, 40, 77], vec![3, 41, 90, 99]];
        let mut last = (Vec::new(), false);
        shrink(100, Effort::Full, 10, &mut Planted(conflicts.clone()), &mut |kept, is_minimal| {
            assert_eq!(
                Planted(conflicts.clone()).ask(kept, u64::MAX).unwrap(),
                Answer::Unsatisfiable
            );
            last = (kept.to_vec(), is_minimal);
            ControlFlow::Continue(())
        })
        .unwrap();
        assert!(last.1 && conflicts.contains(&last.0), "{last:?}");
    }
}
