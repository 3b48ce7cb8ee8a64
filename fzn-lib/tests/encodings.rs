//! Every accepted encoding reads as the clean file does.

mod common;

use std::io::Cursor;

use common::{JSON, TEXT, constraints, error, parse};
use fzn_lib::Model;

/// `clean` in each encoding, with each kind of line end. It must fit Latin-1.
fn encodings(clean: &str) -> Vec<Vec<u8>> {
    let mut encoded = Vec::new();
    for line_end in ["\n", "\r\n", "\r"] {
        let plain = clean.replace('\n', line_end);
        encoded.push(plain.chars().map(|c| u8::try_from(c).unwrap()).collect());
        for text in [format!("\u{feff}{plain}"), plain] {
            encoded.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
            encoded.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
            encoded.push(text.into_bytes());
        }
    }
    encoded
}

#[test]
fn models_are_the_same() {
    for source in [TEXT, JSON] {
        let source = source.replace("a comment", "déjà vu").replace("a\\\"b", "Gödel");
        let clean = parse(&source);
        for bytes in encodings(&source) {
            let model = parse(bytes);
            assert_eq!(constraints(&model), constraints(&clean));
            assert_eq!(model.solve_annotations(), clean.solve_annotations());
            assert!(
                model
                    .constraints()
                    .zip(clean.constraints())
                    .all(|(a, b)| a.location() == b.location())
            );
        }
    }
}

#[test]
fn errors_are_the_same() {
    for bytes in encodings("% é\n\n/* ü */ var int x;") {
        assert_eq!(error(bytes), "3:17: expected `:`, found `x`");
    }
}

#[test]
fn half_a_code_unit_is_an_error() {
    let mut bytes: Vec<u8> = "solve satisfy;".encode_utf16().flat_map(u16::to_le_bytes).collect();
    bytes.push(b' ');
    assert_eq!(error(bytes), "1:15: expected an item, found `\u{fffd}`");
}

#[test]
fn a_large_file_reads_as_its_bytes_parse() {
    let padding = "constraint int_le(1, 2);\n".repeat(12_000);
    let large = TEXT.replace("solve ::", &format!("{padding}% é\nsolve ::"));
    let faulty = large.replace("maximize alias", "maximize nothing");
    let json = JSON.replace("\"version\"", &format!("{}\"version\"", " \n".repeat(100_000)));
    let shown =
        |model: Model| (constraints(&model), model.constraints().last().map(|c| c.location()));
    for (source, is_model) in [(large, true), (faulty, false), (json, true)] {
        for bytes in encodings(&source) {
            let read = Model::read(Cursor::new(&bytes)).unwrap().map(shown);
            assert_eq!(read.is_ok(), is_model);
            assert!(read == Model::parse(&bytes).map(shown));
        }
    }
}
