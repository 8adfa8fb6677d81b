use meronomic::{Sequential, assert_space, primitives, reduce};

primitives! { A, B, C, D, E, F, G, H, I, J, K, L; }

// Twelve pairs do not fit in 23 places, but the prover tries them case by case.
const CROWDED: Sequential = reduce!(
    seq(A, B, C, D, E, F, G, H, I, J, K, L),
    p.len() <= 23
        && (p.count(A) == 2 || p.count(A) == 4)
        && (p.count(B) == 2 || p.count(B) == 4)
        && (p.count(C) == 2 || p.count(C) == 4)
        && (p.count(D) == 2 || p.count(D) == 4)
        && (p.count(E) == 2 || p.count(E) == 4)
        && (p.count(F) == 2 || p.count(F) == 4)
        && (p.count(G) == 2 || p.count(G) == 4)
        && (p.count(H) == 2 || p.count(H) == 4)
        && (p.count(I) == 2 || p.count(I) == 4)
        && (p.count(J) == 2 || p.count(J) == 4)
        && (p.count(K) == 2 || p.count(K) == 4)
        && (p.count(L) == 2 || p.count(L) == 4),
    allow_empty
);

assert_space!(CROWDED.is_subset(seq(A, B, C, D, E, F, G, H, I, J, K, L)));

fn main() {}
