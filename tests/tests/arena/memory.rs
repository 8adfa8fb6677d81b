//! An arena gives back all that it took.

use allocation_counter::measure;
use meronomic::{Arena, Formula, Pattern};

/// Each kind of builder takes its turn, and some of the turns are refused.
fn build_and_drop(turn: usize) {
    let arena = Arena::new();
    let [a, b] =
        ["a", "b"].map(|label| arena.primitive(label, format!("an action that owns memory: {turn}")));
    let base = arena.seq([a, b]).unwrap();
    let is_built = match turn % 500 {
        0 => arena.reduce(base, [Formula::every(b).after(a), Formula::follows(base)]).is_ok(),
        1 => arena.pattern([Pattern::repeat(a, 1..), b.into()]).unwrap().parse("[a, b]").is_ok(),
        2 => arena.declare("Init[a]\nResponse[a, b]").unwrap().plans(..=3).is_ok(),
        3 => arena.reduce(base, [Formula::contains(a), !Formula::contains(a)]).is_err(),
        4 => arena.graph([a, b], [(a, b), (b, a)]).is_err(),
        5 => arena.graph([a, b], [(a, b)]).is_ok(),
        6 => arena.agg([arena.distinct(arena.group([a, b]).unwrap())]).is_ok(),
        _ => arena.reduce_allow_empty(base, [Formula::count(a).at_most(turn)]).is_ok(),
    };
    assert!(is_built, "turn {turn}");
}

#[test]
fn memory_stays_flat_over_100_000_arenas() {
    // The thread's first arena registers it, for good.
    build_and_drop(0);
    let (few, many) =
        (measure(|| (0..500).for_each(build_and_drop)), measure(|| (0..100_000).for_each(build_and_drop)));
    assert!(many.count_total > 100_000);
    assert_eq!((many.count_current, many.bytes_current), (0, 0));
    assert!(many.bytes_max <= few.bytes_max + 1024, "{} bytes against {}", many.bytes_max, few.bytes_max);
}

#[test]
fn memory_grows_in_proportion_to_the_rules() {
    let allocated = |rules: usize| {
        let rule = |index: usize| format!("Not Succession[a{}, a{}]\n", index % 300, index / 300 % 300);
        let text: String = (0..rules).map(rule).collect();
        measure(|| assert!(Arena::new().declare(&text).is_ok())).bytes_total
    };
    let (tenth, all) = (allocated(10_000), allocated(100_000));
    assert!(all < 12 * tenth && all < 100_000 * 2048, "{all} bytes against {tenth}");
}
