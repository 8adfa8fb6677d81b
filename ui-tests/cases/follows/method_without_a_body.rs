use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

trait Release {
    #[follows(TESTED)]
    fn release(&self);
}

fn test() {}
fn publish() {}

fn main() {}
