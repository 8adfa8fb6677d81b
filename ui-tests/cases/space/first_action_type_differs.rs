use meronomic::{primitives, space};

primitives! {
    FETCH;
    BUILD: u8 = 2;
    TEST: u8 = 3;
}

fn main() {
    let _ci = space!(seq(FETCH, par(BUILD, TEST)));
}
