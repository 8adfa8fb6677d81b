//! Forbids every warning, so an expansion can neither cause one nor allow one.

#![forbid(warnings, unsafe_code, missing_docs, unused, rust_2018_idioms, nonstandard_style)]
#![forbid(unreachable_pub, unused_qualifications, unused_results, trivial_casts, let_underscore_drop)]
#![forbid(clippy::all, clippy::pedantic, clippy::nursery)]

use meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, follows, plan, primitives, reduce, space, step,
};

include!("../../every_macro.rs");
