//! The waits that come from rules, against brute force.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use meronomic::{Arena, Form, Limit, Schedule, ScheduleError, Sequential, plan, reduce, space};
use meronomic_tests::model::{Cmp, Formula, Model, Node, Relation};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
use meronomic_tests::workflow::{Spelling, Workflow};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::{CHECKS, DISK, FETCH, LINT, LOG, Outcome, READ, REPORT, STORE, SUM, TEST};

/// For each step of a flat sequence, the places that wait for it: those that its failure skips.
fn waits(schedule: Schedule<'_>) -> Vec<Vec<usize>> {
    let schedule = schedule.jobs(1).keep_going();
    let mut waiting = vec![Vec::new(); schedule.plan().steps().count()];
    for failing in 0..waiting.len() {
        let calls = AtomicUsize::new(0);
        let error = schedule.run(|_| if calls.fetch_add(1, SeqCst) == failing { Err(()) } else { Ok(()) });
        let error = error.unwrap_err();
        waiting[error.failures()[0].path()[0].position().unwrap() - 1] =
            error.skipped().iter().map(|step| step.path()[0].position().unwrap() - 1).collect();
    }
    waiting
}

/// Every order of the places that keeps the waits.
fn orders(waits: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let places = || 0..waits.len();
    places().fold(vec![Vec::new()], |starts, _| {
        let longer = starts.iter().flat_map(|start: &Vec<usize>| {
            let left = || places().filter(|place| !start.contains(place));
            let ready = left().filter(move |next| left().all(|other| !waits[other].contains(next)));
            ready.map(|next| [&start[..], &[next]].concat())
        });
        longer.collect()
    })
}

fn a_stray_order(model: Model, word: &Word, waits: &[Vec<usize>]) -> Option<Word> {
    let spell = |order: Vec<usize>| order.iter().map(|place| word.items[*place]).collect();
    let mut words = orders(waits).into_iter().map(|order| Word { form: Form::Sequence, items: spell(order) });
    words.find(|word| !model.has(word))
}

fn overlap(model: Model, word: &Word) -> Schedule<'static> {
    model.space.overlap(&model.space.parse(&format!("{word:?}")).unwrap()).unwrap()
}

#[test]
fn every_order_that_a_schedule_allows_is_a_member() {
    let (mut checked, mut loosened) = (0, 0);
    for seed in 0..1200 {
        let mut generator = Generator::flat(seed);
        let model = if seed % 4 == 0 { generator.aggregated() } else { generator.sequential() };
        let operands = model.elements();
        let words = (0..40).map(|_| {
            let items =
                (0..generator.rng.random_range(2..=6)).map(|_| *operands.choose(&mut generator.rng).unwrap());
            Word { form: Form::Sequence, items: items.collect() }
        });
        for word in words.filter(|word| model.has(word)).take(3) {
            let waits = waits(overlap(model, &word));
            assert_eq!(a_stray_order(model, &word, &waits), None, "{word:?} in {model}");
            checked += 1;
            loosened += usize::from(!waits[0].contains(&1) && waits.iter().any(|later| !later.is_empty()));
        }
    }
    assert!(checked > 1000 && loosened > 100, "{checked} plans, {loosened} of them partly ordered");
}

#[test]
fn no_wait_is_spare_under_after_and_before() {
    let steps = ["A", "B", "C", "D", "E", "F"].map(Node::primitive);
    let mut needed = 0;
    for seed in 0..200 {
        let mut rng = Generator::flat(seed).rng;
        let mut word = Word { form: Form::Sequence, items: steps.into() };
        word.items.shuffle(&mut rng);
        let rules = std::iter::repeat_with(|| {
            let [x, y] = [(); 2].map(|()| {
                let len = rng.random_range(1..=2);
                steps.sample(&mut rng, len).copied().collect()
            });
            let relation = *[Relation::After, Relation::Before].choose(&mut rng).unwrap();
            if rng.random() { Formula::Every(x, relation, y) } else { Formula::No(x, relation, y) }
        });
        let base = Node::seq(&steps);
        let model =
            base.reduce(rules.filter(|rule| rule.holds(&word, base)).take(2 + seed as usize % 5).collect());
        let waits = waits(overlap(model, &word));
        assert_eq!(a_stray_order(model, &word, &waits), None, "{word:?} in {model}");
        for (earlier, all) in waits.iter().enumerate() {
            for later in all.iter().filter(|later| all.iter().all(|between| !waits[*between].contains(later)))
            {
                let mut fewer = waits.clone();
                fewer[earlier].retain(|place| place != later);
                assert!(
                    a_stray_order(model, &word, &fewer).is_some(),
                    "{earlier} → {later} of {word:?} in {model}"
                );
                needed += 1;
            }
        }
    }
    assert!(needed > 500, "{needed}");
}

