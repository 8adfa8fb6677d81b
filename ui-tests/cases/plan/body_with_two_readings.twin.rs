use meronomic::{Plan, Sequential, plan, primitives, space};

primitives! { LINT, TEST, DOCS; }

const CI: Sequential = space!([{LINT, TEST?} | {LINT, DOCS?}]);
const QUICK: Plan = plan!(CI, [{LINT, DOCS}]);

fn main() {}
