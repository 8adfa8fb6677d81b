use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED)]
async fn release() {
    let upload = async { publish().await };
    test().await;
    upload.await;
}

async fn test() {}
async fn publish() {}

fn main() {}
