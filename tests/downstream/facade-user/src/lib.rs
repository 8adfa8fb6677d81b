//! Knows meronomic only through the facade.

use facade::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, plan, primitives, reduce, space,
};

include!("../../every_macro.rs");

/// Runs the steps 0 and 1.
pub const WRAPPED: Plan<u8> = plan!(facade::after_setup!(BUILD, TEST), [SETUP, BUILD]);
