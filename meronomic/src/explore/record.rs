//! Runs some terms over one given sequence, and forgets nothing that any of them knows.
//!
//! The automata for counting drop whatever no longer affects membership. To say which rule a sequence broke,
//! each term needs its own state. A *record* is the number of elements so far, up to the last position that a
//! term reads; then each term's state; then, if a term asks, a bit for each operand that has occurred.
//!
//! With `p(2) == B` and `p.count(A) <= 3`, the record after `[A, B, A]` is `[2, HOLDS, 2]`. A step costs one
//! step of each term that names the element or heeds bystanders.

use std::collections::BTreeMap;
use std::vec;
use std::vec::Vec;

use super::alphabet::Alphabet;
use super::atom::Atom;
use super::error::Result;
use super::ids::ClassId;
use super::meter::Meter;
use super::states::Map;
use crate::model::formula::Term;
use crate::model::id::Id;
use crate::model::limits::MAX_OPERANDS;
use crate::model::shape::Shape;
use crate::model::term::{FAILS, Role, Run, State, Test};

/// A term with the role that it gives each element.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct CastTerm<'s> {
    pub test: Test<'s>,
    /// The operands that are no bystanders, in order.
    pub named: Vec<(u16, Role)>,
    pub stranger: Role,
}

impl<'s> CastTerm<'s> {
    /// `term` stands in a rule of `holder`.
    pub(super) fn new(
        term: &Term<'s>,
        holder: &Shape<'s>,
        alphabet: &Alphabet<'s>,
        meter: &mut Meter,
    ) -> Result<Self> {
        let named = Atom::new(term, holder, alphabet, meter)?.named;
        Ok(Self { test: term.test, named, stranger: term.role(holder, Id::NOTHING) })
    }
}

/// The class of whatever is no operand. Each such element is new, and the same as no other.
pub(super) const STRANGER: ClassId = ClassId(0);

/// The class of each operand.
pub(super) struct Cast {
    /// In order. Most rules name one or two operands, of up to 1,024.
    pub named: Vec<(u16, ClassId)>,
    /// The class of all the rest, if there are any.
    pub others: Option<ClassId>,
}

impl Cast {
    /// `None` stands for a stranger.
    #[inline]
    pub(super) fn class(&self, operand: Option<usize>) -> ClassId {
        let Some(operand) = operand else { return STRANGER };
        match self.named.binary_search_by_key(&operand, |(named, _)| usize::from(*named)) {
            Ok(place) => self.named[place].1,
            Err(_) => self.others.expect("an operand is named or is one of the others"),
        }
    }
}

/// It knows classes and no operands, so rules of one pattern have equal recorders.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Recorder<'s> {
    pub tests: Vec<Test<'s>>,
    classes: Vec<Class>,
    pub horizon: u32,
    seen_words: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Class {
    /// The terms that it may move, with its role in each.
    moves: Vec<(u32, Role)>,
    /// It is one operand, and some term asks whether that has occurred.
    is_remembered: bool,
}

