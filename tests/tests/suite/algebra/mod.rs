//! Membership: the evaluator and the paper.

mod evaluator;
