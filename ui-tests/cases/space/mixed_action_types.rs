use meronomic::{Sequential, primitives, space};

primitives! {
    FETCH: u8 = 1;
    BUILD: &str = "make";
    TEST: u8 = 3;
}

const CI: Sequential<u8> = space!(seq(FETCH, BUILD, TEST));

fn main() {}
