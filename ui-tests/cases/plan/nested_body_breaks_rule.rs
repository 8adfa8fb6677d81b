use meronomic::{Parallel, Sequential, plan, primitives, reduce, space};

primitives! { BUILD, LINT, TEST; }

const CHECKS: Parallel = reduce!(par(LINT, TEST), p.count(TEST) <= 4);
const CI: Sequential = space!(seq(BUILD, CHECKS));

fn main() {
    let _nightly = plan!(CI, [BUILD, CHECKS {LINT, TEST * 8}]);
}
