//! Globals without a propagator, which our library decomposes or whose standard decomposition uses
//! our library.

use crate::form::Form;
use crate::forms::{indices, starts};

#[test]
fn spans() {
    for name in ["span", "alternative"] {
        Form::new(name, name).call(|m| {
            let base = m.base();
            let (start, duration) = (m.optional(-1..=3), m.int(0..=3));
            vec![start, duration, starts(m, base, 2, true), m.quantities(base, 2, 0..=2)]
        });
    }
}

#[test]
fn chains_of_columns() {
    for (name, native) in
        [("lex_chain_less", "vantage_lex_less"), ("lex_chain_lesseq", "vantage_lex_lesseq")]
    {
        Form::new(name, name)
            .reaching(native)
            .call(|m| vec![m.matrix(1..=2, 1..=3, |m| m.int(0..=2))]);
    }
}

#[test]
fn optional_values() {
    Form::new("circuit optional", "circuit_opt").call(|m| {
        let base = m.base();
        let range = indices(m, base, 3);
        vec![m.array(base, 3, |m| m.optional(range.clone()))]
    });
    Form::new("strictly_increasing optional", "strictly_increasing").call(|m| {
        let (base, length) = (m.base(), m.length(1..=4));
        vec![starts(m, base, length, true)]
    });
}

#[test]
fn windows() {
    Form::new("sliding_among", "sliding_among").by_definition().only_current().call(|m| {
        let (low, up, window) = (m.constant(0..=1), m.constant(1..=2), m.constant(1..=3));
        vec![low, up, window, m.any_ints(1..=5, -1..=2), m.set(-1..=1)]
    });
}
