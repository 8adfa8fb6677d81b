//! What only an arena does: labels, actions, const operands and sizes.

use std::sync::Arc;
use std::thread;

use meronomic::borrowed::{Computon, Operand};
use meronomic::{Arena, Formula, Parallel, Sequential, primitives, reduce, space};

primitives! { A, B, C; }
const POOL: Parallel = reduce!(par(A, B), p(A) == 1);
const ANY: Sequential = space!(seq(A, B, C));

#[test]
fn actions_run_and_are_dropped_with_the_arena() {
    let token = Arc::new(7);
    let arena = Arena::new();
    let [x, y] = ["x", "y"].map(|label| arena.primitive(label, Arc::clone(&token)));
    let plan = arena.seq([x, y]).unwrap().parse("[x, y, x]").unwrap();
    assert_eq!(plan.steps().map(|step| **step.action()).sum::<i32>(), 21);
    assert_eq!(Arc::strong_count(&token), 3);
    drop(plan);
    drop(arena);
    assert_eq!(Arc::strong_count(&token), 1);
}

#[test]
fn spaces_are_shared_between_threads_and_an_arena_moves() {
    let arena = Arena::new();
    let [x, y] = ["x", "y"].map(|label| arena.primitive(label, ()));
    let space = arena.reduce(arena.seq([x, y]).unwrap(), [Formula::at(1, x)]).unwrap();
    thread::scope(|scope| {
        let counts = [2, 3].map(|length| scope.spawn(move || space.plans(..=length).unwrap().count()));
        assert_eq!(counts.map(|count| count.join().unwrap()), [3_u32.into(), 7_u32.into()]);
    });
    thread::spawn(move || drop(arena)).join().unwrap();
}

#[test]
fn a_const_space_is_a_base_and_an_operand() {
    let arena = Arena::new();
    let pool = arena.reduce(POOL, [Formula::count(B).at_most(2)]).unwrap();
    assert_eq!(Operand::from(pool), reduce!(POOL, p.count(B) <= 2));
    let own = arena.primitive("own", ());
    let outer = arena.seq([own.into(), arena.label("pool", pool), POOL.into(), C.into()]).unwrap();
    assert_eq!(format!("{outer:?}"), "seq(own, pool, reduce_3, C)");
    assert_eq!(outer.parse("[own, pool {A, B * 2}, C]").unwrap().steps().count(), 5);
    assert!(outer.parse("[pool {A, B * 3}]").is_err());
}

#[test]
fn primitives_differ_within_and_between_arenas() {
    let (one, two) = (Arena::new(), Arena::new());
    let steps = [one.primitive("A", ()), one.primitive("A", ()), two.primitive("A", ()), A];
    assert_eq!(format!("{:?}", one.seq(steps).unwrap()), "seq(A, A@2, A@3, A@4)");
}

#[test]
fn a_rule_with_its_own_text_stays_one_rule() {
    let arena = Arena::new();
    let both = || Formula::contains(A) & Formula::contains(B);
    let space = arena.reduce(ANY, [both(), both().text("both")]).unwrap();
    assert_eq!(format!("{space:?}"), "seq(A, B, C) where `p.contains(A)`, `p.contains(B)`, `both`");
}

#[test]
fn a_space_takes_100_000_rules_and_no_more() {
    let arena = Arena::new();
    let steps: Vec<_> = (0..500).map(|index| arena.primitive(format!("s{index}"), ())).collect();
    let base = arena.seq(steps.clone()).unwrap();
    // Each has a set of its own, and only the last is about s499.
    let rule = |index: usize| match index {
        99_999 => Formula::no([steps[499], steps[0]]).after(steps[499]),
        _ => Formula::count([steps[index % 400], steps[index / 400]]).at_most(9),
    };
    let space = arena.reduce(base, (0..100_000).map(rule)).unwrap();
    assert!(space.contains(&Computon::sequence([steps[0], steps[499]]).unwrap()));
    assert!(!space.contains(&Computon::sequence([steps[499], steps[0]]).unwrap()));
    assert_eq!(
        arena.reduce(base, (0..100_001).map(rule)).unwrap_err().to_string(),
        "this formula has 100001 rules, but the limit is 100000; split it over several reductions"
    );
}

#[test]
fn long_chains_are_flat_and_deep_formulas_are_refused() {
    let arena = Arena::new();
    let lengths = || (1..=100_000).map(|length| Formula::len().exactly(2 * length));
    let even = arena.reduce(ANY, lengths().reduce(|left, right| left | right)).unwrap();
    assert!(even.contains(&Computon::sequence([A, B]).unwrap()));
    assert!(!even.contains(&Computon::sequence([A]).unwrap()));
    let error = arena.reduce(ANY, lengths().reduce(|right, left| left | right)).unwrap_err();
    assert!(error.to_string().contains("33 levels of nesting in a formula"), "{error}");

    // The deepest that is allowed, with as many values waiting as can be.
    let term = || Formula::contains(A);
    let deep = (0..32).fold(term(), |inner, _| term() | term() & term().implies(inner));
    assert!(arena.reduce(ANY, [deep]).unwrap().contains(&Computon::sequence([A]).unwrap()));
}
