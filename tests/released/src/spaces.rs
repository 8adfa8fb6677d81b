//! The spaces that plans and ranks were stored for.

use meronomic::{Aggregated, Parallel, Sequential, primitives, reduce, space};

primitives! { pub FETCH, LINT, TEST, UNIT_TEST, READ, SUM, PACK, DISK, CLOUD, GRÖSSE, r#loop; }
primitives! { pub A, B, C, D, E, F, G, H, I, J; }

pub mod east {
    meronomic::primitives! { pub SYNC; }
}

pub mod west {
    meronomic::primitives! { pub SYNC; }
}

pub const SETUP: Sequential = reduce!(seq(READ, SUM), p(1) == READ && p(2) == SUM && p.len() == 2);
pub const SHARD: Sequential = reduce!(seq(READ, SUM), p(1) == READ && p.len() <= 2);
pub const CHECKS: Parallel = reduce!(par(LINT, TEST), p(LINT) == 1 && p.count(TEST) <= 4);
pub const STORE: Aggregated = space!(agg(
    DISK,
    CLOUD,
    reduce!(seq(PACK, CLOUD), p.len() == 2),
    reduce!(par(DISK, CLOUD), p.len() <= 2)
));
pub const CI: Sequential = reduce!(seq(FETCH, SETUP, CHECKS, STORE, par(LINT, SHARD)), p(1) == FETCH);
pub const PATHS: Sequential = space!(seq(east::SYNC, west::SYNC, r#loop, UNIT_TEST, GRÖSSE));
pub const CLASHING: Aggregated = space!(agg(seq(east::SYNC, A), par(west::SYNC, A), B));
pub const IN_PLACE: Sequential = space!(seq(A, par(A, B), seq(B, C), reduce!(par(C, D), p.len() == 2)));
pub const OVERLAPPING: Aggregated = space!(agg(seq(B, A), seq(C, A), par(A, B), C));

pub const TASKS: Sequential = reduce!(
    seq(H, A, J, C, B, E, D, G, F, I),
    p.is_injective()
        && p.is_surjective()
        && p.every(B).after(A)
        && p.every(C).after(A)
        && p.every(D).after(B)
        && p.every(D).after(C)
        && p.every(E).before(F)
        && p.every(G).after(F)
        && p.every(H).after(D)
);
pub const MINED: Sequential = reduce!(
    seq(A, B, C, D, E, F, G),
    p(1) == any(A, C)
        && p.count(A) <= 1
        && p.count(D) < 2
        && p.every(B).after_own(A)
        && p.every(D).right_before(E)
        && p.every(F).before_own(G)
        && p.no(A).after(E)
        && p.no(B).after(E)
        && p.no(C).right_after(C)
        && implies(p.contains(G), p.contains(B))
        && !(p.contains(D) && p.contains(F))
);
pub const AT_MOST_ONCE: Sequential = reduce!(
    seq(A, B, C, D, E, F),
    p.count(B) <= 1 && p.count(D) <= 1 && p.count(E) < 2 && p.count(F) <= 1000
);
pub const MIRRORED: Sequential = reduce!(seq(C, A, B), p(1) == p(4) && p(2) != p(3) || p.last() == B);
pub const COMPARED: Parallel = reduce!(par(A, B, C, D, E), p(A) < p(D) && p.count(B) >= p.count(E));
pub const UNEQUAL: Parallel = reduce!(par(C, B, A), p.is_injective() && p.count(any(A, B)) != 3);
