use meronomic::{plan, primitives};

primitives! { LINT, TEST; }

fn main() {
    const SHARDS: usize = 4;
    let wide = plan!(par(LINT, TEST), {LINT, TEST * SHARDS});
    assert_eq!(wide.steps().count(), SHARDS + 1);
}
