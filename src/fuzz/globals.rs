//! Random global constraints.

use super::generate::{Generator, list};

impl Generator<'_> {
    fn ints(&mut self, length: usize) -> String {
        self.array(length, Self::int)
    }

    fn constants(&mut self, length: usize, values: std::ops::RangeInclusive<i64>) -> String {
        self.array(length, |this| this.random.i64(values.clone()))
    }

    /// Mostly small constants, so that the constraint has a chance to hold.
    fn sizes(&mut self, length: usize) -> String {
        self.array(length, |this| {
            if this.random.u8(..3) == 0 { this.int() } else { this.random.i64(0..=3).to_string() }
        })
    }

    fn presences(&mut self, length: usize) -> String {
        self.array(
            length,
            |this| if this.random.u8(..3) == 0 { this.bool() } else { "true".to_owned() },
        )
    }

    fn automaton(&mut self, is_deterministic: bool) -> String {
        let next = match is_deterministic {
            true => self.constants(12, 0..=3),
            false => self
                .array(12, |this| format!("{{{}}}", list((1..=3).filter(|_| this.random.bool())))),
        };
        format!(
            "3, 4, {}, {next}, {}, {}..3",
            self.random.i64(-3..=0),
            self.random.i64(1..=3),
            self.random.i64(1..=3)
        )
    }

    /// Two nodes on each level but the first.
    fn mdd(&mut self, length: usize) -> String {
        let level = |node: usize| node / 2 + 1;
        let from: Vec<usize> = (1..2 * length).flat_map(|node| [node; 2]).collect();
        let to = list(from.iter().map(|&node| {
            if level(node) == length { 0 } else { 2 * level(node) + self.random.usize(..2) }
        }));
        let (levels, labels) =
            (list((1..2 * length).map(level)), self.array(from.len(), Self::set));
        format!("{}, [{levels}], [{}], {labels}, [{to}]", 2 * length - 1, list(&from))
    }

    fn graph(&mut self, nodes: usize, edges: usize) -> String {
        let [from, to] = [(); 2].map(|()| self.constants(edges, 1..=nodes as i64));
        format!("{from}, {to}, {}, {}", self.presences(nodes), self.array(edges, Self::bool))
    }

    pub(super) fn global(&mut self) -> String {
        let (length, other) = (self.random.usize(1..=4), self.random.usize(0..=3));
        let (xs, ys, zs) = (self.ints(length), self.ints(length), self.ints(other));
        let (x, y, z, set) = (self.int(), self.int(), self.int(), self.set());
        let (base, flag) = (self.random.i64(-2..=1), self.random.bool());
        let (cover, weights) = (self.array(other, Self::number), self.constants(length, 0..=3));
        let (present, durations, usages) =
            (self.presences(length), self.sizes(length), self.sizes(length));
        let constraint = match self.random.u8(..31) {
            0 => format!("all_different_except({xs}, {set})"),
            1 => format!("inverse({xs}, {base}, {}, {base})", if flag { &xs } else { &ys }),
            2 => format!("all_equal({zs})"),
            3 => format!("nvalue({x}, {zs})"),
            4 => {
                format!("count_{}({zs}, {x}, {y})", self.pick(&["eq", "ne", "at_least", "at_most"]))
            }
            5 => format!("among({x}, {zs}, {set})"),
            6 => format!("global_cardinality({xs}, {cover}, {zs}, {flag})"),
            7 => {
                let (lows, ups) = (self.constants(other, -1..=1), self.constants(other, 0..=3));
                format!("global_cardinality_low_up({xs}, {cover}, {lows}, {ups}, {flag})")
            }
            8 => format!("member({zs}, {x})"),
            9 => format!("sliding_sum({base}, {}, {}, {xs})", self.number(), other + 1),
            10 => format!("table({xs}, {})", self.array(length * other * 4, Self::number)),
            11 => format!("regular({zs}, {})", self.automaton(true)),
            12 => format!("regular_nfa({zs}, {})", self.automaton(false)),
            13 => format!(
                "cost_regular({zs}, {}, {}, {x})",
                self.automaton(true),
                self.constants(12, -2..=2)
            ),
            14 => format!("mdd({xs}, {})", self.mdd(length)),
            15 => format!("disjunctive({present}, {xs}, {durations}, {flag})"),
            16 => format!(
                "cumulative({present}, {xs}, {durations}, {usages}, {})",
                if flag { x } else { "3".to_owned() }
            ),
            17 if self.random.bool() => {
                let (objects, count) = (self.constants(length, 1..=3), length * other.max(1));
                let (origins, sizes) = (self.ints(count), self.sizes(count));
                format!("boxes({present}, {objects}, {origins}, {sizes}, {}, {flag})", other.max(1))
            }
            17 => format!("diffn({xs}, {ys}, {durations}, {usages}, {flag})"),
            18 => format!("bin_packing_load({zs}, {base}, {xs}, {weights})"),
            19 => format!("knapsack({weights}, {}, {xs}, {x}, {y})", self.constants(length, 0..=2)),
            20 => format!("{}({xs}, {base})", self.pick(&["circuit", "subcircuit"])),
            21 => format!(
                "{}({xs}, {})",
                self.pick(&["lex_less", "lex_lesseq"]),
                if flag { ys } else { zs }
            ),
            22 => format!("{}({zs}, {flag})", self.pick(&["increasing", "decreasing"])),
            23 if flag => format!("value_precede_chain({cover}, {xs})"),
            23 => format!("seq_precede_chain({xs})"),
            24 => format!("sort({xs}, {ys})"),
            25 => format!("{}({xs}, {base}, {x})", self.pick(&["arg_max", "arg_min"])),
            26 => format!("element({x}, {zs}, {base}, {y})"),
            27 => {
                format!("element2d({x}, {y}, {}, {base}, -1, {length}, {z})", self.ints(2 * length))
            }
            28 if flag => format!("rooted({}, {x})", self.graph(length, other + 1)),
            28 => {
                let (graph, weights) = (self.graph(length, 4), self.constants(4, -1..=2));
                format!("rooted_within({graph}, {x}, {weights}, {y})")
            }
            29 => format!("{}({})", self.pick(&["connected", "acyclic"]), self.graph(length, 4)),
            _ => format!("if_then_else({present}, {xs}, {x})"),
        };
        format!("vantage_{constraint}")
    }
}
