//! The propagators of global constraints.

use super::*;
use crate::tuning::Tuning;

fn occurrences(values: &[i64], wanted: i64) -> i64 {
    values.iter().filter(|&&value| value == wanted).count() as i64
}

subject! {
    distinct_values_except_zero, Checking, ints: 4, lits: 0,
    holds: |x, _| x.iter().all(|&value| value == 0 || occurrences(x, value) == 1),
    post: |engine, x, _| {
        let propagator = DistinctValues::new(boxed(x), &[Range::single(0)], &mut engine.store);
        engine.post(propagator);
    },
}

subject! {
    flow_as_all_different, Domain, ints: 4, lits: 0,
    holds: |x, _| are_distinct(x) && x.iter().all(|value| (-1..4).contains(value)),
    post: |engine, x, _| if let Some(views) = indices(engine, x, 5) {
        engine.post(Flow::new(views, [Range::new(0, 1); 5].into()));
    },
}

const LIMITS: [Range; 4] = [Range::new(0, 1), Range::new(1, 3), Range::new(2, 2), Range::new(0, 2)];

subject! {
    flow_as_global_cardinality, Domain, ints: 5, lits: 0,
    holds: |x, _| {
        x.iter().all(|value| (-1..3).contains(value))
            && (-1..).zip(LIMITS).all(|(value, limits)| limits.values().contains(&occurrences(x, value)))
    },
    post: |engine, x, _| if let Some(views) = indices(engine, x, 4) {
        engine.post(Flow::new(views, LIMITS.into()));
    },
}

subject! {
    disjoint_intervals, Checking, ints: 4, lits: 0,
    holds: |x, _| x[1..].iter().collect::<std::collections::BTreeSet<_>>().len() as i64 <= x[0] + 1,
    post: |engine, x, _| {
        let views = x[1..].iter().map(|&view| Offset { view, offset: 0 }).collect();
        engine.post(DisjointIntervals::new(views, Offset { view: x[0], offset: 1 }));
    },
}

const SYMBOLS: [i64; 5] = [-2, -1, 0, 1, 2];

/// Enough rows for several words.
fn is_row(x: &[i64]) -> bool {
    x.iter().all(|value| SYMBOLS.contains(value))
        && (x[0] * 7 + x[1] * x[2] * 3 + x[3] * x[3] + x[2]).rem_euclid(11) < 4
}

subject! {
    compact_table, Domain, ints: 4, lits: 0,
    holds: |x, _| is_row(x),
    post: |engine, x, _| if confine(engine, x, &SYMBOLS) {
        let tuples = harness::product(std::iter::repeat_n(SYMBOLS.to_vec(), 4));
        let rows: Vec<&[i64]> = tuples.iter().map(Vec::as_slice).filter(|row| is_row(row)).collect();
        let table = CompactTable::new(x, &rows, &mut engine.store);
        engine.post(table);
    },
}

/// The words whose sum of squares is not 1 modulo 3. A step costs its value times the sum before.
fn walk(word: &[i64]) -> Option<i64> {
    let step = |(state, cost): (i64, i64), value: &i64| {
        ((state + value * value) % 3, cost + value * state)
    };
    let (state, cost) = word.iter().fold((0, 0), step);
    (state != 1 && word.iter().all(|value| SYMBOLS.contains(value))).then_some(cost)
}

fn diagram(length: usize, weight: i64) -> Diagram {
    // Values that no view takes come first, so that a layer's labels take several words.
    let values: Vec<i64> = (SYMBOLS[0] - 30..=SYMBOLS[SYMBOLS.len() - 1]).collect();
    let transitions = |_, state: i64, add: &mut dyn FnMut(usize, i64, i64)| {
        for (place, value) in values.iter().enumerate().filter(|(_, value)| SYMBOLS.contains(value))
        {
            add(place, (state + value * value) % 3, weight * value * state);
        }
    };
    Diagram::unfold(&vec![values.clone(); length], 3, 0, transitions, |state| state != 1)
}

