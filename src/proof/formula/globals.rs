//! The global constraints on integers.

use super::arguments::Arguments;
use super::statements::{Formula, pairs, ranges_of};
use super::sum::{Int, Literal, Sum, weighted};

impl Formula {
    /// Defines the constraint, or returns false if `name` is not a global that proofs support.
    #[rustfmt::skip]
    pub(super) fn global(&mut self, name: &str, a: &Arguments) -> bool {
        let minus = |items: Vec<Int>| Vec::from_iter(items.into_iter().map(|item| -Sum::from(item)));
        let plus = |items: Vec<Int>| Vec::from_iter(items.into_iter().map(Sum::from));
        match name {
            "fzn_all_different_int" => self.all_different(a.ints(0), a.constraint.strength()),
            "vantage_all_different_except" => {
                let items = Vec::from_iter(a.ints(0).into_iter().map(|item| (item, self.is_within(item, a.set(1)))));
                pairs(&items).for_each(|(&(x, is_exempt), &(y, _))| self.nonzero_if(!is_exempt, x - y));
            }
            "vantage_inverse" => self.inverse(a.ints(0), a.number(1), a.ints(2), a.number(3)),
            "vantage_all_equal" => a.ints(0).windows(2).for_each(|pair| self.zero(pair[0] - pair[1])),
            "vantage_nvalue" => {
                let items = a.ints(1);
                let repeats: Sum = (0..items.len()).map(|place| self.is_among(items[place], &items[..place])).sum();
                self.zero(a.int(0) + repeats - items.len() as i64);
            }
            "vantage_same" => for (own, other) in [(0, 1), (1, 0)] {
                a.ints(own).into_iter().for_each(|item| self.member(item, &a.ints(other)));
            },

            "vantage_count_eq" | "vantage_count_ne" | "vantage_count_at_least" | "vantage_count_at_most" => {
                let excess = self.count(&a.ints(0), a.int(1)) - a.int(2);
                match name {
                    "vantage_count_eq" => self.zero(excess),
                    "vantage_count_ne" => self.nonzero_if(Literal::TRUE, excess),
                    "vantage_count_at_least" => self.at_most(-excess),
                    _ => self.at_most(excess),
                }
            }
            "vantage_among" => {
                let count: Sum = a.ints(1).into_iter().map(|item| self.is_within(item, a.set(2))).sum();
                self.zero(count - a.int(0));
            }
            "vantage_global_cardinality" => self.cardinality(a, [2, 2], a.flag(3)),
            "vantage_global_cardinality_low_up" => self.cardinality(a, [2, 3], a.flag(4)),
            "vantage_member" => self.member(a.int(1), &a.ints(0)),
            "vantage_sliding_sum" => self.sliding_sum(a.number(0), a.number(1), a.number(2), &a.ints(3)),

            "vantage_table" => self.table(a.ints(0), a.numbers(1)),
            "vantage_regular" | "vantage_regular_nfa" | "vantage_cost_regular" => self.automaton(name, a),
            "vantage_mdd" => self.diagram(a),

            "vantage_disjunctive" => self.disjunctive(a),
            "vantage_cumulative" => self.cumulative(a),
            "vantage_diffn" => self.rectangles(a),
            "vantage_boxes" => self.boxes(a),
            "vantage_bin_packing_load" => self.bin_packing(a),
            "vantage_knapsack" => {
                a.ints(2).into_iter().chain([a.int(3), a.int(4)]).for_each(|amount| self.at_most(-Sum::from(amount)));
                (0..2).for_each(|side| self.zero(weighted(&a.numbers(side), a.ints(2)) - a.int(3 + side)));
            }

            "vantage_circuit" | "vantage_subcircuit" => self.tour(a.ints(0), a.number(1), name == "vantage_circuit"),
            "vantage_rooted" => self.rooted(a),
            "vantage_rooted_within" => {
                self.rooted(a);
                self.at_most(weighted(&a.numbers(5), a.literals(3)) - a.int(6));
            }
            "vantage_connected" => self.connected(a),
            "vantage_acyclic" => self.acyclic(a),

            "vantage_lex_less" | "vantage_lex_lesseq" => self.lex(&a.ints(0), &a.ints(1), name == "vantage_lex_less"),
            "vantage_increasing" => self.increasing(&plus(a.ints(0)), a.flag(1)),
            "vantage_decreasing" => self.increasing(&minus(a.ints(0)), a.flag(1)),
            "vantage_value_precede_chain" => a.numbers(0).windows(2).for_each(|pair| self.precede(pair[0], pair[1], &a.ints(1))),
            "vantage_seq_precede_chain" => self.precede_in_sequence(&a.ints(0)),
            "vantage_sort" => self.sort(&a.ints(0), &a.ints(1)),

            "vantage_arg_max" => self.arg_max(&plus(a.ints(0)), a.number(1), a.int(2)),
            "vantage_arg_min" => self.arg_max(&minus(a.ints(0)), a.number(1), a.int(2)),
            "vantage_element" => self.element(a.int(0), a.number(2), a.ints(1), a.int(3)),
            "vantage_element2d" => self.matrix_element(a),
            "vantage_if_then_else" => {
                let conditions = a.literals(0);
                let firsts = self.firsts(&conditions);
                firsts.into_iter().zip(a.ints(1)).for_each(|(is_first, value)| self.zero_if(is_first, value - a.int(2)));
                self.clause(conditions);
            }
            _ => return false,
        }
        true
    }

