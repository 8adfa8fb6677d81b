//! Spaces built at run time, DECLARE files, and the `conform` example.

mod building;
#[expect(dead_code, reason = "the tests of the macros use the rest")]
#[path = "../macros/cargo.rs"]
mod cargo;
mod conform;
mod declare;
#[path = "../support/example.rs"]
mod example;
mod memory;
mod twins;
