//! Runs the `console` blocks of the README and the manual, page by page in one home folder.
//!
//! `$ ` starts a command, and the other lines are its output. A line `...` stands for any lines.
//! Within a line, `…` stands for any text, and a time in seconds for any other.

use std::fs;
use std::path::Path;

use crate::*;

#[test]
fn the_examples_print_what_the_pages_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut commands = 0;
    for page in pages.chain([root.join("README.md")]) {
        let (text, home) = (fs::read_to_string(&page).unwrap(), Home::new());
        home.run("fzn-vantage install");
        let blocks = text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap());
        for example in blocks.flat_map(|block| block.split("\n$ ").skip(1)) {
            let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
            let output = home.shell(&format!("exec 2>&1; {command}")).output().unwrap();
            let printed = String::from_utf8(output.stdout).unwrap();
            assert!(
                output.status.success() != shown.contains("error")
                    && matches(&words(shown), &words(&printed)),
                "{}: `{command}` printed\n{printed}",
                page.display()
            );
            commands += 1;
        }
    }
    assert!(commands >= 8, "only {commands} examples were found");
}

/// The lines, with single spaces and without times.
fn words(text: &str) -> Vec<String> {
    let line = |line: &str| {
        let words: Vec<&str> = line.split_whitespace().collect();
        let is_timed = words.get(1) == Some(&"s");
        words[usize::from(is_timed)..].join(" ")
    };
    text.lines().map(line).collect()
}

fn matches(shown: &[String], printed: &[String]) -> bool {
    let is_like = |shown: &str, printed: &str| match shown.split_once('…') {
        Some((start, end)) => printed.starts_with(start) && printed.ends_with(end),
        None => shown == printed,
    };
    match (shown, printed) {
        ([gap, rest @ ..], _) if gap == "..." => {
            (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..]))
        }
        ([first, rest @ ..], [line, others @ ..]) => is_like(first, line) && matches(rest, others),
        _ => shown.is_empty() && printed.is_empty(),
    }
}
