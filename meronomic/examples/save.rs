//! Replaces a file with standard input, so that a crash at any moment leaves all of the old or all of the new.
//!
//! ```text
//! echo 'volume = 11' | cargo run --example save -- settings.toml
//! ```
//!
//! No ordinary test notices a missing sync, but the compiler does: delete either `sync_all` below, move the rename
//! up, or return early, and the example no longer builds.

use std::fs::{self, File};
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use meronomic::{Sequential, follows, primitives, space};

primitives! { WRITE, SYNC, RENAME, SYNC_FOLDER; }

/// The data must be on the disk before its name is, and the name before success is reported.
const DURABLE: Sequential = space!([WRITE*, SYNC, RENAME, SYNC_FOLDER]);

/// An error may stop it half way, since the old file is whole until the rename.
#[follows(DURABLE, write_all = WRITE, draft.sync_all = SYNC, folder.sync_all = SYNC_FOLDER, allow_unfinished)]
fn save(target: &Path, mut input: impl BufRead) -> io::Result<()> {
    let parent = target.parent().filter(|parent| *parent != Path::new("")).unwrap_or(Path::new("."));
    let (mut draft, draft_path) = create_draft(parent, target)?;
    loop {
        let chunk = input.fill_buf()?;
        if chunk.is_empty() {
            break;
        }
        draft.write_all(chunk)?;
        let written = chunk.len();
        input.consume(written);
    }
    draft.sync_all()?;
    fs::rename(&draft_path.0, target)?;

    let folder = open_folder(parent)?;
    folder.sync_all()
}

/// Deletes the draft if it is still there. This is a job for `Drop`, since it must happen after a panic too.
struct DraftPath(PathBuf);

impl Drop for DraftPath {
    fn drop(&mut self) {
        _ = fs::remove_file(&self.0);
    }
}

/// A new file in the target's folder, since a rename is atomic only within one file system.
fn create_draft(folder: &Path, target: &Path) -> io::Result<(File, DraftPath)> {
    let mut attempt = 0;
    let (draft, path) = loop {
        let path = folder.join(format!(".save-{}-{attempt}", std::process::id()));
        match File::create_new(&path) {
            // A crash has left one behind.
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
            created => break (created?, DraftPath(path)),
        }
    };
    if let Ok(old) = fs::metadata(target) {
        draft.set_permissions(old.permissions())?;
    }
    Ok((draft, path))
}

#[cfg(not(windows))]
fn open_folder(path: &Path) -> io::Result<File> {
    File::open(path)
}

#[cfg(windows)]
fn open_folder(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_FLAG_BACKUP_SEMANTICS: u32 = 0x0200_0000;
    File::options().write(true).custom_flags(FILE_FLAG_BACKUP_SEMANTICS).open(path)
}

/// Through a symbolic link, the file is replaced and the link stays. Anything but a file would be lost.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(path.into()),
        _ if path.is_file() => fs::canonicalize(path),
        found => found.and(Err(io::Error::other("it is no regular file, nor a link to one; name another"))),
    }
}

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let path = match &arguments[..] {
        [path] if !path.as_encoded_bytes().starts_with(b"-") => Path::new(path),
        _ => {
            eprintln!("usage: save FILE\nReplaces FILE with standard input, in a way that survives a crash.");
            return ExitCode::from(2);
        }
    };
    match resolve(path).and_then(|target| save(&target, io::stdin().lock())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("cannot save {}: {error}", path.display());
            ExitCode::FAILURE
        }
    }
}
