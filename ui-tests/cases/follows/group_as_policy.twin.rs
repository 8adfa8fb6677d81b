use meronomic::{follows, primitives, space};

primitives! { TEST, PUBLISH; }

#[follows(space!([TEST, PUBLISH]))]
fn release() {
    test();
    publish();
}

fn test() {}
fn publish() {}

fn main() {}
