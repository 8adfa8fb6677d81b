//! Audits, against the naive reading of each rule.

use meronomic::borrowed::{Audit, Computon};
use meronomic::{Arena, ExploreError, Form, Formula as Typed, Sequential, plan, primitives, reduce, space};
use meronomic_tests::mined::{Declare, Log};
use meronomic_tests::model::{Build, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
use rand::RngExt;
use rand::seq::IndexedRandom;

use super::naive;

primitives! { ORDER, PAY, SHIP, OTHER; }

const SALE: Sequential = reduce!(
    seq(ORDER, PAY, SHIP),
    p.every(ORDER).before(PAY) && p.count(SHIP) <= 1 && p.every(SHIP).right_after(PAY) && p.contains(ORDER)
);

fn run<'s>(audit: &mut Audit<'s>, trace: &[&str]) -> Vec<(&'s str, Option<usize>)> {
    let told: Vec<_> = trace.iter().flat_map(|name| audit.see(name).to_vec()).collect();
    let broken: Vec<_> = audit.finish().collect();
    assert!(broken.iter().filter(|broken| broken.position().is_some()).eq(&told));
    assert!(broken.iter().all(|broken| audit.rules()[broken.index()] == broken.rule()));
    broken.iter().map(|broken| (broken.rule(), broken.position())).collect()
}

/// A rule, with the space that it narrows, over traces that may hold unknown elements.
struct Naive {
    rule: &'static Formula,
    base: Model,
    /// Each position has a stranger of its own, since no two are the same.
    strangers: &'static [Model],
}

impl Naive {
    fn holds(&self, trace: &[Model]) -> bool {
        self.rule.holds(&Word { form: Form::Sequence, items: trace.to_vec() }, self.base)
    }

    fn can_be_met(&self, trace: &mut Vec<Model>, more: usize) -> bool {
        self.holds(trace)
            || more > 0
                && self.base.elements().into_iter().chain([self.strangers[trace.len()]]).any(|next| {
                    trace.push(next);
                    let can = self.can_be_met(trace, more - 1);
                    trace.pop();
                    can
                })
    }

    /// It looks a few elements ahead, and further only where that says that an audit was late.
    fn confirms(&self, trace: &[Model], position: Option<usize>) -> bool {
        let can_be_met = |len: usize, more| self.can_be_met(&mut trace[..len].to_vec(), more);
        let last_alive = position.map_or(trace.len(), |position| position - 1);
        position.is_none_or(|position| !can_be_met(position, 3))
            && (last_alive == 0 || (0..=9).any(|more| can_be_met(last_alive, more)))
    }
}

fn own_rules(space: Model) -> Vec<(&'static Formula, Model)> {
    match &space.build {
        Build::Reduced(base, own) => {
            own_rules(base).into_iter().chain(own.iter().map(|it| (it, *base))).collect()
        }
        _ => Vec::new(),
    }
}

#[test]
fn an_audit_reports_the_rules_that_the_oracle_finds_broken_where_they_pass_beyond_repair() {
    let strangers: &[Model] =
        Vec::from_iter((0..20).map(|it| Node::primitive(format!("x{it}").leak()))).leak();
    let (mut placed, mut unplaced) = (0, 0);
    for seed in 0..400 {
        let mut generator = Generator::flat(seed);
        generator.alphabet.truncate(3);
        generator.max_number = 3;
        let space = naive::space(&mut generator);
        let Ok(mut audit) = space.space.audit() else {
            assert!(matches!(space.unreduced().build, Build::Par(_)));
            continue;
        };
        let union: &Formula = Box::leak(Box::new(Formula::In(space.unreduced())));
        let mut rules: Vec<_> =
            own_rules(space).into_iter().map(|it| (it.0.to_string(), it.0, it.1)).collect();
        if matches!(space.unreduced().build, Build::Agg(_)) {
            rules.push(("agg(…).contains(p)".into(), union, space));
        }
        let (elements, rng) = (space.elements(), &mut generator.rng);
        for len in [0, 1, 2, 3, 4, 5, 6] {
            let element =
                |at| if rng.random_ratio(1, 8) { strangers[at] } else { *elements.choose(rng).unwrap() };
            let trace: Vec<_> = (0..len).map(element).collect();
            let broken = run(&mut audit, &Vec::from_iter(trace.iter().map(|step| step.label)));
            for (text, rule, base) in &rules {
                let naive = Naive { rule, base, strangers };
                let found: Vec<_> = broken.iter().filter(|(rule, _)| rule == text).collect();
                let about = format!("seed {seed}: {found:?} for {text} on {trace:?}");
                assert_eq!(found.len(), usize::from(!naive.holds(&trace)), "{about}");
                if let [(_, position)] = found[..] {
                    assert!(naive.confirms(&trace, *position), "{about}");
                    *if position.is_some() { &mut placed } else { &mut unplaced } += 1;
                }
            }
        }
    }
    assert!(placed > 500 && unplaced > 500, "{placed}, {unplaced}");
}

