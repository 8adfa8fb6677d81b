//! Membership: the evaluator and the paper.

mod evaluator;
mod paper;
