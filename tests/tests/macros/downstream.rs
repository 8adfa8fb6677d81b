//! The small crates in `tests/downstream`, whose first lines say what each is for.

use std::path::Path;

use super::cargo::cargo;

/// One test, since its commands share a lock file.
#[test]
fn downstream_crates_build_run_and_pass_clippy() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("downstream");
    cargo(&folder, &["run", "--package=app"]).assert_clean();
    // Alone, so that no other crate turns on `std` for it.
    cargo(&folder, &["build", "--package=bare", "--profile=bare"]).assert_clean();
    cargo(&folder, &["clippy", "--package=strict"]).assert_clean();
}
