//! A dense DFA of regex-automata as a contender. Patterns cannot intersect, so it is built from an NFA.

use regex_automata::dfa::{Automaton as _, StartKind, dense};
use regex_automata::nfa::thompson::{Builder, NFA, Transition};
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};

use crate::automaton::Automaton;
use crate::measure::{self, Report, Words};
use crate::rules::Language;

fn nfa(automaton: &Automaton) -> NFA {
    let mut builder = Builder::new();
    builder.start_pattern().unwrap();
    let states: Vec<_> = automaton.next.iter().map(|_| builder.add_union(Vec::new()).unwrap()).collect();
    let end = builder.add_match().unwrap();
    for ((state, row), accepts) in states.iter().zip(&automaton.next).zip(&automaton.accepts) {
        let step = |(byte, next): (u8, &Option<usize>)| {
            Some(Transition { start: byte, end: byte, next: states[(*next)?] })
        };
        let steps = builder.add_sparse((0..).zip(row).filter_map(step).collect()).unwrap();
        builder.patch(*state, steps).unwrap();
        if *accepts {
            builder.patch(*state, end).unwrap();
        }
    }
    builder.finish_pattern(states[0]).unwrap();
    builder.build(states[0], states[0]).unwrap()
}

#[inline(never)]
fn accepts(dfa: &dense::DFA<Vec<u32>>, mut state: StateID, word: &[u8]) -> bool {
    let is_alive = word.iter().all(|byte| {
        state = dfa.next_state(state, *byte);
        !dfa.is_dead_state(state)
    });
    is_alive && dfa.is_match_state(dfa.next_eoi_state(state))
}

pub(crate) fn monitor(language: &Language, words: &Words) -> Report {
    let config = dense::Config::new().start_kind(StartKind::Anchored).match_kind(MatchKind::All);
    let nfa = nfa(&Automaton::of_language(language));
    let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa).unwrap();
    let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes)).unwrap();
    measure::follow(words, |byte| byte, |word| accepts(&dfa, start, word))
}
