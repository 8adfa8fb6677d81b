use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED)]
fn release() {
    run_tests();
    upload();
}

fn run_tests() {}
fn upload() {}

fn main() {}