#[test]
fn a_space_has_a_schedule_exactly_if_its_members_differ_only_in_order() {
    let mut seen = [0; 3];
    for seed in 0..800 {
        let mut generator = Generator::flat(seed);
        let mut rules = vec![Formula::Len(Cmp::Le, 4)];
        let space = generator.space();
        for operand in space.elements() {
            if generator.rng.random_ratio(3, 4) {
                rules.push(Formula::Count(vec![operand], Cmp::Eq, generator.rng.random_range(0..=1)));
            }
        }
        let model = space.reduce(rules);
        let content = |word: &Word| {
            let mut labels: Vec<_> = word.items.iter().map(|item| item.label).collect();
            labels.sort_unstable();
            (word.form, labels)
        };
        let members: Vec<_> = model.members(4).collect();
        let are_alike = members.iter().all(|word| content(word) == content(&members[0]));
        match model.space.schedule() {
            Ok(schedule) => {
                assert!(are_alike && members.contains(&model.word(&schedule.plan().computon())), "{model}");
                seen[0] += 1;
            }
            Err(ScheduleError::Empty) => {
                assert_eq!(members, [], "{model}");
                seen[1] += 1;
            }
            Err(ScheduleError::OpenCount { path, counts, .. }) => {
                let count = |word: &Word| word.items.iter().filter(|item| [item.label] == *path).count();
                assert!(counts[0] < counts[1], "{model}");
                assert!(counts.iter().all(|n| members.iter().any(|word| count(word) == *n)), "{model}");
                seen[2] += 1;
            }
            Err(ScheduleError::OpenForm { forms, .. }) => {
                assert_ne!(forms[0], forms[1], "{model}");
                assert!(forms.iter().all(|form| members.iter().any(|word| word.form == *form)), "{model}");
            }
            Err(other) => panic!("{other} in {model}"),
        }
    }
    assert!(seen.iter().all(|cases| *cases > 20), "{seen:?}");
}

#[test]
fn a_graph_has_its_arrows_and_a_plan_its_own_waits() {
    const GRAPH: Sequential = space!(graph(FETCH -> READ -> (LINT, TEST) -> REPORT, LOG -> REPORT, SUM));
    let schedule = GRAPH.schedule().unwrap();
    let plan = schedule.plan().clone();
    let names: Vec<_> = plan.steps().map(|step| step.name()).collect();
    let waits = waits(schedule);
    let waiting_for = |name| {
        let later = &waits[names.iter().position(|other| *other == name).unwrap()];
        later.iter().map(|place| names[*place]).collect::<Vec<_>>()
    };
    assert_eq!(waiting_for("READ"), ["LINT", "TEST", "REPORT"]);
    assert_eq!([waiting_for("LINT"), waiting_for("LOG")], [["REPORT"]; 2]);
    assert_eq!(waiting_for("SUM"), [""; 0]);
    assert_eq!(orders(&waits).len(), 70);
    assert_eq!(orders(&self::waits(plan.schedule())).len(), 1);
}

#[test]
fn a_pattern_lets_only_its_interchangeable_neighbours_overlap() {
    const PATTERN: Sequential = space!([FETCH, (LINT | TEST)+, REPORT]);
    let schedule = PATTERN.overlap(&plan!(PATTERN, [FETCH, LINT, TEST, LINT, REPORT])).unwrap();
    assert_eq!(waits(schedule), [vec![1, 2, 3, 4], vec![4], vec![4], vec![4], vec![]]);
}

#[test]
fn a_repeat_that_a_pattern_counts_keeps_its_order() {
    let in_turn = [vec![1, 2, 3], vec![2, 3], vec![3], vec![]];
    assert_eq!(waits(space!([FETCH, LINT, LINT, REPORT]).schedule().unwrap()), in_turn);
    assert_eq!(waits(space!([LINT * 4]).schedule().unwrap()), in_turn);

    let twice = space!([JOB [FETCH, REPORT], JOB]).schedule().unwrap().keep_going();
    let error = twice.run(|_| Err(())).unwrap_err();
    assert_eq!((error.failures().len(), error.skipped().len()), (1, 3));
}

