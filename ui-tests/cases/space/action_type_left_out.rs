use meronomic::{Sequential, primitives, space};

primitives! {
    BUILD: u8 = 2;
    TEST: u8 = 3;
}

const CI: Sequential = space!(seq(BUILD, TEST));

fn main() {}
