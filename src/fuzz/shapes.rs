//! Small models that are shaped to trigger the rules of presolve.

use fastrand::Rng;

use super::generate::{Declared, Instance, list};

const INTEGERS: [&str; 4] = ["w", "x", "y", "z"];
const BOOLEANS: [&str; 4] = ["a", "b", "c", "d"];
/// Each Boolean as an integer.
const BITS: [&str; 4] = ["ia", "ib", "ic", "id"];

type Shape = fn(&mut Shaper) -> Vec<String>;

const SHAPES: [Shape; 22] = [
    sum,
    sum,
    parallel_sums,
    definition,
    name_of_sum,
    running_totals,
    implications,
    clause,
    exclusions,
    count,
    one_hot,
    value_literals,
    big_m,
    diophantine,
    remainder,
    cycle,
    differences,
    functions,
    names,
    resource,
    options,
    ordered_pairs,
];

struct Shaper<'a> {
    random: &'a mut Rng,
}

/// One in four is closed under a swap of variables, and one in eight has a pair of equal sets.
pub fn instance(random: &mut Rng) -> Instance {
    let (is_symmetric, mut shaper) = (random.u8(..4) == 0, Shaper { random });
    let common = shaper.domain();
    let is_uniform = is_symmetric || shaper.random.bool();
    let mut variables = Vec::new();
    for name in INTEGERS {
        let values = if is_uniform { common.clone() } else { shaper.domain() };
        variables.push(shaper.declare(name, format!("{{{}}}", list(&values)), values));
    }
    for (name, written) in
        BOOLEANS.map(|name| (name, "bool")).into_iter().chain(BITS.map(|name| (name, "0..1")))
    {
        variables.push(shaper.declare(name, written.to_owned(), vec![0, 1]));
    }
    let mut constraints = Vec::new();
    for _ in 0..shaper.random.usize(1..=4) {
        constraints.extend(SHAPES[shaper.random.usize(..SHAPES.len())](&mut shaper));
    }
    if is_symmetric {
        constraints.extend(Vec::from_iter(constraints.iter().map(|text| mirrored(text))));
    }
    if shaper.random.u8(..8) == 0 {
        for name in ["s", "t"] {
            variables.push(Declared {
                universe: vec![1],
                ..shaper.declare(name, "set of 1..1".to_owned(), vec![0, 1])
            });
        }
        constraints.extend(["set_eq(t, s)".to_owned(), "set_in_reif(w, t, a)".to_owned()]);
    }
    let solve = ["satisfy", "minimize z", "maximize z"][shaper.random.usize(..3)].to_owned();
    let twins = (4..8).map(|boolean| [boolean, boolean + 4]).collect();
    let confinements =
        BOOLEANS.iter().zip(BITS).map(|(boolean, bit)| format!("bool2int({boolean}, {bit})"));
    Instance { variables, confinements: confinements.collect(), constraints, solve, twins }
}

