//! Every spelling that the macros take.

use meronomic::{
    Aggregated, Computon, Parallel, Plan, Primitive, Sequential, Space, assert_space, computon, plan,
    primitives, reduce, space,
};

mod steps {
    meronomic::primitives! { pub A, B, C; }
}

use steps::{A, B, C};

const TWO: usize = 2;
const SEQ: Sequential = space!(seq(A, B, C));
static PAR: Parallel = space!(par(A, B, C));

/// Holds a space to a member and a non-member. Each goes through `macro_rules!` as an `expr`.
macro_rules! members {
    ($($test:ident: $kind:ty = $space:expr, $member:tt, $outsider:tt;)*) => {$(
        #[test]
        fn $test() {
            const SPACE: $kind = $space;
            const { assert!(SPACE.contains(&computon!($member)) && !SPACE.contains(&computon!($outsider))) }
        }
    )*};
}

members! {
    primitive: Primitive = space!(steps::A), A, B;
    square_macro: Sequential = space![seq(A, self::steps::B)], [B, A, B], [C];
    curly_macro: Parallel = space! { par(A, B,) }, {B * 7}, [B];
    square_macro_of_a_name: Sequential = space![SEQ], [B], {B};
    curly_macro_of_a_name: Primitive = space! { A }, A, {A};
    nested_square_macro: Sequential = space!(seq(space![A], space! { B }, reduce![C, C.contains(p)])), [B, A], {A};
    parentheses: Sequential = space!((seq((A), B)),), [A], [C];
    union: Aggregated = space!(agg(A, par(A, B), empty())), A, B;
    union_of_one: Aggregated = space!(agg(SEQ)), [A], A;
    nested: Sequential = space!(seq(PAR, meronomic::reduce!(SEQ, p.len() == 1))), [PAR], [SEQ];
    position: Sequential = reduce!(SEQ, p(TWO) == any(A, C)), [B, C], [A];
    other_position: Sequential = reduce!(SEQ, A != p(9) && p(1) != B), [A], [B];
    last: Sequential = reduce!(SEQ, p.last() == B && A != p.last()), [A, B], [B, A];
    same_positions: Sequential = reduce!(SEQ, p(1) == p(TWO + 1) && p(1) != p(2)), [A, B, A], [A, A, B];
    instances: Parallel = reduce!(PAR, p(A) <= TWO), {A * 2}, {B};
    mirrored: Parallel = reduce!(PAR, 2 < p(A)), {A * 3}, {A * 2};
    compared_instances: Parallel = reduce!(PAR, p(A) > p(B)), {A * 2, B}, {A * 2};
    compared_counts: Parallel = reduce!(PAR, p.count(A) > p.count(B)), {A * 2}, {A, B};
    length: Parallel = reduce!(PAR, p.len() >= 3 && p.len() != 9), {A * 2, B}, {A, B};
    count: Sequential = reduce!(SEQ, p.count(any(A, B,)) < 2), [C, A], [B, A];
    presence: Parallel = reduce!(PAR, !p.contains(A) && !!p.contains(any(B))), {B}, {A, B};
    injective_sequence: Sequential = reduce!(SEQ, p.is_injective()), [A, B], [A, B, A];
    injective_group: Parallel = reduce!(PAR, p.is_injective()), {A, B * 2}, {A, B};
    surjective: Sequential = reduce!(SEQ, p.is_surjective()), [C, B, A], [A, B];
    total: Parallel = reduce!(PAR, p.is_total()), {A, B, C}, {A, B};
    after: Sequential = reduce!(SEQ, p.every(A).after(B)), [B, C, A, A], [A, B];
    before: Sequential = reduce!(SEQ, p.every(A).before(B)), [A, A, C, B], [B, A];
    right_after: Sequential = reduce!(SEQ, p.every(A).right_after(B)), [B, A], [B, C, A];
    right_before: Sequential = reduce!(SEQ, p.every(A).right_before(B)), [A, B], [A, C, B];
    after_own: Sequential = reduce!(SEQ, p.every(A).after_own(B)), [B, C, A], [B, A, A];
    before_own: Sequential = reduce!(SEQ, p.every(A).before_own(B)), [A, C, B], [A, A, B];
    not_after: Sequential = reduce!(SEQ, p.no(A).after(B)), [A, B], [B, C, A];
    not_before: Sequential = reduce!(SEQ, p.no(A).before(B)), [B, A], [A, C, B];
    not_right_after: Sequential = reduce!(SEQ, p.no(A).right_after(B)), [A, B, C, A], [B, A];
    not_right_before: Sequential = reduce!(SEQ, p.no(any(A, C)).right_before(B)), [B, A], [C, B];
    membership: Sequential = reduce!(SEQ, !seq(A, B).contains(p) && SEQ.contains(&p)), [A, C], [A, B];
    implication: Sequential = reduce!(SEQ, implies(p.contains(A), p.len() == 2) || p(1) == C), [B], [A];
    precedence: Sequential = reduce!(SEQ, p(1) == A || p(1) == B && (p.len() == 2)), [A], [B];
    term_of_another_kind: Aggregated = reduce!(agg(SEQ, PAR), p(1) == A), [A], {A};
    reduced_primitive: Primitive = reduce!(A, agg(A, B).contains(p), allow_empty,), A, B;
    operand_in_place: Sequential = reduce!(seq(A, par(A, B, C)), p(1) == par(C, B, A)), [PAR], [A];
    hidden_step: Sequential = reduce!(seq(A, PAR), !p.contains(A)), [PAR], [A];
    cycle: Sequential = reduce!(SEQ, p.every(A).after(B) && p.every(B).after(A)), [C], [B, A];
    computon_in_place: Sequential = space!(seq(A, par(A, B))), [par(B, A), A], (A);
}

