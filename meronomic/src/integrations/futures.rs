//! Runs a plan as a future.
