//! Random set variables and constraints on them.

use super::generate::{Declared, Generator, list};

impl Generator<'_> {
    /// Up to three values. A distant one falls outside the range of values that a set's word can hold.
    fn few_values(&mut self) -> Vec<i64> {
        let value = |_| if self.random.u8(..12) == 0 { 500 } else { self.number() };
        let mut values: Vec<i64> = (0..3).map(value).collect();
        values.truncate(self.random.usize(..12));
        values.sort_unstable();
        values.dedup();
        values
    }

    pub(super) fn set_variable(&mut self, name: String, is_shown: bool) -> Declared {
        let universe = self.few_values();
        let written = format!("set of {{{}}}", list(&universe));
        Declared { name, written, values: (0..1 << universe.len()).collect(), universe, is_shown }
    }

    pub(super) fn var_set(&mut self) -> String {
        match self.random.u8(..6) {
            0 => self.constant_set(),
            _ => format!("s{}", self.random.usize(..self.size.sets)),
        }
    }

    pub(super) fn constant_set(&mut self) -> String {
        format!("{{{}}}", list(self.few_values()))
    }

    pub(super) fn set_constraint(&mut self) -> String {
        let (length, other) = (self.random.usize(1..=3), self.random.usize(0..=3));
        let (s, t, u, x) = (self.var_set(), self.var_set(), self.var_set(), self.int());
        let (sets, others) = (self.array(length, Self::var_set), self.array(other, Self::var_set));
        let (ints, base) = (self.array(length, Self::int), self.random.i64(-2..=1));
        let (low, high) = (self.number(), self.number());
        match self.random.u8(..28) {
            0..=2 => self.relation("set_in", &[x, s]),
            3..=7 => {
                let name = self.pick(&[
                    "set_eq",
                    "set_ne",
                    "set_subset",
                    "set_superset",
                    "set_le",
                    "set_lt",
                ]);
                self.relation(name, &[s, t])
            }
            8..=9 => format!("set_card({s}, {x})"),
            10..=13 => format!(
                "set_{}({s}, {t}, {u})",
                self.pick(&["union", "intersect", "diff", "symdiff"])
            ),
            14 => format!("array_var_set_element({x}, {others}, {s})"),
            15 => format!("array_set_element({x}, {}, {s})", self.array(3, Self::constant_set)),
            16 => format!("vantage_set_{}({s}, {x})", self.pick(&["min", "max"])),
            17 if other > 0 => format!("vantage_set_intersect({others}, {s})"),
            17 | 18 => format!("vantage_set_union({others}, {s})"),
            19 => format!(
                "vantage_{}({others})",
                self.pick(&["all_disjoint", "at_most1", "all_different_set"])
            ),
            20 => format!("vantage_partition_set({others}, {})", self.constant_set()),
            21 if self.random.bool() => {
                format!("vantage_int_set_channel({ints}, {base}, {others}, 0)")
            }
            21 => format!("vantage_inverse_set({sets}, {base}, {others}, 0)"),
            22 => format!(
                "vantage_link_set_to_booleans({s}, {}, {base})",
                self.array(other, Self::bool)
            ),
            23 => format!("vantage_{}({ints}, {base}, {s}, {t})", self.pick(&["range", "roots"])),
            24 => format!("vantage_same({ints}, {})", self.array(other, Self::int)),
            25 => format!(
                "vantage_sum_set([{low}, {high}, 0], {}, {s}, {x})",
                self.array(3, Self::number)
            ),
            26 => format!("vantage_lex_{}_set({sets}, {others})", self.pick(&["less", "lesseq"])),
            _ => format!("vantage_value_precede_set({low}, {high}, {sets})"),
        }
    }
}
