//! `follows`, of functions, spaces and plans.

mod bus;
#[path = "../macros/cargo.rs"]
#[expect(dead_code, reason = "the tests of the macros use the rest")]
mod cargo;
mod damage;
mod direct;
#[path = "../support/example.rs"]
mod example;
mod functions;
mod grammar;
mod limits;
mod nested;
mod places;
mod runs;
mod save;
mod source;
mod spaces;
