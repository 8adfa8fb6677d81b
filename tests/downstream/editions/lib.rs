//! One source for three editions. Its crates declare their primitives at the very same place.

use meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, follows, plan, primitives, reduce, space, step,
};

include!("../every_macro.rs");
