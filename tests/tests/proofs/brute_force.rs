use meronomic::__private::Element;
use meronomic::__private::proof::{Budget, Condition, Question, Sole, sole_member};
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;

use super::{ask, conflict, word};

/// Long enough for nearly every shortest member, and short enough to list.
fn reach(model: Model) -> usize {
    let is_parallel = matches!(model.unreduced().build, Build::Par(_));
    match model.elements().len() {
        _ if is_parallel => 9,
        2 => 7,
        3 => 5,
        _ => 4,
    }
}

#[derive(Debug, Default)]
struct Tally {
    found: usize,
    refuted: usize,
    undecided: usize,
}

impl Tally {
    fn check(
        &mut self,
        model: Model,
        question: Question<'_, 'static>,
        meets: impl Fn(&Word) -> bool,
        case: &str,
    ) {
        match ask(model, question) {
            Ok(Some(word)) => {
                assert!(model.has(&word) && meets(&word), "{word:?} is no answer: {case}");
                self.found += 1;
            }
            Ok(None) => {
                assert_eq!(model.members(reach(model)).find(meets), None, "{case}");
                self.refuted += 1;
            }
            Err(()) => self.undecided += 1,
        }
    }
}

#[test]
fn emptiness_is_never_wrong() {
    let mut tally = Tally::default();
    for seed in 0..4000 {
        let mut generator = Generator::flat(seed);
        generator.max_rules = 3 + seed as usize % 7;
        let model = generator.space();
        tally.check(model, Question::about(model.shape), |_| true, &format!("seed {seed}: {model}"));
    }
    assert!(tally.found > 1000 && tally.refuted > 500 && tally.undecided == 0, "{tally:?}");
}

#[test]
fn subset_and_disjointness_are_never_wrong() {
    let mut tally = Tally::default();
    for seed in 0..2000 {
        let mut generator = if seed % 8 == 0 { Generator::nested(seed, 1) } else { Generator::flat(seed) };
        let left = generator.space();
        let right = if seed % 3 == 0 { generator.space() } else { generator.reduced(left.unreduced()) };
        let (about, case) = (Question::about(left.shape), format!("seed {seed}: {left} against {right}"));
        tally.check(left, about.and(Condition::Outside(right.shape)), |word| !right.has(word), &case);
        tally.check(left, about.and(Condition::Inside(right.shape)), |word| right.has(word), &case);
    }
    assert!(tally.found > 1000 && tally.refuted > 1000 && tally.undecided == 0, "{tally:?}");
}

/// Small formulas rarely outlast the first quick search, so these are plain conjunctions of many terms.
#[test]
fn long_conjunctions_are_never_wrong() {
    let mut tally = Tally::default();
    for seed in 0..1500 {
        let mut generator = Generator::flat(seed);
        generator.max_number = 6;
        let base =
            if seed % 4 == 0 { Node::par(&generator.alphabet) } else { Node::seq(&generator.alphabet) };
        // Rules that one word obeys, and one more that it may break.
        let candidates = base.candidates(reach(base));
        let planted = &candidates[seed as usize * 7919 % candidates.len()];
        let mut rules: Vec<_> = (0..12).map(|_| generator.formula(base, 0)).collect();
        for rule in rules.iter_mut().skip(seed as usize % 2).filter(|rule| !rule.holds(planted, base)) {
            *rule = Formula::Not(Box::new(rule.clone()));
        }
        let model = base.reduce(rules);
        tally.check(model, Question::about(model.shape), |_| true, &format!("seed {seed}: {model}"));
    }
    assert!(tally.found > 1000 && tally.refuted > 100 && tally.undecided <= 3, "{tally:?}");
}

#[test]
fn conflicts_are_minimal() {
    let mut conflicts = 0;
    for seed in 0..1000 {
        let mut generator = Generator::flat(seed);
        let base =
            if seed % 2 == 0 { Node::par(&generator.alphabet) } else { Node::seq(&generator.alphabet) };
        let rules: Vec<_> = (0..8).map(|_| generator.formula(base, 1)).collect();
        let model = base.reduce(rules[..3].to_vec()).reduce(rules[3..].to_vec());
        if ask(model, Question::about(model.shape)) != Ok(None) {
            continue;
        }
        let quoted = conflict(model).into_iter().map(|quoted| {
            rules.iter().find(|rule| rule.to_string() == quoted.text).expect("a written rule").clone()
        });
        let quoted: Vec<_> = quoted.collect();
        assert_eq!(base.reduce(quoted.clone()).members(reach(base)).next(), None, "seed {seed}: {model}");
        for dropped in 0..quoted.len() {
            let rest = base.reduce([&quoted[..dropped], &quoted[dropped + 1..]].concat());
            let member = ask(rest, Question::about(rest.shape)).unwrap();
            assert!(member.is_some_and(|word| rest.has(&word)), "seed {seed}: {rest} is still empty");
        }
        conflicts += 1;
    }
    assert!(conflicts > 300, "{conflicts}");
}

#[test]
fn a_sole_member_is_the_only_one() {
    let mut singletons = 0;
    for seed in 0..1500 {
        let model = Generator::flat(seed).space().reduce(vec![Formula::Len(Cmp::Le, 1 + seed as usize % 4)]);
        let members: Vec<_> = model.members(4).collect();
        let mut elements = [Element::VACANT; 8];
        match (sole_member(model.shape, &mut { Budget::COMPILE_TIME }, &mut elements), &members[..]) {
            (Sole::One { form, len }, [only]) => {
                assert_eq!(word(model, form, &elements[..len]).computon(), only.computon(), "seed {seed}");
                singletons += 1;
            }
            (Sole::Nothing, []) | (Sole::Several, [_, _, ..]) => {}
            _ => panic!("seed {seed}: wrong about {model}, whose members are {members:?}"),
        }
    }
    assert!(singletons > 100, "{singletons}");
}
