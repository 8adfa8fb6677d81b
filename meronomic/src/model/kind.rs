//! Markers for the first parameter of [`Space`](crate::Space).
//!
//! Name them through the aliases at the crate root, such as [`Sequential`](crate::Sequential).

/// Marks a space that holds one step.
#[derive(Debug)]
pub enum Primitive {}

/// Marks a space of sequences.
#[derive(Debug)]
pub enum Sequential {}

/// Marks a space of parallel groups.
#[derive(Debug)]
pub enum Parallel {}

/// Marks a union of spaces.
#[derive(Debug)]
pub enum Aggregated {}
