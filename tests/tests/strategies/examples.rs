//! Runs the `stateful` and `tune` examples.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use tempfile::TempDir;

use crate::example::build;

#[path = "../../../meronomic/examples/tune/codecs.rs"]
mod codecs;

static STATEFUL: LazyLock<PathBuf> = LazyLock::new(|| build(&["--example=stateful", "--features=proptest"]));
static TUNE: LazyLock<PathBuf> = LazyLock::new(|| build(&["--example=tune"]));

/// What it prints on success, or its error. It runs beside `numbers`, `empty` and `byte`.
fn run(example: &Path, arguments: &[&str]) -> Result<String, String> {
    let folder = TempDir::new().unwrap();
    let numbers: Vec<_> = (0..500_u32).flat_map(|n| (1_000_000 + n * 37).to_le_bytes()).collect();
    for (name, contents) in [("numbers", &*numbers), ("empty", &[]), ("byte", &[7])] {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    let output = Command::new(example).args(arguments).current_dir(&folder).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

fn field<'r>(report: &'r str, name: &str) -> &'r str {
    report.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(':')).expect(report).trim()
}

fn number(report: &str, name: &str) -> u128 {
    field(report, name).split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn stateful_reaches_the_same_minimum_from_every_seed() {
    for seed in 0..100 {
        let report = run(&STATEFUL, &[&seed.to_string()]).unwrap();
        assert_eq!(field(&report, "Minimal"), "[BEGIN, PUSH(0), POP, ROLLBACK]", "{report}");
    }
    assert!(run(&STATEFUL, &["--help"]).unwrap_err().starts_with("Usage"));
}

#[test]
fn tune_tries_every_chain_and_finds_filters_that_pay() {
    let report = run(&TUNE, &["numbers", "--filters", "2"]).unwrap();
    // Two compressors after no filter, one of 8, or two: 7 * 7 less 9 double splits, 4 zigzags, 7 move-to-fronts.
    assert_eq!(number(&report, "Legal"), 2 * (1 + 8 + (40 + 4 + 7)));
    assert_eq!(field(&report, "Trying"), "all of them");
    assert_eq!(number(&report, "File"), 2000);
    assert!(number(&report, "Best") * 4 < number(&report, "Unfiltered"), "{report}");
    assert!(field(&report, "Plan").contains("DELTA"), "{report}");
}

#[test]
fn tune_samples_a_large_catalog_and_repeats_with_a_seed() {
    let sample = || run(&TUNE, &["numbers", "--filters=40", "--tries=10", "--seed=5"]).unwrap();
    let report = sample();
    assert!(number(&report, "Legal") > u64::MAX.into());
    assert_eq!(field(&report, "Trying"), "10 at random, with --seed 5");
    assert_eq!(report, sample());
}

#[test]
fn tune_leaves_a_file_unfiltered_when_no_filter_helps() {
    assert_eq!(field(&run(&TUNE, &["byte", "--filters=1"]).unwrap(), "Plan"), "[DEFLATE_FAST]");
}

#[test]
fn tune_explains_itself_and_its_refusals() {
    assert!(run(&TUNE, &["--help"]).unwrap().starts_with("Usage: tune FILE"));
    for (arguments, expected) in [
        (&[][..], "name a file"),
        (&["missing"], "cannot read \"missing\""),
        (&["."], "cannot read \".\""),
        (&["empty"], "\"empty\" is empty"),
        (&["numbers", "byte"], "\"byte\" is a second file"),
        (&["numbers", "--tries", "0"], "--tries needs a whole number from 1"),
        (&["numbers", "--filters"], "--filters needs a whole number from 0 to 100"),
        (&["numbers", "--fast"], "no option \"--fast\""),
    ] {
        let error = run(&TUNE, arguments).unwrap_err();
        assert!(error.starts_with(&format!("error: {expected}")), "{error}");
    }
}

#[test]
fn each_codec_of_tune_changes_bytes_and_gives_them_back() {
    use codecs::Codec::{Deflate, Delta, MoveToFront, Split, Zigzag};
    for codec in [Delta { distance: 3 }, Split { width: 4 }, Zigzag, MoveToFront, Deflate { level: 9 }] {
        for len in [0, 1, 2, 3, 4, 5, 1001_u32] {
            let bytes: Vec<_> = (0..len).map(|n| !(n * 7 + n / 256) as u8).collect();
            let encoded = codec.encode(bytes.clone()).unwrap();
            assert!(len < 5 || encoded != bytes);
            assert_eq!(codec.decode(encoded).unwrap(), bytes);
        }
    }
}
