//! `[…]`, as a space or in `p.matches`: gathers its operands and pieces, and compiles them.

use super::argument::inline;
use super::compose::{Composer, Composition, Naming, declared};
use super::message::{Message, Report, refuse};
use super::reduce::{Formula, RuleWriter, Rules, refuse_operand};
use super::times::Times;
use crate::model::formula::{Casting, Origin, Scope, Set, Term};
use crate::model::id::{Id, mix};
use crate::model::label::Label;
use crate::model::limits::MAX_DEPTH;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;
use crate::model::term::{Dfa, Role, Test};
use crate::pattern::{Kind, Piece, TooLarge, compile, has_member};

/// A bracket may hold a choice, which may hold a list.
const MAX_OPEN: usize = 2 * MAX_DEPTH + 2;

/// What a pattern gathers besides its operands and pieces.
pub struct Compiled {
    /// The number of words in the automaton.
    pub len: usize,
    pub id: Id,
    piece_len: usize,
}

impl Compiled {
    pub(crate) const NOTHING: Self = Self { len: 0, id: Id::NOTHING, piece_len: 0 };
}

/// The storage of a const pattern.
pub struct Pattern<'s, const OPERANDS: usize, const PIECES: usize, const WORDS: usize> {
    named: Composition<'s, OPERANDS>,
    pieces: [Piece; PIECES],
    /// The automaton, if it fits.
    words: [u32; WORDS],
    pub compiled: Compiled,
}

impl<'s, const OPERANDS: usize, const PIECES: usize, const WORDS: usize>
    Pattern<'s, OPERANDS, PIECES, WORDS>
{
    #[expect(clippy::new_without_default, reason = "only const code calls it")]
    pub const fn new() -> Self {
        Self {
            named: Composition::new(Operator::Seq),
            pieces: [Piece::VACANT; PIECES],
            words: [0; WORDS],
            compiled: Compiled::NOTHING,
        }
    }

    /// Call it once.
    pub const fn open(&mut self) -> PatternWriter<'_, 's> {
        PatternWriter::new(self.named.open(), &mut self.pieces, &mut self.words, &mut self.compiled)
    }

    /// The automaton. `LEN` is `self.compiled.len`.
    pub const fn words<const LEN: usize>(&self) -> [u32; LEN] {
        if let Some(words) = self.words.first_chunk() {
            return *words;
        }
        let mut words = [0; LEN];
        _ = compile(&self.pieces, &mut words);
        words
    }

    /// The `seq` of its operands. `label` is the key of the label that it was declared with, or 0.
    pub const fn shape(&'static self, label: u64) -> Shape<'static> {
        declared(self.named.shape(), label)
    }
}

/// Takes a pattern in postfix order. `[A, !B*]` is `open`, `operand`, `open`, `operand`, `except`, `repeat`,
/// `then`. A joint takes whatever came since its `open`.
pub struct PatternWriter<'b, 's> {
    pub(crate) named: Composer<'b, 's>,
    pieces: &'b mut [Piece],
    words: &'b mut [u32],
    compiled: &'b mut Compiled,
    /// Where the pieces of each unfinished joint start.
    open: [u32; MAX_OPEN],
    open_len: usize,
    /// It has a `!` or a count of 0, without which every pattern has a member.
    may_be_void: bool,
}

impl<'b, 's> PatternWriter<'b, 's> {
    /// `pieces` has exactly the pattern's size.
    pub(crate) const fn new(
        named: Composer<'b, 's>,
        pieces: &'b mut [Piece],
        words: &'b mut [u32],
        compiled: &'b mut Compiled,
    ) -> Self {
        Self { named, pieces, words, compiled, open: [0; MAX_OPEN], open_len: 0, may_be_void: false }
    }

    #[track_caller]
    pub const fn operand<K, A>(&mut self, space: Space<'s, K, A>, name: &'s str, key: u64, naming: Naming) {
        self.take(space.shape, space.actions.len, Label { name, key, copy: 1 }, naming);
    }

    /// An operand with a [derived](Naming::Derived) label, as most are.
    #[track_caller]
    pub const fn add<K, A>(&mut self, space: Space<'s, K, A>, name: &'s str, key: u64) {
        self.take(space.shape, space.actions.len, Label { name, key, copy: 1 }, Naming::Derived);
    }

    #[track_caller]
    const fn take(&mut self, shape: &'s Shape<'s>, primitives: usize, label: Label<'s>, naming: Naming) {
        let slot = self.named.mention_shape(shape, primitives, label, naming);
        self.push(Kind::Operand(Role(slot as u16 + 1)), self.compiled.piece_len as u32, shape.id.0);
    }

    /// A composite that was declared earlier under this label.
    pub const fn again(&mut self, name: &'s str, key: u64) {
        let operands = self.named.operands.table();
        let Some(slot) = operands.find_label(&Label { name, key, copy: 1 }) else { unreachable!() };
        let id = operands.slots[slot].shape.id;
        self.push(Kind::Operand(Role(slot as u16 + 1)), self.compiled.piece_len as u32, id.0);
    }

    pub const fn open(&mut self) {
        self.open[self.open_len] = self.compiled.piece_len as u32;
        self.open_len += 1;
    }

    pub const fn then(&mut self) {
        self.close(Kind::Then, 1);
    }

    /// There must be a piece since `open`.
    pub const fn either(&mut self) {
        self.close(Kind::Either, 2);
    }

    /// There must be an operand since `open`.
    pub const fn any(&mut self) {
        self.close(Kind::Any, 3);
    }

    pub const fn except(&mut self) {
        self.may_be_void = true;
        self.close(Kind::Except, 4);
    }

    pub const fn repeat(&mut self, Times { min, max }: Times) {
        self.repeat_between(min, max);
    }

    /// For counts that are known to be in order.
    pub const fn repeat_between(&mut self, min: u32, max: u32) {
        self.may_be_void |= max == 0;
        let tag = (min as u128) << 64 | (max as u128) << 32 | 5;
        self.push(Kind::Repeat { min, max }, self.pieces[self.compiled.piece_len - 1].start, tag);
    }

    const fn close(&mut self, kind: Kind, tag: u128) {
        self.open_len -= 1;
        let start = self.open[self.open_len];
        self.push(kind, start, (start as u128) << 8 | tag);
    }

    const fn push(&mut self, kind: Kind, start: u32, fingerprint: u128) {
        self.pieces[self.compiled.piece_len] = Piece { kind, start };
        self.compiled.piece_len += 1;
        self.compiled.id = mix(self.compiled.id.0, fingerprint);
    }

    /// For a pattern that is a whole space.
    #[track_caller]
    pub const fn require_member(&mut self) {
        if self.may_be_void && !has_member(self.pieces, self.named.operands.filled.len) {
            refuse!(
                self.named.report,
                "this space is empty: the pattern matches no sequence of its own operands, and the empty \
                 sequence is never a member; allow some operand at least once, and leave one for each `!` to match"
            );
        }
    }

    /// Ends a pattern that is a whole space. Its outer brackets need no `open`.
    #[track_caller]
    pub const fn finish_space(&mut self) {
        self.push(Kind::Then, 0, 1);
        self.require_member();
        self.compile();
    }

    /// Ends the pattern of `p.matches` likewise.
    #[track_caller]
    pub const fn finish_term(&mut self) {
        self.push(Kind::Then, 0, 1);
        self.compile();
    }

    /// Writes the automaton if it fits, and its length in any case.
    #[track_caller]
    pub const fn compile(&mut self) {
        match compile(self.pieces, self.words) {
            Ok(len) => self.compiled.len = len,
            Err(too_large) => refuse_size(too_large, &mut self.named.report),
        }
    }
}

/// The rules of a pattern that is a whole space.
pub const fn pattern_rules<'s>(
    named: &'s Shape<'s>,
    automaton: &'s [u32],
    id: Id,
    text: &'s str,
) -> Rules<'s, 1, 1, 0> {
    let mut formula = Formula::<1, 1, 0, 0>::new(inline(named));
    formula.open().pattern(named, automaton, id, text);
    formula.finish()
}

