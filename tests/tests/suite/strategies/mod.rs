//! Catalogs as proptest strategies and parallel iterators, and the examples that search them.

mod drawing;
mod examples;
mod parallel;
mod shrinking;
