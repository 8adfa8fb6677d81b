use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED)]
fn release(crates: &[&str]) {
    test();
    crates.iter().for_each(|_| publish());
}

fn test() {}
fn publish() {}

fn main() {}
