//! OxiDD as a contender: one BDD for each rule, joined as the tuning says, and an exact count of its models.
//!
//! A position holds its symbol in binary. Where lengths vary, one more symbol pads the end of a word.
//! Positions that must be equal are neighbours in the variable order, as any text on BDDs advises.

use std::collections::BTreeMap;
use std::hash::BuildHasherDefault;

use oxidd::bdd::{BDDFunction as Bdd, BDDManagerRef};
use oxidd::util::num::Natural;
use oxidd::util::{AllocResult, FxHasher, SatCountCache};
use oxidd::{BooleanFunction, Manager, ManagerRef};

use crate::automaton::Automaton;
use crate::measure::{Report, repeat, timed};
use crate::rules::{Language, Rule};
use crate::tuning::{Join, Tuning};

const NODES: usize = 1 << 25;

struct Encoding<'l> {
    language: &'l Language,
    never: Bdd,
    always: Bdd,
    /// By position, highest first.
    bits: Vec<Vec<Bdd>>,
    /// By position and symbol, with the padding last.
    holds: Vec<Vec<Bdd>>,
}

impl<'l> Encoding<'l> {
    fn new(manager: &BDDManagerRef, language: &'l Language) -> AllocResult<Self> {
        let positions = *language.lengths.end();
        let codes = language.symbols + usize::from(*language.lengths.start() < positions);
        let width = codes.next_power_of_two().ilog2();
        let tied = language.rules.iter().flat_map(|rule| match rule {
            Rule::Same(first, second) => vec![*first, *second],
            _ => Vec::new(),
        });
        let mut bits = vec![Vec::new(); positions];
        let (never, always) = manager.with_manager_exclusive(|manager| {
            for position in tied.chain(0..positions) {
                if bits[position].is_empty() {
                    let variables = manager.add_vars(width);
                    bits[position] =
                        variables.map(|bit| Bdd::var(manager, bit)).collect::<AllocResult<_>>()?;
                }
            }
            Ok((Bdd::f(manager), Bdd::t(manager)))
        })?;
        let is = |bits: &[Bdd], code: usize| {
            bits.iter().rev().enumerate().try_fold(always.clone(), |rest, (place, bit)| {
                if code >> place & 1 == 1 { bit.and(&rest) } else { bit.imp_strict(&rest) }
            })
        };
        let holds = bits.iter().map(|bits| (0..codes).map(|code| is(bits, code)).collect());
        Ok(Self { holds: holds.collect::<AllocResult<_>>()?, language, never, always, bits })
    }

    fn holds_any(&self, position: usize, symbols: impl IntoIterator<Item = usize>) -> AllocResult<Bdd> {
        symbols.into_iter().try_fold(self.never.clone(), |any, symbol| any.or(&self.holds[position][symbol]))
    }

    /// Every position holds a symbol, up to a legal length, and then padding.
    fn words(&self) -> AllocResult<Bdd> {
        let (mut words, mut padded) = (self.always.clone(), self.always.clone());
        for position in (0..self.bits.len()).rev() {
            words = self.holds_any(position, 0..self.language.symbols)?.and(&words)?;
            if position >= *self.language.lengths.start() {
                padded = self.holds[position][self.language.symbols].and(&padded)?;
                words = words.or(&padded)?;
            }
        }
        Ok(words)
    }

    fn rule(&self, rule: &Rule) -> AllocResult<Bdd> {
        match rule {
            Rule::At(position, symbols) => self.holds_any(*position, symbols.iter().copied()),
            Rule::Same(first, second) => (self.bits[*first].iter().zip(&self.bits[*second]))
                .try_fold(self.always.clone(), |all, (left, right)| all.and(&left.equiv(right)?)),
            _ => self.unroll(&Automaton::of_rule(rule, self.language.symbols)),
        }
    }

    /// From the last position back: for each state, the rests of a word that are accepted from it.
    fn unroll(&self, automaton: &Automaton) -> AllocResult<Bdd> {
        let constant = |accepts: &bool| if *accepts { &self.always } else { &self.never }.clone();
        let mut rests: Vec<_> = automaton.accepts.iter().map(constant).collect();
        // The commonest move of a state is its "else", which also takes the unused codes.
        let moves = automaton.next.iter().enumerate().map(|(state, row)| {
            let mut moves = BTreeMap::<_, Vec<_>>::new();
            let padding = (self.holds[0].len() > row.len()).then_some(Some(state));
            for (symbol, next) in row.iter().copied().chain(padding).enumerate() {
                moves.entry(next).or_default().push(symbol);
            }
            let mut moves = Vec::from_iter(moves);
            moves.sort_by_key(|(_, symbols)| std::cmp::Reverse(symbols.len()));
            moves
        });
        let moves: Vec<_> = moves.collect();
        for position in (0..self.bits.len()).rev() {
            let rest = |next: Option<usize>| next.map_or(&self.never, |state| &rests[state]);
            let earlier = moves.iter().map(|moves| {
                moves[1..].iter().try_fold(rest(moves[0].0).clone(), |otherwise, (next, symbols)| {
                    self.holds_any(position, symbols.iter().copied())?.ite(rest(*next), &otherwise)
                })
            });
            rests = earlier.collect::<AllocResult<_>>()?;
        }
        Ok(rests.swap_remove(0))
    }

    fn count(&self, tuning: Tuning) -> AllocResult<Natural> {
        let rules = &self.language.rules;
        let all = match tuning.join {
            Join::InTurn => rules.iter().try_fold(self.words()?, |all, rule| all.and(&self.rule(rule)?))?,
            Join::InPairs => tuning
                .join(rules, &|rule| self.rule(rule), &|left, right| left?.and(&right?))?
                .and(&self.words()?)?,
        };
        let variables = self.bits.iter().map(Vec::len).sum::<usize>() as u32;
        Ok(all.sat_count(variables, &mut SatCountCache::<_, BuildHasherDefault<FxHasher>>::default()))
    }
}

/// On one thread, like the others. Setting up the manager is not timed.
pub(crate) fn count(language: &Language, tuning: Tuning) -> Option<Report> {
    repeat(|| {
        let manager = oxidd::bdd::new_manager(NODES, if tuning.is_thorough { 1 << 20 } else { 1 << 16 }, 1);
        let (count, time) = timed(|| Encoding::new(&manager, language)?.count(tuning));
        Some((count.ok()?.to_string(), time))
    })
}
