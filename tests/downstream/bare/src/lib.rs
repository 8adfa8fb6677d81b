//! No standard library and no allocator. As a static library with its own panic handler, this would not
//! build if meronomic brought in either.

#![no_std]

#[expect(dead_code, reason = "`tests/tests/follows/bus.rs` runs it")]
mod flash;

use meronomic::{
    Aggregated, Parallel, Plan, Sequential, assert_space, computon, follows, plan, primitives, reduce, space, step,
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