subject! {
    layered_graph, Domain, ints: 4, lits: 0,
    holds: |x, _| walk(x).is_some(),
    post: |engine, x, _| if confine(engine, x, &SYMBOLS) {
        let graph = LayeredGraph::new(x, &diagram(4, 0), Constant(0), &mut engine.store);
        engine.post(graph);
    },
}

subject! {
    layered_graph_with_costs, Domain, ints: 4, lits: 0,
    holds: |x, _| walk(&x[1..]).is_some_and(|cost| cost <= x[0]),
    post: |engine, x, _| if confine(engine, &x[1..], &SYMBOLS) {
        let graph = LayeredGraph::new(&x[1..], &diagram(3, 1), x[0], &mut engine.store);
        engine.post(graph);
    },
}

fn post_lex<L: Learning>(engine: &mut Engine<L>, x: &[impl IntView], is_strict: bool) {
    let lex = Lex::new(
        (0..3).map(|place| [x[place], x[place + 3]]).collect(),
        is_strict,
        &mut engine.store,
    );
    engine.post(lex);
}

subject! {
    lex_less, Domain, ints: 6, lits: 0,
    holds: |x, _| x[..3] < x[3..],
    post: |engine, x, _| post_lex(engine, x, true),
}

subject! {
    lex_less_or_equal, Domain, ints: 6, lits: 0,
    holds: |x, _| x[..3] <= x[3..],
    post: |engine, x, _| post_lex(engine, x, false),
}

subject! {
    sorted_at_most, Checking, ints: 6, lits: 0,
    holds: |x, _| (0..3).all(|rank| x[..3].iter().filter(|&&item| item <= x[3 + rank]).count() > rank),
    post: |engine, x, _| engine.post(SortedAtMost::new(&x[..3], boxed(&x[3..]))),
}

type OrConstant<V> = Either<V, Constant>;

/// The views, and then constants, in one type.
fn with_constants<V: IntView>(
    views: &[V],
) -> (Vec<OrConstant<V>>, impl Fn(i64) -> OrConstant<V> + use<V>) {
    (views.iter().copied().map(Either::Left).collect(), |value| Either::Right(Constant(value)))
}

subject! {
    no_overlap, Checking, ints: 6, lits: 0,
    holds: |x, _| {
        let boxes = [[x[0], x[4], x[1], 2], [x[2], 2, x[3], x[5]], [0, 1, -1, 2]];
        let precedes = |a: [i64; 4], b: [i64; 4]| a[0] + a[1] <= b[0] || a[2] + a[3] <= b[2] || a[1] == 0 || a[3] == 0;
        [(0, 1), (0, 2), (1, 2)].iter().all(|&(i, j)| precedes(boxes[i], boxes[j]) || precedes(boxes[j], boxes[i]))
    },
    post: |engine, x, _| {
        let (x, c) = with_constants(x);
        let boxes = [[x[0], x[4], x[1], c(2)], [x[2], c(2), x[3], x[5]], [c(0), c(1), c(-1), c(2)]];
        let boxes = (0..).zip(boxes).map(|(object, b)| cuboid(Lit::TRUE, object, &b));
        engine.post(NoOverlap::new(boxes.collect(), false));
    },
}

/// From an origin and a size for each axis.
fn cuboid<V: IntView>(is_present: Lit, object: i64, numbers: &[V]) -> Cuboid<V> {
    let extents = numbers.chunks(2).map(|pair| Extent { origin: pair[0], size: pair[1] });
    Cuboid { is_present, object, extents: extents.collect() }
}

subject! {
    optional_boxes_of_two_objects, Checking, ints: 4, lits: 2,
    holds: |x, b| {
        let is_clear = |from: i64, size: i64| from + size <= x[2] || x[2] + x[3] <= from;
        !b[1] || (is_clear(x[0], 2) && (!b[0] || is_clear(x[1], 1)))
    },
    post: |engine, x, b| {
        let (x, c) = with_constants(x);
        let boxes = [cuboid(Lit::TRUE, 0, &[x[0], c(2)]), cuboid(b[0], 0, &[x[1], c(1)]), cuboid(b[1], 1, &x[2..])];
        engine.post(NoOverlap::new(boxes.into(), true));
    },
}

