//! All integration tests, in one binary so that they link once.

mod algebra;
mod diagrams;
mod example;
mod exploring;
mod macros;
mod proofs;
mod running;
mod strategies;
mod text;
