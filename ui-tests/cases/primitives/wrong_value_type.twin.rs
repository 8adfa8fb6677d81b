use meronomic::{Sequential, primitives, space};

primitives! {
    FETCH: u8 = 1;
    BUILD: u8 = 2;
}

const CI: Sequential<u8> = space!(seq(FETCH, BUILD));

fn main() {}
