//! The small automaton of each rule, from which every peer's encoding starts.

use std::collections::HashMap;
use std::hash::Hash;

use serde::Serialize;

use crate::rules::{Language, Rule};

/// It starts in state 0.
#[derive(Serialize)]
pub(crate) struct Automaton {
    /// By state and symbol. `None` refuses the word.
    pub next: Vec<Vec<Option<usize>>>,
    pub accepts: Vec<bool>,
}

impl Automaton {
    fn explore<S: Clone + Eq + Hash>(
        symbols: usize,
        start: S,
        step: impl Fn(&S, usize) -> Option<S>,
        accepts: impl Fn(&S) -> bool,
    ) -> Self {
        let (mut numbers, mut states) = (HashMap::from([(start.clone(), 0)]), vec![start]);
        let mut next = Vec::new();
        while let Some(state) = states.get(next.len()).cloned() {
            let mut number = |state: S| {
                *numbers.entry(state.clone()).or_insert_with(|| {
                    states.push(state);
                    states.len() - 1
                })
            };
            next.push((0..symbols).map(|symbol| step(&state, symbol).map(&mut number)).collect());
        }
        Self { next, accepts: states.iter().map(accepts).collect() }
    }

    pub(crate) fn of_rule(rule: &Rule, symbols: usize) -> Self {
        let flag = |step: &dyn Fn(bool, &usize) -> Option<bool>, may_end_set: bool| {
            Self::explore(symbols, false, |set, symbol| step(*set, &symbol), |set| may_end_set || !set)
        };
        let compare = |first: usize, second: usize, holds: fn(&usize, &usize) -> bool| {
            let step = |&(position, kept): &(usize, usize), symbol| match position {
                _ if position > second => Some((position, 0)),
                _ if position == second => holds(&kept, &symbol).then_some((position + 1, 0)),
                _ => Some((position + 1, if position == first { symbol } else { kept })),
            };
            Self::explore(symbols, (0, 0), step, |(position, _)| *position > second)
        };
        let sum = |weight: &dyn Fn(usize) -> usize, least: usize, most: usize| {
            let step = |sum: &usize, symbol| Some(sum + weight(symbol)).filter(|sum| *sum <= most);
            Self::explore(symbols, 0, step, |sum| *sum >= least)
        };
        match rule {
            Rule::Count(x, range) if *range.end() == usize::MAX => {
                let step = |seen: &usize, symbol| {
                    Some((seen + usize::from(x.contains(&symbol))).min(*range.start()))
                };
                Self::explore(symbols, 0, step, |seen| seen == range.start())
            }
            Rule::Count(x, range) => sum(&|symbol| x.contains(&symbol).into(), *range.start(), *range.end()),
            Rule::Instances(most) => sum(&|symbol| symbol + 1, 0, *most),
            Rule::At(place, x) => {
                let step = |position: &usize, symbol| {
                    (position != place || x.contains(&symbol)).then_some(position.min(place) + 1)
                };
                Self::explore(symbols, 0, step, |position| position > place)
            }
            Rule::Requires(x, y) => {
                let step = |&(has_x, has_y): &(bool, bool), symbol| {
                    Some((has_x || x.contains(&symbol), has_y || y.contains(&symbol)))
                };
                Self::explore(symbols, (false, false), step, |(has_x, has_y)| !has_x || *has_y)
            }
            Rule::Excludes(x, y) => {
                let step = |&(has_x, has_y): &(bool, bool), symbol| {
                    Some((has_x || x.contains(&symbol), has_y || y.contains(&symbol)))
                        .filter(|has| *has != (true, true))
                };
                Self::explore(symbols, (false, false), step, |_| true)
            }
            Rule::Before(x, y) => flag(&|owed, s| Some(x.contains(s) || (owed && !y.contains(s))), false),
            Rule::RightBefore(x, y) => {
                flag(&|owed, s| (!owed || y.contains(s)).then(|| x.contains(s)), false)
            }
            Rule::RightAfter(x, y) => flag(&|last, s| (last || !x.contains(s)).then(|| y.contains(s)), true),
            Rule::After(x, y) => {
                flag(&|seen, s| (seen || !x.contains(s)).then(|| seen || y.contains(s)), true)
            }
            Rule::NotAfter(x, y) => {
                flag(&|seen, s| (!seen || !x.contains(s)).then(|| seen || y.contains(s)), true)
            }
            Rule::NotRightAfter(x, y) => {
                flag(&|last, s| (!last || !x.contains(s)).then(|| y.contains(s)), true)
            }
            Rule::AfterOwn(x, y) => flag(
                &|spare, s| if x.contains(s) { spare.then_some(false) } else { Some(spare || y.contains(s)) },
                true,
            ),
            Rule::BeforeOwn(x, y) => flag(
                &|owed, s| if x.contains(s) { (!owed).then_some(true) } else { Some(owed && !y.contains(s)) },
                false,
            ),
            Rule::Same(first, second) => compare(*first, *second, usize::eq),
            Rule::Rising(first, second) => compare(*first, *second, usize::le),
        }
    }

    pub(crate) fn of_each_rule(language: &Language) -> Vec<Self> {
        language.rules.iter().map(|rule| Self::of_rule(rule, language.symbols)).collect()
    }

    /// The product of all rules, at any length.
    pub(crate) fn of_language(language: &Language) -> Self {
        let rules = Self::of_each_rule(language);
        Self::explore(
            language.symbols,
            vec![0; rules.len()],
            |states, symbol| {
                rules.iter().zip(states).map(|(rule, state)| rule.next[*state][symbol]).collect()
            },
            |states| rules.iter().zip(states).all(|(rule, state)| rule.accepts[*state]),
        )
    }
}