/// Also with more operands than fit in one word.
#[test]
fn audits_and_contains_agree_with_the_oracle_on_mined_models() {
    for (activities, spare) in [(12, 0), (14, 60)] {
        let mut log = Log::generate(3, activities, 150);
        let mut model = Declare::mine(&log, 0.93);
        model.activities.splice(0..0, (0..spare).map(|it| format!("spare {it}")));
        model.constraints.iter_mut().for_each(|it| (it.a, it.b) = (it.a + spare, it.b + spare));
        log.traces.iter_mut().flatten().for_each(|activity| *activity += spare);
        let (arena, text) = (Arena::new(), model.to_string());
        let space = arena.declare(&text).unwrap();
        let lines: Vec<_> = text.lines().skip(model.activities.len()).collect();
        let steps: Vec<_> =
            model.activities.iter().map(|name| Node::primitive(name.clone().leak())).collect();
        let (mut audit, mut conforming) = (space.audit().unwrap(), 0);
        for (trace, _) in log.variants() {
            let names: Vec<_> = trace.iter().map(|it| &*model.activities[usize::from(*it)]).collect();
            let items = trace.iter().map(|it| steps[usize::from(*it)]).collect();
            let word = Word { form: Form::Sequence, items };
            let is_broken = |line: &usize| !model.constraints[*line].formula(&steps).holds(&word, steps[0]);
            let mut expected: Vec<_> = (0..lines.len()).filter(is_broken).map(|line| lines[line]).collect();
            let mut found: Vec<_> = run(&mut audit, &names).into_iter().map(|(rule, _)| rule).collect();
            [&mut expected, &mut found].into_iter().for_each(|rules| rules.sort_unstable());
            expected.dedup();
            assert!(
                expected.len() == found.len() && expected.iter().zip(&found).all(|(a, b)| a.starts_with(b))
            );
            let computon = Computon::sequence(names.iter().map(|name| space.operand(name).unwrap())).unwrap();
            assert_eq!(space.contains(&computon), expected.is_empty(), "{names:?}");
            conforming += usize::from(expected.is_empty());
        }
        assert!((1..log.variants().len()).contains(&conforming));
    }
}

#[test]
fn rules_come_once_by_position_and_then_in_written_order() {
    let mut audit = SALE.audit().unwrap();
    assert_eq!(
        run(&mut audit, &["ORDER", "SHIP", "SHIP", "SHIP"]),
        [
            ("p.every(SHIP).right_after(PAY)", Some(2)),
            ("p.count(SHIP) <= 1", Some(3)),
            ("p.every(ORDER).before(PAY)", None)
        ]
    );
    assert_eq!(run(&mut audit, &["ORDER", "PAY", "SHIP"]), []);
    assert_eq!(run(&mut audit, &[]), [("p.contains(ORDER)", None)]);
    assert_eq!(
        run(&mut audit, &["ORDER", "PAY", "pay", "SHIP"]),
        [("p.every(SHIP).right_after(PAY)", Some(4))]
    );
}

