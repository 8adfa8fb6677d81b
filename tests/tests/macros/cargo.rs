//! Runs cargo on other crates, all into one target folder, under a cap on memory and processor time.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

/// 4 GiB of address space and 60 seconds for each process. Waiting for a lock or a core costs none of it.
const CAPPED: &str = r#"ulimit -v 4194304 && ulimit -t 60 && exec "$0" "$@""#;

#[derive(Debug)]
pub(crate) struct Diagnostic {
    pub is_error: bool,
    pub message: String,
    pub line: Option<usize>,
    /// The source text that it points at, within its first line.
    pub marked: String,
}

#[derive(Debug)]
pub(crate) struct Outcome {
    succeeded: bool,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    stderr: String,
}

impl Outcome {
    #[track_caller]
    pub(crate) fn assert_clean(&self) {
        assert!(self.succeeded && self.diagnostics.is_empty(), "{:#?}\n{}", self.diagnostics, self.stderr);
    }

    #[track_caller]
    pub(crate) fn assert_one_error(&self, expected: &str) {
        let is_expected =
            matches!(&self.diagnostics[..], [only] if only.is_error && only.message.contains(expected));
        assert!(is_expected && !self.crashed(), "{:#?}\n{}", self.diagnostics, self.stderr);
    }

    #[track_caller]
    pub(crate) fn assert_one_warning(&self, expected: &str) {
        let is_expected = matches!(&self.diagnostics[..], [only] if only.message.contains(expected));
        assert!(is_expected && self.succeeded, "{:#?}\n{}", self.diagnostics, self.stderr);
    }

    pub(crate) fn crashed(&self) -> bool {
        // Cargo quotes the command only if the compiler ended otherwise than by reporting errors.
        self.stderr.contains("process didn't exit successfully")
    }
}

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("macros")
}

/// Runs `cargo ARGUMENTS` in `folder`, with the versions that this workspace has locked and downloaded.
pub(crate) fn cargo(folder: &Path, arguments: &[&str]) -> Outcome {
    fs::copy(workspace().join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    let mut command = Command::new(if cfg!(target_os = "linux") { "sh" } else { env!("CARGO") });
    if cfg!(target_os = "linux") {
        command.args(["-c", CAPPED, env!("CARGO")]);
    }
    command.args(arguments).args(["--offline", "--jobs=2", "--message-format=json"]).current_dir(folder);
    command.env("CARGO_TARGET_DIR", scratch().join("target")).env("CARGO_INCREMENTAL", "0");
    let output = command.output().unwrap();
    let stdout = String::from_utf8_lossy(&output.stdout);
    let diagnostics =
        stdout.lines().filter_map(|line| diagnostic(&serde_json::from_str(line).ok()?)).collect();
    Outcome {
        succeeded: output.status.success(),
        diagnostics,
        stderr: String::from_utf8_lossy(&output.stderr).into(),
    }
}

fn diagnostic(record: &Value) -> Option<Diagnostic> {
    let message = &record["message"];
    let is_error = message["level"].as_str()?.starts_with("error");
    // A warning about the library's own source is for its own checks to find.
    let is_relevant = is_error || message["level"] == "warning" && record["target"]["name"] != "meronomic";
    let primary = message["spans"].as_array()?.iter().find(|span| span["is_primary"] == true);
    is_relevant.then(|| Diagnostic {
        is_error,
        message: message["message"].as_str().unwrap_or_default().into(),
        line: primary.and_then(outermost_line),
        marked: primary.and_then(marked_text).unwrap_or_default(),
    })
}

fn marked_text(span: &Value) -> Option<String> {
    let line = &span["text"][0];
    let [start, end] =
        ["highlight_start", "highlight_end"].map(|key| line[key].as_u64().unwrap_or(1) as usize - 1);
    Some(line["text"].as_str()?.chars().take(end).skip(start).collect())
}

fn outermost_line(span: &Value) -> Option<usize> {
    match &span["expansion"] {
        Value::Null => span["line_start"].as_u64()?.try_into().ok(),
        expansion => outermost_line(&expansion["span"]),
    }
}

/// Runs `cargo COMMAND` on a program called `name`. All macros and types are in scope in `source`, which
/// starts on line 1.
pub(crate) fn on_program(command: &str, name: &str, source: &str) -> Outcome {
    let folder = scratch().join(name);
    let library = workspace().join("meronomic");
    let manifest = format!(
        "[workspace]\n[package]\nname = {name:?}\nedition = \"2024\"\n\
         [dependencies]\nmeronomic = {{ path = {library:?}, default-features = false }}\n"
    );
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    let main = if source.contains("fn main") { "" } else { "fn main() {}" };
    let source = format!("#![allow(dead_code, unused_imports)] use meronomic::*; {source}\n{main}\n");
    fs::write(folder.join("src/main.rs"), source).unwrap();
    cargo(&folder, &[command])
}
