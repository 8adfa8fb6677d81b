//! Generated patterns and policies, ambiguous and nested ones included, against the naive matcher.

use meronomic_tests::model::{Formula, Model, Node};
use meronomic_tests::pattern::Pattern;
use meronomic_tests::random::Generator;

const MAX_LEN: usize = 4;

/// Whether the space has a short member.
fn agrees_with_the_oracle(model: Model) -> bool {
    for word in (1..=MAX_LEN).flat_map(|len| model.candidates(len)) {
        assert_eq!(model.space.contains(&word.computon()), model.has(&word), "{model} {word:?}");
    }
    let listed: Vec<_> =
        model.space.computons(..=MAX_LEN).unwrap().iter().map(|it| model.word(&it)).collect();
    assert_eq!(listed, model.members(MAX_LEN).collect::<Vec<_>>(), "{model}");
    assert!(listed.is_empty() || !model.space.is_empty().unwrap(), "{model}");
    !listed.is_empty()
}

#[test]
fn patterns_have_the_members_that_backtracking_finds() {
    let inhabited = (0..300).filter(|seed| {
        let Generator { mut rng, alphabet, .. } = Generator::flat(*seed);
        let pattern = Pattern::random(&mut rng, &alphabet, 2);
        agrees_with_the_oracle(Node::seq(&alphabet).reduce(vec![Formula::Matches(pattern)]))
    });
    assert!(inhabited.count() > 200);
}

#[test]
fn following_a_policy_is_membership_without_the_other_steps() {
    let inhabited = (0..300).filter(|seed| {
        let mut generator = Generator::flat(*seed);
        generator.max_rules = 2;
        let (policy, mut operands) = (generator.sequential(), generator.alphabet.clone());
        // The space lacks one of the policy's steps, now and then.
        operands.truncate(3);
        operands.push(Node::primitive("OTHER"));
        agrees_with_the_oracle(Node::seq(&operands).reduce(vec![Formula::Follows(policy)]))
    });
    assert!(inhabited.count() > 100);
}
