use meronomic::{Sequential, primitives, reduce};

primitives! {
    FETCH: u8 = 1;
    BUILD: u8 = 2;
}

const CI: Sequential<u8> = reduce!(seq(FETCH, BUILD), p(1) == BUILD);

fn main() {}
