//! The solver either reports a parsed model as unsupported, or searches it for up to 20 ms without
//! a panic or a wrong solution.

#![no_main]

use std::ops::ControlFlow;
use std::sync::atomic::Ordering;
use std::sync::mpsc::channel;
use std::time::Duration;

use libfuzzer_sys::Corpus;
use vantage::{Error, LearningMode, Model, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| -> Corpus {
    let Ok(model) = Model::parse(bytes) else { return Corpus::Reject };
    let mut options = Options::default();
    options.learning = [LearningMode::Auto, LearningMode::Off][bytes.len() % 2];
    options.free_search = bytes.len() % 4 < 2;
    options.explain_unsat = bytes.len().is_multiple_of(7);
    let ((running, ended), stop) = (channel::<()>(), options.stop.clone());
    let timer = std::thread::spawn(move || {
        _ = ended.recv_timeout(Duration::from_millis(20));
        stop.store(true, Ordering::Relaxed);
    });
    let result = vantage::solve(&model, &options, |_| ControlFlow::Continue(()));
    drop(running);
    timer.join().unwrap();
    assert!(matches!(result, Ok(_) | Err(Error::Unsupported { .. })), "{result:?}");
    Corpus::Keep
});
