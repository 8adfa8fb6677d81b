//! Reductions of reductions, whose proofs start from the member that their base was shown to have.

use meronomic::__private::proof::Question;
use meronomic_tests::model::Cmp::{Eq, Le};
use meronomic_tests::model::Formula::Len;
use meronomic_tests::model::{Model, Node};
use meronomic_tests::random::Generator;

use super::{ask, not, steps};

#[test]
fn each_link_gets_the_verdict_of_a_fresh_proof() {
    let mut refused = 0;
    for seed in 0..600 {
        let mut generator = Generator::flat(seed);
        let steps = generator.alphabet.clone();
        let base = match seed % 4 {
            0 => Node::par(&steps),
            1 => Node::agg(&[Node::seq(&steps), Node::par(&steps)]),
            _ => Node::seq(&steps),
        };
        let mut chain = base;
        for _ in 0..8 {
            let rules = vec![generator.formula(base, seed as usize % 2)];
            let fresh = chain.reduce(rules.clone());
            let Ok(member) = ask(fresh, Question::about(fresh.shape)) else { break };
            match chain.reduce_with_proof(rules) {
                Some(link) => chain = link,
                None => refused += 1,
            }
            assert_eq!(member.is_some(), chain.to_string() == fresh.to_string(), "seed {seed}: {fresh}");
        }
    }
    assert!(refused > 500, "{refused}");
}

#[test]
fn a_witness_is_doubled_past_excluded_lengths_but_not_past_a_limit() {
    let excluding = |space: Model, len| space.reduce_with_proof(vec![not(Len(Eq, len))]);
    let base = Node::seq(&steps(2)).reduce_with_proof(vec![Len(Le, 11)]).unwrap();
    let longest = (1..=10).try_fold(base, excluding).expect("11 is left");
    assert!(excluding(longest, 11).is_none());
}
