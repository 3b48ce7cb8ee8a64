//! The simplex on random programs, against an oracle, the crate `microlp`. Each answer's certificate is checked too.

use std::sync::atomic::AtomicBool;

use fastrand::Rng;
use microlp::{ComparisonOp, OptimizationDirection, Problem, SolveOptions, SolveOutcome};

use super::runner::rounds;
use crate::simplex::{Bounds, Column, Limits, Simplex, Status, units};
use crate::table::{Key, Table};

static NEVER: AtomicBool = AtomicBool::new(false);
const PATIENT: Limits =
    Limits { pivots: 100_000, work: u64::MAX, cutoff: f64::INFINITY, stop: &NEVER };

#[derive(Clone, Debug)]
struct Program {
    costs: Table<Column, f64>,
    bounds: Table<Column, Bounds>,
    rows: Vec<Row>,
}

#[derive(Clone, Debug)]
struct Row {
    terms: Vec<(Column, f64)>,
    sides: Bounds,
}

#[derive(Debug, PartialEq)]
enum Answer {
    Optimal(f64),
    Infeasible,
    Unbounded,
}

/// Small whole numbers make for ties, and so for degenerate programs.
fn number(random: &mut Rng, most: i32) -> f64 {
    random.i32(-most..=most).into()
}

fn bounds(random: &mut Rng, openness: u8) -> Bounds {
    let (lower, upper) = (-number(random, 2).abs(), number(random, 4).abs());
    let mut or_none = |bound, none| if random.u8(..10) < openness { none } else { bound };
    Bounds::new(or_none(lower, f64::NEG_INFINITY), or_none(upper, f64::INFINITY))
}

fn row(random: &mut Rng, columns: usize) -> Row {
    let (density, most) = (random.u8(1..8), random.i32(1..5));
    let terms = (0..columns).filter_map(|index| {
        let term = (Column::from_index(index), number(random, most));
        (random.u8(..8) < density && term.1 != 0.0).then_some(term)
    });
    let terms = terms.collect();
    let (sides, shift) =
        (bounds(random, 4), if random.u8(..4) == 0 { number(random, 9) } else { 0.0 });
    Row { terms, sides: Bounds::new(sides.lower + shift, sides.upper + shift) }
}

fn program(random: &mut Rng) -> Program {
    let size = if random.u8(..20) == 0 { 70 } else { 10 };
    let (columns, openness, most) = (random.usize(1..size), random.u8(..6), random.i32(0..6));
    Program {
        costs: (0..columns).map(|_| number(random, most)).collect(),
        bounds: (0..columns).map(|_| bounds(random, openness)).collect(),
        rows: (0..random.usize(..size)).map(|_| row(random, columns)).collect(),
    }
}

impl Program {
    fn oracle(&self) -> Option<Answer> {
        let mut problem = Problem::new(OptimizationDirection::Minimize);
        let variables = Vec::from_iter(self.costs.keys().map(|column| {
            let Bounds { lower, upper } = self.bounds[column];
            problem.add_var(self.costs[column], (lower, upper))
        }));
        for Row { terms, sides } in &self.rows {
            let terms = terms.iter().map(|&(column, value)| (variables[column.index()], value));
            for (relation, side) in
                [(ComparisonOp::Ge, sides.lower), (ComparisonOp::Le, sides.upper)]
            {
                if side.is_finite() {
                    problem.add_constraint(terms.clone(), relation, side);
                }
            }
        }
        match problem.solve_with(SolveOptions::default()) {
            Ok(SolveOutcome::Solution(solution)) => Some(Answer::Optimal(solution.objective())),
            Err(microlp::Error::Infeasible) => Some(Answer::Infeasible),
            Err(microlp::Error::Unbounded) => Some(Answer::Unbounded),
            _ => None,
        }
    }

    fn simplex(&self) -> Simplex {
        let rows = self.rows.iter().map(|row| row.terms.iter().copied());
        let mut simplex = Simplex::new(&self.costs, units(self.costs.len(), rows));
        self.bounds.keys().for_each(|column| simplex.set_bounds(column, self.bounds[column]));
        self.rows.iter().for_each(|row| simplex.add_row(row.terms.iter().copied(), row.sides));
        simplex
    }

    /// The least value of `weight · cost + Σ multiplier · (activity - side)` within the bounds.
    fn lagrangian(&self, weight: f64, multipliers: &[f64]) -> f64 {
        let mut sums: Table<Column, f64> = self.costs.values().map(|cost| weight * cost).collect();
        let least = |factor: f64, bounds: Bounds| match factor {
            _ if factor.abs() < 1e-7 => 0.0,
            _ => (factor * bounds.lower).min(factor * bounds.upper),
        };
        let mut total = 0.0;
        for (row, &multiplier) in self.rows.iter().zip(multipliers) {
            row.terms.iter().for_each(|&(column, value)| sums[column] += multiplier * value);
            total += least(-multiplier, row.sides);
        }
        total + sums.keys().map(|column| least(sums[column], self.bounds[column])).sum::<f64>()
    }

