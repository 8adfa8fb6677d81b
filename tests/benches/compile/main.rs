//! Compile times beside serde and thiserror: `cargo bench --bench compile`.

mod sources;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

const ROUNDS: usize = 5;

struct Crate {
    root: PathBuf,
}

impl Crate {
    fn new(name: &str, dependency: &str, source: &str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile").join(name);
        fs::create_dir_all(root.join("src")).unwrap();
        let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n");
        fs::write(root.join("Cargo.toml"), format!("{package}[dependencies]\n{dependency}\n")).unwrap();
        fs::write(root.join("src/lib.rs"), source).unwrap();
        let this = Self { root };
        this.cargo("check", false);
        this
    }

    fn cargo(&self, command: &str, is_incremental: bool) -> f64 {
        let mut cargo = Command::new(env!("CARGO"));
        cargo
            .args([command, "--quiet"])
            .current_dir(&self.root)
            .env("CARGO_TARGET_DIR", self.root.join("target"));
        cargo.env("CARGO_BUILD_INCREMENTAL", is_incremental.to_string()).env_remove("CARGO_INCREMENTAL");
        cargo.env("RUSTC_WRAPPER", "");
        let start = Instant::now();
        let output = cargo.output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        start.elapsed().as_secs_f64()
    }

    /// Checks the crate itself from nothing, with its dependencies already built.
    fn check(&self, is_incremental: bool) -> f64 {
        self.cargo("check", is_incremental);
        let _ = fs::remove_dir_all(self.root.join("target/debug/incremental"));
        let source = self.root.join("src/lib.rs");
        fs::write(&source, fs::read(&source).unwrap()).unwrap();
        self.cargo("check", is_incremental)
    }

    fn clean_build(&self) -> f64 {
        fs::remove_dir_all(self.root.join("target")).unwrap();
        self.cargo("build", true)
    }
}

/// Prints the medians of two measurements that take turns, and their ratio.
fn compare(what: &str, ours: impl Fn() -> f64, beside: &str, theirs: impl Fn() -> f64) {
    let (mut our_times, mut their_times): (Vec<_>, Vec<_>) = (0..ROUNDS).map(|_| (ours(), theirs())).unzip();
    let [ours, theirs] = [&mut our_times, &mut their_times].map(|times| {
        times.sort_by(f64::total_cmp);
        times[ROUNDS / 2]
    });
    println!("| {what} | {ours:.2} s | {beside} | {theirs:.2} s | {:.2} |", ours / theirs);
}

fn main() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../meronomic");
    let meronomic = format!("meronomic = {{ path = {path:?} }}");
    let spaces = Crate::new("spaces", &meronomic, &sources::spaces(200));
    let many = Crate::new("many_spaces", &meronomic, &sources::spaces(2000));
    let hard = Crate::new("hard", &meronomic, &sources::pigeonhole());
    let serde =
        Crate::new("structs", r#"serde = { version = "1", features = ["derive"] }"#, &sources::structs(200));
    let small =
        Crate::new("small", &format!("meronomic = {{ path = {path:?}, default-features = false }}"), "");
    let thiserror = Crate::new("errors", r#"thiserror = "2""#, "");

    println!("| Meronomic | Time | Beside | Time | Ratio |\n|---|--:|---|--:|--:|");
    compare("check 200 spaces", || spaces.check(true), "200 serde structs", || serde.check(true));
    compare("the same, not incremental", || spaces.check(false), "200 serde structs", || serde.check(false));
    compare("check 2,000 spaces", || many.check(true), "200 spaces", || spaces.check(true));
    compare("one proof that uses its whole budget", || hard.check(true), "200 spaces", || spaces.check(true));
    compare(
        "clean build, no default features",
        || small.clean_build(),
        "thiserror",
        || thiserror.clean_build(),
    );
}