#[test]
fn an_element_is_a_label_a_primitive_or_a_step() {
    let mut audit = SALE.audit().unwrap();
    plan!(SALE, [ORDER, PAY]).steps().for_each(|step| assert!(audit.see(step).is_empty()));
    let mut other = audit.clone();
    assert!(audit.see(String::from("SHIP")).is_empty() && other.see(OTHER).is_empty());
    assert_eq!(other.see(SHIP)[0].to_string(), "element 4 breaks `p.every(SHIP).right_after(PAY)`");
    assert_eq!((audit.finish().len(), other.finish().len()), (0, 1));
    assert_eq!(
        audit.finish().next().unwrap().to_string(),
        "the trace ends without meeting `p.contains(ORDER)`"
    );
    assert_eq!(space!(par(PAY, SHIP)).audit().unwrap_err(), ExploreError::NotSequential);
}

#[test]
fn rules_with_too_many_states_for_a_table_are_read_as_they_go() {
    let arena = Arena::new();
    let names: Vec<_> = (0..40).map(|it| format!("task {it}")).collect();
    let steps: Vec<_> = names.iter().map(|name| arena.primitive(name, ())).collect();
    let rules = [Typed::is_injective(), Typed::is_surjective(), Typed::count(steps[0]).at_most(20_000)];
    let mut audit = arena.reduce_allow_empty(arena.seq(steps).unwrap(), rules).unwrap().audit().unwrap();
    let mut positions = |trace: &[&str]| Vec::from_iter(run(&mut audit, trace).into_iter().map(|it| it.1));
    assert_eq!(positions(&vec!["task 0"; 20_002]), [Some(2), Some(20_001), None]);
    let all: Vec<_> = names.iter().map(String::as_str).chain(["?", "?"]).collect();
    assert_eq!(positions(&all), []);
    assert_eq!(positions(&all[1..]), [None]);
}

/// `|| p.len() < 0` changes no meaning, and leaves a rule to its terms' machines.
#[test]
fn every_shortcut_for_a_rule_about_two_operands_means_what_the_machines_do() {
    let arena = Arena::new();
    let steps = ["a", "b", "c"].map(|label| arena.primitive(label, ()));
    let ([a, b, c], all) = (steps, arena.seq(steps).unwrap());
    let brings = |x, y| Typed::contains(x).implies(Typed::contains(y));
    let singles = [(a, b), (b, a), (a, a)].into_iter().flat_map(|(x, y)| {
        let (every, no) = (|| Typed::every(x), || Typed::no(x));
        [
            every().after(y),
            every().right_after(y),
            every().after_own(y),
            every().before(y),
            every().right_before(y),
            every().before_own(y),
            no().after(y),
            no().right_after(y),
            brings(x, y),
            !(Typed::contains(x) & Typed::contains(y)),
            Typed::count(x).at_most(2),
            Typed::count(x).at_least(2),
            Typed::count(x).exactly(2),
        ]
    });
    let singles: Vec<_> = singles.collect();
    let pairs = (0..13).flat_map(|it| {
        [13 + it, 13 + (it + 3) % 13].map(|other| singles[it].clone() & singles[other].clone())
    });
    let pairs: Vec<_> = pairs.map(|both| both.text("both")).collect();
    for rule in singles.into_iter().chain(pairs) {
        // A summary is made only for several rules.
        let space = |rule| {
            let rules = [rule, Typed::count(c).at_most(8), Typed::count(c).at_most(9)];
            arena.reduce_allow_empty(all, rules).unwrap()
        };
        let spaces = [space(rule.clone()), space(rule | Typed::len().less_than(0))];
        let mut audits = spaces.map(|space| space.audit().unwrap());
        for computon in all.computons(..=5).unwrap() {
            let names: Vec<_> = computon.elements().map(|(step, _)| step.name()).collect();
            let [short, long] =
                audits.each_mut().map(|it| Vec::from_iter(run(it, &names).into_iter().map(|it| it.1)));
            assert_eq!(short, long, "{names:?} in {:?}", spaces[0]);
            assert_eq!(
                spaces.map(|space| space.contains(&computon)),
                [long.is_empty(); 2],
                "{names:?} in {:?}",
                spaces[0]
            );
        }
    }
}
