//! Small linear models whose answers hang on strictness, tiny gaps and coefficients that nearly
//! cancel. Fourier–Motzkin elimination in rational numbers gives the true answer.

use std::fmt::Write;

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::{Run, run};
use crate::fuzz::rounds;
use crate::fuzz::runner::relaxation_mode;
use crate::tuning::Tuning;
use crate::{LearningMode, Options, Outcome};

const VARIABLES: usize = 3;

/// `digits · 10^exponent`, with at most 15 digits, so that no float stands for two of them.
#[derive(Clone, Copy)]
struct Decimal {
    digits: i64,
    exponent: i32,
}

impl Decimal {
    /// One of few numbers, so that ties are common, and sometimes nudged in a late digit.
    fn random(random: &mut Rng, exponent: i32) -> Self {
        let digits = [-10, -10, -3, -1, 0, 0, 1, 2, 3, 10, 10][random.usize(..11)];
        let places = if random.u8(..6) == 0 { random.u32(6..=13) } else { 0 };
        let nudge = if places > 0 { random.i64(-1..=1) } else { 0 };
        Self { digits: digits * 10_i64.pow(places) + nudge, exponent: exponent - 1 - places as i32 }
    }

    fn value(self) -> BigRational {
        BigRational::from_integer(self.digits.into())
            * BigRational::from_integer(10.into()).pow(self.exponent)
    }
}

impl std::fmt::Display for Decimal {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}.0e{}", self.digits, self.exponent)
    }
}

/// `Σ factors · variables ≤ bound`, or `<`.
#[derive(Clone)]
struct Inequality {
    factors: [BigRational; VARIABLES],
    bound: BigRational,
    is_strict: bool,
}

impl Inequality {
    fn negated(&self) -> Self {
        let factors = self.factors.clone().map(|factor| -factor);
        Self { factors, bound: -&self.bound, is_strict: !self.is_strict }
    }

    /// Whether it holds within the tolerance, which grows with the terms only as their rounding does.
    fn admits(&self, point: &[f64]) -> bool {
        let exact = |value: f64| BigRational::from_float(value).unwrap();
        let terms = || self.factors.iter().zip(point).map(|(factor, &value)| factor * exact(value));
        let rounding =
            exact(16.0 * f64::EPSILON) * terms().map(|term| term.abs()).sum::<BigRational>();
        let tolerance = exact(1.01e-6) * self.bound.abs().max(exact(1.0));
        terms().sum::<BigRational>() <= &self.bound + tolerance + rounding
    }
}

/// Any one of these systems may hold.
type Cases = Vec<Vec<Inequality>>;

fn eliminate(system: &[Inequality], variable: usize) -> Vec<Inequality> {
    let with = |sign: fn(&BigRational) -> bool| {
        system.iter().filter(move |row| sign(&row.factors[variable]))
    };
    let sum = |above: &Inequality, below: &Inequality| {
        let (a, b) = (-&below.factors[variable], &above.factors[variable]);
        Inequality {
            factors: std::array::from_fn(|at| &a * &above.factors[at] + b * &below.factors[at]),
            bound: &a * &above.bound + b * &below.bound,
            is_strict: above.is_strict || below.is_strict,
        }
    };
    let sums = with(Signed::is_positive)
        .flat_map(|above| with(Signed::is_negative).map(move |below| sum(above, below)));
    sums.chain(with(Zero::is_zero).cloned()).collect()
}

/// The least upper bound of the first variable, unless there is no solution.
fn supremum(system: &[Inequality]) -> Option<f64> {
    let of_first = (1..VARIABLES).fold(system.to_vec(), |rest, other| eliminate(&rest, other));
    let holds =
        |row: &Inequality| row.bound.is_positive() || (row.bound.is_zero() && !row.is_strict);
    let ceilings = of_first.iter().filter(|row| row.factors[0].is_positive());
    let ceilings = ceilings.map(|row| (&row.bound / &row.factors[0]).to_f64().unwrap());
    eliminate(&of_first, 0).iter().all(holds).then(|| ceilings.fold(f64::INFINITY, f64::min))
}

struct Generator {
    random: Rng,
    /// The power of ten that each variable is measured in.
    units: [i32; VARIABLES],
    last_row: Option<([Decimal; VARIABLES], Decimal)>,
    declarations: String,
    constraints: String,
    cases: Cases,
}

