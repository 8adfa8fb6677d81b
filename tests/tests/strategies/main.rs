//! Catalogs as proptest strategies and parallel iterators, and the examples that search them.

mod arguments;
mod drawing;
#[path = "../support/example.rs"]
mod example;
mod examples;
mod parallel;
mod shrinking;
