//! What only an arena does: labels, actions, const operands and sizes.

use std::sync::{Arc, LazyLock};
use std::thread;

use meronomic::__private::proof::{Budget, Rule, find_conflict};
use meronomic::__private::shape_of;
use meronomic::borrowed::{Computon, Operand};
use meronomic::{Arena, Formula, Parallel, Pattern, Sequential, primitives, reduce, space};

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

#[test]
fn threads_build_in_one_arena_and_a_static_one_gives_const_types() {
    static ARENA: LazyLock<Arena> = LazyLock::new(Arena::new);
    let build = |label| thread::spawn(move || ARENA.primitive(label, 7_u8));
    let steps = ["x", "y", "z"].map(build).map(|thread| thread.join().unwrap());
    let space: Sequential<u8> = ARENA.pattern(steps).unwrap();
    assert_eq!(space.parse("[x, y, z]").unwrap().steps().map(|step| step.action()).sum::<u8>(), 21);
}

#[test]
fn any_text_is_a_label() {
    // The last two have the same FNV-1a hash.
    let labels = ["me@example.org", "A@2", "", " ", "a, [b]", "gMPflVXtwGDXbIhP73TX", "LtHf1prlU1bCeYZEdqWf"];
    let arena = Arena::new();
    let steps = labels.map(|label| arena.primitive(label, ()));
    let space = arena.pattern(steps).unwrap();
    let mut audit = space.audit().unwrap();
    for (label, step) in labels.into_iter().zip(steps) {
        assert_eq!(space.operand(label).unwrap(), step, "{label}");
        assert!(audit.see(label).is_empty(), "{label}");
    }
    assert_eq!(audit.finish().len(), 0);
    let plan = space.plans(..).unwrap().iter().next().unwrap();
    assert_eq!(space.parse(&plan.to_string()).unwrap(), plan);
    let swapped = plan.to_string().replace(labels[5], labels[6]);
    assert!(space.parse(&swapped).is_err(), "{swapped}");
    let error = arena.reduce(ANY, [Formula::contains(arena.primitive("\u{1b}[2J", ()))]).unwrap_err();
    assert!(!error.to_string().contains('\u{1b}'), "{error:?}");
}

#[test]
fn a_rule_that_names_no_operand_has_no_known_fingerprint() {
    let fingerprint = || {
        let arena = Arena::new();
        let base = arena.seq(["x", "y"].map(|label| arena.primitive(label, ()))).unwrap();
        let empty = arena.reduce_allow_empty(base, [Formula::len().less_than(1)]).unwrap();
        let mut rules = [Rule::VACANT];
        assert_eq!(find_conflict(shape_of(empty), &mut { Budget::COMPILE_TIME }, &mut rules).len, 1);
        rules[0].id
    };
    assert_ne!(fingerprint(), fingerprint());
}

#[test]
fn two_labels_for_one_operand_are_refused() {
    let arena = Arena::new();
    let jobs = ["linux", "windows"].map(|label| arena.label(label, POOL));
    for error in
        [arena.seq(jobs).unwrap_err(), arena.par(jobs).unwrap_err(), arena.pattern(jobs).unwrap_err()]
    {
        assert!(error.to_string().starts_with("`windows` and `linux` are one operand"), "{error}");
    }
    let jobs = ["linux", "windows"].map(|label| arena.label(label, arena.distinct(POOL)));
    assert_eq!(format!("{:?}", arena.par(jobs).unwrap()), "par(linux, windows)");
}

#[test]
fn a_graph_loses_no_task_that_is_built_like_another() {
    let arena = Arena::new();
    let [first, second] = [(); 2].map(|()| arena.pattern([A, B]).unwrap());
    assert!(arena.graph([first, second], []).unwrap_err().to_string().contains("distinct"));
    assert_eq!(arena.graph([first, first], []).unwrap().operands().len(), 1);
}

#[test]
fn graphs_and_patterns_reach_their_limits() {
    let arena = Arena::new();
    let steps: Vec<_> = (0..1025).map(|index| arena.primitive(format!("s{index}"), ())).collect();
    let most = || steps[..1024].iter().copied();
    let arrows = || (1..20).flat_map(|gap| most().zip(most().skip(gap)));
    let graph = arena.graph(most().rev(), arrows().take(16_384).chain(arrows().take(9))).unwrap();
    assert!(graph.contains(&Computon::sequence(most()).unwrap()));
    assert!(!graph.contains(&Computon::sequence(most().rev()).unwrap()));
    assert!(arena.pattern(most()).unwrap().contains(&Computon::sequence(most()).unwrap()));

    let nested = |levels| {
        (1..levels).fold(Pattern::from(A), |inner, _| Pattern::sequence([Pattern::either([inner, B.into()])]))
    };
    let deepest = || {
        (2..32).fold(Pattern::except([A]), |inner, _| Pattern::sequence([Pattern::either([inner, B.into()])]))
    };
    assert!(
        arena.pattern([nested(32)]).is_ok()
            && arena.pattern([Pattern::either([deepest(), A.into()])]).is_ok()
    );
    for (outcome, cause) in [
        (arena.graph(most(), arrows().take(16_385)), "at least 16385 arrows"),
        (arena.graph(steps.clone(), []), "1025 operands"),
        (arena.graph([A, B], [(A, C)]), "`C` is not an operand"),
        (arena.pattern(steps.clone()), "1025 operands"),
        (arena.pattern(vec![A; 8192]), "8193 parts"),
        (arena.pattern([nested(33)]), "33 levels of nesting in a pattern"),
        (arena.pattern([nested(100_000)]), "33 levels of nesting in a pattern"),
        (arena.pattern([Pattern::repeat(A, ..=usize::MAX)]), "the limit is 1000000"),
        (arena.pattern([Pattern::either([A; 0])]), "a choice needs an operand"),
    ] {
        let error = outcome.unwrap_err();
        assert!(error.to_string().contains(cause), "{cause}: {error}");
    }
}

#[test]
fn a_followed_policy_counts_as_its_terms() {
    let arena = Arena::new();
    let policy = arena.reduce(ANY, (0..10_000).map(|spare| Formula::count(A).at_most(spare + 1))).unwrap();
    let follows = |times| arena.reduce_allow_empty(ANY, (0..times).map(|_| Formula::follows(policy)));
    assert!(!follows(2).unwrap().contains(&Computon::sequence([A, B, A]).unwrap()));
    assert!(follows(100_000).unwrap_err().to_string().contains("terms, but the limit is 1000000"));
}

#[test]
fn reductions_may_be_chained_without_end() {
    let arena = Arena::new();
    let narrow =
        |base, spare: usize| arena.reduce_allow_empty(base, [Formula::count(A).at_most(spare % 7 + 1)]);
    let chain = (0..50_000).try_fold(ANY, narrow).unwrap();
    let chain = arena.reduce(chain, [Formula::contains(A)]).unwrap();
    assert!(chain.parse("[A, B]").is_ok() && chain.parse("[A, A]").is_err());
    assert_eq!(chain.plans(..=2).unwrap().count(), 5_u8.into());
    assert_eq!(chain.audit().unwrap().rules().len(), 8);
}
