//! No name is in scope but what is imported.

#![no_implicit_prelude]

use ::meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, plan, primitives, reduce, space,
};

::core::include!("../../every_macro.rs");
