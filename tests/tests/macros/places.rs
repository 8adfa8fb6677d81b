//! Every operator and term, wherever an expression can stand.

use meronomic::{
    Aggregated, Computon, Parallel, Plan, Primitive, Sequential, Space, computon, plan, primitives, reduce,
    space,
};

mod steps {
    meronomic::primitives! { pub A, B, C; }
}

use steps::{A, B, C};

const TWO: usize = 2;

/// Holds a space to a member and a non-member, in a `const`, a `static` and a `let`.
macro_rules! everywhere {
    ($($test:ident: $kind:ty = $space:expr, $member:tt, $outsider:tt;)*) => {$(
        #[test]
        fn $test() {
            const AS_CONST: $kind = $space;
            static AS_STATIC: $kind = $space;
            let as_let = $space;
            const { assert!(AS_CONST.contains(&computon!($member)) && !AS_CONST.contains(&computon!($outsider))) }
            for space in [AS_CONST, AS_STATIC, as_let] {
                assert!(space.contains(&computon!($member)) && !space.contains(&computon!($outsider)));
            }
        }
    )*};
}

const SEQ: Sequential = space!(seq(A, B, C));
static PAR: Parallel = space!(par(A, B, C));

everywhere! {
    primitive: Primitive = space!(steps::A), A, B;
    sequence: Sequential = space![seq(A, self::steps::B)], [B, A, B], [C];
    group: Parallel = space! { par(A, B,) }, {B * 7}, [B];
    union: Aggregated = space!(agg(A, par(A, B), empty())), A, B;
    nested: Sequential = space!(seq(PAR, reduce!(SEQ, p.len() == 1))), [PAR], [SEQ];
    position: Sequential = reduce!(SEQ, p(TWO) == any(A, C)), [B, C], [A];
    other_position: Sequential = reduce!(SEQ, A != p(9) && p(1) != B), [A], [B];
    last: Sequential = reduce!(SEQ, p.last() == B), [A, B], [B, A];
    same_positions: Sequential = reduce!(SEQ, p(1) == p(TWO + 1)), [A, B, A], [A, A, B];
    instances: Parallel = reduce!(PAR, p(A) <= TWO), {A * 2}, {B};
    instances_mirrored: Parallel = reduce!(PAR, 2 < p(A)), {A * 3}, {A * 2};
    compared_instances: Parallel = reduce!(PAR, p(A) > p(B)), {A * 2, B}, {A * 2};
    compared_counts: Parallel = reduce!(PAR, p.count(A) > p.count(B)), {A * 2}, {A, B};
    length: Parallel = reduce!(PAR, p.len() >= 3), {A * 2, B}, {A, B};
    count: Sequential = reduce!(SEQ, p.count(any(A, B)) < 2), [C, A], [B, A];
    presence: Parallel = reduce!(PAR, !p.contains(A)), {B}, {A, B};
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
    not_right_before: Sequential = reduce!(SEQ, p.no(A).right_before(B)), [A, C, B, A], [A, B];
    membership: Sequential = reduce!(SEQ, !seq(A, B).contains(p) && SEQ.contains(&p)), [A, C], [A, B];
    implication: Sequential = reduce!(SEQ, implies(p.contains(A), p.len() == 2) || p(1) == C), [B], [A];
    term_of_another_kind: Aggregated = reduce!(agg(SEQ, PAR), p(1) == A), [A], {A};
    reduced_primitive: Primitive = reduce!(A, agg(A, B).contains(p), allow_empty,), A, B;
    operand_in_place: Sequential = reduce!(seq(A, par(A, B, C)), p(1) == par(C, B, A)), [PAR], [A];
}

#[test]
fn the_empty_space_has_any_action_type_and_no_member() {
    const AS_CONST: Aggregated<u8> = space!(empty());
    static AS_STATIC: Aggregated<&str> = space!(agg(empty(), empty()));
    let as_let: Aggregated = space!(empty());
    let member = computon!(A);
    assert!(!AS_CONST.contains(&member) && !AS_STATIC.contains(&member) && !as_let.contains(&member));
}

