use meronomic::{Aggregated, space};

fn main() {
    let _none: Aggregated = space!(empty());
}
