use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED)]
fn release(is_ready: bool) {
    test();
    if is_ready {
        publish();
    }
}

fn test() {}
fn publish() {}

fn main() {}
