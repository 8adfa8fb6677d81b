//! Monitors: in their table, beyond it, and after a checkpoint.

use meronomic::{Arena, Form, Monitor, primitives, reduce};
use meronomic_tests::mined::{Declare, Log};
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::pattern::Pattern;
use meronomic_tests::random::Generator;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::naive;

/// Whether some sequence of `space` starts with `prefix`. A yes is checked against the oracle, and a no
/// against every ending of up to two steps.
fn can_finish(space: Model, prefix: &[Model]) -> bool {
    let (all, places) = (space.elements(), 1..);
    let rules = places.zip(prefix).map(|(position, step)| Formula::At(position, vec![step]));
    let example = space.space.common_member(&Node::seq(&all).reduce(rules.collect()).space).unwrap();
    if let Some(word) = example.map(|example| space.word(&example)) {
        assert!(space.has(&word) && word.items.starts_with(prefix));
        return true;
    }
    let endings = (1..=2).flat_map(|len| space.candidates(len)).map(|word| word.items).chain([Vec::new()]);
    for ending in endings {
        assert!(!space.has(&Word { form: Form::Sequence, items: [prefix, &ending].concat() }));
    }
    false
}

/// Returns how many refusals named several rules.
fn walk(seed: u64, space: Model, mut monitor: Monitor, generator: &mut Generator) -> usize {
    let (mut prefix, mut joint) = (Vec::new(), 0);
    for _ in 0..5 {
        let about = format!("seed {seed}: {prefix:?} in {space}");
        let mut allowed = Vec::new();
        for step in naive::written(space) {
            let longer = [&prefix[..], &[step]].concat();
            let outcome = monitor.clone().push(step.operand());
            assert_eq!(outcome.is_ok(), can_finish(space, &longer), "{step} after {about}");
            let Err(refusal) = outcome else {
                allowed.push(step);
                continue;
            };
            let rules = refusal.rules();
            // Rules that mean the same count as one, so a union may need another spelling of one of them.
            if !matches!(space.unreduced().build, Build::Agg(_)) {
                assert!(!can_finish(naive::relaxed(space, &rules), &longer), "{refusal}, {about}");
            }
            for dropped in 0..rules.len() {
                let rest = [&rules[..dropped], &rules[dropped + 1..]].concat();
                assert!(can_finish(naive::relaxed(space, &rest), &longer), "{refusal}, {about}");
            }
            joint += usize::from(rules.len() > 1);
            assert!(monitor.push(step.operand()).is_err());
        }
        assert!(monitor.next_steps().eq(allowed.iter().map(|step| step.operand())), "{about}");
        let is_member =
            !prefix.is_empty() && space.has(&Word { form: Form::Sequence, items: prefix.clone() });
        assert_eq!(monitor.is_complete(), is_member, "{about}");
        let Some(step) = allowed.choose(&mut generator.rng) else { break };
        monitor.push(step.operand()).unwrap();
        prefix.push(*step);
        if generator.rng.random_ratio(1, 3) {
            let text = monitor.checkpoint();
            monitor = if generator.rng.random() { space.space.monitor().unwrap() } else { monitor };
            assert_eq!(monitor.restore(&text), Ok(()), "{step} after {about}");
            assert_eq!(monitor.checkpoint(), text, "{about}");
        }
    }
    joint
}

#[test]
fn a_monitor_takes_exactly_the_steps_that_can_be_completed_and_blames_the_right_rules() {
    let mut joint = 0;
    for seed in 0..250 {
        let mut generator = Generator::flat(seed);
        let space = naive::space(&mut generator);
        if !matches!(space.unreduced().build, Build::Par(_)) {
            joint += walk(seed, space, space.space.monitor().unwrap(), &mut generator);
        }
    }
    assert!(joint > 20, "{joint}");
}

#[test]
fn so_does_a_monitor_whose_cache_is_full() {
    for seed in 300..380 {
        let mut generator = Generator::flat(seed);
        let space = naive::space(&mut generator);
        if matches!(space.unreduced().build, Build::Seq(_)) {
            // A long run of a new step takes a state for each position.
            let filler = Node::primitive("FILLER");
            let all = Node::seq(&[space.elements(), vec![filler]].concat());
            let only_filler = Formula::Matches(Pattern::Then(vec![Pattern::Repeat(
                Box::new(Pattern::Operand(filler)),
                1,
                None,
            )]));
            let counted = Formula::And(Box::new(only_filler), Box::new(Formula::Len(Cmp::Le, 5000)));
            let wide = all.reduce(vec![Formula::Or(Box::new(Formula::In(space)), Box::new(counted))]);
            let mut monitor = wide.space.with_memory_limit(1 << 18).monitor().unwrap();
            (0..2000).try_for_each(|_| monitor.push("FILLER")).unwrap();
            monitor.reset();
            walk(seed, wide, monitor, &mut generator);
        }
    }
}

/// Most of its terms have a proxy.
#[test]
fn a_mined_model_is_followed_alike_through_checkpoints_and_by_an_audit() {
    let log = Log::generate(5, 12, 400);
    let model = Declare::mine(&log, 0.97);
    let arena = Arena::new();
    let space = arena.declare(model.to_string()).unwrap();
    let (mut audit, mut roomy) = (space.audit().unwrap(), space.monitor().unwrap());
    let (mut resumed, mut refusals) = (space.monitor().unwrap(), 0);
    for (trace, _) in log.variants() {
        roomy.reset();
        for name in trace.iter().map(|activity| &model.activities[usize::from(*activity)]) {
            let text = roomy.checkpoint();
            assert!(text.len() < 60, "{text}");
            resumed.restore(&text).unwrap();
            let broken: Vec<_> = audit.see(name).iter().map(|broken| broken.rule()).collect();
            let [outcome, other] =
                [&mut roomy, &mut resumed].map(|it| it.push(name).map_err(|no| no.rules()));
            assert_eq!((&outcome, roomy.is_complete()), (&other, resumed.is_complete()));
            let blames_one = broken.iter().any(|rule| outcome == Err(vec![*rule]));
            assert!(broken.is_empty() || blames_one, "{outcome:?} for {broken:?}");
            if outcome.is_err() {
                refusals += 1;
                roomy.reset();
                audit.finish().count();
                break;
            }
        }
        assert!(!roomy.is_complete() || audit.finish().len() == 0);
        audit.finish().count();
    }
    assert!(refusals > 5, "{refusals}");
}

#[test]
fn clones_on_several_threads_share_what_they_learn() {
    primitives! { A, B; }
    let monitor =
        reduce!(seq(A, B), p.count(A) <= 300 && p.count(B) <= 300 && p.last() == B).monitor().unwrap();
    std::thread::scope(|scope| {
        for leading in 0..8 {
            let mut own = monitor.clone();
            scope.spawn(move || {
                (0..leading).try_for_each(|_| own.push(A)).unwrap();
                let pairs = (0..).take_while(|_| own.push(A).is_ok() && own.push(B).is_ok()).count();
                assert!(pairs == 300 - leading && own.is_complete());
            });
        }
    });
}
