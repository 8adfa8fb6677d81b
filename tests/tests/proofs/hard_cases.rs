//! Formulas on which a plain search would run out of budget.

use meronomic::__private::proof::{Condition, Question};
use meronomic_tests::model::Cmp::{Eq, Ge, Le, Lt};
use meronomic_tests::model::Formula::*;
use meronomic_tests::model::Relation::{After, Before, RightAfter, RightBefore};
use meronomic_tests::model::{Model, Node};

use super::{ask, assert_empty, assert_has_member, conflict, not, once, steps};

/// Every order of 36 tasks in which each follows its upper and left neighbour.
fn grid() -> (Vec<Model>, Model) {
    let tasks = steps(36);
    let mut rules = Vec::new();
    for (index, task) in tasks.iter().enumerate() {
        rules.push(once(task));
        let earlier = [index.checked_sub(6), (index % 6 != 0).then(|| index - 1)];
        rules.extend(earlier.into_iter().flatten().map(|other| Every(vec![task], After, vec![tasks[other]])));
    }
    let grid = Node::seq(&tasks).reduce(rules);
    (tasks, grid)
}

#[test]
fn every_kind_of_cycle_through_a_grid_is_refuted_with_a_minimal_conflict() {
    let (tasks, grid) = grid();
    assert_has_member(grid);
    let (first, middle, last) = (vec![tasks[0]], vec![tasks[21]], vec![tasks[35]]);
    // Ten rules lead from the first task to the last, and four from the middle one.
    for (closing, size) in [
        (Every(first.clone(), After, last.clone()), 12),
        (Every(last.clone(), Before, first.clone()), 13),
        (Every(last.clone(), RightBefore, middle.clone()), 7),
        (No(last.clone(), After, middle.clone()), 6),
        (not(Every(last.clone(), After, first.clone())), 11),
        (Last(middle.clone()), 4),
        (At(1, middle.clone()), 2),
    ] {
        let model = grid.reduce(vec![closing.clone()]);
        assert_empty(model);
        let rules = conflict(model);
        assert!(rules.len() <= size, "{} rules with {closing}", rules.len());
        assert_eq!(rules[rules.len() - 1].text, closing.to_string());
    }
}

#[test]
fn a_grid_implies_its_far_orderings_and_no_others() {
    let (tasks, grid) = grid();
    let outside = |late: usize, early: usize| {
        let policy = Node::seq(&tasks).reduce(vec![Every(vec![tasks[late]], After, vec![tasks[early]])]);
        let found = ask(grid, Question::about(grid.shape).and(Condition::Outside(policy.shape))).unwrap();
        found.map(|word| grid.has(&word) && !policy.has(&word))
    };
    assert_eq!((outside(35, 0), outside(5, 30)), (None, Some(true)));
}

#[test]
fn three_rules_of_forty_are_quoted() {
    let s = steps(20);
    let mut rules: Vec<_> = (3..20).map(|index| Count(vec![s[index]], Le, 3)).collect();
    rules.extend((0..20).map(|index| No(vec![s[index]], RightAfter, vec![s[(index + 7) % 20]])));
    let cycle =
        [Every(vec![s[1]], After, vec![s[0]]), Every(vec![s[0]], After, vec![s[1]]), Contains(vec![s[1]])];
    for (place, rule) in [4, 19, 33].into_iter().zip(&cycle) {
        rules.insert(place, rule.clone());
    }
    let quoted: Vec<_> = conflict(Node::seq(&s).reduce(rules)).iter().map(|rule| rule.text).collect();
    assert_eq!(quoted, cycle.map(|rule| rule.to_string()));
}

#[test]
fn a_conflict_includes_the_chain_that_requires_a_step() {
    let s = steps(12);
    let mut rules: Vec<_> = (0..60).map(|n| No(vec![s[4 + n % 8]], RightAfter, vec![s[4 + n / 8]])).collect();
    rules.extend([
        Contains(vec![s[0]]),
        Every(vec![s[0]], Before, vec![s[1]]),
        Every(vec![s[1]], After, vec![s[2]]),
        No(vec![s[1]], After, vec![s[2]]),
    ]);
    assert_eq!(conflict(Node::seq(&s).reduce(rules)).len(), 4);
}

#[test]
fn a_small_conflict_is_found_among_unrelated_counters() {
    let s = steps(14);
    let mut rules: Vec<_> =
        (3..14).flat_map(|n| [Count(vec![s[n]], Ge, 2), Count(vec![s[n]], Le, 4)]).collect();
    rules.extend([
        Contains(vec![s[0]]),
        Every(vec![s[0]], RightBefore, vec![s[1]]),
        Every(vec![s[1]], RightAfter, vec![s[2]]),
    ]);
    assert_empty(Node::seq(&s).reduce(rules));
}

#[test]
fn orders_against_the_written_one_are_found() {
    let s = steps(24);
    for relation in [After, Before] {
        let mut rules: Vec<_> = s.iter().map(|step| once(step)).collect();
        rules.extend(s.windows(2).map(|pair| match relation {
            After => No(vec![pair[1]], After, vec![pair[0]]),
            _ => Every(vec![pair[1]], Before, vec![pair[0]]),
        }));
        assert_has_member(Node::seq(&s).reduce(rules));
    }
    let mut deranged: Vec<_> = (0..15).map(|index| not(At(index + 1, vec![s[index]]))).collect();
    deranged.extend([Injective, Surjective]);
    assert_has_member(Node::seq(&s[..15]).reduce(deranged));
}

