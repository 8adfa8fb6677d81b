use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED)]
async fn release() {
    let tests = test();
    publish().await;
    tests.await;
}

async fn test() {}
async fn publish() {}

fn main() {}
