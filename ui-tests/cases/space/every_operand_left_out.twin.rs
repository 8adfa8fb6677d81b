use meronomic::{Sequential, primitives, space};

primitives! { BUILD, TEST; }

const CI: Sequential = space!([BUILD, #[cfg(all())] TEST]);

fn main() {}
