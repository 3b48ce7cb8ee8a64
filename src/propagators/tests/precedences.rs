//! The graph of precedences. Its nodes are variables and not views, so each view is tied to a new
//! variable by an equality.

use super::*;
use crate::engine::Halt;
use crate::origin::Origin;

/// Each is `(control, before, lag, after)`. The control is the place of a literal, or 3 for true. A
/// negative end is the negation of a variable, counted from -1.
const ARCS: [(usize, i64, i64, i64); 6] =
    [(3, 0, 0, 1), (0, 1, 1, 2), (1, 2, 0, 0), (2, 2, -1, 3), (0, 3, 1, 1), (2, -1, -1, 3)];

fn end<T: Copy + std::ops::Neg<Output = T>>(items: &[T], place: i64) -> T {
    if place < 0 { -items[!place as usize] } else { items[place as usize] }
}

fn precedence(control: Lit, before: IntVar, lag: i64, after: IntVar) -> Precedence {
    Precedence { control, before, lag, after, origin: Origin::Presolve }
}

subject! {
    precedences, Checking, ints: 4, lits: 3,
    holds: |x, b| ARCS.iter().all(|&(control, before, lag, after)| {
        b.get(control) == Some(&false) || end(x, before) + lag <= end(x, after)
    }),
    post: |engine, x, b| {
        let vars = Vec::from_iter(x.iter().map(|&view| {
            let var = engine.store.new_int(Range::new(-20, 20));
            engine.post(Equal::new(Lit::TRUE, [Either::Left(view), Either::Right(var)]));
            var
        }));
        let arcs = ARCS.map(|(control, before, lag, after)| {
            precedence(*b.get(control).unwrap_or(&Lit::TRUE), end(&vars, before), lag, end(&vars, after))
        });
        engine.post(Precedences::new(&arcs));
    },
}

/// Each variable precedes the one that was created before it: the worst case for propagating in the
/// order of creation.
fn chain(length: usize) -> (Engine<WithLearning>, Vec<IntVar>, Vec<Precedence>) {
    let mut engine = Engine::new(Default::default());
    let vars = Vec::from_iter((0..length).map(|_| engine.store.new_int(Range::new(0, 1 << 50))));
    let arcs = vars.windows(2).map(|pair| precedence(Lit::TRUE, pair[1], 1, pair[0])).collect();
    (engine, vars, arcs)
}

#[test]
fn a_chain_takes_linear_work() {
    let (mut engine, vars, arcs) = chain(5000);
    engine.post(Precedences::new(&arcs));
    engine.propagate().unwrap();
    assert_eq!(
        (engine.store.lower(vars[0]), engine.store.upper(vars[4999])),
        (4999, (1 << 50) - 4999)
    );
    assert!(engine.work() < 20 * 5000, "{}", engine.work());
}

#[test]
fn a_cycle_is_refuted_at_once_by_its_controls() {
    let (mut engine, vars, mut arcs) = chain(50);
    let closes = engine.store.new_bool();
    arcs.push(precedence(closes, vars[0], -48, vars[49]));
    engine.post(Precedences::new(&arcs));
    engine.settle();
    engine.propagate().unwrap();
    let before = engine.work();
    engine.decide(closes.into());
    assert_eq!(engine.propagate(), Err(Halt::Conflict));
    assert!(engine.work() - before < 20 * 50);
    let level = engine.conflict_level();
    engine.learn(level).unwrap();
    assert_eq!(engine.nogood().0, [closes.into()]);
}
