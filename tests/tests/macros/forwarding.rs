//! Calls from `macro_rules!`, whose fragments must keep their grouping.

use meronomic::{Sequential, computon, plan, primitives, reduce, space};

primitives! { A, B; }

const SEQ: Sequential = space!(seq(A, B));

#[test]
fn a_forwarded_formula_stays_grouped() {
    macro_rules! both {
        ($a:expr, $b:expr) => {
            reduce!(SEQ, $a && !$b)
        };
    }
    let space = both!(p(1) == A || p(1) == B, p.len() == 1 || p.len() == 3);
    assert!(space.contains(&computon!([A, A])) && !space.contains(&computon!([A])));
    assert!(!space.contains(&computon!([B, B, B])));
    assert_eq!(
        format!("{space:?}"),
        "seq(A, B) where `p(1) == A || p(1) == B`, `!(p.len() == 1 || p.len() == 3)`"
    );
}

#[test]
fn a_forwarded_number_stays_grouped() {
    macro_rules! doubled {
        ($n:expr) => {{
            primitives! { STEP: usize = $n * 2; POWER: usize = [$n.pow(2)][0]; }
            let space = reduce!(SEQ, p.len() == $n * 2);
            let counts =
                [computon!({ A * $n * 2 }).len(), plan!(par(A, B), { A * ($n * 2) }).steps().count()];
            (space, [*STEP.action(), *POWER.action(), counts[0], counts[1]])
        }};
    }
    let (space, numbers) = doubled!(1_usize + 1);
    assert_eq!(numbers, [4; 4]);
    assert!(space.contains(&computon!([A, A, A, A])));
    assert_eq!(format!("{space:?}"), "seq(A, B) where `p.len() == (1_usize + 1) * 2`");
}

#[test]
fn operands_come_as_any_fragment() {
    macro_rules! narrowed {
        ($operator:ident, $first:expr, $second:path, $set:expr, $outer:expr, $count:literal, $side:expr) => {
            reduce!(
                $operator($first, $second),
                p.every($first).after($second)
                    && p.count($set) == $count
                    && $outer.contains(p)
                    && $side == $first
            )
        };
    }
    let space = narrowed!(seq, A, self::B, any(A, B), reduce!(SEQ, p(2) == A), 3, p.last());
    assert!(space.contains(&computon!([B, A, A])) && !space.contains(&computon!([B, B, A])));
    assert_eq!(space.operands().map(|operand| operand.name()).collect::<Vec<_>>(), ["A", "B"]);
}

#[test]
fn entries_plans_and_claims_come_as_fragments() {
    macro_rules! declared {
        ($($(#[$attribute:meta])* $visibility:vis $name:ident: $ty:ty = $value:expr),*) => {
            primitives! { $($(#[$attribute])* $visibility $name: $ty = $value;)* }
        };
    }
    macro_rules! planned {
        ($space:expr, $plan:expr, $wider:expr) => {{
            meronomic::assert_space!($space.is_subset($wider));
            plan!($space, $plan)
        }};
    }
    declared!(ONE: Option<u8> = Some(1), #[doc = "None."] pub(crate) NONE: Option<u8> = None::<u8>);
    let plan = planned!(seq(ONE, NONE), [NONE, ONE], &seq(NONE, ONE));
    assert_eq!(plan.steps().map(|step| *step.action()).collect::<Vec<_>>(), [None, Some(1)]);
}