#[test]
fn plans_and_computons_stand_in_a_const_a_static_and_a_let() {
    const AS_CONST: (Plan, Computon) = (plan!(SEQ, [B, A]), computon!([B, A]));
    static AS_STATIC: (Plan, Computon) = (plan!(SEQ, [B, A]), computon!([B, A]));
    let as_let = (plan!(SEQ, [B, A]), computon!([B, A]));
    for (plan, computon) in [&AS_CONST, &AS_STATIC, &as_let] {
        assert_eq!([plan.to_string(), computon.to_string()], ["[B, A]"; 2]);
    }
}

#[test]
fn spaces_stand_in_generic_code_const_fns_and_statements() {
    struct Holder<T>(T);
    impl<T> Holder<T> {
        const SPACE: Sequential = reduce!(seq(A, B), p.len() == 1);
        const fn group() -> Parallel {
            space!(par(A, B))
        }
    }
    fn operands<K, T>(space: Space<K, T>) -> usize {
        space.operands().len()
    }
    assert_eq!((operands(Holder::<u8>::SPACE), operands(Holder::<String>::group())), (2, 2));
    let is_member = || space!(seq(A, B)).contains(&computon!([A]));
    assert!(is_member());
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
    const MAYBE: Option<usize> = Some(2);
    let all_of_length_two = [
        reduce!(SEQ, p.len() == 0x2),
        reduce!(SEQ, p.len() == 2_usize),
        reduce!(SEQ, p.len() == 1 << 1),
        reduce!(SEQ, p.len() == 6 & 3 | 2),
        reduce!(SEQ, p.len() == "ab".len()),
        reduce!(SEQ, p.len() == [1, 2][1]),
        reduce!(SEQ, p.len() == 2_u8 as usize),
        reduce!(SEQ, p.len() == const { 1 + 1 }),
        reduce!(SEQ, larger::<1, 2>() == p.len()),
        reduce!(SEQ, p.len() > <Sizes>::TWO - 1 && p.len() < <Sizes>::TWO + 1),
        reduce!(SEQ, p.len() == size_of::<&'static str>() / size_of::<*const u8>()),
        reduce!(SEQ, p.len() == if TWO > 1 && TWO < 3 { 2 } else { 9 }),
        reduce!(SEQ, p.len() == if let Some(len) = MAYBE { len } else { 9 }),
        reduce!(
            SEQ,
            p.len()
                == match MAYBE {
                    Some(len) => len,
                    None => 9,
                }
        ),
    ];
    for space in all_of_length_two {
        let members =
            [computon!([A]), computon!([A, A]), computon!([A, A, A])].map(|one| space.contains(&one));
        assert_eq!(members, [false, true, false], "{space:?}");
    }
}

#[test]
fn an_action_is_any_const() {
    primitives! {
        ADD: fn(u8, u8) -> u8 = |left: u8, right: u8| left + right;
        EITHER: fn(u8, u8) -> u8 = move |left: u8, right: u8| left | right;
        PICK: fn(u8, u8) -> u8 = std::cmp::max::<u8>;
        OWNED: Result<String, u8> = Ok(String::new());
        ERASED: &dyn Fn() -> u8 = &|| 'early: { break 'early 7 };
        CURRIED: fn() -> fn(u8) -> bool = || |n: u8| n == 0 || n | 1 == 3;
        OPEN: std::ops::RangeFrom<u8> = 3..;
    }
    let results: Vec<_> =
        plan!(seq(ADD, EITHER, PICK), [PICK, ADD, EITHER]).steps().map(|step| step.action()(3, 5)).collect();
    assert_eq!(results, [5, 8, 7]);
    assert!(CURRIED.action()()(2));
    assert_eq!((OWNED.action(), ERASED.action()(), OPEN.action()), (&Ok(String::new()), 7, &(3..)));
}
