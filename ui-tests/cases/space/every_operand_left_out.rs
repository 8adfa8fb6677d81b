use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!([#[cfg(any())] BUILD, #[cfg(any())] TEST]);

fn main() {}
