use meronomic::{Primitive, primitives, space};

primitives! { LINT, TEST; }

const CHECK: Primitive = TEST;

fn never_called<T>(_: T) {
    let _checks = space!(par(TEST, CHECK));
}

fn main() {}