    fn inverse(
        &mut self,
        forward: Vec<Int>,
        forward_base: i64,
        backward: Vec<Int>,
        backward_base: i64,
    ) {
        let length = forward.len();
        let [images, sources] =
            [(forward, backward_base), (backward, forward_base)].map(|(items, base)| {
                Vec::from_iter(items.into_iter().map(|item| self.choices(item, base, length)))
            });
        for (from, to) in (0..length).flat_map(|from| (0..length).map(move |to| (from, to))) {
            self.imply(images[from][to], sources[to][from]);
            self.imply(sources[to][from], images[from][to]);
        }
    }

    fn matches(&mut self, items: &[Int], value: Int) -> Vec<Literal> {
        items.iter().map(|&item| self.is_zero(item - value)).collect()
    }

    fn count(&mut self, items: &[Int], value: Int) -> Sum {
        self.matches(items, value).into_iter().sum()
    }

    fn is_among(&mut self, value: Int, items: &[Int]) -> Literal {
        let matches = self.matches(items, value);
        self.any(matches)
    }

    fn member(&mut self, value: Int, items: &[Int]) {
        let matches = self.matches(items, value);
        self.clause(matches);
    }

    /// The least and the greatest counts are the arguments at these places.
    fn cardinality(&mut self, a: &Arguments, [lows, ups]: [usize; 2], is_closed: bool) {
        let (items, cover) = (a.ints(0), a.numbers(1));
        for ((&value, low), up) in cover.iter().zip(a.ints(lows)).zip(a.ints(ups)) {
            let count = self.count(&items, Int::Fixed(value));
            self.at_most(low - count.clone());
            self.at_most(count - up);
        }
        let cover = ranges_of(cover);
        items.into_iter().for_each(|item| self.within_if(is_closed.into(), item, &cover));
    }

    fn sliding_sum(&mut self, low: i64, high: i64, length: i64, items: &[Int]) {
        let length = usize::try_from(length).unwrap_or(usize::MAX);
        for end in length..=items.len() {
            let sum: Sum = items[end - length..end].iter().copied().sum();
            self.at_most(Sum::from(low) - sum.clone());
            self.at_most(sum - high);
        }
    }

    fn lex(&mut self, left: &[Int], right: &[Int], is_strict: bool) {
        let mut is_tied = Literal::TRUE;
        for (&x, &y) in left.iter().zip(right) {
            self.at_most_if(is_tied, x - y);
            let is_less = self.is_at_most(x + 1 - y);
            is_tied = self.all([is_tied, !is_less]);
        }
        if left.len() + usize::from(is_strict) > right.len() {
            self.clause([!is_tied]);
        }
    }

    fn increasing(&mut self, items: &[Sum], is_strict: bool) {
        items.windows(2).for_each(|pair| {
            self.at_most(pair[0].clone() + i64::from(is_strict) - pair[1].clone())
        });
    }

    fn precede(&mut self, first: i64, second: i64, items: &[Int]) {
        let mut has_seen_first = Literal::FALSE;
        for &item in items {
            let [is_first, is_second] = [first, second].map(|value| self.equals(item, value));
            self.imply(is_second, has_seen_first);
            has_seen_first = self.any([has_seen_first, is_first]);
        }
    }

    fn precede_in_sequence(&mut self, items: &[Int]) {
        let mut highest = Int::Fixed(0);
        for (count, &item) in (1..).zip(items) {
            self.at_most(item - 1 - highest);
            let next = self.declare(0, count);
            self.maximum(next.into(), [highest.into(), item.into()]);
            highest = next;
        }
    }

    /// The k-th of the n sorted values has at least k items at or below it, and n - k + 1 at or above.
    fn sort(&mut self, items: &[Int], sorted: &[Int]) {
        sorted.windows(2).for_each(|pair| self.at_most(pair[0] - pair[1]));
        for (place, &own) in (0..).zip(sorted) {
            for (sign, needed) in [(1, place + 1), (-1, items.len() as i64 - place)] {
                let count: Sum =
                    items.iter().map(|&item| self.is_at_most((item - own) * sign)).sum();
                self.at_most(-count + needed);
            }
        }
    }

    fn arg_max(&mut self, items: &[Sum], base: i64, index: Int) {
        for (place, is_chosen) in self.choices(index, base, items.len()).into_iter().enumerate() {
            for (other, item) in items.iter().enumerate() {
                self.at_most_if(
                    is_chosen,
                    item.clone() + i64::from(other < place) - items[place].clone(),
                );
            }
        }
    }

    fn matrix_element(&mut self, a: &Arguments) {
        let (entries, width) = (a.ints(2), a.number(5).max(1) as usize);
        let rows = self.choices(a.int(0), a.number(3), entries.len() / width);
        let columns = self.choices(a.int(1), a.number(4), width);
        let index = self.declare(0, entries.len().max(1) as i64 - 1);
        let cells = self.choices(index, 0, entries.len());
        for (&is_row, cells) in rows.iter().zip(cells.chunks(width)) {
            cells.iter().for_each(|&is_cell| self.imply(is_cell, is_row));
            self.clause(cells.iter().copied().chain([!is_row]));
        }
        for (place, &is_column) in columns.iter().enumerate() {
            let cells = cells.iter().copied().skip(place).step_by(width);
            cells.clone().for_each(|is_cell| self.imply(is_cell, is_column));
            self.clause(cells.chain([!is_column]));
        }
        self.element(index, 0, entries, a.int(6));
    }
}