#[test]
fn counting_refutes_what_no_order_could_mend() {
    let s = steps(30);
    let (seq, par) = (Node::seq(&s), Node::par(&s));
    let each = |cmp| s.iter().map(move |step| Count(vec![step], cmp, 1));
    assert_empty(seq.reduce(each(Ge).chain([Len(Le, 29)]).collect()));
    assert_empty(seq.reduce(each(Le).chain([Len(Ge, 31)]).collect()));
    assert_empty(seq.reduce(each(Le).chain([At(31, s[..2].to_vec())]).collect()));
    assert_empty(seq.reduce(each(Ge).chain([Count(s[..20].to_vec(), Le, 19)]).collect()));
    assert_empty(seq.reduce(vec![Surjective, Count(s[..20].to_vec(), Le, 19)]));
    assert_empty(seq.reduce(vec![Injective, Same(2, 31)]));
    assert_empty(par.reduce(vec![Total, Injective, Len(Lt, 465)]));
    assert_has_member(seq.reduce(each(Le).chain([Len(Ge, 30)]).collect()));
    assert_has_member(seq.reduce(vec![Surjective, Count(s[..20].to_vec(), Le, 20)]));
    assert_has_member(Node::par(&s[..8]).reduce(vec![Total, Injective, Len(Le, 36)]));
}

#[test]
fn large_numbers_cost_little() {
    const MILLION: usize = 1_000_000;
    let s = steps(3);
    let (seq, par) = (Node::seq(&s), Node::par(&s));
    let [a, b, c] = [0, 1, 2].map(|index| vec![s[index]]);
    assert_has_member(seq.reduce(vec![Len(Eq, MILLION), Count(b.clone(), Eq, 600_000), Last(c.clone())]));
    assert_has_member(seq.reduce(vec![At(MILLION, b.clone()), once(s[1]), Same(5000, 9000)]));
    assert_empty(seq.reduce(vec![At(MILLION, a.clone()), At(MILLION, b.clone())]));
    assert_empty(seq.reduce(vec![
        Count(a.clone(), Ge, 600_000),
        Count(b.clone(), Ge, 600_000),
        Len(Le, MILLION),
    ]));
    let same = CountOfBoth(s[0], Eq, s[1]);
    assert_has_member(par.reduce(vec![same.clone(), Len(Eq, MILLION), not(Contains(c.clone()))]));
    assert_empty(par.reduce(vec![same, Len(Eq, MILLION - 1), not(Contains(c))]));
    assert_empty(par.reduce((0..3).map(|n| CountOfBoth(s[n], Lt, s[(n + 1) % 3])).collect()));
    assert_empty(par.reduce(vec![Count([a, b].concat(), Ge, MILLION), Len(Lt, MILLION)]));
}

#[test]
fn more_operands_than_letters_are_told_apart_by_class() {
    let s = steps(200);
    let (seq, par) = (Node::seq(&s), Node::par(&s));
    let late = vec![s[198], s[199]];
    assert_has_member(seq.reduce(vec![Contains(vec![s[190]]), Every(vec![s[190]], After, late.clone())]));
    assert_has_member(seq.reduce(vec![Injective, Len(Eq, 100)]));
    assert_has_member(par.reduce(vec![Count(late.clone(), Eq, 3), Count(vec![s[198]], Eq, 0)]));
    assert_empty(seq.reduce(vec![At(1, late.clone()), Every(late, After, vec![s[150]])]));
    assert_has_member(seq.reduce(s.iter().map(|step| Contains(vec![step])).collect()));
    // These have members that 128 letters cannot spell, so they must not be called empty.
    for model in [seq.reduce(vec![Injective, Len(Eq, 150)]), par.reduce(vec![Total])] {
        assert_eq!(ask(model, Question::about(model.shape)), Err(()));
    }
}

#[test]
fn a_pigeonhole_exhausts_the_budget() {
    let s = steps(14);
    // Fourteen steps, each in one of thirteen places.
    let placed =
        |step| (2..=13).fold(At(1, vec![step]), |any, n| Or(Box::new(any), Box::new(At(n, vec![step]))));
    let model = Node::seq(&s).reduce(s.iter().map(|step| placed(*step)).collect());
    assert_eq!(ask(model, Question::about(model.shape)), Err(()));
}

#[test]
fn a_rule_too_large_for_the_tables_is_undecided() {
    let s = steps(2);
    let base = Node::seq(&s);
    let rules = |link: usize| (0..180).map(|n| Len(Lt, 9 + link * 180 + n)).collect();
    let chain = |links| (0..links).fold(base, |space, link| space.reduce(rules(link)));
    assert_has_member(base.reduce(vec![In(chain(5))]));
    // Few terms, but in more spaces than the index holds.
    let repeating = |a: usize, b: usize| base.reduce([vec![Len(Lt, 9); a], vec![Len(Lt, 8); b]].concat());
    let many_spaces =
        (1..=60).fold(base, |space, a| space.reduce((1..=60).map(|b| In(repeating(a, b))).collect()));
    for large in [chain(6), many_spaces] {
        let model = base.reduce(vec![In(large)]);
        assert_eq!(ask(model, Question::about(model.shape)), Err(()));
    }
}

#[test]
fn a_counterexample_has_no_step_to_spare() {
    let s = steps(4);
    let [a, b, c, d] = [0, 1, 2, 3].map(|index| vec![s[index]]);
    // The search takes A for the first rule, although the B that comes anyway would do.
    let rules = vec![Contains([a, b.clone()].concat()), Contains(c.clone()), Every(c, Before, b), Last(d)];
    let model = Node::seq(&s).reduce(rules);
    let member = ask(model, Question::about(model.shape)).unwrap().unwrap();
    assert_eq!(format!("{member:?}"), "[S2, S1, S3]");
}
