//! A generated package, and the time that cargo takes over it.

use std::cell::Cell;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

#[derive(Clone, Copy)]
pub(crate) enum Dependency {
    Meronomic,
    /// Without default features.
    MeronomicCore,
    Serde,
    Thiserror,
}

impl Dependency {
    fn line(self) -> String {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../meronomic");
        match self {
            Self::Meronomic => format!("meronomic = {{ path = {path:?} }}"),
            Self::MeronomicCore => format!("meronomic = {{ path = {path:?}, default-features = false }}"),
            Self::Serde => r#"serde = { version = "1", features = ["derive"] }"#.into(),
            Self::Thiserror => r#"thiserror = "2""#.into(),
        }
    }
}

pub(crate) struct Package {
    root: PathBuf,
    source: String,
    has_dependencies_built: Cell<bool>,
}

fn scratch() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("compile")
}

impl Package {
    pub(crate) fn new(name: &str, dependency: Dependency, source: String) -> Self {
        let root = scratch().join(name);
        fs::create_dir_all(root.join("src")).unwrap();
        let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n");
        fs::write(root.join("Cargo.toml"), format!("{package}[dependencies]\n{}\n", dependency.line()))
            .unwrap();
        fs::write(root.join("src/lib.rs"), &source).unwrap();
        Self { root, source, has_dependencies_built: Cell::new(false) }
    }

    /// Checks the package itself from nothing, with its dependencies already built. A warning is a failure.
    pub(crate) fn check(&self, is_incremental: bool) -> f64 {
        // One folder for all, so that each dependency is built once.
        let target = scratch().join("target");
        let cargo = || {
            fs::write(self.root.join("src/lib.rs"), &self.source).unwrap();
            // Only the package's own profile differs, which leaves the dependencies as they are.
            let name = self.root.file_name().unwrap().display();
            let setting = format!("--config=profile.dev.package.{name}.incremental={is_incremental}");
            self.cargo(&["check", &setting], &target)
        };
        if !self.has_dependencies_built.replace(true) {
            cargo();
        }
        _ = fs::remove_dir_all(target.join("debug/incremental"));
        cargo()
    }

    /// Builds the package and its dependencies, which are already downloaded.
    pub(crate) fn clean_build(&self) -> f64 {
        let target = self.root.join("target");
        self.cargo(&["fetch"], &target);
        _ = fs::remove_dir_all(&target);
        // Cargo builds a crate from a registry or from git in this way, and only a path dependency otherwise.
        self.cargo(&["build", "--config=profile.dev.incremental=false"], &target)
    }

    fn cargo(&self, arguments: &[&str], target: &Path) -> f64 {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).arg("--quiet").current_dir(&self.root).env("CARGO_TARGET_DIR", target);
        cargo.env_remove("CARGO_INCREMENTAL").env_remove("CARGO_BUILD_INCREMENTAL").env("RUSTC_WRAPPER", "");
        let start = Instant::now();
        let output = cargo.output().unwrap();
        let (seconds, printed) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
        assert!(output.status.success() && !printed.contains("--> src/lib.rs"), "{printed}");
        seconds
    }
}
