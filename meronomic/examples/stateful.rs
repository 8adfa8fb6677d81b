//! Finds a bug in a stateful type.

fn main() {}
