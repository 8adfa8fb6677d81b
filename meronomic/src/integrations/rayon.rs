//! Runs a plan on a rayon pool.