    fn check(&self, simplex: &Simplex, status: Status) {
        let expected = self.oracle();
        match (status, &expected) {
            (Status::Optimal, Some(Answer::Optimal(_)) | None) => {
                let value = |column| simplex.value(column);
                assert!(self.bounds.keys().all(|at| self.bounds[at].violation(value(at)) < 1e-6));
                for Row { terms, sides } in &self.rows {
                    assert!(
                        sides.violation(terms.iter().map(|&(at, by)| by * value(at)).sum()) < 1e-6
                    );
                }
                let cost = self.costs.keys().map(|at| self.costs[at] * value(at)).sum();
                let oracle = if let Some(Answer::Optimal(best)) = expected { best } else { cost };
                for other in [cost, oracle, self.lagrangian(1.0, &simplex.duals())] {
                    assert!((simplex.objective() - other).abs() < 1e-5, "{other} in {self:?}");
                }
            }
            (Status::Infeasible, Some(Answer::Infeasible) | None) => {
                assert!(self.lagrangian(0.0, &simplex.ray()) > 0.0, "{self:?}");
            }
            (Status::Unbounded, Some(Answer::Unbounded | Answer::Infeasible) | None) => {}
            _ => panic!("{status:?} and not {expected:?} for {self:?}"),
        }
    }
}

#[test]
fn answers_agree_with_the_oracle_while_bounds_and_rows_change() {
    let mut seen = Vec::new();
    for seed in 0..rounds(1500) {
        let random = &mut Rng::with_seed(seed);
        let mut program = program(random);
        let (mut simplex, columns) = (program.simplex(), program.costs.len());
        for _ in 0..6 {
            let status = simplex.solve(PATIENT);
            program.check(&simplex, status);
            seen.push(status);
            let column = Column::from_index(random.usize(..columns));
            program.bounds[column] = bounds(random, 2);
            simplex.set_bounds(column, program.bounds[column]);
            if random.bool() {
                let is_kept =
                    (0..program.rows.len()).map(|row| simplex.is_binding(row) || random.bool());
                let is_kept = Vec::from_iter(is_kept);
                simplex.retain_rows(&is_kept);
                let mut is_kept = is_kept.into_iter();
                program.rows.retain(|_| is_kept.next().unwrap());
            } else if random.bool() {
                let row = row(random, columns);
                simplex.add_row(row.terms.iter().copied(), row.sides);
                program.rows.push(row);
            }
        }
    }
    for status in [Status::Optimal, Status::Infeasible, Status::Unbounded] {
        assert!(seen.iter().filter(|&&other| other == status).count() > 100, "{status:?}");
    }
}

#[test]
fn badly_scaled_programs_keep_their_answers() {
    for seed in 0..rounds(2000) {
        let random = &mut Rng::with_seed(seed);
        let mut program = program(random);
        let Some(expected) = program.oracle() else { continue };
        let mut scale = || 10_f64.powi(random.i32(-4..=4));
        let units: Table<Column, f64> = program.costs.keys().map(|_| scale()).collect();
        for column in units.keys() {
            program.costs[column] *= units[column];
            program.bounds[column] = program.bounds[column].times(units[column].recip());
        }
        for Row { terms, sides } in &mut program.rows {
            let factor = scale();
            terms.iter_mut().for_each(|(column, value)| *value *= factor * units[*column]);
            *sides = sides.times(factor);
        }
        let mut simplex = program.simplex();
        match (simplex.solve(PATIENT), expected) {
            (Status::Optimal, Answer::Optimal(best)) => {
                assert!((simplex.objective() - best).abs() < 1e-3, "seed {seed}");
            }
            (Status::Infeasible, Answer::Infeasible) => {}
            (Status::Unbounded, Answer::Unbounded | Answer::Infeasible) => {}
            (status, expected) => panic!("seed {seed}: {status:?} and not {expected:?}"),
        }
    }
}

#[test]
fn limits_and_probes_leave_the_answer_as_it_was() {
    for seed in 0..rounds(1500) {
        let random = &mut Rng::with_seed(seed);
        let program = program(random);
        let Some(Answer::Optimal(best)) = program.oracle() else { continue };
        let mut simplex = program.simplex();
        assert_eq!(
            simplex.solve(Limits { stop: &AtomicBool::new(true), ..PATIENT }),
            Status::Unfinished
        );
        loop {
            let limits = Limits { pivots: simplex.pivots + 3, cutoff: best - 0.5, ..PATIENT };
            let status = simplex.solve(limits);
            assert!(simplex.pivots <= limits.pivots && simplex.pivots < PATIENT.pivots);
            if status != Status::Unfinished {
                assert_eq!(status, Status::CutOff);
                assert!(program.lagrangian(1.0, &simplex.duals()) > best - 0.51, "seed {seed}");
                break;
            }
        }
        assert_eq!(simplex.solve(PATIENT), Status::Optimal);
        if let Some(column) = program.costs.keys().find(|&column| simplex.is_basic(column)) {
            let (mut child, value) = (program.clone(), simplex.value(column).floor() - 1.0);
            child.bounds[column] = Bounds::new(value, value);
            let probed = simplex.probe(column, child.bounds[column], PATIENT);
            match child.oracle() {
                Some(Answer::Optimal(best)) => assert!((probed - best).abs() < 1e-5, "seed {seed}"),
                answer => assert!(answer.is_none() || probed == f64::INFINITY, "seed {seed}"),
            }
        }
        program.check(&simplex, Status::Optimal);
    }
}
