//! Set questions about random spaces against brute force, with the prover and without.

use meronomic::{Cardinality, ExploreError, Explorer, Form};
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;

use super::naive::{self, big};

fn both_ways(space: Model) -> [Explorer; 2] {
    let explorer = space.space.with_memory_limit(1 << 28);
    [explorer, explorer.__without_prover()]
}

#[test]
fn every_example_is_real_and_none_is_missed() {
    let (mut subsets, mut disjoint) = (0, 0);
    for seed in 0..500 {
        let mut generator = Generator::flat(seed);
        let (left, right) = (naive::space(&mut generator), generator.space());
        let short: Vec<_> = left.members(4).collect();
        let answers = both_ways(left).map(|explorer| {
            let about = format!("seed {seed}: {left} and {right}");
            let outside = explorer.member_outside(&right.space).unwrap();
            let common = explorer.common_member(&right.space).unwrap();
            for (example, is_inside) in [(&outside, false), (&common, true)] {
                match example.as_ref().map(|example| left.word(example)) {
                    Some(word) => {
                        assert!(left.has(&word) && right.has(&word) == is_inside, "{word:?}, {about}")
                    }
                    None => assert!(short.iter().all(|word| right.has(word) != is_inside), "{about}"),
                }
            }
            let (is_subset, is_disjoint) = (outside.is_none(), common.is_none());
            assert_eq!(explorer.is_subset(&right.space), Ok(is_subset), "{about}");
            assert_eq!(explorer.is_disjoint(&right.space), Ok(is_disjoint), "{about}");
            assert_eq!(explorer.is_empty(), Ok(is_subset && is_disjoint), "{about}");
            let is_superset = right.space.is_subset(&left.space).unwrap();
            assert_eq!(explorer.is_equivalent(&right.space), Ok(is_subset && is_superset), "{about}");
            (is_subset, is_disjoint)
        });
        assert_eq!(answers[0], answers[1], "seed {seed}: {left} and {right}");
        subsets += usize::from(answers[0] == (true, false));
        disjoint += usize::from(answers[0] == (false, true));
    }
    assert!(subsets > 5 && disjoint > 50, "{subsets} subsets, {disjoint} disjoint");
}

#[test]
fn a_conflict_is_empty_and_needs_each_of_its_rules() {
    let mut conflicts = 0;
    for seed in 0..400 {
        let space = naive::space(&mut Generator::flat(seed));
        for explorer in both_ways(space) {
            let conflict = explorer.conflict().unwrap();
            assert_eq!(Ok(conflict.is_some()), space.space.is_empty());
            let Some(rules) = conflict else { continue };
            // Rules that mean the same count as one, so a union may need another spelling of one of them.
            if !matches!(space.unreduced().build, Build::Agg(_)) {
                assert_eq!(naive::relaxed(space, &rules).members(4).next(), None, "seed {seed}: {rules:?}");
            }
            for dropped in 0..rules.len() {
                let rest = naive::relaxed(space, &[&rules[..dropped], &rules[dropped + 1..]].concat());
                let member = rest.space.common_member(&rest.space).unwrap();
                assert!(
                    member.is_some_and(|it| rest.has(&rest.word(&it))),
                    "seed {seed}: {rules:?} in {space}"
                );
            }
            conflicts += usize::from(rules.len() > 1);
        }
    }
    assert!(conflicts > 40, "{conflicts}");
}

#[test]
fn a_space_is_finite_exactly_when_long_members_run_out() {
    let mut seen = [0; 3];
    for seed in 0..500 {
        let space = naive::space(&mut Generator::flat(seed));
        // No number in a rule is above 5, so no finite space comes near this length.
        let catalog = space.space.computons(..=40).unwrap();
        let is_finite = catalog.lengths().all(|(length, _)| length <= 24);
        for explorer in both_ways(space) {
            let (cardinality, whole) = (explorer.cardinality().unwrap(), explorer.computons(..));
            if is_finite {
                assert_eq!(cardinality, Cardinality::Finite(catalog.count()), "seed {seed}: {space}");
                assert_eq!(whole.unwrap().count(), catalog.count());
            } else {
                assert!(cardinality >= Cardinality::Countable, "seed {seed}: {space}");
                assert!(matches!(whole, Err(ExploreError::Unbounded { operand: None, .. })));
            }
            // A continuum needs the members to multiply as they grow.
            assert!(cardinality != Cardinality::Continuum || catalog.count() > big(100_000), "seed {seed}");
            seen[usize::from(!is_finite) + usize::from(cardinality == Cardinality::Continuum)] += 1;
        }
    }
    assert!(seen.iter().all(|count| *count > 60), "{seen:?}");
}

#[test]
fn subsumption_and_order_follow_the_operands_in_use() {
    /// Exact for spaces with no member longer than 3, and for plain `seq`.
    fn order(space: Model) -> usize {
        let members: Vec<Word> = space.members(3).collect();
        let elements =
            members.iter().filter(|word| word.form != Form::Primitive).flat_map(|word| &word.items);
        let used =
            space.elements().into_iter().filter(|operand| elements.clone().any(|item| item == operand));
        used.map(|operand| order(operand) + 1).max().unwrap_or(usize::from(members.len() > 1))
    }
    let mut orders = [0; 4];
    for seed in 0..150 {
        let mut generator = Generator::nested(seed, seed as usize % 3);
        let short = Formula::Len(Cmp::Le, 3);
        let (space, operands) = (generator.space(), generator.alphabet);
        let space = Node::agg(&[space.reduce(vec![short]), operands[0]]);
        let members: Vec<_> = space.members(3).collect();
        for explorer in both_ways(space) {
            assert_eq!(explorer.order(), Ok(order(space)), "seed {seed}: {space}");
            for operand in &operands {
                let own: Vec<_> = operand.members(2).collect();
                let is_sole_step = |word: &Word| word.form == Form::Primitive && own == [word.clone()];
                let is_used = members.len() > 1
                    && members.iter().any(|word| word.items.contains(operand) || is_sole_step(word));
                assert_eq!(
                    explorer.subsumes(&operand.space),
                    Ok(is_used),
                    "seed {seed}: {operand} in {space}"
                );
            }
        }
        orders[order(space)] += 1;
    }
    assert!(orders.iter().all(|count| *count > 3), "{orders:?}");
}
