use meronomic::{Sequential, primitives, space};

primitives! { FETCH, BUILD, TEST; }

const CI: Sequential = space!(graph(FETCH -> #[cfg(unix)] BUILD -> TEST));

fn main() {}
