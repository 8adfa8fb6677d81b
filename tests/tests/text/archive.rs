//! Runs the `archive` example on real directories.

use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;
use std::time::SystemTime;

use flate2::read::GzDecoder;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use super::files::encodings;
use crate::example::build;

static EXAMPLE: LazyLock<PathBuf> = LazyLock::new(|| build(&["--example=archive"]));

/// Every entry under `root`, with its time of change and a regular file's contents.
fn snapshot(root: &Path) -> BTreeMap<PathBuf, (SystemTime, Option<Vec<u8>>)> {
    let (mut entries, mut waiting) = (BTreeMap::new(), vec![root.to_owned()]);
    while let Some(path) = waiting.pop() {
        let metadata = path.symlink_metadata().unwrap();
        if metadata.is_dir() {
            waiting.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        }
        let contents = metadata.is_file().then(|| fs::read(&path).unwrap());
        entries.insert(path.strip_prefix(root).unwrap().to_owned(), (metadata.modified().unwrap(), contents));
    }
    entries
}

fn unzipped(path: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    GzDecoder::new(File::open(path).unwrap()).read_to_end(&mut bytes).unwrap();
    bytes
}

struct Sandbox {
    root: TempDir,
    input: PathBuf,
    /// The example's temporary directory, where archives go.
    outputs: PathBuf,
}

impl Sandbox {
    fn new() -> Self {
        let root = TempDir::new().unwrap();
        let [input, outputs] = ["input", "outputs"].map(|name| root.path().join(name));
        fs::create_dir(&input).and_then(|()| fs::create_dir(&outputs)).unwrap();
        Self { root, input, outputs }
    }

    fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        let path = self.input.join(name);
        fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, contents)).unwrap();
    }

    /// Its standard output, or on failure its standard error. Either way the input must be as it was.
    fn run(&self, arguments: &[&str]) -> Result<String, String> {
        let before = snapshot(&self.input);
        let mut command = Command::new(&*EXAMPLE);
        command.args(arguments).current_dir(self.root.path());
        let output = command.env("TMPDIR", &self.outputs).env("TMP", &self.outputs).output().unwrap();
        assert!(snapshot(&self.input) == before, "the input changed");
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        match output.status.code() {
            Some(0) if stderr.is_empty() => Ok(stdout),
            Some(1) => Err(stderr),
            other => panic!("it ended with {other:?}: {stderr}"),
        }
    }

    #[track_caller]
    fn assert_refused(&self, arguments: &[&str], words: &str) {
        let error = self.run(arguments).unwrap_err();
        assert!(error.contains(words), "{words:?} is not in:\n{error}");
        assert_eq!(self.outputs.read_dir().unwrap().count(), 0, "something was written");
    }
}

fn archive_in(report: &str) -> PathBuf {
    report.lines().find_map(|line| line.strip_prefix("Archive: ")).unwrap().into()
}

fn manifest_in(report: &str) -> String {
    fs::read_to_string(archive_in(report).join("manifest.tsv")).unwrap()
}

/// Each file of `input` is in the manifest with its checksum, and its stored copy decompresses to it.
#[track_caller]
fn assert_archived(input: &Path, report: &str) {
    let manifest = manifest_in(report);
    let files: Vec<_> =
        snapshot(input).into_iter().filter_map(|(path, (_, bytes))| Some((path, bytes?))).collect();
    assert_eq!(manifest.lines().filter(|line| line.starts_with("file\t")).count(), files.len());
    let copies = snapshot(&archive_in(report));
    for (path, bytes) in files {
        let line = manifest.lines().find(|line| line.starts_with(&format!("file\t{path:?}\t"))).unwrap();
        let [_, _, stored, size, sha256] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let expected: String = Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        assert_eq!((size.parse(), sha256), (Ok(bytes.len()), &expected[..]));
        let copy = copies.keys().find(|copy| format!("{copy:?}") == stored).unwrap();
        assert!(unzipped(&archive_in(report).join(copy)) == bytes, "{path:?} differs");
    }
}

#[test]
fn the_archive_decompresses_to_the_input_under_any_legal_plan() {
    let sandbox = Sandbox::new();
    for number in 0..11 {
        sandbox.write(
            format!("part{}/deep/{number}.txt", number % 3),
            format!("{number}\n").repeat(number * 5000),
        );
    }
    let usual = sandbox.run(&["input"]).unwrap();
    assert!(usual.starts_with("Plan:    [SCAN, PACK {CHECKSUM * 2, COMPRESS * 4}, MANIFEST, VERIFY]\n"));
    assert!(usual.contains("Files:   11,") && usual.contains("Checked: 11 of 11"), "{usual}");
    assert_eq!(unzipped(&archive_in(&usual).join("files/part1/deep/1.txt.gz")), b"1\n".repeat(5000));

    let wide = sandbox.run(&["--plan=[scan, pack {compress * 32, checksum}, manifest]", "input"]).unwrap();
    assert!(wide.contains("{CHECKSUM, COMPRESS * 32}") && !wide.contains("Checked"), "{wide}");
    assert_ne!(archive_in(&usual), archive_in(&wide));
    assert_archived(&sandbox.input, &usual);
    assert_archived(&sandbox.input, &wide);
}

