//! Any input gives a model whose constraints can be displayed, or a one-line error whose source
//! excerpt can be displayed.

#![no_main]

use fzn_lib::Model;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match Model::parse(bytes) {
    Ok(model) =>
        model.constraints().for_each(|constraint| assert!(!constraint.to_string().is_empty())),
    Err(error) => {
        assert_eq!(error.to_string().lines().count(), 1);
        assert!(error.location().excerpt(bytes).is_none_or(|lines| lines.ends_with('^')));
    }
});
