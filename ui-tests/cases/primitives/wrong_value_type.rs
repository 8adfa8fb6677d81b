use meronomic::{Sequential, primitives, space};

primitives! {
    FETCH: u8 = "one";
    BUILD: u8 = 2;
}

const CI: Sequential<u8> = space!(seq(FETCH, BUILD));

fn main() {}
