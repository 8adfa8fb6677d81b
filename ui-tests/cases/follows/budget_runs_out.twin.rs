use meronomic::{Sequential, follows, primitives, reduce};

primitives! { SEND, CLOSE; }
const QUOTA: Sequential = reduce!(seq(SEND, CLOSE), p.count(SEND) <= 1_000_000);

#[follows(QUOTA)]
fn flood() {
    send();
}

fn send() {}

fn main() {}