/// Swaps `w` with `x`, and `a` with `b`.
fn mirrored(text: &str) -> String {
    let words = text.split_inclusive(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let mirror = |word: &str| {
        let (name, end) = word.split_at(word.len() - 1);
        let pairs = [("w", "x"), ("a", "b"), ("ia", "ib")];
        let other = pairs.iter().find_map(|&(one, other)| {
            (name == one).then_some(other).or((name == other).then_some(one))
        });
        format!("{}{end}", other.unwrap_or(name))
    };
    words.map(mirror).collect()
}

impl Shaper<'_> {
    fn domain(&mut self) -> Vec<i64> {
        let first = self.random.i64(-2..=1);
        let mut values = Vec::from_iter(first..first + self.random.i64(3..=4));
        if self.random.u8(..6) == 0 {
            values[2..].iter_mut().for_each(|value| *value += 2);
        }
        values
    }

    fn declare(&mut self, name: &str, written: String, values: Vec<i64>) -> Declared {
        Declared {
            name: name.to_owned(),
            written,
            values,
            universe: Vec::new(),
            is_shown: self.random.u8(..3) == 0,
        }
    }

    /// Distinct members of the pools, in a random order.
    fn some(&mut self, pools: &[[&'static str; 4]], count: usize) -> Vec<&'static str> {
        let mut names = pools.concat();
        self.random.shuffle(&mut names);
        names[..count].to_vec()
    }

    fn one(&mut self, pool: [&'static str; 4]) -> &'static str {
        pool[self.random.usize(..4)]
    }

    fn weights(&mut self, count: usize) -> Vec<i64> {
        let factor = [1, 1, 1, 2][self.random.usize(..4)];
        (0..count)
            .map(|_| factor * [1, 1, 1, -1, -1, 2, -2, 3, 5][self.random.usize(..9)])
            .collect()
    }

    /// Plain, half reified or reified.
    fn call(&mut self, predicate: &str, arguments: &str) -> String {
        match self.random.u8(..5) {
            0 => format!("{predicate}_imp({arguments}, {})", self.one(BOOLEANS)),
            1 | 2 => format!("{predicate}_reif({arguments}, {})", self.one(BOOLEANS)),
            _ => format!("{predicate}({arguments})"),
        }
    }

    fn linear(&mut self, weights: &[i64], names: &[&str]) -> String {
        let predicate = ["int_lin_le", "int_lin_le", "int_lin_le", "int_lin_eq", "int_lin_ne"]
            [self.random.usize(..5)];
        let arguments =
            format!("[{}], [{}], {}", list(weights), list(names), self.random.i64(-2..=4));
        self.call(predicate, &arguments)
    }
}

fn sum(shaper: &mut Shaper) -> Vec<String> {
    let count = shaper.random.usize(1..=4);
    let (weights, names) = (shaper.weights(count), shaper.some(&[INTEGERS, BITS], count));
    vec![shaper.linear(&weights, &names)]
}

fn parallel_sums(shaper: &mut Shaper) -> Vec<String> {
    let (weights, names) = (shaper.weights(2), shaper.some(&[INTEGERS], 2));
    let multiple = |factor: i64| Vec::from_iter(weights.iter().map(|weight| factor * weight));
    [1, -1, 2].map(|factor| shaper.linear(&multiple(factor), &names)).into()
}

/// Often the objective is the integer that is defined.
fn definition(shaper: &mut Shaper) -> Vec<String> {
    let defined = if shaper.random.bool() { "z" } else { shaper.one(INTEGERS) };
    let pools: &[_] = if shaper.random.bool() { &[BITS] } else { &[BITS, INTEGERS] };
    let (names, sign) = (shaper.some(pools, 2), [1, -1, 2][shaper.random.usize(..3)]);
    vec![format!(
        "int_lin_eq([-1, 1, {sign}], [{defined}, {}], {})",
        list(names),
        shaper.random.i64(-1..=2)
    )]
}

/// An integer names a sum of two Booleans, and is used in one other sum.
fn name_of_sum(shaper: &mut Shaper) -> Vec<String> {
    let (integers, bits) = (shaper.some(&[INTEGERS], 2), shaper.some(&[BITS], 3));
    let (weights, offset) = (shaper.weights(3), shaper.random.i64(0..=1));
    vec![
        format!("int_lin_eq([-1, 1, 1], [{}, {}], {offset})", integers[0], list(&bits[..2])),
        shaper.linear(&weights, &[integers[0], integers[1], bits[2]]),
    ]
}

/// Each sum has the terms of the one before it, or a multiple of them.
fn running_totals(shaper: &mut Shaper) -> Vec<String> {
    let (totals, terms) = (shaper.some(&[INTEGERS], 3), shaper.some(&[BITS], 4));
    let (weights, factor) = (shaper.weights(4), [1, -1, 2][shaper.random.usize(..3)]);
    let equation = |count: usize| {
        let (weights, names) = (list(&weights[..count]), list(&terms[..count]));
        format!("int_lin_eq([{weights}, -1], [{names}, {}], 0)", totals[count - 2])
    };
    let multiple = Vec::from_iter(weights.iter().map(|weight| factor * weight));
    vec![equation(2), equation(3), shaper.linear(&multiple, &terms)]
}

/// A clause over Booleans that each imply an atom or another Boolean.
fn implications(shaper: &mut Shaper) -> Vec<String> {
    let names = shaper.some(&[BOOLEANS], 3);
    let mut constraints = vec![format!("bool_clause([{}], [])", list(&names))];
    for name in names {
        let (integer, value) = (shaper.one(INTEGERS), shaper.random.i64(0..=1));
        constraints.push(match shaper.random.u8(..4) {
            0 => format!("int_eq_imp({integer}, {value}, {name})"),
            1 => format!("int_le_imp({integer}, {value}, {name})"),
            2 => format!("bool_clause([{}], [{name}])", shaper.one(BOOLEANS)),
            _ => format!("bool_clause([], [{}, {name}])", shaper.one(BOOLEANS)),
        });
    }
    constraints
}

fn clause(shaper: &mut Shaper) -> Vec<String> {
    let (count, positive) = (shaper.random.usize(1..=3), shaper.random.usize(..=3));
    let names = shaper.some(&[BOOLEANS], count);
    let (positive, negative) = names.split_at(positive.min(count));
    vec![shaper.call("bool_clause", &format!("[{}], [{}]", list(positive), list(negative)))]
}

/// Most pairs of some Booleans exclude each other, and one of them may have to be true.
fn exclusions(shaper: &mut Shaper) -> Vec<String> {
    let count = shaper.random.usize(3..=4);
    let (names, mut constraints) = (shaper.some(&[BOOLEANS], count), Vec::new());
    for (index, name) in names.iter().enumerate() {
        for other in names[..index].iter().filter(|_| shaper.random.u8(..8) > 0) {
            constraints.push(format!("bool_clause([], [{name}, {other}])"));
        }
    }
    constraints
        .extend(shaper.random.bool().then(|| format!("bool_clause([{}], [])", list(&names[..3]))));
    constraints
}

/// A count, and a sum that it bounds.
fn count(shaper: &mut Shaper) -> Vec<String> {
    let (mut names, weights) = (shaper.some(&[BITS], 3), shaper.weights(4));
    let predicate = if shaper.random.bool() { "int_lin_le" } else { "int_lin_eq" };
    let count = format!("{predicate}([1, 1, 1], [{}], 1)", list(&names));
    names.push(shaper.some(&[INTEGERS, BITS], 1)[0]);
    vec![count, shaper.linear(&weights, &names)]
}

fn one_hot(shaper: &mut Shaper) -> Vec<String> {
    let (names, weights) = (
        list(shaper.some(&[BITS], 3)),
        list([0, 1, 2].map(|rank| rank + shaper.random.i64(-1..=0))),
    );
    let integer = shaper.one(INTEGERS);
    vec![
        format!("int_lin_eq([1, 1, 1], [{names}], 1)"),
        format!("int_lin_eq([{weights}, -1], [{names}, {integer}], 0)"),
    ]
}

fn value_literals(shaper: &mut Shaper) -> Vec<String> {
    let integer = shaper.one(INTEGERS);
    let literal = |shaper: &mut Shaper| {
        let predicate =
            ["int_eq_reif", "int_ne_reif", "int_eq_imp", "int_le_reif"][shaper.random.usize(..4)];
        format!("{predicate}({integer}, {}, {})", shaper.random.i64(0..=1), shaper.one(BOOLEANS))
    };
    vec![literal(shaper), literal(shaper), literal(shaper)]
}

fn big_m(shaper: &mut Shaper) -> Vec<String> {
    let (names, big) = (list(shaper.some(&[INTEGERS], 2)), shaper.random.i64(2..=9));
    let (weight, right) = if shaper.random.bool() { (big, big - 1) } else { (-big, 0) };
    vec![format!("int_lin_le([1, -1, {weight}], [{names}, {}], {right})", shaper.one(BITS))]
}

fn diophantine(shaper: &mut Shaper) -> Vec<String> {
    let weights = [&[2, -3][..], &[3, 2], &[1, 2, -2], &[3, 2, 4]][shaper.random.usize(..4)];
    let names = shaper.some(&[INTEGERS], weights.len());
    vec![format!(
        "int_lin_eq([{}], [{}], {})",
        list(weights),
        list(names),
        shaper.random.i64(-2..=3)
    )]
}

fn remainder(shaper: &mut Shaper) -> Vec<String> {
    vec![format!(
        "int_mod({}, {}, {})",
        shaper.one(INTEGERS),
        shaper.random.i64(-3..=3),
        shaper.random.i64(-1..=1)
    )]
}

fn cycle(shaper: &mut Shaper) -> Vec<String> {
    let (pool, predicate) =
        if shaper.random.bool() { (INTEGERS, "int_le") } else { (BOOLEANS, "bool_le") };
    let names = shaper.some(&[pool], 3);
    (0..3)
        .map(|index| format!("{predicate}({}, {})", names[index], names[(index + 1) % 3]))
        .collect()
}

fn differences(shaper: &mut Shaper) -> Vec<String> {
    let names = shaper.some(&[INTEGERS], 4);
    [(0, 1), (1, 2), (0, 2), (2, 3)]
        .map(|(one, other)| format!("int_ne({}, {})", names[one], names[other]))
        .into()
}

/// One function twice, perhaps of a constant.
fn functions(shaper: &mut Shaper) -> Vec<String> {
    let mut names = shaper.some(&[INTEGERS], 4);
    if shaper.random.bool() {
        names[0] = ["1", "2"][shaper.random.usize(..2)];
    }
    let (x, y) = (names[0], names[1]);
    let call = match shaper.random.u8(..4) {
        0 => format!("int_times({x}, {y}"),
        1 => format!("int_max({x}, {y}"),
        2 => format!("int_abs({y}"),
        _ => format!("array_var_int_element({x}, [{y}, ia, 1]"),
    };
    names[2..].iter().map(|result| format!("{call}, {result})")).collect()
}

/// Global constraints that only compare their items.
fn names(shaper: &mut Shaper) -> Vec<String> {
    let (items, bits) = (list(shaper.some(&[INTEGERS], 3)), shaper.some(&[BITS], 3));
    vec![match shaper.random.u8(..6) {
        0 => format!("fzn_all_different_int([{items}])"),
        4 => format!("fzn_all_different_int([{items}, {}])", shaper.random.i64(0..=2)),
        1 => format!("vantage_nvalue(z, [w, x, y, {}])", shaper.random.i64(0..=1)),
        2 => format!("vantage_count_at_most([{items}], 1, {})", bits[0]),
        3 => {
            format!("vantage_global_cardinality([{items}], [0, 1], [{}], false)", list(&bits[..2]))
        }
        _ => format!("vantage_bin_packing_load([{}], 0, [w, x], [1, 1])", list(bits)),
    }]
}

/// Tasks that `z` follows, some of them large or optional.
fn resource(shaper: &mut Shaper) -> Vec<String> {
    let mut number = |range| shaper.random.i64(range);
    let [durations, usages] = [0..=2, 1..=3].map(|range| [(); 3].map(|()| number(range.clone())));
    let present = ["a", "b", "c"].map(|name| if number(0..=1) == 0 { name } else { "true" });
    let tasks = format!("[{}], [w, x, y], [{}]", list(present), list(durations));
    let mut constraints = vec![match number(0..=4) {
        0 => format!("vantage_disjunctive({tasks}, false)"),
        capacity => format!("vantage_cumulative({tasks}, [{}], {})", list(usages), capacity.max(2)),
    }];
    for (start, bit) in ["w", "x", "y"].into_iter().zip(BITS) {
        let lag = shaper.random.i64(-1..=1);
        constraints.push(match shaper.random.bool() {
            true => shaper.call("int_lin_le", &format!("[1, -1], [{start}, z], {lag}")),
            false => format!("int_lin_le([1, 1, -1], [{start}, {bit}, z], {lag})"),
        });
    }
    constraints
}

/// An optional task that starts with another time if it is present.
fn options(shaper: &mut Shaper) -> Vec<String> {
    let (names, control) = (shaper.some(&[INTEGERS], 3), shaper.one(BOOLEANS));
    let (pair, lag) = (list(&names[..2]), shaper.random.i64(-1..=1));
    vec![
        format!("vantage_disjunctive([a, true], [{}, {}], [2, 1], true)", names[0], names[2]),
        format!("int_lin_eq_imp([1, -1], [{pair}], {lag}, {control})"),
        format!("bool_clause([{}], [a])", ["b", control][shaper.random.usize(..2)]),
    ]
}

/// Three times, of which each two are apart in one order or the other.
fn ordered_pairs(shaper: &mut Shaper) -> Vec<String> {
    let (names, mut constraints) = (shaper.some(&[INTEGERS], 3), Vec::new());
    for (place, control) in ["a", "b", "c"].into_iter().enumerate() {
        let pair = list([names[place], names[(place + 1) % 3]]);
        let (forward, backward) = (shaper.random.i64(1..=2), shaper.random.i64(1..=2));
        constraints.push(format!("int_lin_le_imp([1, -1], [{pair}], -{forward}, {control})"));
        constraints.push(match place {
            0 => format!("int_lin_le_imp([-1, 1], [{pair}], -{backward}, d)"),
            _ => format!("int_lin_le_reif([1, -1], [{pair}], {}, {control})", backward - 1),
        });
    }
    constraints.push("bool_clause([a, d], [])".to_owned());
    constraints
}
