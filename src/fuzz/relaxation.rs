//! Each kind of row and cut against all solutions of small models, and mixed programs as whole runs.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::ops::ControlFlow;

use fastrand::Rng;
use fzn_lib::{Model, Value};

use super::generate::{Generator, Size, list};
use super::runner::{fuzz, rounds};
use crate::api::{LearningMode, Options, Outcome, RelaxationMode};
use crate::engine::{
    Assignment, Atom, Engine, Learning, State, Variable, WithLearning, WithoutLearning,
};
use crate::load::{Loaded, load};
use crate::problem::Problem;
use crate::relax::{Relaxation, SEPARATORS, Source};
use crate::run::{Preparation, prepare};
use crate::simplex::Status;
use crate::tuning::Tuning;

/// Each kind has to come up in this many models.
const LEAST_MODELS: u32 = 5;

#[rustfmt::skip]
const KINDS_WITH_ROWS: [&str; 26] = [
    "linear", "Absolute", "AllDifferent", "Among", "BinPacking", "BoundedCardinality", "Cardinality",
    "Circuit", "ConstantElement", "Count", "Cumulative", "Disjunctive", "Element", "IfThenElse",
    "Inverse", "MatrixElement", "Maximum", "Product", "Quotient", "SlidingSum", "Subcircuit", "Table",
    "ValueCount", "Acyclic", "Connected", "Rooted",
];

/// A loaded problem, and its relaxation.
struct Case<L> {
    problem: Problem,
    engine: Engine<L>,
    relaxation: Relaxation,
    /// None are listed if there are floats.
    solutions: Vec<Assignment>,
}

/// With `decides`, the relaxation is built below a random decision. Its rows still have to hold everywhere.
fn relaxed<L: Learning>(model: &Model, decides: bool, random: &mut Rng) -> Option<Case<L>> {
    let options = Options { presolve: random.u8(..4) == 0, ..Options::default() };
    let Preparation::Ready(prepared) = prepare(model, &options, None).unwrap() else { return None };
    let (problem, mut engine) = (prepared.problem().clone(), Engine::<L>::new(Default::default()));
    let Loaded { encoding, floats } = load(&problem, &options, &mut engine).ok()?;
    let solutions = if floats.is_some() { Vec::new() } else { engine.audit(random, &mut |_| {}) };
    let open = engine.variables().filter(|&variable| decides && !engine.store.is_fixed(variable));
    if let Some(Variable::Int(id)) = random.choice(Vec::from_iter(open)) {
        let (min, max) = (engine.store.lower(id.var()), engine.store.upper(id.var()));
        let hole = Atom::NotEqual(id.var(), min + (max.abs_diff(min) / 2) as i64);
        (!engine.store.holds(hole)).then(|| engine.decide(hole))?;
        engine.propagate().ok()?;
    }
    let source = Source {
        problem: &problem,
        encoding: &encoding,
        floats: floats.as_ref(),
        room: usize::MAX,
        may_omit: false,
        stop: &options.stop,
    };
    let relaxation = Relaxation::new(source, &engine).unwrap();
    Some(Case { problem, engine, relaxation, solutions })
}

#[test]
fn the_rows_of_each_constraint_hold_in_all_solutions() {
    fn check<L: Learning>(model: &Model, random: &mut Rng) -> Option<&'static str> {
        let Case { problem, relaxation, solutions, .. } =
            relaxed::<L>(model, random.bool(), random)?;
        let solutions = Vec::from_iter(
            solutions.iter().take(300).map(|solution| relaxation.values_in(solution)),
        );
        let has_rows = relaxation.check_rows(&solutions) > 0 && !solutions.is_empty();
        let [only] = &problem.constraints[..] else { return None };
        has_rows.then(|| only.global().map_or("linear", |global| global.name()))
    }

    let counts = RefCell::new(BTreeMap::<&str, u32>::new());
    let generate = |random: &mut Rng| {
        let size = Size {
            ints: random.usize(2..=4),
            bools: 2,
            sets: 0,
            constraints: 1 + usize::from(random.u8(..4) == 0),
        };
        Generator::new(random, size).instance()
    };
    let count = |model: &Model, random: &mut Rng| {
        let kind = if random.bool() {
            check::<WithLearning>(model, random)
        } else {
            check::<WithoutLearning>(model, random)
        };
        kind.into_iter().for_each(|kind| *counts.borrow_mut().entry(kind).or_default() += 1);
    };
    fuzz(20_000, generate, |_, model, random| count(model, random));
    for seed in 0..rounds(900) {
        let random = &mut Rng::with_seed(seed);
        count(&Model::parse(roomy_global(random).as_bytes()).unwrap(), random);
    }
    let counts = counts.into_inner();
    for kind in KINDS_WITH_ROWS {
        assert!(counts.get(kind) >= Some(&LEAST_MODELS), "{kind} in {counts:?}");
    }
}