impl Generator {
    fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        let units =
            [(); VARIABLES].map(|()| if seed.is_multiple_of(3) { random.i32(-9..=9) } else { 0 });
        let (declarations, constraints) = Default::default();
        Self { random, units, last_row: None, declarations, constraints, cases: vec![Vec::new()] }
    }

    fn require(&mut self, options: &Cases) {
        let with =
            |case: &Vec<_>| Vec::from_iter(options.iter().map(|rows| [&case[..], rows].concat()));
        self.cases = self.cases.iter().flat_map(with).collect();
    }

    fn declare(&mut self, variable: usize) {
        if self.random.u8(..3) == 0 {
            return writeln!(self.declarations, "var float: f{variable};").unwrap();
        }
        let ends = [[0, -3, -10, -1_000_000_000], [3, 10, 100, 1_000_000_000]].map(|choices| {
            Decimal { digits: choices[self.random.usize(..4)], exponent: self.units[variable] - 1 }
        });
        writeln!(self.declarations, "var {}..{}: f{variable};", ends[0], ends[1]).unwrap();
        let factors =
            std::array::from_fn(|at| BigRational::from_integer(u8::from(at == variable).into()));
        let end = |end: Decimal, is_strict| Inequality {
            factors: factors.clone(),
            bound: end.value(),
            is_strict,
        };
        self.require(&vec![vec![end(ends[0], true).negated(), end(ends[1], false)]]);
    }

    /// Often it is the last row again, or nearly so.
    fn row(&mut self) -> ([Decimal; VARIABLES], Decimal) {
        let Self { random, units, .. } = self;
        let scale = if random.u8(..5) == 0 { random.i32(-9..=9) } else { 0 };
        let fresh = (
            units.map(|unit| Decimal::random(random, scale - unit)),
            Decimal::random(random, scale),
        );
        let (mut factors, mut bound) = match self.last_row {
            Some(last) if random.bool() => last,
            _ => fresh,
        };
        if let Some(number) = factors.iter_mut().chain([&mut bound]).nth(random.usize(..8))
            && number.digits.abs() <= 10
        {
            let places = random.u32(6..=13);
            number.digits = number.digits * 10_i64.pow(places) + random.i64(-1..=1);
            number.exponent -= places as i32;
        }
        *self.last_row.insert((factors, bound))
    }

    /// Makes `control` the truth of a comparison. Returns where that holds, and where it does not.
    fn comparison(&mut self, control: &str) -> [Cases; 2] {
        let (factors, bound) = self.row();
        let row = |is_strict| Inequality {
            factors: factors.map(Decimal::value),
            bound: bound.value(),
            is_strict,
        };
        let (at_most, below) = (row(false), row(true));
        let equal = vec![vec![at_most.clone(), below.negated()]];
        let unequal = vec![vec![below.clone()], vec![at_most.negated()]];
        let sides = |row: Inequality| [row.clone(), row.negated()].map(|row| vec![vec![row]]);
        let (name, cases) = match self.random.u8(..6) {
            0 => ("eq", [equal, unequal]),
            1 => ("ne", [unequal, equal]),
            2 | 3 => ("le", sides(at_most)),
            _ => ("lt", sides(below)),
        };
        let used = || (0..VARIABLES).filter(|&at| factors[at].digits != 0);
        let weights = Vec::from_iter(used().map(|at| factors[at].to_string())).join(", ");
        let names = Vec::from_iter(used().map(|at| format!("f{at}"))).join(", ");
        if !matches!(control, "true" | "false") {
            writeln!(self.declarations, "var bool: {control};").unwrap();
        }
        let call = match control {
            "true" => format!("{name}([{weights}], [{names}], {bound})"),
            _ => format!("{name}_reif([{weights}], [{names}], {bound}, {control})"),
        };
        writeln!(self.constraints, "constraint float_lin_{call};").unwrap();
        cases
    }

    fn constrain(&mut self, number: usize) {
        let [p, q] = ["p", "q"].map(|name| format!("{name}{number}"));
        let options = match self.random.u8(..6) {
            0 | 1 => self.comparison("true")[0].clone(),
            2 | 3 => self.comparison("false")[1].clone(),
            4 => {
                writeln!(self.constraints, "constraint bool_clause([{p}], [{q}]);").unwrap();
                [self.comparison(&p)[0].clone(), self.comparison(&q)[1].clone()].concat()
            }
            // Nothing depends on this one.
            _ => return drop(self.comparison(&p)),
        };
        self.require(&options);
    }
}

#[test]
fn every_proof_agrees_with_exact_elimination() {
    let (mut expected, mut proved) = ([0; 3], [0; 3]);
    for seed in 0..rounds(1500) {
        let mut generator = Generator::new(seed);
        (0..VARIABLES).for_each(|variable| generator.declare(variable));
        (0..generator.random.usize(2..6)).for_each(|number| generator.constrain(number));
        let Generator { mut random, declarations, constraints, cases, .. } = generator;
        let text = format!("{declarations}{constraints}solve maximize f0;\n");
        let truth = cases.iter().filter_map(|case| supremum(case)).reduce(f64::max);

        let learning = if random.bool() { LearningMode::On } else { LearningMode::Off };
        let (recover_views, tuning) = (random.bool(), Tuning::random(&mut random));
        let options = Options {
            learning,
            recover_views,
            tuning,
            relaxation: relaxation_mode(&mut random),
            ..Options::default()
        };
        let Run { best, points, outcome } = run(&text, &options);
        for point in points {
            let is_near = cases.iter().any(|case| case.iter().all(|row| row.admits(&point)));
            assert!(is_near, "seed {seed}: {point:?} is no solution\n{text}");
        }
        let is_right = match (outcome, truth, best) {
            (Outcome::Unsatisfiable, Some(_), _) => false,
            (Outcome::Unbounded, Some(truth), _) => truth.is_infinite(),
            (Outcome::Complete, Some(truth), Some(best)) => {
                truth - best <= 1.01 * options.precision() * best.abs().max(1.0)
            }
            _ => true,
        };
        assert!(is_right, "seed {seed}: {outcome:?} at {best:?} for {truth:?}\n{text}");
        let (kind, proof) = match truth {
            None => (0, Outcome::Unsatisfiable),
            Some(f64::INFINITY) => (1, Outcome::Unbounded),
            Some(_) => (2, Outcome::Complete),
        };
        expected[kind] += 1;
        proved[kind] += u32::from(outcome == proof);
    }
    let is_enough = |(proved, expected): (&u32, u32)| 4 * proved > 3 * expected;
    assert!(proved.iter().zip(expected).all(is_enough), "only {proved:?} of {expected:?} proofs");
}