fn is_subcircuit(x: &[i64]) -> bool {
    let next = |node: usize| (x[node] + 1) as usize;
    if !are_distinct(x) || x.iter().any(|value| !(-1..x.len() as i64 - 1).contains(value)) {
        return false;
    }
    let visited: Vec<usize> = (0..x.len()).filter(|&node| next(node) != node).collect();
    let tour = std::iter::successors(visited.first().copied(), |&node| {
        Some(next(node)).filter(|&node| node != visited[0])
    });
    tour.count() == visited.len()
}

/// The successors, all different.
fn successors<L: Learning, V: IntView>(
    engine: &mut Engine<L>,
    x: &[V],
) -> Option<Box<[Offset<V>]>> {
    let views = indices(engine, x, x.len() as i64)?;
    let distinct = DistinctValues::new(views.clone(), &[], &mut engine.store);
    engine.post(distinct);
    Some(views)
}

subject! {
    circuit_prevent, Checking, ints: 5, lits: 0,
    holds: |x, _| is_subcircuit(x),
    post: |engine, x, _| if let Some(views) = successors(engine, x) {
        let chains = CircuitPrevent::new(views, &mut engine.store);
        engine.post(chains);
    },
    domains: Range::new(-1, 3),
}

subject! {
    circuit_scc, Checking, ints: 5, lits: 0,
    holds: |x, _| is_subcircuit(x),
    post: |engine, x, _| if let Some(views) = successors(engine, x) {
        let components = CircuitScc::new(views, &mut engine.store);
        engine.post(components);
    },
    domains: Range::new(-1, 3),
}

#[test]
fn components_prune_arcs_from_the_root_over_a_subtree_and_into_a_trap() {
    let cases: [(&[&[i64]], [i64; 2]); 3] = [
        (&[&[1, 3], &[0, 2], &[0, 1], &[1, 4], &[2, 3]], [0, 1]),
        (&[&[1, 3], &[0, 2], &[0, 1], &[1, 4], &[0, 2, 3]], [4, 0]),
        (&[&[1, 4], &[2, 4], &[1, 3], &[1, 2], &[0, 3]], [1, 2]),
    ];
    for (arcs, [from, to]) in cases {
        let mut engine = Engine::<WithLearning>::new(Default::default());
        let successors = arcs.iter().map(|heads| {
            let var = engine.store.new_int(Range::new(0, 4));
            assert!(confine(&mut engine, &[var], heads));
            var
        });
        let successors = Box::from_iter(successors);
        let components = CircuitScc::new(successors.clone(), &mut engine.store);
        engine.post(components);
        engine.propagate().unwrap();
        assert!(!engine.store.contains(successors[from as usize], to), "{arcs:?}");
    }
}

subject! {
    channel, Checking, ints: 6, lits: 0,
    holds: |x, _| x.iter().all(|value| (-1..2).contains(value))
        && (0..3).all(|index| x[(x[index] + 4) as usize] + 1 == index as i64),
    post: |engine, x, _| if let Some(views) = indices(engine, x, 3) {
        engine.post(Channel { from: views[..3].into(), to: views[3..].into() });
        engine.post(Channel { from: views[3..].into(), to: views[..3].into() });
    },
    domains: Range::new(-1, 2),
}

/// Whether the tasks of [`tasks`] stay within `capacity`, with `usages` of 1 or more.
fn fits(x: &[i64], is_present: bool, usages: [i64; 4], capacity: i64) -> bool {
    let durations = [2, x[4], 1, if is_present { 3 } else { 0 }];
    let covers = |task: usize, moment: i64| (x[task]..x[task] + durations[task]).contains(&moment);
    let usage = |moment: i64| {
        (0..4).filter(|&task| covers(task, moment)).map(|task| usages[task]).sum::<i64>()
    };
    (0..4).contains(&x[4]) && x[..4].iter().all(|&moment| usage(moment) <= capacity)
}

