use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED, allow_errors)]
fn release() {
    test();
    publish();
}

fn test() {}
fn publish() {}

fn main() {}