assert_space!(seq(A, B).is_subset(SEQ));
assert_space!(!SEQ.is_subset(&seq(A, B)));
assert_space!(SEQ.is_equivalent(reduce!(SEQ, p.len() >= 1)));
assert_space! { (SEQ.is_disjoint(PAR)), }
assert_space![reduce!(SEQ, p.len() < 1, allow_empty).is_empty()];
assert_space!(!agg(A, empty()).is_empty());

#[test]
fn macros_stand_wherever_an_expression_does() {
    struct Holder<T>(T);
    impl<T> Holder<T> {
        const SPACE: Sequential = reduce!(seq(A, B), p.len() == 1);
        const fn group() -> Parallel {
            space!(par(A, B))
        }
    }
    assert_space!(!SEQ.is_empty());
    static BOTH: (Plan, Computon) = (plan!(SEQ, [B, A,]), computon!([B, A,]));
    const PLANS: &[Plan] = &[plan![SEQ, [A]], plan! { PAR, {B * TWO + 1, A}, }];
    let nothing: Aggregated<u8> = space!(empty());
    let inferred = reduce!(seq(A, B), p.len() == 1);

    assert_eq!(BOTH.0.computon(), BOTH.1);
    assert_eq!(PLANS[1].to_string(), "{A, B * 3}");
    assert_eq!(nothing.operands().len(), 0);
    assert!(inferred.is_equivalent(&Holder::<u8>::SPACE).unwrap());
    assert!(Holder::<String>::group().contains(&computon!({ A * 2 })));
    if reduce!(seq(A, B), p.len() == 1).contains(&computon!([A, A])) {
        unreachable!();
    }
}

#[test]
fn a_number_is_any_const_expression() {
    struct Sizes;
    impl Sizes {
        const TWO: usize = 2;
    }
    const fn larger<const X: usize, const Y: usize>() -> usize {
        if X > Y { X } else { Y }
    }
    macro_rules! two {
        () => {
            1 + 1
        };
    }
    const MAYBE: Option<usize> = Some(2);
    let pairs = [
        reduce!(SEQ, p.len() == 0x2),
        reduce!(SEQ, p.len() == 2_usize),
        reduce!(SEQ, p.len() == 1 << 1),
        reduce!(SEQ, p.len() == 6 & 3 | 2),
        reduce!(SEQ, p.len() == "ab".len()),
        reduce!(SEQ, p.len() == [1, 2][1]),
        reduce!(SEQ, p.len() == 2_u8 as usize),
        reduce!(SEQ, p.len() == const { 1 + 1 }),
        reduce!(SEQ, p.len() == { TWO }),
        reduce!(SEQ, p.len() == two!()),
        reduce!(SEQ, larger::<1, 2>() == p.len()),
        reduce!(SEQ, p.len() > <Sizes>::TWO - 1 && p.len() < Sizes::TWO + 1),
        reduce!(SEQ, p.len() == size_of::<&'static str>() / size_of::<*const u8>()),
        reduce!(SEQ, p.len() == if TWO > 1 && TWO < 3 { 2 } else { 9 }),
        reduce!(SEQ, p.len() == if let Some(len) = MAYBE { len } else { 9 }),
    ];
    for space in pairs {
        let members = [computon!([A]), computon!([A, A]), computon!([A, A, A])];
        assert_eq!(members.map(|one| space.contains(&one)), [false, true, false], "{space:?}");
    }
}

#[test]
fn an_action_is_any_const() {
    primitives! {
        /// Adds.
        pub ADD: fn(u8, u8) -> u8 = |left: u8, right: u8| left + right;
        #[cfg(all())]
        pub(crate) EITHER: fn(u8, u8) -> u8 = move |left: u8, right: u8| left | right;
        #[cfg(any())]
        EITHER: fn(u8, u8) -> u8 = missing;
        PICK: fn(u8, u8) -> u8 = std::cmp::max::<u8>;
        OWNED: Result<String, u8> = Ok(String::new());
        ERASED: &dyn Fn() -> u8 = &|| 'early: { break 'early 7 };
        OPEN: std::ops::RangeFrom<u8> = 3..;
    }
    primitives! {}
    let plan = plan!(seq(ADD, EITHER, PICK), [PICK, ADD, EITHER]);
    assert_eq!(plan.steps().map(|step| step.action()(3, 5)).collect::<Vec<_>>(), [5, 8, 7]);
    assert_eq!((OWNED.action(), ERASED.action()(), OPEN.action()), (&Ok(String::new()), 7, &(3..)));
}

