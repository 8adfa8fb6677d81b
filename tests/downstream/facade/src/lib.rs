//! Depends on meronomic under another name, re-exports it, and wraps it in a macro of its own.

pub use algebra::*;

algebra::primitives! { pub SETUP: u8 = 0; }

/// Sequences of the given steps that start with [`SETUP`].
#[macro_export]
macro_rules! after_setup {
    ($($step:expr),+) => {
        $crate::space!($crate::reduce!(seq($crate::SETUP, $($step),+), p(1) == $crate::SETUP))
    };
}
