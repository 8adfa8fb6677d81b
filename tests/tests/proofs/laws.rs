//! The paper's Table 3 and its eight reductor laws. These tests pass by compiling.

use meronomic::{Aggregated, Parallel, Sequential, assert_space, primitives, reduce, space};

primitives! { A, B, C; }

// Table 3: commutativity.
assert_space!(seq(A, B).is_equivalent(seq(B, A)));
assert_space!(par(A, B).is_equivalent(par(B, A)));
assert_space!(agg(A, B).is_equivalent(agg(B, A)));

// Table 3: only `agg` is associative.
assert_space!(!seq(A, seq(B, C)).is_equivalent(seq(seq(A, B), C)));
assert_space!(!par(A, par(B, C)).is_equivalent(par(par(A, B), C)));
assert_space!(agg(A, agg(B, C)).is_equivalent(agg(agg(A, B), C)));

// Table 3: only `agg` has an identity. `seq` and `par` refuse `empty()`, and any other operand adds members.
assert_space!(agg(A, empty()).is_equivalent(A));
assert_space!(empty().is_empty());
assert_space!(!seq(A, B).is_equivalent(A));
assert_space!(!par(A, B).is_equivalent(A));

/// `$one` and `$two` are overlapping spaces of type `$kind`. Each formula, and its negation, leaves members.
macro_rules! laws {
    ($name:ident: $kind:ty, $one:expr, $two:expr, $phi:expr, $psi:expr) => {
        mod $name {
            use super::*;

            const S1: $kind = $one;
            const S2: $kind = $two;
            const BOTH: $kind = reduce!(S1, S2.contains(p));
            const PHI_1: $kind = reduce!(S1, $phi);
            const PHI_2: $kind = reduce!(S2, $phi);
            const PSI_1: $kind = reduce!(S1, $psi);

            // The laws would say little of spaces that were equal anyway.
            assert_space!(!S1.is_subset(S2));
            assert_space!(!S2.is_subset(S1));
            assert_space!(!PHI_1.is_subset(PSI_1));
            assert_space!(!PSI_1.is_subset(PHI_1));
            assert_space!(!BOTH.is_subset(PHI_1));

            assert_space!(agg(S1, empty()).is_equivalent(S1));
            assert_space!(agg(S1, S2).is_equivalent(agg(S2, S1)));
            assert_space!(agg(S1, agg(S2, A)).is_equivalent(agg(agg(S1, S2), A)));
            assert_space!(seq(S1, S2).is_equivalent(seq(S2, S1)));
            assert_space!(par(S1, S2).is_equivalent(par(S2, S1)));

            assert_space!(reduce!(S1, $phi && $psi).is_equivalent(reduce!(PHI_1, PSI_1.contains(p))));
            assert_space!(reduce!(S1, $phi || $psi).is_equivalent(agg(PHI_1, PSI_1)));
            assert_space!(reduce!(S1, !$phi).is_equivalent(reduce!(S1, !PHI_1.contains(p))));
            assert_space!(reduce!(agg(S1, S2), $phi).is_equivalent(agg(PHI_1, PHI_2)));
            assert_space!(reduce!(BOTH, $phi).is_equivalent(reduce!(PHI_1, PHI_2.contains(p))));
            assert_space!(reduce!(BOTH, $phi).is_equivalent(reduce!(PHI_1, S2.contains(p))));
            assert_space!(reduce!(BOTH, $phi).is_equivalent(reduce!(S1, PHI_2.contains(p))));
            assert_space!(reduce!(PSI_1, $phi).is_equivalent(reduce!(PHI_1, $psi)));
        }
    };
}

laws!(
    sequential: Sequential,
    reduce!(seq(A, B, C), p.every(C).after(A)),
    reduce!(seq(A, B, C), p.len() <= 5),
    p(1) == A || p(2) == p(3),
    p.count(B) >= 2 && p.last() != A
);

laws!(
    parallel: Parallel,
    reduce!(par(A, B, C), p.count(C) <= p.count(A)),
    reduce!(par(A, B, C), p.len() <= 5),
    p(A) == p(B) || p(B) > 2,
    p.is_injective() && p.contains(B)
);

laws!(
    aggregated: Aggregated,
    space!(agg(A, seq(A, B), par(B, C))),
    space!(agg(B, seq(A, B, C), par(A, B))),
    A.contains(p) || p(1) == A || p(B) == 2,
    p.len() >= 3 && p.contains(B)
);

// Facts that take a search, since no two sides share a term.
assert_space!(reduce!(seq(A, B), p.every(B).right_after(A)).is_subset(reduce!(seq(A, B), p(1) == A)));
assert_space!(
    reduce!(seq(A, B, C), p.is_injective() && p.len() == 3)
        .is_equivalent(reduce!(seq(C, B, A), p.is_surjective() && p.len() <= 3))
);
assert_space!(reduce!(par(A, B), p(A) < p(B)).is_disjoint(reduce!(par(A, B, C), p.count(B) <= 1)));
assert_space!(seq(A, B).is_disjoint(par(A, B)));