#[test]
fn nested_patterns_that_leave_no_choice_have_a_schedule() {
    let schedule = space!([FETCH, BOTH {LINT, TEST * 3}, READ * 2]).schedule().unwrap();
    assert_eq!(schedule.plan().to_string(), "[FETCH, BOTH {LINT, TEST * 3}, READ, READ]");
}

#[test]
fn rules_over_more_operands_than_the_prover_takes_have_a_schedule() {
    use meronomic::Formula;
    let arena = Arena::new();
    let steps: Vec<_> = (0..1000).map(|number| arena.primitive(format!("s{number}"), number)).collect();
    let backwards = steps.windows(2).map(|pair| Formula::every(pair[0]).after(pair[1]));
    let rules = backwards.chain([Formula::is_injective(), Formula::is_surjective()]);
    let space = arena.reduce_allow_empty(arena.seq(steps.iter().copied()).unwrap(), rules).unwrap();
    let left = AtomicUsize::new(999);
    let count_down = |step: meronomic::borrowed::Step<'_, usize>| {
        assert_eq!(*step.action(), left.fetch_sub(1, SeqCst));
        Outcome::Ok(())
    };
    space.schedule().unwrap().run(count_down).unwrap();
    assert_eq!(left.into_inner(), usize::MAX);
}

#[test]
fn an_open_choice_is_named() {
    let refusals = [
        space!([FETCH, LINT?]).schedule().unwrap_err(),
        space!(graph(FETCH -> space!({LINT, TEST * (2..=3)}))).schedule().unwrap_err(),
        space!([FETCH, STORE]).schedule().unwrap_err(),
        space!([FETCH, agg(DISK, CHECKS)]).schedule().unwrap_err(),
    ];
    let choices = [
        "whether LINT runs",
        "> TEST runs, such as 2 or 3",
        "whether STORE > DISK runs",
        "whether agg_2 is a single step or a group",
    ];
    for (refusal, choice) in refusals.iter().zip(choices) {
        let message = refusal.to_string();
        assert!(
            message.contains(choice) && message.ends_with("call `overlap(&plan)` on the space"),
            "{message}"
        );
    }
}

#[test]
fn a_space_of_oversized_plans_is_refused() {
    const LONG: Sequential = reduce!(seq(READ, SUM), p.count(READ) == 5000 && p.count(SUM) == 0, allow_empty);
    let square = reduce!(seq(LONG, SUM), p.count(LONG) == 5000 && p.count(SUM) == 0, allow_empty);
    assert!(
        matches!(square.schedule(), Err(ScheduleError::Limit(error)) if error.limit() == Limit::PlanSize)
    );
}

#[test]
fn a_plan_of_another_space_is_refused() {
    let space = reduce!(seq(FETCH, READ), p.every(READ).after(FETCH));
    assert_eq!(
        space.overlap(&plan!(seq(FETCH, READ), [READ, FETCH])).unwrap_err().to_string(),
        "cannot overlap a plan of another space: it breaks `p.every(READ).after(FETCH)`; \
         call `overlap` on the plan's own space"
    );
    for foreign in
        [plan!(seq(FETCH, LOG), [FETCH, LOG]), plan!(par(FETCH, READ), { FETCH }), plan!(FETCH, FETCH)]
    {
        assert!(matches!(space.overlap(&foreign), Err(ScheduleError::NotAMember { .. })), "{foreign}");
    }
}

#[test]
fn a_graph_has_the_same_waits_however_it_is_spelled() {
    let workflow = Workflow::random(5, 140, 200).shuffled(1);
    for spelling in [Spelling::Graph, Spelling::After, Spelling::Mixed] {
        let arena = Arena::new();
        let schedule = workflow.space(&arena, spelling).schedule().unwrap().keep_going();
        for failing in (0..140).step_by(20) {
            let mut expected = BTreeSet::from([failing]);
            while let Some(next) = (0..140).find(|task| {
                !expected.contains(task) && workflow.needs[*task].iter().any(|need| expected.contains(need))
            }) {
                expected.insert(next);
            }
            let number = |label: &str| label[1..].parse::<usize>().unwrap();
            let error =
                schedule.run_rayon(|step| if number(step.name()) == failing { Err(()) } else { Ok(()) });
            let lost = error.as_ref().unwrap_err().skipped().iter().map(|step| number(step.name()));
            assert_eq!(BTreeSet::from_iter(lost.chain([failing])), expected, "{spelling:?}");
        }
    }
}
