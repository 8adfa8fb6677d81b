//! Knows meronomic only through the facade.

use facade::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, follows, plan, primitives, reduce, space, step,
};

include!("../../every_macro.rs");

/// Runs the steps 0 and 1.
pub const WRAPPED: Plan<u8> = plan!(facade::after_setup!(BUILD, TEST), [SETUP, BUILD]);
