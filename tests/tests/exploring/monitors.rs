//! Monitors, by table and by search.

use meronomic::{Form, Monitor};
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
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
fn so_does_a_monitor_whose_table_would_be_too_large() {
    let mut joint = 0;
    for seed in 300..380 {
        let mut generator = Generator::flat(seed);
        let space = naive::space(&mut generator);
        if matches!(space.unreduced().build, Build::Seq(_)) {
            // A rule that is always true, about a count that has a million states.
            let counted = Formula::Count(space.elements(), Cmp::Le, 1_000_000);
            let always = Formula::Or(Box::new(counted.clone()), Box::new(Formula::Not(Box::new(counted))));
            let space = space.reduce(vec![always]);
            joint +=
                walk(seed, space, space.space.with_memory_limit(1 << 17).monitor().unwrap(), &mut generator);
        }
    }
    assert!(joint > 3, "{joint}");
}
