//! Draws the arguments of a global as MiniZinc text, and declares the variables in them.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::tools::Solution;

/// Once the variables have this many assignments, further arguments repeat them or are constant.
const ASSIGNMENT_LIMIT: usize = 1500;

/// Stands for an absent value in a solution.
const ABSENT: i64 = -99;

pub type Range = RangeInclusive<i64>;

pub struct Model {
    pub rng: Rng,
    /// A plain model has arrays of three distinct variables with whole domains, as far as the limit
    /// allows, so that the compiler cannot simplify its global away.
    is_plain: bool,
    declarations: Vec<String>,
    /// An integer expression for each variable.
    shown: Vec<String>,
    ints: Vec<(String, Range)>,
    bools: Vec<String>,
    sets: Vec<(String, Range)>,
    /// For each variable, all the values that its part of `shown` can take.
    choices: Vec<Vec<Vec<i64>>>,
}

impl Model {
    /// A Boolean that every model declares, for the context of its constraint.
    pub const CONTROL: &str = "control";

    pub fn new(seed: u64, is_plain: bool) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            is_plain,
            declarations: Vec::new(),
            shown: Vec::new(),
            ints: Vec::new(),
            bools: Vec::new(),
            sets: Vec::new(),
            choices: Vec::new(),
        }
    }

    /// True once in `times`, and never in a plain model.
    pub fn rarely(&mut self, times: u32) -> bool {
        !self.is_plain && self.rng.u32(..times) == 0
    }

    /// The length of an array: mostly 3 or more, and now and then as little as `range` allows.
    pub fn length(&mut self, range: Range) -> i64 {
        match (self.is_plain, self.rarely(4)) {
            (true, _) => 3,
            (_, true) => self.rng.i64(range),
            _ => self.rng.i64(3..=*range.end()),
        }
    }

    /// The first index of an array.
    pub fn base(&mut self) -> i64 {
        self.rng.i64(-2..=3)
    }

    pub fn strength(&mut self) -> &'static str {
        self.pick(&["", " :: domain", " :: bounds", " :: value_propagation"])
    }

    pub fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    pub fn constant(&mut self, range: Range) -> String {
        self.rng.i64(range).to_string()
    }

    pub fn set(&mut self, range: Range) -> String {
        let is_plain = self.is_plain;
        let middle = range.start().midpoint(*range.end());
        let members = range.filter(|&value| self.rng.bool() || (is_plain && value == middle));
        format!("{{{}}}", join(members))
    }

    /// An integer within `range`: a new variable, perhaps scaled or shifted, an old one or a
    /// constant.
    pub fn int(&mut self, range: Range) -> String {
        let is_full = self.is_full();
        if (is_full || self.rarely(8))
            && let Some(repeat) = repeat(&mut self.rng, &self.ints, &range)
        {
            return repeat;
        }
        if is_full || self.rarely(8) {
            return self.constant(range);
        }
        let mut values: Vec<_> = range.clone().filter(|_| !self.rarely(6)).collect();
        if values.is_empty() {
            values.push(self.rng.i64(range.clone()));
        }
        let offset = if self.rarely(4) { self.rng.i64(-3..=3) } else { 0 };
        let sign = if self.rarely(8) { -1 } else { 1 };
        let domain: Vec<_> = values.iter().map(|value| sign * (value - offset)).collect();
        let name = self.declare(&format!("{{{}}}", join(&domain)));
        self.choices.push(domain.into_iter().map(|value| vec![value]).collect());
        self.shown.push(name.clone());
        let term =
            if (sign, offset) == (1, 0) { name } else { format!("({sign} * {name} + {offset})") };
        self.ints.push((term.clone(), range));
        term
    }

    /// A subset of `range`: a new variable, perhaps with a known member or a limit on its size, an
    /// old one or a constant.
    pub fn subset(&mut self, range: Range) -> String {
        let is_full = self.is_full();
        if (is_full || self.rarely(8))
            && let Some(repeat) = repeat(&mut self.rng, &self.sets, &range)
        {
            return repeat;
        }
        if is_full || self.rarely(8) {
            return self.set(range);
        }
        let universe: Vec<_> = range.clone().filter(|_| !self.rarely(6)).collect();
        let name = self.declare(&format!("set of {{{}}}", join(&universe)));
        self.shown.extend(universe.iter().map(|value| format!("bool2int({value} in {name})")));
        let mut choices = product(&vec![vec![vec![0], vec![1]]; universe.len()]);
        if self.rarely(8)
            && let Some(member) = self.rng.choice(0..universe.len())
        {
            self.declarations.push(format!("constraint {} in {name};", universe[member]));
            choices.retain(|members| members[member] == 1);
        }
        if self.rarely(5) {
            let size = self.rng.i64(1..=2);
            let sizes = [size..=size, 0..=size, size..=9];
            let sizes = self.rng.choice(sizes).unwrap();
            self.declarations.push(format!("constraint card({name}) in {};", span(&sizes)));
            choices.retain(|members| sizes.contains(&members.iter().sum()));
        }
        self.choices.push(choices);
        self.sets.push((name.clone(), range));
        name
    }

    /// A size or a bound: a constant half of the time, except in a plain model.
    pub fn quantity(&mut self, range: Range) -> String {
        if self.rarely(2) { self.constant(range) } else { self.int(range) }
    }

    pub fn bool(&mut self) -> String {
        if self.rarely(8) {
            return self.rng.bool().to_string();
        }
        if self.rarely(8)
            && let Some(repeat) = self.rng.choice(&self.bools)
        {
            return repeat.clone();
        }
        let name = self.declare("bool");
        self.choices.push(vec![vec![0], vec![1]]);
        self.shown.push(format!("bool2int({name})"));
        self.bools.push(name.clone());
        if self.rarely(4) { format!("(not {name})") } else { name }
    }

    /// An integer that may be absent.
    pub fn optional(&mut self, range: Range) -> String {
        let name = self.declare(&format!("opt {}", span(&range)));
        self.shown.push(format!("({name} default {ABSENT})"));
        let mut values: Vec<_> = range.chain([ABSENT]).collect();
        if self.rarely(4) {
            let is_absent = self.rarely(3);
            let state = if is_absent { "absent" } else { "occurs" };
            self.declarations.push(format!("constraint {state}({name});"));
            values.retain(|&value| (value == ABSENT) == is_absent);
        }
        self.choices.push(values.into_iter().map(|value| vec![value]).collect());
        name
    }

    /// An array that starts at `base`.
    pub fn array(
        &mut self,
        base: i64,
        length: i64,
        mut draw: impl FnMut(&mut Self) -> String,
    ) -> String {
        let elements = join((0..length).map(|_| draw(self)));
        format!("array1d({base}..{}, [{elements}])", base + length - 1)
    }

    pub fn matrix(
        &mut self,
        rows: Range,
        columns: Range,
        mut draw: impl FnMut(&mut Self) -> String,
    ) -> String {
        let cells = rows.clone().count() * columns.clone().count();
        let elements = join((0..cells).map(|_| draw(self)));
        format!("array2d({}, {}, [{elements}])", span(&rows), span(&columns))
    }

    pub fn ints(&mut self, base: i64, length: i64, range: Range) -> String {
        self.array(base, length, |model| model.int(range.clone()))
    }

    pub fn quantities(&mut self, base: i64, length: i64, range: Range) -> String {
        self.array(base, length, |model| model.quantity(range.clone()))
    }

    pub fn constants(&mut self, base: i64, length: i64, range: Range) -> String {
        self.array(base, length, |model| model.constant(range.clone()))
    }

    pub fn subsets(&mut self, base: i64, length: i64, range: Range) -> String {
        if length == 0 {
            // A bare `[]` has no type, and the generic globals of MiniZinc 2.6.4 crash on it.
            let name = format!("v{}", self.declarations.len());
            self.declarations.push(format!("array [1..0] of var set of 0..1: {name};"));
            return name;
        }
        self.array(base, length, |model| model.subset(range.clone()))
    }

    /// An array of integers with any first index.
    pub fn any_ints(&mut self, lengths: Range, range: Range) -> String {
        let (base, length) = (self.base(), self.length(lengths));
        self.ints(base, length, range)
    }

    /// An array of Booleans with any first index.
    pub fn any_bools(&mut self, lengths: Range) -> String {
        let (base, length) = (self.base(), self.length(lengths));
        self.array(base, length, Self::bool)
    }

    /// An array of sets with any first index.
    pub fn any_subsets(&mut self, lengths: Range, range: Range) -> String {
        let (base, length) = (self.base(), self.length(lengths));
        self.subsets(base, length, range)
    }

    fn is_full(&self) -> bool {
        self.choices.iter().map(Vec::len).product::<usize>() > ASSIGNMENT_LIMIT
    }

    fn declare(&mut self, domain: &str) -> String {
        let name = format!("v{}", self.declarations.len());
        self.declarations.push(format!("var {domain}: {name};"));
        name
    }

    /// The whole model. Its one output is the array `shown`: the variables, the control, and a 0.
    /// The compiler cannot tell that the last is fixed, which keeps the array in the FlatZinc.
    pub fn source(&self, files: &str, constraint: &str) -> String {
        let (control, last) = (Self::CONTROL, self.shown.len() + 2);
        let links = (1..)
            .zip(self.shown.iter().map(String::as_str).chain([control]))
            .map(|(index, term)| format!("constraint shown[{index}] = {term};\n"));
        format!(
            "{}{}\nvar bool: {control};\nconstraint {constraint};\n\
             array [1..{last}] of var int: shown :: add_to_output;\n\
             {}constraint shown[{last}] in 0..1 /\\ int_times(shown[{last}], shown[{last}], 0);\n",
            includes(files),
            self.declarations.join("\n"),
            links.collect::<String>(),
        )
    }

    /// The part of a solution that holds the values of the variables.
    pub fn variables(solution: &Solution) -> &[i64] {
        &solution[..solution.len() - 2]
    }

    /// The solutions, given the values of the control that go with each assignment.
    pub fn solutions(&self, controls: impl Fn(&[i64]) -> &'static [i64]) -> BTreeSet<Solution> {
        let mut solutions = BTreeSet::new();
        for values in product(&self.choices) {
            for &control in controls(&values) {
                solutions.insert([&values[..], &[control, 0]].concat());
            }
        }
        solutions
    }
}

/// Every concatenation of one choice from each list.
fn product(lists: &[Vec<Vec<i64>>]) -> Vec<Vec<i64>> {
    lists.iter().fold(vec![Vec::new()], |prefixes, choices| {
        let extend = |prefix: &Vec<i64>| -> Vec<_> {
            choices.iter().map(|choice| [&prefix[..], choice].concat()).collect()
        };
        prefixes.iter().flat_map(extend).collect()
    })
}

fn span(range: &Range) -> String {
    format!("{}..{}", range.start(), range.end())
}

/// One of the terms that were drawn from within `range`.
fn repeat(rng: &mut Rng, terms: &[(String, Range)], range: &Range) -> Option<String> {
    let fits = |other: &Range| range.contains(other.start()) && range.contains(other.end());
    let fitting: Vec<_> = terms.iter().filter(|(_, other)| fits(other)).collect();
    rng.choice(fitting).map(|(term, _)| term.clone())
}

/// An `include` item for each word of `files`.
pub fn includes(files: &str) -> String {
    files.split_whitespace().map(|file| format!("include \"{file}.mzn\";\n")).collect()
}

pub fn join(items: impl IntoIterator<Item = impl ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
