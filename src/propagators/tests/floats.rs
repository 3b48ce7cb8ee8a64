//! No float propagator removes a real solution, whatever its size or its period.
//!
//! The arguments of a solution are floats. Its result is a real that lies between floats, and is
//! enclosed by the standard library, which shares no code with the interval arithmetic.

use std::f64::consts::FRAC_PI_2;

use fastrand::Rng;

use crate::engine::{Engine, Lit, WithoutLearning};
use crate::propagators::{Curve, FloatSum, Function, Product};
use crate::tuning::Tuning;
use crate::views::float::{
    AnyFloat, EnclosureOps, Ends, FloatVar, FloatView, Interval, IntervalOps,
};

const ROUNDS: u64 = 20_000;

pub fn sample(random: &mut Rng) -> f64 {
    let size = match random.u8(..8) {
        0 => f64::from_bits(random.u64(..64)),
        1 => random.f64() * 10_f64.powi(random.i32(-310..-1)),
        2 => random.f64() * 10_f64.powi(random.i32(1..=308)),
        3 => f64::from_bits(f64::MAX.to_bits() - random.u64(..64)),
        4 => f64::from(random.u32(..1 << 20) >> random.u32(..20)) * FRAC_PI_2,
        5 => f64::from(random.u8(..5)),
        _ => random.f64() * 8.0,
    };
    if random.bool() { size } else { -size }
}

/// The reals within `steps` floats of `value`, which may have overflowed.
fn around(value: f64, steps: usize) -> Interval {
    let (mut min, mut max) = (value, value);
    (0..steps).for_each(|_| (min, max) = (min.next_down(), max.next_up()));
    Interval::new(min, max)
}

struct Trial {
    engine: Engine<WithoutLearning>,
    random: Rng,
    planted: Vec<(AnyFloat, Interval)>,
}

impl Trial {
    /// A view, plain or scaled and shifted, whose random domain holds all of `solution`.
    fn view(&mut self, solution: Interval) -> AnyFloat {
        let mut margin = |end: f64| match self.random.u8(..4) {
            0 => 0.0,
            1 => f64::INFINITY,
            2 => end.abs().min(f64::MAX) * self.random.f64(),
            _ => sample(&mut self.random).abs(),
        };
        let bounds = solution + Interval::new(-margin(solution.inf()), margin(solution.sup()));
        let (factor, offset) = match self.random.u8(..4) {
            0 => (self.random.f64() - 1.5, self.random.f64()),
            1 => (-1.0, 0.0),
            _ => (1.0, 0.0),
        };
        let var = FloatVar::new(&mut self.engine.store, (bounds - offset) / factor);
        let view = AnyFloat::from(var).mapped(factor, offset);
        self.planted.push((view, solution));
        view
    }
}

/// `post` tells whether it found a solution to plant.
fn check(post: impl Fn(&mut Trial) -> bool) {
    let mut narrowed = 0;
    for seed in 0..ROUNDS {
        let mut trial = Trial {
            engine: Engine::tuned(Default::default(), &Tuning::TINY),
            random: Rng::with_seed(seed),
            planted: Vec::new(),
        };
        if !post(&mut trial) {
            continue;
        }
        let bounds = |trial: &Trial| {
            Vec::from_iter(trial.planted.iter().map(|(view, _)| view.bounds(&trial.engine.store)))
        };
        let before = bounds(&trial);
        let is_alive = trial.engine.propagate_briefly().is_ok();
        let after = bounds(&trial);
        let keeps = trial
            .planted
            .iter()
            .zip(&after)
            .all(|((_, solution), bounds)| bounds.intersects(*solution));
        assert!(is_alive && keeps, "seed {seed}: {:?} from {before:?} to {after:?}", trial.planted);
        narrowed += u64::from(before != after);
    }
    assert!(narrowed > ROUNDS / 4, "only {narrowed} trials narrowed anything");
}

#[test]
fn curves_keep_their_solutions() {
    type Definition = fn(f64) -> f64;
    let functions: [(Function, Definition); 13] = [
        (Function::Exp, f64::exp),
        (Function::Sin, f64::sin),
        (Function::Tan, f64::tan),
        (Function::Sinh, f64::sinh),
        (Function::Cosh, f64::cosh),
        (Function::Tanh, f64::tanh),
        (Function::Power(1), |x| x),
        (Function::Power(2), |x| x * x),
        (Function::Power(5), |x| x.powf(5.0)),
        (Function::Power(-1), f64::recip),
        (Function::Power(-4), |x| x.powf(-4.0)),
        (Function::Fractional(1.5.into()), |x| x.powf(1.5)),
        (Function::Fractional((-0.25).into()), |x| x.powf(-0.25)),
    ];
    for (function, definition) in functions {
        check(|trial| {
            let x = sample(&mut trial.random);
            let y = definition(x);
            let is_defined = !y.is_nan() && (x != 0.0 || y.is_finite());
            if is_defined {
                let (x, y) = (trial.view(x.into()), trial.view(around(y, 3)));
                trial.engine.post(Curve { function, x, y });
            }
            is_defined
        });
    }
}

#[test]
fn products_keep_their_solutions() {
    check(|trial| {
        let [x, y] = [(); 2].map(|()| sample(&mut trial.random));
        let [x, y, z] = [x.into(), y.into(), around(x * y, 1)].map(|solution| trial.view(solution));
        trial.engine.post(Product { x, y, z });
        true
    });
}

#[test]
fn sums_keep_their_solutions() {
    check(|trial| {
        let values =
            Vec::from_iter((0..trial.random.usize(1..5)).map(|_| sample(&mut trial.random)));
        // The least float that the exact sum is known to be below.
        let add = |sum: f64, &value: &f64| if sum == 0.0 { value } else { (sum + value).next_up() };
        let bound = values.iter().fold(0.0, add);
        let (bound, ends) =
            if trial.random.bool() { (bound, Ends::Closed) } else { (bound.next_up(), Ends::Open) };
        let terms = values.iter().map(|&value| trial.view(value.into())).collect();
        trial.engine.post(FloatSum { control: Lit::TRUE, terms, bound, ends });
        true
    });
}
