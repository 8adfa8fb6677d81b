//! All integration tests, in one binary so that they link once.

mod algebra;
mod diagrams;
mod exploring;
mod macros;
mod proofs;
mod running;
mod strategies;
mod text;
