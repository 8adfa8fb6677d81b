use meronomic::{Sequential, follows, primitives, reduce, step};

primitives! { TEST, PUBLISH; }
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));

#[follows(TESTED)]
fn release() {
    macro_rules! announce {
        ($step:path) => {
            println!(stringify!($step))
        };
    }
    announce!(tests);
    step!(TEST);
}

fn main() {}
