//! No standard library and no allocator. As a static library with its own panic handler, this would not
//! build if meronomic brought in either.

#![no_std]

use meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, plan, primitives, reduce, space,
};

include!("../../every_macro.rs");

/// Walks a plan.
pub fn total() -> u8 {
    PLAN.steps().map(|step| step.action()).sum()
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