/// Four tasks, of which the second has a variable duration and the last is optional.
fn tasks<V: IntView>(
    x: &[OrConstant<V>],
    is_present: Lit,
    usages: [OrConstant<V>; 4],
) -> Box<[Task<OrConstant<V>>]> {
    let c = |value| Either::Right(Constant(value));
    let (durations, present) =
        ([c(2), x[4], c(1), c(3)], [Lit::TRUE, Lit::TRUE, Lit::TRUE, is_present]);
    (0..4)
        .map(|task| Task {
            is_present: present[task],
            start: x[task],
            duration: durations[task],
            usage: usages[task],
        })
        .collect()
}

subject! {
    disjunctive, Checking, ints: 5, lits: 1,
    holds: |x, b| fits(x, b[0], [1; 4], 1),
    post: |engine, x, b| if confine(engine, &x[4..], &[0, 1, 2, 3]) {
        let (x, c) = with_constants(x);
        post_machine(engine, &tasks(&x, b[0], [c(1); 4]), &[Rules::Cheap]);
    },
    domains: Range::new(-3, 4),
}

subject! {
    disjunctive_by_costly_rules, Checking, ints: 5, lits: 1,
    holds: |x, b| fits(x, b[0], [1; 4], 1),
    post: |engine, x, b| if confine(engine, &x[4..], &[0, 1, 2, 3]) {
        let (x, c) = with_constants(x);
        post_machine(engine, &tasks(&x, b[0], [c(1); 4]), &[Rules::Costly]);
    },
    domains: Range::new(-3, 4),
}

fn post_machine<L: Learning, V: IntView>(
    engine: &mut Engine<L>,
    tasks: &[Task<V>],
    rules: &[Rules],
) {
    for &rules in rules {
        let machine = Disjunctive::new(tasks.into(), rules, &mut engine.store);
        engine.post(machine);
    }
}

/// Three tasks on a machine, each with its duration and its gap to the fourth view. The second is
/// optional.
const PREDECESSORS: [(i64, i64); 3] = [(2, 0), (1, -1), (1, 1)];

subject! {
    joint_end, Checking, ints: 4, lits: 1,
    holds: |x, b| {
        let end = |task: usize| x[task] + PREDECESSORS[task].0;
        let are_apart = |a: usize, b: usize| end(a) <= x[b] || end(b) <= x[a];
        let precedes = |task: usize| end(task) + PREDECESSORS[task].1 <= x[3];
        are_apart(0, 2) && precedes(0) && precedes(2)
            && (!b[0] || (are_apart(0, 1) && are_apart(1, 2) && precedes(1)))
    },
    post: |engine, x, b| {
        let (y, c) = with_constants(x);
        let present = [Lit::TRUE, b[0], Lit::TRUE];
        let (mut tasks, mut predecessors) = (Vec::new(), Vec::new());
        for (task, (duration, gap)) in PREDECESSORS.into_iter().enumerate() {
            let is_present = present[task];
            let terms = [Either::Left(x[task]), Either::Right(Minus(x[3]))];
            engine.post(SumAtMost::new(is_present, terms, -duration - gap));
            tasks.push(Task { is_present, start: y[task], duration: c(duration), usage: c(1) });
            let links = vec![Link { gap, follower: 0 }];
            predecessors.push(Predecessor { is_present, start: x[task], duration, links });
        }
        post_machine(engine, &tasks, &[Rules::Cheap]);
        engine.post(JointEnd::new(predecessors.into(), [x[3]].into()));
    },
    domains: Range::new(-3, 4),
}

subject! {
    time_table, Checking, ints: 7, lits: 1,
    holds: |x, b| (0..3).contains(&x[5]) && (0..3).contains(&x[6]) && fits(x, b[0], [2, 1, x[5], 1], x[6] + 2),
    post: |engine, x, b| if confine(engine, &x[4..5], &[0, 1, 2, 3]) && confine(engine, &x[5..], &[0, 1, 2]) {
        let shifted = |place: usize| Offset { view: x[place], offset: if place == 6 { 2 } else { 0 } };
        let (x, c) = with_constants(&Vec::from_iter((0..7).map(shifted)));
        let propagator = TimeTable::new(tasks(&x, b[0], [c(2), c(1), x[5], c(1)]), x[6], &mut engine.store);
        engine.post(propagator);
    },
}

