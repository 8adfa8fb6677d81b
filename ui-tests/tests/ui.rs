//! Holds each case to its snapshot, and runs its twin.

use std::fs;
use std::path::Path;

const CASES: &[&str] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

#[expect(dead_code, unreachable_pub, reason = "a twin only has to declare its spaces")]
mod twins {
    include!(concat!(env!("OUT_DIR"), "/twins.rs"));
}

/// With no passing case among them, trybuild runs `cargo check`.
#[test]
fn each_case_fails_as_in_its_snapshot() {
    let cases = trybuild::TestCases::new();
    // `UI=text` runs only the cases with that text in their path.
    let wanted = std::env::var("UI").unwrap_or_default();
    CASES.iter().filter(|case| case.contains(&wanted)).for_each(|case| cases.compile_fail(case));
}

#[test]
fn each_snapshot_is_one_error_in_the_case_itself() {
    assert!(CASES.len() >= 40);
    for case in CASES {
        let snapshot = fs::read_to_string(Path::new(case).with_extension("stderr")).unwrap();
        let starting = |word| snapshot.lines().filter(|line| line.starts_with(word)).count();
        assert_eq!((starting("error"), starting("warning")), (1, 0), "{case}");
        let place = snapshot.lines().find(|line| line.trim_start().starts_with("-->"));
        assert!(place.is_some_and(|place| place.contains(&case.replace('\\', "/"))), "{case}");
        // How the standard library is quoted depends on whether its source is installed.
        assert!(!snapshot.contains("$RUST"), "{case}");
    }
}

#[test]
fn the_readme_opens_with_a_case_and_its_real_error() {
    let read = |path| fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let readme = read("../README.md");
    let block = |fence| readme.split_once(fence).unwrap().1.split_once("```").unwrap().0;
    assert_eq!(block("```rust,compile_fail\n"), read("cases/readme/hotfix.rs"));
    assert!(block("```text\n").starts_with("error"));
    assert!(read("cases/readme/hotfix.stderr").starts_with(block("```text\n")));
}
