//! One source for three editions. Its crates declare their primitives at the very same place.

use meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, plan, primitives, reduce, space,
};

include!("../every_macro.rs");
