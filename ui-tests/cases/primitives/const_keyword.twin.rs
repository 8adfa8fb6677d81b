use meronomic::{Sequential, primitives, space};

primitives! {
    pub FETCH: u8 = 1;
    pub BUILD: u8 = 2;
}

const CI: Sequential<u8> = space!(seq(FETCH, BUILD));

fn main() {}
