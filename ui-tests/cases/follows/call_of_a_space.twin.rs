use meronomic::{Sequential, follows, primitives, reduce, space};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));
const STAGE: Sequential = space!([TEST+, PUBLISH]);

#[follows(TESTED, stage = STAGE)]
fn release() {
    stage();
}

fn stage() {}

fn main() {}
