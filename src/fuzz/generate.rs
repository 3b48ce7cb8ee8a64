//! Random FlatZinc models over every supported constraint and annotation.

use std::fmt::{self, Display};

use fastrand::Rng;

/// Centres of domains. The large ones make sums and products pass 64 and 128 bits.
const LARGE: [i64; 6] =
    [3_000_000_000, -3_037_000_499, 1 << 62, -(1 << 62), i64::MAX - 12, -i64::MAX + 12];

const VARIABLE_CHOICES: [&str; 13] = [
    "input_order",
    "random_order",
    "first_fail",
    "anti_first_fail",
    "smallest",
    "largest",
    "smallest_largest",
    "largest_smallest",
    "occurrence",
    "most_constrained",
    "max_regret",
    "dom_w_deg",
    "impact",
];
const VALUE_CHOICES: [&str; 14] = [
    "indomain",
    "indomain_min",
    "indomain_max",
    "indomain_median",
    "indomain_middle",
    "indomain_random",
    "indomain_split",
    "indomain_reverse_split",
    "indomain_split_random",
    "indomain_interval",
    "outdomain_min",
    "outdomain_max",
    "outdomain_median",
    "outdomain_random",
];
const RESTARTS: [&str; 5] = [
    "restart_none",
    "restart_constant(1)",
    "restart_linear(1)",
    "restart_luby(1)",
    "restart_geometric(1.1, 1)",
];

#[derive(Clone, Debug)]
pub struct Declared {
    pub name: String,
    /// The type as it is written, which may allow more than `values`.
    pub written: String,
    /// A set is given by a bit for each value of its universe.
    pub values: Vec<i64>,
    pub universe: Vec<i64>,
    pub is_shown: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Instance {
    pub variables: Vec<Declared>,
    /// Constraints that confine variables to their values. Shrinking never removes them.
    pub confinements: Vec<String>,
    pub constraints: Vec<String>,
    pub solve: String,
    /// Pairs of variables that the confinements make equal. Brute force tries only the first of each.
    pub twins: Vec<[usize; 2]>,
}

impl Instance {
    /// Adds an integer that is shown. Its values ascend.
    pub fn declare(&mut self, name: &str, values: impl IntoIterator<Item = i64>) -> &mut Declared {
        let values = Vec::from_iter(values);
        let written = match values[..] {
            [min, .., max] if max - min + 1 == values.len() as i64 => format!("{min}..{max}"),
            _ => format!("{{{}}}", list(&values)),
        };
        let (name, universe) = (name.to_owned(), Vec::new());
        self.variables.push_mut(Declared { name, written, values, universe, is_shown: true })
    }

    /// The values of the variables that are shown.
    pub fn shown(&self, values: &[i64]) -> Vec<i64> {
        let pairs = values.iter().zip(&self.variables);
        pairs.filter(|(_, variable)| variable.is_shown).map(|(&value, _)| value).collect()
    }
}

impl Display for Instance {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for Declared { name, written, is_shown, .. } in &self.variables {
            writeln!(
                out,
                "var {written}: {name}{};",
                if *is_shown { " :: output_var" } else { "" }
            )?;
        }
        for constraint in self.constraints.iter().chain(&self.confinements) {
            writeln!(out, "constraint {constraint};")?;
        }
        writeln!(out, "solve {};", self.solve)
    }
}

#[derive(Clone, Copy)]
pub struct Size {
    pub ints: usize,
    pub bools: usize,
    pub sets: usize,
    pub constraints: usize,
}

pub struct Generator<'a> {
    pub(super) random: &'a mut Rng,
    pub(super) size: Size,
    has_large_values: bool,
}

pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl<'a> Generator<'a> {
    pub fn new(random: &'a mut Rng, size: Size) -> Self {
        Self { has_large_values: random.u8(..5) == 0, random, size }
    }

    pub fn instance(&mut self) -> Instance {
        let shows_all = self.random.bool();
        let (mut variables, mut confinements) = (Vec::new(), Vec::new());
        for index in 0..self.size.ints {
            let (name, values) = (format!("x{index}"), self.domain());
            let mut written = format!("{{{}}}", list(&values));
            if self.random.u8(..5) == 0 {
                confinements.push(format!("set_in({name}, {written})"));
                written = match self.random.bool() {
                    true => "int".to_owned(),
                    false => {
                        format!("{}..{}", values[0].min(-9000), values[values.len() - 1].max(9000))
                    }
                };
            }
            variables.push(Declared {
                name,
                written,
                values,
                universe: Vec::new(),
                is_shown: shows_all || self.random.bool(),
            });
        }
        for index in 0..self.size.bools {
            let is_shown = shows_all || self.random.bool();
            variables.push(Declared {
                name: format!("b{index}"),
                written: "bool".to_owned(),
                values: vec![0, 1],
                universe: Vec::new(),
                is_shown,
            });
        }
        for index in 0..self.size.sets {
            let is_shown = shows_all || self.random.bool();
            variables.push(self.set_variable(format!("s{index}"), is_shown));
        }
        let mut constraints: Vec<_> =
            (0..self.size.constraints).map(|_| self.constraint()).collect();
        if self.random.u8(..3) == 0 {
            constraints.extend(self.pattern());
        }
        Instance { variables, confinements, constraints, solve: self.solve(), twins: Vec::new() }
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.random.usize(..items.len())]
    }

    pub(super) fn number(&mut self) -> i64 {
        let centre =
            if self.has_large_values && self.random.u8(..3) == 0 { self.pick(&LARGE) } else { 0 };
        centre + self.random.i64(-3..=3)
    }

    fn domain(&mut self) -> Vec<i64> {
        let min = self.number() - 1;
        (min..=min + self.random.i64(0..=5))
            .filter(|&value| value == min || self.random.u8(..5) > 0)
            .collect()
    }

    fn int_variable(&mut self) -> String {
        format!("x{}", self.random.usize(..self.size.ints))
    }

    pub(super) fn int(&mut self) -> String {
        if self.random.u8(..6) == 0 { self.number().to_string() } else { self.int_variable() }
    }

    pub(super) fn bool(&mut self) -> String {
        match self.random.u8(..10) {
            0 => self.random.bool().to_string(),
            _ => format!("b{}", self.random.usize(..self.size.bools)),
        }
    }

    pub(super) fn array<T: Display>(
        &mut self,
        length: usize,
        mut item: impl FnMut(&mut Self) -> T,
    ) -> String {
        format!("[{}]", list((0..length).map(|_| item(self))))
    }

    fn weight(&mut self) -> i64 {
        if self.random.bool() { self.pick(&[-1, 1]) } else { self.number() }
    }

    pub(super) fn set(&mut self) -> String {
        let values = self.domain();
        match self.random.u8(..5) {
            0 => format!("-infinity..{} union {}..infinity", values[0], values[0] + 3),
            1 => format!("{}..{}", values[0], values[0] + self.random.i64(-1..3)),
            _ => format!("{{{}}}", list(values)),
        }
    }

    /// One of the forms of a relation.
    pub(super) fn relation(&mut self, name: &str, arguments: &[String]) -> String {
        match self.pick(&["", "_reif", "_reif", "_imp"]) {
            "" => format!("{name}({})", list(arguments)),
            suffix => format!("{name}{suffix}({}, {})", list(arguments), self.bool()),
        }
    }

    fn constraint(&mut self) -> String {
        let length = self.random.usize(0..=4);
        let strength = self.pick(&["", "", " :: domain", " :: bounds", " :: value_propagation"]);
        if self.size.sets > 0 && self.random.u8(..3) > 0 {
            return self.set_constraint();
        }
        if self.random.u8(..5) < 2 {
            return self.global() + strength;
        }
        let (x, y, z, a, b, r) =
            (self.int(), self.int(), self.int(), self.bool(), self.bool(), self.bool());
        let (ints, bools) = (self.array(length, Self::int), self.array(length, Self::bool));
        let (weights, constant) = (self.array(length, Self::weight), self.number().to_string());
        let mut one_of = |names: &[&'static str]| self.pick(names);
        let comparison = one_of(&["int_eq", "int_ne", "int_le", "int_lt", "int_ge", "int_gt"]);
        let linear = one_of(&["int_lin_eq", "int_lin_ne", "int_lin_le"]);
        let logical = one_of(&["bool_eq", "bool_ne", "bool_not", "bool_le", "bool_lt", "bool_xor"]);
        let connective = format!("{}{}", one_of(&["bool_and", "bool_or"]), one_of(&["", "_imp"]));
        let function = one_of(&[
            "int_plus",
            "int_times",
            "int_div",
            "int_mod",
            "int_pow",
            "int_min",
            "int_max",
        ]);
        let extremum = one_of(&["array_int_maximum", "array_int_minimum"]);
        let constraint = match self.random.u8(..24) {
            0..=2 => self.relation(comparison, &[x, y]),
            3..=6 => self.relation(linear, &[weights, ints, constant]),
            7 => self.relation(logical, &[a, b]),
            8 => format!("{connective}({a}, {b}, {r})"),
            9 => format!("array_{connective}({bools}, {r})"),
            10 => {
                let negated = self.array(2, Self::bool);
                self.relation("bool_clause", &[bools, negated])
            }
            11 => self.relation("array_bool_xor", &[bools]),
            12 => self.relation("bool_lin_eq", &[weights, bools, x]),
            13 => self.relation("bool_lin_le", &[weights, bools, constant]),
            14 => format!("bool2int({a}, {x})"),
            15 => {
                let set = self.set();
                self.relation("set_in", &[x, set])
            }
            16..=18 => format!("{function}({x}, {y}, {z})"),
            19 if length == 0 => format!("int_abs({x}, {y})"),
            19 => format!("{extremum}({x}, {ints})"),
            20 => format!("array_var_int_element({x}, {ints}, {y})"),
            21 if self.random.bool() => format!("array_int_element({x}, {weights}, {y})"),
            21 => format!("array_var_bool_element({x}, {bools}, {a})"),
            22 if length == 0 => format!("int_pow_fixed({x}, {constant}, {y})"),
            22 => format!("fzn_all_different_int({ints})"),
            _ => format!("int_lin_eq([1, {}], [{x}, {y}], {constant})", self.weight()),
        };
        constraint + strength
    }

    fn phase(&mut self) -> String {
        let length = self.random.usize(0..=self.size.ints);
        let (kind, variables) = match self.random.u8(..3) {
            0 => ("bool", self.array(length, Self::bool)),
            1 if self.size.sets > 0 => ("set", self.array(length, Self::var_set)),
            _ => ("int", self.array(length, Self::int)),
        };
        format!(
            "{kind}_search({variables}, {}, {}, complete)",
            self.pick(&VARIABLE_CHOICES),
            self.pick(&VALUE_CHOICES)
        )
    }

    fn advice(&mut self) -> String {
        let (ints, values) = (self.array(3, Self::int), self.array(2, Self::number));
        match self.random.u8(..5) {
            0 => format!("warm_start({ints}, {values})"),
            1 if self.size.sets > 0 => {
                format!("warm_start([{}], [{}])", self.var_set(), self.constant_set())
            }
            1 => format!(
                "warm_start_array([warm_start({}, [true, false]), warm_start({ints}, {values})])",
                self.array(2, Self::bool)
            ),
            2 => format!("relax_and_reconstruct({ints}, {}, {values})", self.random.u8(..=100)),
            _ => format!(
                "priority_search({ints}, {}, {}, complete)",
                self.array(3, Self::phase),
                self.pick(&VARIABLE_CHOICES)
            ),
        }
    }

    /// Structures that presolve and core-guided search look for, which chance would rarely give.
    fn pattern(&mut self) -> Vec<String> {
        let pairs = |count: usize| (0..count.min(4)).flat_map(|j| (0..j).map(move |i| (i, j)));
        match self.random.u8(..5) {
            0 if self.size.bools >= 3 => vec![
                "bool_lin_eq([1, 1, 1], [b0, b1, b2], 1)".to_owned(),
                format!("bool_lin_eq({}, [b0, b1, b2], x0)", self.array(3, Self::number)),
            ],
            1 => pairs(self.size.ints).map(|(i, j)| format!("int_ne(x{i}, x{j})")).collect(),
            2 => pairs(self.size.bools)
                .map(|(i, j)| format!("bool_clause([], [b{i}, b{j}])"))
                .collect(),
            3 => {
                let terms =
                    format!("{}, {}", self.array(3, Self::weight), self.array(3, Self::int));
                let (bound, control) = (self.number(), self.bool());
                vec![
                    format!("int_lin_le({terms}, {bound})"),
                    format!("int_lin_le_imp({terms}, {}, {control})", self.number()),
                ]
            }
            _ => {
                let terms = (1..self.size.ints).map(|index| format!("x{index}"));
                let weights = list((1..self.size.ints).map(|_| self.random.i64(1..=3)).chain([-1]));
                vec![format!(
                    "int_lin_eq([{weights}], [{}], {})",
                    list(terms.chain(["x0".to_owned()])),
                    self.number()
                )]
            }
        }
    }

    fn solve(&mut self) -> String {
        let mut item = String::new();
        if self.random.u8(..3) == 0 {
            item += &format!(":: {} ", self.advice());
        }
        if self.random.u8(..3) > 0 {
            item += &format!(":: seq_search({}) ", self.array(2, Self::phase));
        }
        if self.random.bool() {
            item += &format!(":: {} ", self.pick(&RESTARTS));
        }
        match self.pick(&["satisfy", "satisfy", "minimize", "maximize"]) {
            "satisfy" => item + "satisfy",
            goal if self.random.bool() => format!("{item}{goal} x0"),
            goal => format!("{item}{goal} {}", self.int_variable()),
        }
    }
}