/// Random arguments often refute or fix a global. These leave it room.
#[rustfmt::skip]
const ROOMY: [&str; 24] = [
    "fzn_all_different_int([x0, x1]); constraint int_le_reif(x0, 0, b0); constraint int_le_reif(x0, 2, b1);
    constraint int_le_reif(x2, 1, b2); constraint int_eq_reif(x2, 0, b3); constraint bool_clause([b0, b2], [b1, b3])",
    "int_abs(x0, x1)", "int_times(x0, x1, x2)", "int_times(x0, x0, x1)", "int_div(x0, -2, x1)",
    "array_int_element(x0, [3, -1, 2], x1)",
    "vantage_element2d(x0, x1, [x2, 1, 2, x3, -1, 3], 1, 0, 3, x4)",
    "vantage_count_at_least([x0, x1, x2], 2, x3)", "vantage_among(x0, [x1, x2, x3], {-1, 2})",
    "vantage_global_cardinality([x0, x1, x2], [1, 3], [x3, x4], false)",
    "vantage_global_cardinality_low_up([x0, x1, x2], [1, 2], [0, 1], [1, 2], false)",
    "vantage_sliding_sum(1, 4, 2, [x0, x1, x2, x3])",
    "vantage_table([x0, x1], [0, 0, 0, 1, 1, 1, 2, -2, 2, -2, 3, 1])",
    "vantage_inverse([x0, x1], 1, [x2, x3], 0)",
    "vantage_circuit([x0, x1, x2, x3], 0)", "vantage_subcircuit([x0, x1, x2, x3], -1)",
    "vantage_rooted_within([1, 2, 3, 1], [2, 3, 1, 3], [true, true, true], [b0, b1, b2, b3], x0, [1, -1, 2, 0], x1)",
    "vantage_connected([1, 2, 1], [2, 3, 3], [true, true, true], [b1, b2, b3])",
    "vantage_acyclic([1, 2, 2, 3], [2, 1, 3, 1], [true, true, true], [b0, b1, b2, b3])",
    "vantage_bin_packing_load([x0, x1], 1, [x2, x3, x4], [2, 1, 1])",
    "vantage_disjunctive([true, true, true], [x0, x1, 1], [x2, x3, 1], false)",
    "vantage_disjunctive([true, true], [x0, x1], [x2, x3], true)",
    "vantage_cumulative([true, true, true], [x0, x1, 0], [x2, 3, 2], [2, x3, 1], x4)",
    "vantage_diffn([x0, x1, 0], [0, x2, 1], [x3, 2, 2], [2, x4, 1], true)",
];

fn roomy_global(random: &mut Rng) -> String {
    let (constraint, mut text) = (random.choice(ROOMY).unwrap(), String::new());
    for name in (0..5).map(|index| format!("x{index}")).filter(|name| constraint.contains(name)) {
        // Durations that are long beside the horizon give a resource its rows.
        let is_long = constraint.contains("disjunctive") && name.as_str() >= "x2";
        let values = (-2..3).filter(|_| random.u8(..6) > 0).chain([if is_long { 9 } else { 3 }]);
        _ = writeln!(text, "var {{{}}}: {name} :: output_var;", list(values));
    }
    for name in (0..4).map(|index| format!("b{index}")).filter(|name| constraint.contains(name)) {
        _ = writeln!(text, "var bool: {name};");
    }
    text + &format!("constraint {constraint}; solve satisfy;")
}

/// `Σ weights · names ≤ side` for each row, and a sum to maximise, over integers or floats.
struct Program {
    text: String,
    names: Vec<String>,
    has_floats: bool,
}

impl Program {
    fn number(&self, value: i32) -> String {
        if self.has_floats { format!("{value}.0") } else { value.to_string() }
    }

    fn add_integer(&mut self, domain: &str) -> usize {
        let index = self.names.len();
        self.text.insert_str(0, &format!("var {domain}: x{index} :: output_var;\n"));
        if self.has_floats {
            self.text.insert_str(0, &format!("var float: f{index};\n"));
            _ = writeln!(self.text, "constraint int2float(x{index}, f{index});");
        }
        self.names.push(format!("{}{index}", if self.has_floats { "f" } else { "x" }));
        index
    }