impl<'s> RuleWriter<'_, 's> {
    /// The one rule of a pattern that is a whole space, and so has `named` for its base.
    pub const fn pattern(&mut self, named: &'s Shape<'s>, automaton: &'s [u32], id: Id, text: &'s str) {
        self.head.origin = Origin::Pattern;
        self.matches(named, automaton, id, text);
        self.rule(text);
    }

    /// `p.matches([…])`, from the operands that the pattern names, its automaton and its fingerprint.
    #[track_caller]
    pub const fn matches(&mut self, named: &'s Shape<'s>, automaton: &'s [u32], id: Id, text: &str) {
        self.require_order(text);
        let base = self.head.base;
        let mut slots = if named.id.0 == base.id.0 { &[] } else { named.operands.slots };
        while let [slot, rest @ ..] = slots {
            if !matches!(base.operands.find(slot.shape.id), Some(index) if base.operands.slots[index].is_element)
            {
                refuse_operand(base, slot.shape, slot.label.name, &mut self.report);
            }
            slots = rest;
        }
        let (test, casting) = (Test::Matches(Dfa(automaton)), Casting::Listed(named));
        self.push_term(Term { test, x: Set::Nothing, y: Set::Nothing, casting, scope: Scope::Sequences, id });
    }
}

#[track_caller]
const fn refuse_size(too_large: TooLarge, report: &mut Report<'_>) {
    const AMBIGUOUS: &str = "; use smaller counts, above all after a `*` or `+` that can match the same \
                             elements, or state them as rules, as in `p.count(A) <= 5000`";
    let mut message = Message::new();
    message.text("this pattern is too large: ");
    match too_large {
        TooLarge::Nodes(limit) => message
            .text("with its repeats written out it has over ")
            .number(limit)
            .text(" elements and choices; write `A+`, and state the count as a rule, as in `p.count(A) <= 5000`"),
        TooLarge::States(limit) => {
            message.text("its automaton has over ").number(limit).text(" states").text(AMBIGUOUS)
        }
        TooLarge::Work(limit) => {
            message.text("its automaton takes over ").number(limit).text(" steps to build").text(AMBIGUOUS)
        }
    };
    report.refuse(&message);
}
