//! Compile errors, as users see them.
//!
//! Each `cases/TOPIC/NAME.rs` makes one mistake. `NAME.stderr` is its one error under `cargo check`, and
//! `NAME.twin.rs` is the same program with the mistake mended. After changing a message, run
//! `TRYBUILD=overwrite cargo test -p meronomic-ui-tests` and read the difference.
