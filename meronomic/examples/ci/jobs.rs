//! The commands. Cargo locks its build directory, so those that compile take turns at that part.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::{env, fs};

/// How much of a failed command's output is shown.
const LAST_LINES: usize = 40;

pub(crate) type Job = fn(&Workspace) -> io::Result<()>;

pub(crate) struct Workspace {
    directory: PathBuf,
    /// The commands' temporary directory, so that nothing that a failed test leaves behind stays.
    scratch: OnceLock<PathBuf>,
}

/// Reads a path from the command line. As for Cargo, the manifest may be further up.
pub(crate) fn cargo_directory(text: &str) -> io::Result<PathBuf> {
    let directory = std::path::absolute(text)?;
    if directory.is_dir() && directory.ancestors().any(|above| above.join("Cargo.toml").is_file()) {
        Ok(directory)
    } else {
        Err(io::Error::other("it is no directory of a Cargo workspace"))
    }
}

impl Workspace {
    pub(crate) fn new(directory: &Path) -> Self {
        Self { directory: directory.into(), scratch: OnceLock::new() }
    }

    pub(crate) fn make_scratch(&self) -> io::Result<()> {
        let scratch = tempfile::Builder::new().prefix("ci-").tempdir()?.keep();
        self.scratch.get_or_init(|| scratch);
        Ok(())
    }

    pub(crate) fn remove_scratch(&self) -> io::Result<()> {
        self.scratch.get().map_or(Ok(()), fs::remove_dir_all)
    }

    pub(crate) fn is_on(&self, branch: &str) -> bool {
        let asked =
            Command::new("git").args(["branch", "--show-current"]).current_dir(&self.directory).output();
        asked.is_ok_and(|output| output.status.success() && output.stdout.trim_ascii() == branch.as_bytes())
    }

    /// Its output is held back, so that jobs which overlap do not mix theirs.
    pub(crate) fn cargo(&self, arguments: &str) -> io::Result<()> {
        let (mut reader, writer) = io::pipe()?;
        let mut doc_flags = env::var_os("RUSTDOCFLAGS").unwrap_or_default();
        doc_flags.push(" -D warnings");
        let mut child = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .args(arguments.split(' '))
            .current_dir(&self.directory)
            .env("RUSTDOCFLAGS", &doc_flags)
            .envs(self.scratch.get().into_iter().flat_map(|scratch| [("TMPDIR", scratch), ("TMP", scratch)]))
            .stdin(Stdio::null())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()
            .map_err(|error| io::Error::other(format!("cannot start cargo: {error}")))?;
        let mut output = Vec::new();
        let (read, status) = (reader.read_to_end(&mut output), child.wait()?);
        if status.success() {
            return read.map(drop);
        }
        let output = String::from_utf8_lossy(&output);
        let lines: Vec<_> = output.lines().collect();
        let last = lines[lines.len().saturating_sub(LAST_LINES)..].join("\n");
        Err(io::Error::other(format!("`cargo {arguments}` ended with {status}\n{last}")))
    }
}
