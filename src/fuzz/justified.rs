//! Random models that need a search, of the constraints whose inferences a proof justifies.

use fastrand::Rng;

use super::generate::{Instance, list};

struct Builder<'a> {
    random: &'a mut Rng,
    ints: usize,
    greatest: i64,
}

const BOOLS: usize = 4;

pub fn instance(random: &mut Rng) -> Instance {
    let (ints, greatest) = (random.usize(5..=8), random.i64(1..=9));
    let (least, mut instance) = (random.i64(-1..=0), Instance::default());
    for index in 0..ints {
        let values = (least + random.i64(0..=1)..=greatest + 1)
            .filter(|&value| value == 1 || random.u8(..6) > 0);
        instance.declare(&format!("x{index}"), values);
    }
    for index in 0..BOOLS {
        instance.declare(&format!("b{index}"), 0..=1).written = "bool".to_owned();
    }
    instance.declare("cost", -2000..=2000);
    let (is_linear, count) = (random.u8(..3) == 0, random.usize(2..=6));
    let mut builder = Builder { random, ints, greatest };
    instance.constraints.extend((0..count).map(|_| builder.constraint(is_linear)));
    let weights = list((0..ints).map(|_| random.i64(-20..=20)).chain([-1]));
    let names = list((0..ints).map(|index| format!("x{index}")));
    instance.confinements.push(format!("int_lin_eq([{weights}], [{names}, cost], 0)"));
    let variable = random.choice(["input_order", "first_fail", "random_order"]).unwrap();
    let value = random
        .choice(["indomain_min", "indomain_random", "indomain_split", "outdomain_median"])
        .unwrap();
    let goal = random.choice(["minimize", "maximize"]).unwrap();
    instance.solve = format!(":: int_search([{names}], {variable}, {value}, complete) {goal} cost");
    instance
}

impl Builder<'_> {
    fn int(&mut self) -> String {
        match self.random.u8(..12) {
            0 => self.random.i64(0..=self.greatest).to_string(),
            _ => format!("x{}", self.random.usize(..self.ints)),
        }
    }

    fn bool(&mut self) -> String {
        format!("b{}", self.random.usize(..BOOLS))
    }

    fn array(&mut self, length: usize, item: fn(&mut Self) -> String) -> String {
        format!("[{}]", list((0..length).map(|_| item(self))))
    }

    fn different_ints(&mut self, length: usize) -> String {
        let mut indices = Vec::from_iter(0..self.ints);
        self.random.shuffle(&mut indices);
        format!("[{}]", list(indices[..length].iter().map(|index| format!("x{index}"))))
    }

    fn numbers(&mut self, length: usize, least: i64, greatest: i64) -> String {
        format!("[{}]", list((0..length).map(|_| self.random.i64(least..=greatest))))
    }

    fn constraint(&mut self, is_linear: bool) -> String {
        let (length, greatest) = (self.random.usize(3..=self.ints), self.greatest);
        let (ints, x, y, b) = (self.different_ints(length), self.int(), self.int(), self.bool());
        let strength = self.random.choice(["", " :: domain", " :: bounds"]).unwrap();
        let (weights, room) =
            (self.numbers(length, -4, 17), self.random.i64(2..=5) * length as i64 * greatest);
        match self.random.u8(..if is_linear { 5 } else { 16 }) {
            0..=2 => format!("int_lin_le({weights}, {ints}, {room})"),
            3 => format!("int_lin_le_reif({weights}, {ints}, {room}, {b})"),
            4 => format!("int_lin_eq_imp({weights}, {ints}, {room}, {b})"),
            5 => format!("int_lin_eq_reif({}, [{x}, {y}], 1, {b})", self.numbers(2, -3, 3)),
            6 => format!("int_lin_ne({}, {ints}, 1)", self.numbers(length, -1, 1)),
            7..=9 => {
                let length = length.min(greatest as usize + 1);
                format!("fzn_all_different_int({}){strength}", self.different_ints(length))
            }
            10 => format!("array_var_int_element({x}, {}, {y})", self.array(length, Self::int)),
            11 => format!("array_int_element({x}, {}, {y})", self.numbers(9, 0, greatest)),
            12 => format!("array_var_bool_element({x}, {}, {b})", self.array(length, Self::bool)),
            13 => format!(
                "vantage_table({}, {})",
                self.different_ints(3),
                self.numbers(90, 0, greatest)
            ),
            _ => {
                let presence = |this: &mut Self| {
                    if this.random.u8(..5) == 0 { this.bool() } else { "true".to_owned() }
                };
                let size: fn(&mut Self) -> String = match self.random.bool() {
                    true => |this| this.random.i64(1..=3).to_string(),
                    false => {
                        |this| if this.random.u8(..3) == 0 { this.int() } else { "2".to_owned() }
                    }
                };
                let (presences, sizes) =
                    (self.array(length, presence), [(); 2].map(|()| self.array(length, size)));
                let capacity =
                    if self.random.u8(..3) == 0 { x } else { self.random.i64(3..=6).to_string() };
                format!("vantage_cumulative({presences}, {ints}, {}, {capacity})", list(sizes))
            }
        }
    }
}
