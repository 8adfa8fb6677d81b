//! No name is in scope but what is imported.

#![no_implicit_prelude]

use ::meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, follows, plan, primitives, reduce, space, step,
};

::core::include!("../../every_macro.rs");