#[test]
fn fragments_keep_their_grouping() {
    macro_rules! narrowed {
        ($operator:ident, $first:expr, $second:path, $set:expr, $rule:expr, $count:literal, $n:expr) => {
            reduce!(
                $operator($first, $second),
                p.every($first).after($second) && p.count($set) >= $count && !$rule && p.len() <= $n * 2
            )
        };
    }
    macro_rules! declared {
        ($($(#[$attribute:meta])* $visibility:vis $name:ident: $ty:ty = $value:expr),*) => {
            primitives! { $($(#[$attribute])* $visibility $name: $ty = $value * 2;)* }
        };
    }
    macro_rules! planned {
        ($space:expr, $plan:expr, $wider:expr) => {{
            assert_space!($space.is_subset($wider));
            plan!($space, $plan)
        }};
    }
    let space = narrowed!(seq, A, self::B, any(A, B), p.len() == 2 || p.len() == 3, 2, 1 + 1);
    assert!(space.contains(&computon!([B, A, A, A])) && !space.contains(&computon!([B, A, A])));

    declared!(FOUR: u8 = 1 + 1, #[doc = "Six."] pub(crate) SIX: u8 = 3);
    let plan = planned!(seq(FOUR, SIX), [SIX, FOUR], &seq(SIX, FOUR));
    assert_eq!(plan.steps().map(|step| *step.action()).collect::<Vec<_>>(), [6, 4]);
}

#[test]
fn labels_and_identity() {
    mod left {
        meronomic::primitives! { pub STEP; }
    }
    mod right {
        meronomic::primitives! { pub STEP; }
    }
    fn labels<K, T>(space: Space<K, T>) -> Vec<String> {
        space.operands().map(|operand| operand.to_string()).collect()
    }
    macro_rules! fresh {
        () => {{
            primitives! { STEP; }
            meronomic::Operand::from(STEP)
        }};
    }
    macro_rules! two_fresh {
        () => {
            (fresh!(), fresh!())
        };
    }
    macro_rules! some_space {
        () => {
            PAR
        };
    }
    const ALIAS: Primitive = A;
    const TWIN: Sequential = space!(seq(C, B, A));
    const par_2: Sequential = SEQ;

    assert_eq!(labels(space!(seq(ALIAS, self::B, A))), ["ALIAS", "B"]);
    assert_eq!(labels(space!(par(SEQ, TWIN, A))), ["SEQ", "A"]);
    assert_eq!(labels(space!(seq(left::STEP, right::STEP))), ["left::STEP", "right::STEP"]);
    assert_eq!(labels(space!(agg(seq(left::STEP, A), par(right::STEP, A)))), ["STEP", "A", "STEP@2"]);
    assert_eq!(
        labels(space!(seq(A, par(A, B), reduce!(SEQ, p.len() == 1), par_2, agg(A, B), some_space!()))),
        ["A", "par_2_", "reduce_3", "par_2", "agg_5", "space_6"]
    );
    let (one, other) = two_fresh!();
    assert_ne!(one, other);
}

#[test]
fn plans() {
    use crate::spaces::{CI, CLASHING, PATHS, STORE};

    let written = [
        plan!(CI, [FETCH, SETUP, CHECKS {TEST * 2, LINT}, STORE (DISK)]),
        plan!(CI, [FETCH, STORE [PACK, CLOUD], par_5 {SHARD [READ, SUM] * 2, LINT * (1 + 1)}]),
        plan!(STORE, DISK),
        plan!(STORE, (CLOUD)),
        plan!(PATHS, [west::SYNC, r#loop]),
        plan!(CLASHING, { SYNC@2 * 3 }),
    ];
    let texts = [
        "[FETCH, SETUP [READ, SUM], CHECKS {LINT, TEST * 2}, STORE (DISK)]",
        "[FETCH, STORE [PACK, CLOUD], par_5 {LINT * 2, SHARD [READ, SUM] * 2}]",
        "DISK",
        "CLOUD",
        "[west::SYNC, loop]",
        "{SYNC@2 * 3}",
    ];
    assert_eq!(written.map(|plan| plan.to_string()), texts);
}