#[test]
fn it_archives_its_own_sources_by_default() {
    let sandbox = Sandbox::new();
    let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("../meronomic/src");
    assert_archived(&sources, &sandbox.run(&[]).unwrap());
}

#[test]
fn an_illegal_plan_is_refused_before_any_step() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "a");
    let cases = [
        ("[scan, manifest, pack {checksum, compress}]", "[SCAN, PACK, MANIFEST, VERIFY*]"),
        ("[scan, pack {compress}, manifest]", "CHECKSUM+"),
        ("[scan, pack {checksum, compress * 64}, manifest]", "p.len() <= 64"),
        ("[scan, pack {checksum, compres}, manifest]", "did you mean `COMPRESS`?"),
    ];
    for (plan, words) in cases {
        sandbox.assert_refused(&["input", "--plan", plan], words);
    }
}

#[test]
fn a_plan_file_is_read_in_any_encoding() {
    let sandbox = Sandbox::new();
    for bytes in encodings("# quick\r\n[Scan,\r\n Pack {checksum, compress × 3},\r\n Manifest]\r\n") {
        fs::write(sandbox.root.path().join("quick.plan"), bytes).unwrap();
        let report = sandbox.run(&["input", "--plan-file", "quick.plan"]).unwrap();
        assert!(report.contains("[SCAN, PACK {CHECKSUM, COMPRESS * 3}, MANIFEST]"), "{report}");
    }
}

#[test]
fn a_bad_command_line_names_its_fault() {
    let sandbox = Sandbox::new();
    sandbox.write("a", "a");
    sandbox.assert_refused(&["absent"], "\"absent\": ");
    sandbox.assert_refused(&["input/a"], "is not a directory");
    sandbox.assert_refused(&["input", "--plan"], "--plan needs a value");
    sandbox.assert_refused(&["--plan-file", "absent.plan"], "\"absent.plan\": ");
    sandbox.assert_refused(&["--plan", "[scan]", "--plan-file", "input/a"], "only one plan");
    sandbox.assert_refused(&["--plna"], "try --help");
    sandbox.assert_refused(&["input", "--plan", "[scan,", "pack]"], "put a plan in quotes");
    assert!(sandbox.run(&["--help"]).unwrap().contains("--plan-file FILE"));
}

#[test]
fn empty_directories_are_kept() {
    let sandbox = Sandbox::new();
    let report = sandbox.run(&["input"]).unwrap();
    assert!(report.contains("Files:   0,"), "{report}");
    assert_eq!(manifest_in(&report).lines().count(), 1);
    fs::create_dir(sandbox.input.join("hollow")).unwrap();
    assert!(archive_in(&sandbox.run(&["input"]).unwrap()).join("files/hollow").is_dir());
}

#[test]
fn odd_names_neither_collide_nor_break_the_manifest() {
    let sandbox = Sandbox::new();
    let long = "n".repeat(255);
    let mut names = vec!["a", "a.gz", "b", "b.gz/inside", "manifest.tsv", ".hidden", "-x y", "検査", &long];
    if cfg!(unix) {
        names.extend(["line\nbreak", "tab\tand \"quote\""]);
    }
    let names = names.into_iter().map(OsStr::new);
    #[cfg(target_os = "linux")]
    let names = names.chain([<OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(b"not \xFF text")]);
    for name in names {
        sandbox.write(name, name.as_encoded_bytes());
    }
    assert_archived(&sandbox.input, &sandbox.run(&["input"]).unwrap());
}

#[test]
fn the_output_is_never_inside_the_input() {
    let sandbox = Sandbox::new();
    for directory in [".", "outputs", "input/.."] {
        sandbox.assert_refused(&[directory], "would be written inside");
    }
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::os::unix::net::UnixListener;

    use super::*;

    #[test]
    fn links_are_listed_and_special_files_skipped() {
        let sandbox = Sandbox::new();
        sandbox.write("real", "real");
        for (target, name) in [("real", "alias"), ("..", "up"), ("absent", "dangling")] {
            symlink(target, sandbox.input.join(name)).unwrap();
        }
        UnixListener::bind(sandbox.input.join("socket")).unwrap();
        let report = sandbox.run(&["input"]).unwrap();
        assert_archived(&sandbox.input, &report);
        assert!(report.contains("Links:   3,") && report.contains("Skipped: \"socket\""), "{report}");
        assert!(manifest_in(&report).contains("link\t\"dangling\"\t\"absent\""));
    }

    #[test]
    fn a_link_cannot_lead_the_output_into_the_input() {
        let sandbox = Sandbox::new();
        fs::remove_dir(&sandbox.outputs).and_then(|()| symlink("input", &sandbox.outputs)).unwrap();
        sandbox.assert_refused(&["input"], "would be written inside");
    }

    #[test]
    fn the_archive_is_private() {
        let sandbox = Sandbox::new();
        let archive = archive_in(&sandbox.run(&["input"]).unwrap());
        assert_eq!(archive.metadata().unwrap().permissions().mode() & 0o077, 0);
    }
}
