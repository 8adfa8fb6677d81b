use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

struct Test(u8);

#[follows(TESTED, Test = _)]
fn release() -> u8 {
    let suite = Test(1);
    test();
    publish();
    suite.0
}

fn test() {}
fn publish() {}

fn main() {}
