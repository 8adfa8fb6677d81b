//! Holds each term's stated properties against its own machine, on all short sequences.

extern crate std;

use std::vec::Vec;

use super::Relation::{After, AfterOwn, Before, BeforeOwn, NotAfter, NotRightAfter, RightAfter, RightBefore};
use super::*;

/// Operands 0 to 3 have those roles, and operand 4 is a second X.
const ROLES: [Role; 5] = [Role(0), Role(1), Role(2), Role(3), Role(1)];

fn samples() -> Vec<Test<'static>> {
    let relations = [After, RightAfter, AfterOwn, Before, RightBefore, BeforeOwn, NotAfter, NotRightAfter];
    let counts = [(0, 1), (2, 2), (1, UNBOUNDED)].map(|(min, max)| Test::Count { min, max });
    let pattern = Test::Matches(Dfa(&[1, 0, FAILS, 1, 1, 6, 0, 1, FAILS, 1, 2, 12, 0, 1, FAILS, 0]));
    let others = [Test::At(2), Test::Last, Test::Same(1, 3), Test::Surjective(2), Test::Injective, pattern];
    let projected =
        [&Test::At(2), &Test::Same(1, 3), &Test::Last, &Test::Related(RightAfter)].map(Test::Projected);
    relations.map(Test::Related).into_iter().chain(counts).chain(others).chain(projected).collect()
}

fn words() -> impl Iterator<Item = Vec<usize>> {
    let word = |len: u32, number: usize| (0..len).map(|place| number / 5_usize.pow(place) % 5).collect();
    (0..=4).flat_map(move |len| (0..5_usize.pow(len)).map(move |number| word(len, number)))
}

/// The state after `word`, if each run is first passed through `blur`.
fn state_after(test: Test<'_>, word: &[usize], blur: impl Fn(Run) -> Run) -> State {
    word.iter().enumerate().fold(test.start(), |state, (index, &operand)| {
        let is_new = !word[..index].contains(&operand);
        let role = if test == Test::Injective { Role(IN_X) } else { ROLES[operand] };
        let (position, operand) = (index as u32 + 1, operand as u32);
        let run = Run { position, times: 1, role, operand, is_new, repeats: !is_new };
        if state >= FAILS { state } else { test.step(state, &blur(run)) }
    })
}

fn truth(test: Test<'_>, word: &[usize]) -> bool {
    test.verdict(state_after(test, word, |run| run))
}

#[test]
fn a_machine_reads_only_what_its_traits_admit() {
    for test in samples() {
        let traits = test.traits();
        assert!(traits.reads_history || !traits.reads_repeats, "{test:?}");
        let blur = |run: Run| Run {
            position: run.position.min(traits.horizon + 1),
            operand: if traits.reads_identity { run.operand } else { 0 },
            is_new: run.is_new || !traits.reads_history,
            repeats: run.repeats && traits.reads_repeats,
            ..run
        };
        for mut word in words() {
            let expected = truth(test, &word);
            assert_eq!(test.verdict(state_after(test, &word, blur)), expected, "{test:?} {word:?}");
            if !traits.heeds_bystanders && test != Test::Injective {
                let named: Vec<_> = word.iter().copied().filter(|operand| *operand != 0).collect();
                assert_eq!(truth(test, &named), expected, "{test:?} {word:?}");
            }
            if let (false, Some(beyond)) = (traits.reads_order, word.get_mut(traits.horizon as usize..)) {
                beyond.sort_unstable();
                assert_eq!(truth(test, &word), expected, "{test:?} {word:?}");
            }
        }
    }
}

#[test]
fn every_completion_meets_the_demand() {
    for (test, word) in samples().into_iter().flat_map(|test| words().map(move |word| (test, word))) {
        for (done, rest) in (0..=word.len()).map(|len| word.split_at(len)) {
            let state = state_after(test, done, |run| run);
            if state >= FAILS {
                continue;
            }
            let demand = test.demand(state, truth(test, &word), done.len() as u32);
            let is_among = |among, operand: &usize| {
                let (x, y) = (ROLES[*operand].0 & IN_X != 0, ROLES[*operand].0 & IN_Y != 0);
                match among {
                    Among::Nothing => false,
                    Among::Anything => true,
                    Among::X => x,
                    Among::Y => y,
                    Among::NotX => !x,
                    Among::NotY => !y,
                    Among::XNotY => x && !y,
                    Among::Seen => done.contains(operand),
                }
            };
            let supplied = rest.iter().filter(|operand| is_among(demand.needs, operand)).count();
            let is_met = supplied >= demand.deficit as usize
                && !rest.iter().any(|operand| is_among(demand.forbids, operand))
                && !rest.first().is_some_and(|operand| is_among(demand.delays, operand));
            assert!(is_met, "{test:?} {done:?} {rest:?} {demand:?}");
        }
    }
}

#[test]
fn a_run_is_its_copies_one_by_one() {
    for (test, word) in samples().into_iter().flat_map(|test| words().map(move |word| (test, word))) {
        let mut done = 0;
        let state = word.chunk_by(|left, right| left == right).fold(test.start(), |state, copies| {
            let (operand, times) = (copies[0], copies.len() as u32);
            let role = if test == Test::Injective { Role(IN_X) } else { ROLES[operand] };
            let is_new = !word[..done].contains(&operand);
            let (position, repeats) = (done as u32 + 1, !is_new || times > 1);
            let run = Run { position, times, role, operand: operand as u32, is_new, repeats };
            done += copies.len();
            if state >= FAILS { state } else { test.step(state, &run) }
        });
        assert_eq!(test.verdict(state), truth(test, &word), "{test:?} {word:?}");
    }
}
