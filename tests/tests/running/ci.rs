//! Runs the `ci` example, with the real Cargo, on a crate of one function.

use std::fs;
use std::path::PathBuf;
use std::process::Command;
use std::sync::LazyLock;

use tempfile::TempDir;

static CI: LazyLock<PathBuf> = LazyLock::new(|| crate::example::build(&["--example=ci"]));

const SOUND: &str = "pub fn one() -> u8 {\n    1\n}\n";
const UNFORMATTED: &str = "pub fn one()->u8{1}\n";

struct Ending {
    code: Option<i32>,
    out: String,
    err: String,
    has_release: bool,
}

impl Ending {
    fn jobs(&self, verdict: &str) -> Vec<&str> {
        let rows =
            self.out.lines().take_while(|line| !line.is_empty()).filter_map(|line| line.split_once(' '));
        rows.filter(|(_, rest)| rest.trim_start().starts_with(verdict)).map(|(job, _)| job).collect()
    }
}

/// The crate is on the branch `trunk`.
fn ci(source: &str, arguments: &[&str]) -> Ending {
    let (folder, temporary) = (TempDir::new().unwrap(), TempDir::new().unwrap());
    let manifest = "[workspace]\n[package]\nname = 'tiny'\nedition = '2024'\n[lib]\npath = 'lib.rs'\n";
    fs::write(folder.path().join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.path().join("lib.rs"), source).unwrap();
    assert!(
        Command::new("git").args(["init", "-qb", "trunk"]).current_dir(&folder).status().unwrap().success()
    );
    let output = Command::new(&*CI)
        .args(arguments)
        .current_dir(&folder)
        .envs([("TMPDIR", temporary.path()), ("TMP", temporary.path())])
        .env("CARGO_TARGET_DIR", folder.path().join("target"))
        .output()
        .unwrap();
    let names = fs::read_dir(&temporary).unwrap().map(|entry| entry.unwrap().file_name());
    assert_eq!(
        names.filter(|name| name.as_encoded_bytes().starts_with(b"ci-")).count(),
        0,
        "it did not clean up"
    );
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ending {
        code: output.status.code(),
        out,
        err,
        has_release: folder.path().join("target/release").exists(),
    }
}

#[test]
fn passes_a_sound_crate_and_releases_only_on_its_branch() {
    for (arguments, total) in
        [(&[][..], "7 passed, 0 failed, 1 skipped"), (&["--release-branch=trunk"], "8 passed")]
    {
        let ending = ci(SOUND, arguments);
        assert!(ending.code == Some(0) && ending.out.contains(total), "{}{}", ending.out, ending.err);
        assert_eq!(ending.has_release, !arguments.is_empty());
        assert_eq!(ending.out.contains("this is not the branch `main`"), arguments.is_empty());
    }
}

#[test]
fn stops_at_a_failure_and_cleans_up() {
    let ending = ci("pub fn broken(", &["--jobs", "1"]);
    assert_eq!((ending.code, ending.jobs("failed")), (Some(1), vec!["BUILD"]), "{}", ending.err);
    assert_eq!(ending.jobs("passed"), ["SETUP", "CLEAN"]);
    assert!(
        ending.err.contains("BUILD started\nBUILD failed\n") && ending.err.contains("unclosed delimiter")
    );
}

#[test]
fn keeps_going_past_a_failure() {
    let ending = ci(UNFORMATTED, &["--keep-going", "-j2", "--release-branch=trunk"]);
    assert_eq!((ending.code, ending.jobs("failed")), (Some(1), vec!["FMT"]), "{}", ending.err);
    assert!(
        ending.out.contains("RELEASE  skipped  FMT failed") && ending.out.contains("6 passed"),
        "{}",
        ending.out
    );
}

#[test]
fn draws_its_graph_and_refuses_bad_arguments() {
    let chart = ci(SOUND, &["--mermaid"]).out;
    assert!(chart.starts_with("flowchart") && chart.contains("RELEASE (conditional)"), "{chart}");
    assert_eq!(chart.matches("-->").count(), 10);
    for bad in ["--jobs=0", "--jobs=many", "missing", "--unknown"] {
        assert_eq!(ci(SOUND, &[bad]).code, Some(2), "{bad}");
    }
}
