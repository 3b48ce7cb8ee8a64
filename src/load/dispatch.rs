//! The one table from the problem's kinds of constraint to their encodings.

use smallvec::SmallVec;

use super::abort::Abort;
use super::encoding::Encoding;
use super::loader::Loader;
use super::selection::Subscript;
use super::set::operand::Set;
use crate::engine::{Learning, Lit};
use crate::problem::{
    self, Affine, Constraint, FloatArgument, Global, Indexed, Kind, Literal, SetArgument,
};
use crate::propagators::{Arc, Cuboid, Extent, Network};
use crate::views::AnyView;
use crate::views::float::AnyFloat;

impl<L: Learning> Loader<'_, L> {
    pub fn constraint(
        &mut self,
        constraint: &Constraint,
        encoding: &Encoding,
    ) -> Result<(), Abort> {
        self.engine.set_origin(constraint.origin);
        let control = encoding.control(constraint.control);
        let lits = |literals: &[Literal]| -> SmallVec<[Lit; 8]> {
            literals.iter().map(|&literal| encoding.lit(literal)).collect()
        };
        match &constraint.kind {
            Kind::Clause(literals) => self.or(control, &lits(literals)),
            Kind::AtMostOne(literals) => self.at_most_one(&lits(literals)),
            Kind::ExactlyOne(literals) => {
                let lits = lits(literals);
                self.or(control, &lits)?;
                self.at_most_one(&lits)
            }
            Kind::Linear(linear) => {
                let terms = linear.weighted().map(|(weight, view)| (weight, encoding.view(view)));
                self.sum_within(control, terms, &linear.allowed, constraint.strength)
            }
            Kind::Global(global) => self.global(global, constraint, encoding),
        }
    }

    #[rustfmt::skip]
    fn global(&mut self, global: &Global, constraint: &Constraint, encoding: &Encoding) -> Result<(), Abort> {
        use Global as G;
        let (control, strength) = (encoding.control(constraint.control), constraint.strength);
        let int = |view: &Affine| encoding.view(*view);
        let set = |set: &SetArgument| encoding.set(set);
        let float = |float: &FloatArgument| encoding.float(*float);
        let lit = |literal: &Literal| encoding.lit(*literal);
        let ints = |views: &[Affine]| -> Vec<AnyView> { views.iter().map(int).collect() };
        let sets = |sets: &[SetArgument]| -> Vec<Set> { sets.iter().map(set).collect() };
        let floats = |floats: &[FloatArgument]| -> Vec<AnyFloat> { floats.iter().map(float).collect() };
        let lits = |literals: &[Literal]| -> Vec<Lit> { literals.iter().map(lit).collect() };
        let indexed_ints = |array: &Indexed<Affine>| array.map(int);
        let indexed_sets = |array: &Indexed<SetArgument>| array.map(set);
        let tasks = |tasks: &[problem::Task]| Vec::from_iter(tasks.iter().map(|task| encoding.task(task)));
        let network = |graph: &problem::Graph| {
            let arc = |(ends, edge): (&problem::Ends, _)| Arc { tail: ends.from, head: ends.to, is_chosen: lit(edge) };
            Network::new(lits(&graph.nodes).into(), graph.ends.iter().zip(&graph.edges).map(arc).collect())
        };
        let extent = |extent: &problem::Extent| Extent { origin: int(&extent.origin), size: int(&extent.size) };
        let cuboid = |cuboid: &problem::Cuboid| Cuboid {
            is_present: lit(&cuboid.is_present),
            object: cuboid.object,
            extents: cuboid.extents.iter().map(extent).collect(),
        };

        match global {
            G::WideSum { terms, allowed } => {
                let terms = terms.iter().map(|term| (term.weight, int(&term.view)));
                self.sum_within(control, terms, allowed, strength)
            }
            G::WideMember { x, set } => self.member(control, int(x), set.as_slice()),
            G::Parity { literals } => self.odd(control, lits(literals)),

            G::Maximum { operands, result } => self.maximum(&ints(operands), int(result)),
            G::Absolute { x, result } => self.absolute(int(x), int(result)),
            G::Product { x, y, result } => self.times(int(x), int(y), int(result)),
            G::Quotient { x, y, result } => self.divide(int(x), int(y), Some(int(result)), None),
            G::Remainder { x, y, result } => self.divide(int(x), int(y), None, Some(int(result))),
            G::Power { x, y, result } => self.power(int(x), int(y), int(result)),

            G::Element { index, entries, result } =>
                self.element(int(index), entries.base, &ints(&entries.items), int(result), strength),
            G::ConstantElement { index, base, entries, result } => {
                let entries = Vec::from_iter(entries.iter().copied().map(AnyView::constant));
                self.element(int(index), *base, &entries, int(result), strength)
            }
            G::MatrixElement { row, first_row, column, first_column, columns, entries, result } => {
                let rows = entries.len() as i64 / columns;
                let row = Subscript { view: int(row), base: *first_row, length: rows };
                let column = Subscript { view: int(column), base: *first_column, length: *columns };
                self.element2d(row, column, &ints(entries), int(result), strength)
            }
            G::IfThenElse { conditions, values, result } =>
                self.if_then_else(&lits(conditions), &ints(values), int(result)),
            G::ArgMax { items, index } => self.arg_max(&ints(&items.items), items.base, int(index)),

            G::AllDifferent { items, exempt } => self.all_different(&ints(items), exempt.as_slice(), strength),
            G::Inverse { forward, backward } =>
                self.inverse(&ints(&forward.items), forward.base, &ints(&backward.items), backward.base, strength),
            G::ValueCount { items, count } => self.count_values(&ints(items), int(count)),
            G::Count { items, value, sign, comparison, count } =>
                self.count(&ints(items), int(value), *sign, *comparison, int(count)),
            G::Among { items, set, count } => self.among(&ints(items), set.as_slice(), int(count)),
            G::Cardinality { items, cover, counts, is_closed } =>
                self.global_cardinality(&ints(items), cover, &ints(counts), *is_closed, strength),
            G::BoundedCardinality { items, cover, lows, ups, is_closed } => {
                let counts = self.counts_within(lows, ups, items.len())?;
                self.global_cardinality(&ints(items), cover, &counts, *is_closed, strength)
            }
            G::SlidingSum { items, length, bounds } => self.sliding_sum(&ints(items), *length as usize, *bounds),

            G::Table { items, cells } => self.table(&ints(items), cells),
            G::Regular { items, automaton, cost } => self.regular(&ints(items), automaton, cost.as_ref().map(int)),
            G::Diagram { items, from, labels, to } => self.mdd(&ints(items), from, labels, to),

            G::Disjunctive { tasks: given, is_implied: true, .. } => self.implied_disjunctive(&tasks(given)),
            G::Disjunctive { tasks: given, is_strict, .. } => self.disjunctive(&tasks(given), *is_strict),
            G::Cumulative { tasks: given, capacity } => self.cumulative(&tasks(given), int(capacity), strength),
            G::NoOverlap { boxes, is_strict } => {
                self.no_overlap(&Vec::from_iter(boxes.iter().map(cuboid)), *is_strict)?;
                self.cross_sections(boxes, encoding)
            }
            G::BinPacking { loads, bins, weights } =>
                self.bin_packing(&ints(&loads.items), loads.base, &ints(bins), weights),
            G::Circuit { successors } => self.circuit(&ints(&successors.items), successors.base, strength),
            G::Subcircuit { successors } => self.subcircuit(&ints(&successors.items), successors.base, strength),

            G::Rooted { graph, root, weights, limit } => self.rooted(network(graph), int(root), weights, limit.as_ref().map(int)),
            G::Connected { graph } => self.connected(network(graph)),
            G::Acyclic { graph } => self.acyclic(network(graph)),

            G::Lex { left, right, is_strict } => self.lex(&ints(left), &ints(right), *is_strict),
            G::ValuePrecedeChain { order, items } => self.value_precede_chain(order, &ints(items)),
            G::SequentialPrecedeChain { items } => self.seq_precede_chain(&ints(items)),
            G::Sort { items, sorted } => self.sort(&ints(items), &ints(sorted)),

            G::SetMember { x, set: members } => self.set_member(control, int(x), &set(members)),
            G::SetEqual { x, y } => self.sets_equal(control, &set(x), &set(y)),
            G::Subset { x, y } => self.subset(control, &set(x), &set(y)),
            G::SetOrder { x, y, is_strict } => self.set_order(control, &set(x), &set(y), *is_strict),
            G::SetSize { set: members, size } => self.cardinality(&set(members), int(size)),
            G::Intersection { sets: operands, result } => self.intersection(&sets(operands), &set(result)),
            G::Union { sets: operands, result } => self.union(&sets(operands), &set(result)),
            G::Difference { x, y, result } => self.intersection(&[set(x), !&set(y)], &set(result)),
            G::SymmetricDifference { x, y, result } => self.symmetric_difference(set(x), set(y), set(result)),
            G::SetElement { index, entries, result } => self.set_element(int(index), &sets(entries), &set(result)),
            G::LeastMember { set: members, result } => self.least_member(&set(members), int(result)),
            G::GreatestMember { set: members, result } => self.greatest_member(&set(members), int(result)),
            G::AllDisjoint { sets: parts } => self.all_disjoint(&sets(parts)),
            G::Partition { sets: parts, whole } => self.partition(&sets(parts), &set(whole)),
            G::AtMostOneCommon { sets: items } => self.at_most_one_common(&sets(items)),
            G::AllDifferentSets { sets: items } => self.all_different_sets(&sets(items)),
            G::IntSetChannel { ints, sets } => self.int_set_channel(&indexed_ints(ints), &indexed_sets(sets)),
            G::InverseSets { forward, backward } => self.inverse_sets(&indexed_sets(forward), &indexed_sets(backward)),
            G::SetAsBooleans { set: members, booleans } => self.link_to_booleans(&set(members), booleans.map(lit)),
            G::Image { items, indices, values } => self.range(&indexed_ints(items), &set(indices), &set(values)),
            G::Preimage { items, indices, values } => self.roots(&indexed_ints(items), &set(indices), &set(values)),
            G::SameValues { left, right } => self.same_values(&ints(left), &ints(right)),
            G::SetWeight { values, weights, set: members, total } =>
                self.weigh_members(values, weights, &set(members), int(total)),
            G::LexSets { left, right, is_strict } => self.lex_of_sets(&sets(left), &sets(right), *is_strict),
            G::MemberPrecede { first, second, sets: items } => self.member_precede(*first, *second, &sets(items)),

            G::FloatSum { weights, items, comparison, right } =>
                self.float_sum(control, weights, &floats(items), *comparison, float(right)),
            G::FloatMember { x, ranges } => self.float_member(control, float(x), ranges),
            G::FloatPlus { x, y, result } => self.float_plus(float(x), float(y), float(result)),
            G::FloatProduct { x, y, result } => self.float_times(float(x), float(y), float(result)),
            G::FloatQuotient { x, y, result } => self.float_divide(float(x), float(y), float(result)),
            G::FloatPower { x, y, result } => self.float_power(float(x), float(y), float(result)),
            G::FloatExtremum { operands, is_minimum, result } => {
                let oriented = |view| if *is_minimum { -float(view) } else { float(view) };
                self.float_maximum(&Vec::from_iter(operands.iter().map(oriented)), oriented(result))
            }
            G::FloatAbsolute { x, result } => self.float_absolute(float(x), float(result)),
            G::FloatElement { index, entries, result } => self.float_element(int(index), &floats(entries), float(result)),
            G::IntAsFloat { x, result } => self.int_as_float(int(x), float(result)),
            G::Round { rounding, x, result } => self.round(*rounding, float(x), int(result)),
            G::Curve { curve, x, result } => self.named_curve(*curve, float(x), float(result)),
        }
    }
}
