use meronomic::{Sequential, follows, primitives, reduce};

primitives! { LINT, TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED, check = TEST)]
fn release() {
    check();
    publish();
}

fn check() {}
fn publish() {}

fn main() {}