    /// A quantity that is a float if the program has any.
    fn add_quantity(&mut self, most: i32) -> usize {
        if !self.has_floats {
            return self.add_integer(&format!("0..{most}"));
        }
        self.text
            .insert_str(0, &format!("var 0.0..{most}.0: f{} :: output_var;\n", self.names.len()));
        self.names.push(format!("f{}", self.names.len()));
        self.names.len() - 1
    }

    fn add_row(&mut self, terms: &[(usize, i32)], relation: &str, side: i32) {
        let (weights, names) = (
            list(terms.iter().map(|term| self.number(term.1))),
            list(terms.iter().map(|term| &self.names[term.0])),
        );
        let (kind, side) = (if self.has_floats { "float" } else { "int" }, self.number(side));
        _ = writeln!(
            self.text,
            "constraint {kind}_lin_{relation}([{weights}], [{names}], {side});"
        );
    }

    fn maximise(mut self, mut terms: Vec<(usize, i32)>) -> String {
        let domain = if self.has_floats { "float" } else { "-9999..9999" };
        self.text.insert_str(0, &format!("var {domain}: goal :: output_var;\n"));
        self.names.push("goal".to_owned());
        terms.push((self.names.len() - 1, -1));
        self.add_row(&terms, "eq", 0);
        self.text + "solve maximize goal;"
    }
}

/// Knapsacks, packings, fixed charges, tours, graphs and schedules: models whose relaxations are fractional.
fn program(has_floats: bool, random: &mut Rng) -> String {
    let mut program = Program { text: String::new(), names: Vec::new(), has_floats };
    let mut profits = Vec::new();
    match random.u8(..if has_floats { 3 } else { 7 }) {
        0 => {
            let items = Vec::from_iter(
                (0..7).map(|index| program.add_integer(if index < 6 { "0..1" } else { "-1..2" })),
            );
            for _ in 0..random.usize(1..4) {
                program.add_row(
                    &Vec::from_iter(items.iter().map(|&item| (item, random.i32(-3..20)))),
                    "le",
                    random.i32(15..35),
                );
            }
            profits.extend(items.iter().map(|&item| (item, random.i32(1..20))));
        }
        1 => {
            profits.extend((0..7).map(|_| (program.add_integer("0..1"), random.i32(5..9))));
            for _ in 0..10 {
                let size = random.usize(2..4);
                program.add_row(
                    &Vec::from_iter(
                        random.choose_multiple(0..7, size).into_iter().map(|item| (item, 1)),
                    ),
                    "le",
                    1,
                );
            }
        }
        2 => {
            let flows = [0; 3].map(|_| {
                let (most, is_open) = (random.i32(2..5), program.add_integer("0..1"));
                let flow = program.add_quantity(most);
                program.add_row(&[(flow, 1), (is_open, -most - random.i32(0..2))], "le", 0);
                profits.extend([(flow, random.i32(-2..3)), (is_open, -random.i32(1..9))]);
                flow
            });
            for relation in ["le", random.choice(["le", "eq"]).unwrap()] {
                program.add_row(
                    &flows.map(|flow| (flow, random.i32(-3..2))),
                    relation,
                    -random.i32(1..6),
                );
            }
        }
        3 => {
            let next = [0; 6].map(|_| program.add_integer("1..6"));
            for from in next {
                // Two clusters invite two tours.
                let cost = |to: usize| {
                    random.i32(0..5) + if (from < 3) == (to < 3) && from != to { 0 } else { 9 }
                };
                let (costs, length) = (list((0..6).map(cost)), program.add_integer("0..20"));
                _ = writeln!(
                    program.text,
                    "constraint array_int_element(x{from}, [{costs}], x{length});"
                );
                profits.push((length, -1));
            }
            let name = random.choice(["circuit", "subcircuit"]).unwrap();
            _ = writeln!(
                program.text,
                "constraint vantage_{name}([{}], 1);",
                list(&program.names[..6])
            );
        }
        kind @ (4 | 5) => {
            // Two triangles, and three arcs between them. One node is optional.
            let (from, to) = ("1, 2, 3, 4, 5, 6, 1, 3, 5", "2, 3, 1, 5, 6, 4, 4, 6, 2");
            for index in 0..10 {
                let bit = program.add_integer("0..1");
                program.text.insert_str(0, &format!("var bool: b{bit} :: output_var;\n"));
                _ = writeln!(program.text, "constraint bool2int(b{bit}, x{bit});");
                let cost = random.i32(0..4) + if (6..9).contains(&index) { 6 } else { 0 };
                profits.push((bit, if kind == 4 { -cost } else { cost + 1 }));
            }
            let edges = list((0..9).map(|index| format!("b{index}")));
            let graph = format!("[{from}], [{to}], [true, true, true, true, true, b9], [{edges}]");
            _ = match (kind, random.bool()) {
                (4, true) => writeln!(program.text, "constraint vantage_rooted({graph}, 1);"),
                (4, false) => writeln!(program.text, "constraint vantage_connected({graph});"),
                _ => writeln!(program.text, "constraint vantage_acyclic({graph});"),
            };
        }
        _ => {
            let sign = random.choice([1, -1]).unwrap();
            profits.extend((0..4).map(|_| {
                (program.add_integer(&format!("{}..6", random.i32(0..2))), sign * random.i32(1..5))
            }));
            let [durations, usages] = [0; 2].map(|_| list((0..4).map(|_| random.i32(1..3))));
            let (starts, capacity) = (list(&program.names), random.i32(2..4));
            _ = writeln!(
                program.text,
                "constraint vantage_cumulative([true, true, true, true], [{starts}], [{durations}], [{usages}], {capacity});"
            );
        }
    }
    program.maximise(profits)
}

