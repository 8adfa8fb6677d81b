//! Catalogs, set questions and monitors.

mod audits;
mod catalogs;
mod checkpoints;
mod diagnosis;
mod graphs;
mod limits;
mod monitors;
mod naive;
mod order;
mod paper;
mod pruning;
mod questions;
mod refusals;
mod sampling;
mod simplifying;
mod workloads;
