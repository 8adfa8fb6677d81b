//! Catalogs, set questions and monitors.

mod catalogs;
mod monitors;
mod naive;
mod questions;
mod workloads;