impl<'s> Recorder<'s> {
    pub(super) fn new(
        terms: &[CastTerm<'s>],
        alphabet: &Alphabet<'s>,
        meter: &mut Meter,
    ) -> Result<(Self, Cast)> {
        let tests: Vec<_> = terms.iter().map(|term| term.test).collect();
        let reads_identity = tests.iter().any(|test| test.traits().reads_identity);
        let mut roles = BTreeMap::<u16, Vec<_>>::new();
        if reads_identity {
            roles.extend((0..alphabet.len() as u16).map(|operand| (operand, Vec::new())));
        }
        for (CastTerm { named, .. }, index) in terms.iter().zip(0..) {
            meter.hold(named.len() * size_of::<(u32, Role)>())?;
            named.iter().for_each(|&(operand, role)| roles.entry(operand).or_default().push((index, role)));
        }
        let heeding: Vec<_> = (0..).zip(&tests).filter(|(_, test)| test.traits().heeds_bystanders).collect();
        let mut classes = Vec::new();
        let mut add = |mut moves: Vec<(u32, Role)>, is_remembered| -> Result<ClassId> {
            let is_bystander = |term: &u32| moves.binary_search_by_key(term, |(term, _)| *term).is_err();
            let bystanding: Vec<_> = heeding.iter().map(|(term, _)| *term).filter(is_bystander).collect();
            meter.hold(64 + bystanding.len() * size_of::<(u32, Role)>())?;
            moves.extend(bystanding.into_iter().map(|term| (term, Role::BYSTANDER)));
            classes.push(Class { moves, is_remembered });
            Ok(ClassId(classes.len() as u16 - 1))
        };
        let strange = (0..).zip(terms.iter().map(|term| term.stranger));
        add(strange.filter(|(_, role)| *role != Role::BYSTANDER).collect(), false)?;
        let others = (roles.len() < alphabet.len()).then(|| add(Vec::new(), false)).transpose()?;
        let (mut named, mut known) = (Vec::new(), Map::default());
        for (operand, moves) in roles {
            let is_remembered = moves.iter().any(|(term, _)| tests[*term as usize].traits().reads_history);
            let key = ((reads_identity || is_remembered).then_some(operand), moves.clone());
            let class = match known.get(&key) {
                Some(class) => *class,
                None => *known.entry(key).or_insert(add(moves, is_remembered)?),
            };
            named.push((operand, class));
        }
        let has_history = classes.iter().any(|class| class.is_remembered);
        let recorder = Self {
            horizon: tests.iter().map(|test| test.traits().horizon).max().unwrap_or(0),
            seen_words: if has_history { classes.len().div_ceil(32) } else { 0 },
            tests,
            classes,
        };
        Ok((recorder, Cast { named, others }))
    }

    pub(super) fn classes(&self) -> impl ExactSizeIterator<Item = ClassId> + use<> {
        ClassId::all(self.classes.len())
    }

    /// The number of words in a record.
    pub(super) fn width(&self) -> usize {
        1 + self.tests.len() + self.seen_words
    }

    /// The record before any element.
    pub(super) fn start(&self) -> Vec<u32> {
        let mut record = vec![0; self.width()];
        record[1..].iter_mut().zip(&self.tests).for_each(|(word, test)| *word = test.start());
        record
    }

    pub(super) fn states<'r>(&self, record: &'r [u32]) -> &'r [State] {
        &record[1..=self.tests.len()]
    }

    /// The word and the bit of a record that tell whether `class` has occurred, if some term asks.
    pub(super) fn seen_bit(&self, class: ClassId) -> Option<(usize, u32)> {
        let word = 1 + self.tests.len() + class.index() / 32;
        self.classes[class.index()].is_remembered.then_some((word, 1 << (class.0 % 32)))
    }

    /// Adds an element to `record`. True if that settled some term.
    pub(super) fn step(&self, record: &mut [u32], class: ClassId) -> bool {
        let position = record[0] + 1;
        record[0] = position.min(self.horizon);
        let mut repeats = false;
        if let Some((word, bit)) = self.seen_bit(class) {
            (repeats, record[word]) = (record[word] & bit != 0, record[word] | bit);
        }
        let mut has_settled = false;
        for &(term, role) in &self.classes[class.index()].moves {
            let state = &mut record[1 + term as usize];
            if *state < FAILS {
                let operand = match class {
                    // A stranger differs from the one that a term has already noted.
                    STRANGER if *state != 0 => MAX_OPERANDS as u32 + 1,
                    STRANGER => MAX_OPERANDS as u32,
                    // If any term reads it, each operand has a class of its own, in order.
                    ClassId(class) => u32::from(class) - 1,
                };
                let run = Run { position, times: 1, role, operand, is_new: !repeats, repeats };
                *state = self.tests[term as usize].step(*state, &run);
                has_settled |= *state >= FAILS;
            }
        }
        has_settled
    }
}
