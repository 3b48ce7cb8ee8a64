//! Which kind of neighbourhood comes next, and how much it leaves free.
//!
//! A kind is chosen by how often it has lately succeeded. It grows when it is exhausted and shrinks
//! when it is not, by steps that get smaller, so that about half of its neighbourhoods are finished.

use fastrand::Rng;

const LEAST_GROWTH: f64 = 1.1;
/// The first neighbourhoods have these odds, unless that frees more than so many decisions.
const FIRST_ODDS: f64 = 0.25;
const FIRST_DECISIONS: f64 = 100.0;
const LEAST_ODDS: f64 = 1e-5;
const GREATEST_ODDS: f64 = 50.0;
/// How much the latest neighbourhood counts in a kind's success, and what each kind has besides.
const FADING: f64 = 0.1;
const LEAST_CHANCE: f64 = 0.02;

pub struct Arms<K> {
    arms: Vec<Arm<K>>,
    current: usize,
}

struct Arm<K> {
    kind: K,
    /// The amount that is left free, relative to the amount that is not.
    odds: f64,
    changes: u32,
    success: f64,
}

/// How the search of one neighbourhood went.
#[derive(Clone, Copy)]
pub struct Verdict {
    pub has_improved: bool,
    /// Nothing if it was left too soon to tell.
    pub is_exhausted: Option<bool>,
}

/// The part of a neighbourhood's variables, tasks or nodes that is left free.
#[derive(Clone, Copy)]
pub struct Share(f64);

impl Share {
    /// It is at least one, unless there are none.
    pub fn of(self, count: usize) -> usize {
        ((count as f64 * self.0).ceil() as usize).min(count)
    }
}

impl<K: Copy> Arms<K> {
    pub fn new(kinds: impl IntoIterator<Item = K>, decisions: usize) -> Self {
        let odds = FIRST_ODDS.min(FIRST_DECISIONS / decisions as f64);
        let arm = |kind| Arm { kind, odds, changes: 0, success: 0.2 };
        Self { arms: kinds.into_iter().map(arm).collect(), current: 0 }
    }

    /// Nothing if no kind applies.
    pub fn draw(&mut self, random: &mut Rng, applies: impl Fn(K) -> bool) -> Option<(K, Share)> {
        let chance =
            |arm: &Arm<K>| if applies(arm.kind) { arm.success + LEAST_CHANCE } else { 0.0 };
        let mut draw = random.f64() * self.arms.iter().map(chance).sum::<f64>();
        self.current = self.arms.iter().position(|arm| {
            draw -= chance(arm);
            draw < 0.0
        })?;
        let Arm { kind, odds, .. } = self.arms[self.current];
        Some((kind, Share(odds / (1.0 + odds))))
    }

    /// For the kind that was drawn last.
    pub fn adapt(&mut self, verdict: Verdict) {
        let arm = &mut self.arms[self.current];
        arm.success += FADING * (f64::from(verdict.has_improved) - arm.success);
        if let Some(is_exhausted) = verdict.is_exhausted {
            arm.changes = arm.changes.saturating_add(1);
            let growth = (1.0 + f64::from(arm.changes).sqrt().recip()).max(LEAST_GROWTH);
            let odds = if is_exhausted { arm.odds * growth } else { arm.odds / growth };
            arm.odds = odds.clamp(LEAST_ODDS, GREATEST_ODDS);
        }
    }
}