subject! {
    time_table_edge_finding, Checking, ints: 5, lits: 1,
    holds: |x, b| fits(x, b[0], [2, 2, 3, 1], 3),
    post: |engine, x, b| if confine(engine, &x[4..], &[0, 1, 2, 3]) {
        let (x, c) = with_constants(x);
        let tasks = tasks(&x, b[0], [2, 2, 3, 1].map(&c));
        let time_table = TimeTable::new(tasks.clone(), c(3), &mut engine.store);
        engine.post(TimeTableEdgeFinding::new(tasks, c(3)));
        engine.post(time_table);
    },
    domains: Range::new(-3, 4),
}

/// Tasks of usage 1, from their earliest starts, latest starts and durations.
fn fixed_tasks(engine: &mut Engine<WithLearning>, windows: &[[i64; 3]]) -> Box<[Task<IntVar>]> {
    let mut new = |min, max| engine.store.new_int(Range::new(min, max));
    let task = |&[earliest, latest, duration]: &[i64; 3]| Task {
        is_present: Lit::TRUE,
        start: new(earliest, latest),
        duration: new(duration, duration),
        usage: new(1, 1),
    };
    windows.iter().map(task).collect()
}

#[test]
fn each_disjunctive_rule_prunes_in_both_directions() {
    for (rule, windows, expected) in [
        ("edge finding", [[0, 20, 3], [0, 5, 3], [0, 5, 3]], Range::new(6, 20)),
        ("detectable precedences", [[14, 30, 5], [0, 14, 11], [1, 17, 10]], Range::new(21, 30)),
        ("not-last", [[4, 18, 2], [0, 14, 11], [1, 17, 10]], Range::new(4, 15)),
    ] {
        let mirrored = windows.map(|[earliest, latest, duration]| {
            [-latest - duration, -earliest - duration, duration]
        });
        let mirrored_start =
            Range::new(-expected.max - windows[0][2], -expected.min - windows[0][2]);
        for (windows, expected) in [(windows, expected), (mirrored, mirrored_start)] {
            let mut engine = Engine::tuned(Default::default(), &Tuning::TINY);
            let tasks = fixed_tasks(&mut engine, &windows);
            post_machine(&mut engine, &tasks, &[Rules::Cheap, Rules::Costly]);
            engine.propagate().unwrap();
            assert_eq!(engine.store.bounds(tasks[0].start), expected, "{rule}");
        }
    }
}

#[test]
fn edge_finding_prunes_where_no_task_has_a_compulsory_part() {
    let mut engine = Engine::tuned(Default::default(), &Tuning::TINY);
    let tasks = fixed_tasks(&mut engine, &[[0, 20, 3], [0, 2, 2], [0, 2, 2], [0, 2, 2], [0, 2, 2]]);
    let capacity = engine.store.new_int(Range::single(2));
    engine.post(TimeTableEdgeFinding::new(tasks.clone(), capacity));
    engine.propagate().unwrap();
    assert_eq!(engine.store.bounds(tasks[0].start), Range::new(4, 20));
}

#[test]
fn a_short_task_passes_a_long_one_in_a_few_moves() {
    let mut engine = Engine::tuned(Default::default(), &Tuning::TINY);
    let tasks = fixed_tasks(&mut engine, &[[0, 1 << 50, 1], [0, 0, 1 << 45]]);
    let capacity = engine.store.new_int(Range::single(1));
    let time_table = TimeTable::new(tasks.clone(), capacity, &mut engine.store);
    engine.post(time_table);
    engine.propagate().unwrap();
    assert_eq!(engine.store.lower(tasks[0].start), 1 << 45);
}

#[test]
fn what_follows_two_tasks_comes_after_both() {
    let mut engine = Engine::<WithLearning>::new(Default::default());
    let [first, second, follower] = [(); 3].map(|()| engine.store.new_int(Range::new(0, 50)));
    let links = vec![Link { gap: 1, follower: 0 }];
    let task =
        |start| Predecessor { is_present: Lit::TRUE, start, duration: 5, links: links.clone() };
    engine.post(JointEnd::new([task(first), task(second)].into(), [follower].into()));
    engine.propagate().unwrap();
    assert_eq!(engine.store.lower(follower), 11);
}
