//! Ordinary Rust inside the macros means what it means outside them.

use meronomic::{Sequential, computon, primitives, reduce, space};

primitives! { A, B; }

/// The one length that the members of `space` have.
fn len(space: Sequential) -> usize {
    let catalog = space.plans(..).unwrap();
    let lengths = catalog.lengths().filter(|(_, ranks)| !ranks.is_empty()).map(|(len, _)| len);
    let [len] = lengths.collect::<Vec<_>>()[..] else { panic!("{space:?} has no single length") };
    len
}

macro_rules! of_len {
    ($($number:tt)*) => { len(reduce!(seq(A, B), p.len() == $($number)* && p.len() < 9)) };
}

trait Widened {
    type Out;
    const STEP: meronomic::Primitive;
}

impl Widened for u8 {
    type Out = usize;
    const STEP: meronomic::Primitive = B;
}

enum Mode {
    Fast { n: usize },
    Slow,
}

type Second<L, R> = <(L, R) as Pair>::Right;

trait Pair {
    type Right;
}

impl<L, R> Pair for (L, R) {
    type Right = R;
}

const N: u8 = 2;

#[test]
fn conditions_types_and_generics_keep_their_operators() {
    const MODES: [Mode; 2] = [Mode::Fast { n: 3 }, Mode::Slow];
    assert_eq!(of_len!(if let Mode::Fast { n } = MODES[0] { n } else { 4 }), 3);
    assert_eq!(
        of_len!(if let Mode::Fast { n } = MODES[1] {
            n
        } else if N < 3 && N > 1 {
            4
        } else {
            5
        }),
        4
    );
    assert_eq!(
        of_len!(match N < 1 || N == 2 {
            true => 1,
            false => 2,
        }),
        1
    );
    assert_eq!(of_len!((N + 1) as <u8 as Widened>::Out), 3);
    assert_eq!(of_len!(N as Second<u8, usize> + 3), 5);
    assert_eq!(of_len!(size_of::<Second<fn() -> u8, u16>>() << 1), 4);
    assert_eq!(len(reduce!(seq(A, B), N as usize < p.len() && p.len() < 4)), 3);
}

#[test]
fn rules_are_quoted_as_written() {
    let space =
        reduce!(seq(A, B), p.len() == (N + 1) as <u8 as Widened>::Out && p.len() > size_of::<Option<u8>>());
    assert_eq!(
        format!("{space:?}"),
        "seq(A, B) where `p.len() == (N + 1) as <u8 as Widened>::Out`, `p.len() > size_of::<Option<u8>>()`"
    );
}

#[test]
fn a_qualified_path_is_labelled_by_its_last_name() {
    let space = space!(seq(A, <u8 as Widened>::STEP));
    assert_eq!(space.operands().map(|operand| operand.name()).collect::<Vec<_>>(), ["A", "STEP"]);
    assert!(space.contains(&computon!([B])));
}

#[test]
fn a_forwarded_expression_stays_whole_beside_any_operator() {
    const MASK: usize = !7;
    macro_rules! used {
        ($ones:expr, $cast:expr, $range:expr, $choice:expr) => {
            [
                of_len!($ones.count_ones() as usize),
                of_len!(if $cast < 3 { 1 } else { 2 }),
                of_len!($range.end),
                of_len!({ $choice * 2 }),
            ]
        };
    }
    assert_eq!(used!(!MASK, N as usize, 1..5, if N > 1 { 3 } else { 4 }), [3, 1, 5, 6]);
}

#[test]
fn an_action_is_any_expression() {
    primitives! {
        FIRST: fn(&[Option<u8>]) -> Option<u8> = |v| *v.first()?;
        SUM: fn(u8, u8) -> u8 = |left: u8, right: u8| -> u8 { left + right };
        FROM: core::ops::RangeFrom<u8> = 3..;
    }
    assert_eq!((FIRST.action()(&[Some(7)]), SUM.action()(1, 2), FROM.action().start), (Some(7), 3, 3));
}