#[test]
fn the_cuts_of_each_separator_hold_in_all_solutions() {
    let mut counts = BTreeMap::<(&str, bool), u32>::new();
    for seed in 0..rounds(700) {
        let (random, has_floats) = (&mut Rng::with_seed(seed), seed % 3 == 0);
        let model = Model::parse(program(has_floats, random).as_bytes()).unwrap();
        let Some(Case { engine, mut relaxation, solutions, .. }) =
            relaxed::<WithoutLearning>(&model, false, random)
        else {
            continue;
        };
        let solutions = match has_floats {
            true => relaxation.grid(),
            false => solutions.iter().map(|solution| relaxation.values_in(solution)).collect(),
        };
        // Later rounds build on the cuts of earlier ones.
        for _ in 0..4 {
            if relaxation.solve(&engine.store, u64::MAX) != Status::Optimal {
                break;
            }
            for separator in &SEPARATORS {
                *counts.entry((separator.name, has_floats)).or_default() +=
                    u32::from(relaxation.check_cuts(separator, &solutions) > 0);
            }
            relaxation.cut(&engine.store);
        }
        relaxation.check_rows(&solutions);
        for separator in SEPARATORS.iter().filter(|separator| separator.is_for_every_node) {
            *counts.entry((separator.name, false)).or_default() +=
                u32::from(relaxation.to_string().contains(separator.name));
        }
    }
    let with_floats = [("rounding", true), ("Gomory", true)];
    for key in SEPARATORS.iter().map(|separator| (separator.name, false)).chain(with_floats) {
        assert!(counts[&key] >= LEAST_MODELS, "{key:?} in {counts:?}");
    }
}

#[test]
fn branch_and_cut_finds_the_optimum_of_plain_search() {
    for seed in 0..rounds(1500) {
        let random = &mut Rng::with_seed(seed);
        let text = program(random.bool(), random);
        let model = Model::parse(text.as_bytes()).unwrap();
        let solve = |options: &Options| {
            let mut best = None;
            let report = crate::solve(&model, options, |solution| {
                best = Some((solution.objective.clone().unwrap(), solution.values.to_vec()));
                ControlFlow::Continue(())
            });
            (report.unwrap().outcome, best.unzip())
        };
        let (outcome, (optimum, known_solution)) =
            solve(&Options { relaxation: RelaxationMode::Off, ..Options::default() });
        assert!(matches!(outcome, Outcome::Complete | Outcome::Unsatisfiable), "{text}");
        let options = Options {
            relaxation: RelaxationMode::On,
            learning: random
                .choice([LearningMode::On, LearningMode::On, LearningMode::Off])
                .unwrap(),
            presolve: random.bool(),
            tuning: Tuning::random(random),
            known_solution,
            ..Options::default()
        };
        let (own_outcome, (best, _)) = solve(&options);
        let agrees = match (&best, &optimum) {
            (Some(Value::Float(best)), Some(Value::Float(optimum))) => {
                (best - optimum).abs() < 1e-3
            }
            _ => best == optimum,
        };
        assert!(
            agrees && own_outcome == outcome,
            "{best:?} and {own_outcome:?} with {options:?}\n{text}"
        );
    }
}
