use meronomic::{Sequential, assert_space, follows, primitives, reduce, space};

primitives! { FETCH, LINT, TEST, PUBLISH; }

// A workflow: `[…]` runs in order, `{…}` side by side, and the choices stay open.
const RELEASE: Sequential = space!([FETCH, {LINT?, TEST * (1..=4)}, PUBLISH]);

// A policy, proved of every plan of that workflow…
const TESTED: Sequential = reduce!(seq(TEST, PUBLISH), p.every(PUBLISH).after(TEST));
assert_space!(RELEASE.follows(TESTED));

// …and of every path through a function.
#[follows(TESTED)]
fn hotfix(_urgent: bool) {
    test();
    publish();
}

fn test() {}
fn publish() {}
fn main() { hotfix(true) }
