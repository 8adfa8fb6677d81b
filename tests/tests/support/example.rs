//! Builds an example as a user would, with no features but those named.

use std::path::PathBuf;
use std::process::Command;

pub(crate) fn build(arguments: &[&str]) -> PathBuf {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--package=meronomic", "--message-format=json-render-diagnostics"])
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<serde_json::Value>();
    messages.filter_map(|message| message.unwrap()["executable"].as_str().map(PathBuf::from)).last().unwrap()
}
