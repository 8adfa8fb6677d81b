//! What the tests and benchmarks share: random spaces, a naive reading of the language, and workloads.

mod assemble;
#[cfg(doctest)]
mod manual;
pub mod mined;
pub mod model;
pub mod oracle;
pub mod pattern;
pub mod random;
pub mod table;
pub mod workflow;
pub mod workloads;
