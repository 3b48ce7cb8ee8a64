//! Models with floats, built around a solution. Brute force cannot list their solutions, so each
//! run must keep the planted one: it may not refute the model, or call a worse objective optimal.

use std::fmt::Write;
use std::ops::ControlFlow;

use fastrand::Rng;
use fzn_lib::{Model, Value};

use super::{Run, run};
use crate::engine::{Engine, WithLearning};
use crate::fuzz::rounds;
use crate::fuzz::runner::relaxation_mode;
use crate::load::load;
use crate::lower::lower;
use crate::propagators::tests::floats::sample;
use crate::tuning::Tuning;
use crate::views::float::{EnclosureOps, FloatView, written};
use crate::{LearningMode, Options, Outcome};

type Unary = (&'static str, fn(f64) -> f64);
type Binary = (&'static str, fn(f64, f64) -> f64);

const UNARY: [Unary; 18] = [
    ("abs", f64::abs),
    ("sqrt", f64::sqrt),
    ("exp", f64::exp),
    ("ln", f64::ln),
    ("log2", f64::log2),
    ("log10", f64::log10),
    ("sin", f64::sin),
    ("cos", f64::cos),
    ("tan", f64::tan),
    ("asin", f64::asin),
    ("acos", f64::acos),
    ("atan", f64::atan),
    ("sinh", f64::sinh),
    ("cosh", f64::cosh),
    ("tanh", f64::tanh),
    ("asinh", f64::asinh),
    ("acosh", f64::acosh),
    ("atanh", f64::atanh),
];
const BINARY: [Binary; 6] = [
    ("plus", |x, y| x + y),
    ("min", f64::min),
    ("max", f64::max),
    ("times", |x, y| x * y),
    ("div", |x, y| x / y),
    ("pow", f64::powf),
];

struct Planted {
    random: Rng,
    declarations: String,
    constraints: String,
    /// The solution's value of each float `f0`, `f1`, …
    values: Vec<f64>,
    others: usize,
    /// The least distance of a bound from its value, relative to that.
    least_reach: f64,
}

impl Planted {
    fn new(seed: u64, least_reach: f64) -> Self {
        let (declarations, constraints) = Default::default();
        Self {
            random: Rng::with_seed(seed),
            declarations,
            constraints,
            values: Vec::new(),
            others: 0,
            least_reach,
        }
    }

    fn float(&mut self, value: f64) -> String {
        let [min, max] = [-1.0, 1.0].map(|sign| {
            let reach = [self.least_reach, 0.5, 3.0][self.random.usize(..3)] * value.abs().max(1.0);
            (value + sign * reach).clamp(f64::MIN, f64::MAX)
        });
        self.values.push(value);
        let name = format!("f{}", self.values.len() - 1);
        writeln!(self.declarations, "var {min:?}..{max:?}: {name} :: output_var;").unwrap();
        name
    }

    fn other(&mut self, domain: &str) -> String {
        self.others += 1;
        writeln!(self.declarations, "var {domain}: d{};", self.others).unwrap();
        format!("d{}", self.others)
    }

    fn pick(&mut self) -> (String, f64) {
        let index = self.random.usize(..self.values.len());
        (format!("f{index}"), self.values[index])
    }

    /// Defines a new float by a function of old ones, where that is defined and below `largest`.
    fn apply(&mut self, is_linear: bool, largest: f64) {
        let ((x, a), (y, b)) = (self.pick(), self.pick());
        let (name, arguments, value) = if self.random.bool() {
            let (name, function) =
                UNARY[self.random.usize(..if is_linear { 1 } else { UNARY.len() })];
            (name, x, function(a))
        } else {
            let (name, function) =
                BINARY[self.random.usize(..if is_linear { 3 } else { BINARY.len() })];
            (name, format!("{x}, {y}"), function(a, b))
        };
        if value.abs() < largest {
            let result = self.float(value);
            writeln!(self.constraints, "constraint float_{name}({arguments}, {result});").unwrap();
        }
    }

    /// Adds a reified comparison, and returns its control and its truth in the solution. There its
    /// sides are equal or differ by a half.
    fn comparison(&mut self) -> (String, bool) {
        let terms = Vec::from_iter(
            (0..self.random.usize(1..4))
                .map(|_| (f64::from(self.random.i8(-30..30)) / 10.0, self.pick())),
        );
        let shift = f64::from(self.random.i8(-1..=1)) / 2.0;
        let right = terms.iter().map(|(weight, (_, value))| weight * value).sum::<f64>() + shift;
        let (name, holds) =
            [("eq", shift == 0.0), ("ne", shift != 0.0), ("le", shift >= 0.0), ("lt", shift > 0.0)]
                [self.random.usize(..4)];
        let (weights, names): (Vec<f64>, Vec<String>) =
            terms.into_iter().map(|(weight, (name, _))| (weight, name)).unzip();
        let control = self.other("bool");
        writeln!(
            self.constraints,
            "constraint float_lin_{name}_reif({weights:?}, [{}], {right:?}, {control});",
            names.join(", ")
        )
        .unwrap();
        (control, holds)
    }

    fn constrain(&mut self, is_linear: bool) {
        let ((x, a), (y, b)) = (self.pick(), self.pick());
        let constraint = match self.random.u8(..9) {
            0 => {
                let (integer, value) = (self.other("-3..4"), self.random.i8(-3..=4));
                format!("int2float({integer}, {})", self.float(value.into()))
            }
            1 if (2.0 * a).fract() == 0.0 || ((2.0 * a).round() - 2.0 * a).abs() > 1e-3 => {
                let (name, integer) =
                    (["floor", "ceil", "round"][self.random.usize(..3)], self.other("-200..200"));
                format!("float_{name}({x}, {integer})")
            }
            2 => {
                let (index, value) = (self.other("1..3"), [a, 0.3, b][self.random.usize(..3)]);
                format!("array_var_float_element({index}, [{x}, 0.3, {y}], {})", self.float(value))
            }
            3 => format!(
                "float_dom({x}, [{:?}, {:?}, {:?}, {:?}])",
                a - 2.0,
                a - 1.0,
                a - 0.125,
                a + 0.5
            ),
            4 => format!("float_lin_eq([1.0, 1.5], [{}, {x}], 0.7)", self.float(0.7 - 1.5 * a)),
            5 | 6 => return self.apply(is_linear, 100.0),
            _ => {
                let ((first, holds), (second, _)) = (self.comparison(), self.comparison());
                match holds {
                    true => format!("bool_clause([{first}], [{second}])"),
                    false => format!("bool_clause([{second}], [{first}])"),
                }
            }
        };
        writeln!(self.constraints, "constraint {constraint};").unwrap();
    }

    fn text(&self, goal: &str) -> String {
        format!("{}{}solve {goal};\n", self.declarations, self.constraints)
    }
}

#[test]
fn posting_a_builtin_keeps_a_solution_of_any_size() {
    for seed in 0..rounds(20_000) {
        let mut planted = Planted::new(seed, 1e-12);
        for _ in 0..2 {
            let value = sample(&mut planted.random);
            planted.float(value);
        }
        planted.apply(false, 1e308);
        let text = planted.text(":: restart_none satisfy");
        let options = Options { tuning: Tuning::random(&mut planted.random), ..Options::default() };
        let mut engine = Engine::<WithLearning>::tuned(Default::default(), options.tuning);
        let (problem, _) =
            lower(&Model::parse(text.as_bytes()).unwrap(), &options).unwrap().unwrap();
        let Ok(loaded) = load(&problem, &options, &mut engine) else {
            // The parity of a huge exponent lies beyond the integers, and then nothing is claimed.
            assert!(
                engine.reached_limit() && text.contains("pow"),
                "seed {seed} is refuted:\n{text}"
            );
            continue;
        };
        for (view, &value) in loaded.encoding.floats.values().zip(&planted.values) {
            let near = written(value)
                .convex_hull(value.next_down().max(f64::MIN).into())
                .convex_hull(value.next_up().min(f64::MAX).into());
            assert!(
                view.bounds(&engine.store).intersects(near),
                "seed {seed} loses {value:?}:\n{text}"
            );
        }
    }
}

/// Free variables leave a proof no room for rounding. The objective is a sum of rows that are
/// tight at the solution, so that is optimal.
#[test]
fn linear_programs_over_free_variables_are_proved() {
    for seed in 0..rounds(600) {
        let mut random = Rng::with_seed(seed);
        let mut tenths = || [(); 4].map(|()| f64::from(random.i8(-30..30)));
        let (solution, mut costs, mut optimum) = (tenths(), [0.0; 4], 0.0);
        let mut text =
            "var float: f0; var float: a; var float: b; var float: c; var float: d;\n".to_owned();
        for weight in [1.0, 0.0, 3.0, 2.0, 0.0] {
            let row = tenths();
            let right =
                row.iter().zip(solution).map(|(factor, value)| factor * value).sum::<f64>() / 10.0;
            (0..4).for_each(|column| costs[column] += weight * row[column]);
            optimum += weight * right;
            writeln!(
                text,
                "constraint float_lin_le({:?}, [a, b, c, d], {right:?});",
                row.map(|factor| factor / 10.0)
            )
            .unwrap();
        }
        let costs = [&costs.map(|cost| cost / 10.0)[..], &[-1.0]].concat();
        writeln!(
            text,
            "constraint float_lin_eq({costs:?}, [a, b, c, d, f0], 0.0); solve maximize f0;"
        )
        .unwrap();
        let mut best = None;
        let report = crate::solve(
            &Model::parse(text.as_bytes()).unwrap(),
            &Options { tuning: Tuning::random(&mut random), ..Options::default() },
            |solution| {
                best = solution.objective.clone();
                ControlFlow::Continue(())
            },
        );
        let is_right = matches!(best, Some(Value::Float(best)) if (best - optimum).abs() < 1e-8);
        assert!(
            is_right && report.unwrap().outcome == Outcome::Complete,
            "{best:?} for {optimum}\n{text}"
        );
    }
}

/// The greatest value of `f0` that was found, and whether it was proved.
fn maximum(text: &str, options: &Options) -> (Option<f64>, bool) {
    let Run { best, outcome, .. } = run(text, options);
    assert!(
        !matches!(outcome, Outcome::Unsatisfiable | Outcome::Unbounded),
        "{outcome:?} with {options:?}\n{text}"
    );
    (best, outcome == Outcome::Complete)
}

#[test]
fn mixed_models_have_one_optimum_in_every_mode() {
    let (count, mut proofs) = (rounds(1000), 0);
    for seed in 0..count {
        let mut planted = Planted::new(seed, 0.1);
        for _ in 0..3 {
            let value =
                f64::from(planted.random.i8(-20..20)) / [4.0, 10.0][planted.random.usize(..2)];
            planted.float(value);
        }
        (0..planted.random.usize(2..9)).for_each(|_| planted.constrain(seed % 2 == 0));
        let text = planted.text("maximize f0");
        let runs = [LearningMode::On, LearningMode::Off].map(|learning| {
            let (recover_views, threads) =
                (planted.random.bool(), if planted.random.u8(..10) == 0 { 3 } else { 1 });
            let tuning = Tuning::random(&mut planted.random);
            let relaxation = relaxation_mode(&mut planted.random);
            let options = Options {
                learning,
                recover_views,
                threads,
                tuning,
                relaxation,
                ..Options::default()
            };
            maximum(&text, &options)
        });
        let known = runs.iter().filter_map(|&(best, _)| best).fold(planted.values[0], f64::max);
        for (best, _) in runs.into_iter().filter(|&(_, is_proved)| is_proved) {
            assert!(
                best >= Some(known - 2e-3),
                "seed {seed}: {best:?} is not as good as {known}\n{text}"
            );
            proofs += 1;
        }
    }
    assert!(proofs > count, "only {proofs} of {} runs were finished", 2 * count);
}
