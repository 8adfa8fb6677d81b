//! The `save` example, on real files.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;

use super::cargo::on_program;
use super::example::build;

static SAVE: LazyLock<PathBuf> = LazyLock::new(|| build(&["--example=save"]));

fn start(folder: &Path, name: &str, contents: &[u8]) -> Child {
    let mut command = Command::new(&*SAVE);
    let mut child =
        command.arg(name).current_dir(folder).stdin(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // It may have failed already.
    _ = child.stdin.as_mut().unwrap().write_all(contents);
    child
}

#[test]
fn it_replaces_a_file_whole_or_not_at_all() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, large) = (folder.path(), vec![7; 1 << 20]);
    for contents in [&large[..], b"", b"old"] {
        assert!(start(folder, "file", contents).wait().unwrap().success());
        assert_eq!(fs::read(folder.join("file")).unwrap(), contents);
    }

    fs::create_dir(folder.join("folder")).unwrap();
    let refused = start(folder, "folder", b"new").wait_with_output().unwrap();
    assert!(!refused.status.success() && refused.stderr.starts_with(b"cannot save folder: "));
    assert_eq!(fs::read_dir(folder).unwrap().count(), 2, "a draft is left");

    // This is more than a pipe holds, so it has begun to write.
    let mut crashing = start(folder, "file", &large);
    crashing.kill().unwrap();
    crashing.wait().unwrap();
    assert_eq!(fs::read(folder.join("file")).unwrap(), b"old");
}

#[test]
#[cfg(unix)]
fn a_link_stays_a_link() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    std::os::unix::fs::symlink("file", folder.join("link")).unwrap();
    assert!(!start(folder, "link", b"").wait_with_output().unwrap().status.success());

    fs::write(folder.join("file"), "old").unwrap();
    assert!(start(folder, "link", b"new").wait().unwrap().success());
    assert!(folder.join("link").is_symlink() && fs::read(folder.join("file")).unwrap() == b"new");
}

#[test]
fn it_does_not_build_with_the_changes_that_it_names() {
    let source = include_str!("../../../meronomic/examples/save.rs").replace("//!", "//");
    let (sync, rename) = ("draft.sync_all()?;", "fs::rename(&draft_path.0, target)?;");
    for (changed, error) in [
        (source.replace(sync, ""), "this call can break a rule of `DURABLE`"),
        (source.replace(rename, "").replace(sync, &format!("{rename} {sync}")), "this call can break a rule"),
        (source.replace("folder.sync_all()", "Ok(drop(folder))"), "the function can end here"),
        (
            source.replace("break;", "return Ok(()); #[allow(unreachable_code)] { break; }"),
            "this `return` can leave",
        ),
    ] {
        let outcome = on_program("check", "unsafe-save", &changed);
        let errors: Vec<_> = outcome.diagnostics.iter().filter(|found| found.is_error).collect();
        assert!(matches!(&errors[..], [only] if only.message.contains(error)), "{errors:#?}");
    }
}
