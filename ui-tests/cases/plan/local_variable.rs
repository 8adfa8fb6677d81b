use meronomic::{plan, primitives};

primitives! { LINT, TEST; }

fn main() {
    let shards = 4;
    let wide = plan!(par(LINT, TEST), {LINT, TEST * shards});
    assert_eq!(wide.steps().count(), shards + 1);
}
