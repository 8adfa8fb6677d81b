use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED)]
async fn release() {
    test().await;
    async { publish().await }.await;
}

async fn test() {}
async fn publish() {}

fn main() {}
