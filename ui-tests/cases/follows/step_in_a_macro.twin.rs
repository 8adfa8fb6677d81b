use meronomic::{Sequential, follows, primitives, reduce};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

macro_rules! in_ci {
    ($work:expr) => {
        if option_env!("CI").is_some() { $work }
    };
}

#[follows(TESTED)]
fn release() {
    test();
    in_ci!(println!("tested"));
    publish();
}

fn test() {}
fn publish() {}

fn main() {}
