use meronomic::{primitives, space};

primitives! {
    FETCH: u8 = 1;
    BUILD: u8 = 2;
    TEST: u8 = 3;
}

fn main() {
    let _ci = space!(seq(FETCH, par(BUILD, TEST)));
}
