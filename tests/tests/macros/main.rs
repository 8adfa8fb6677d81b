//! The macros: where they can be used, what they accept, and what they cost the compiler at their limits.

mod cargo;
mod conditions;
mod constants;
mod downstream;
mod forwarding;
mod graphs;
mod half_typed;
mod hygiene;
mod identity;
mod limits;
mod parser;
mod places;
mod rust_syntax;
mod samples;
mod soup;
mod source;
mod warnings;
