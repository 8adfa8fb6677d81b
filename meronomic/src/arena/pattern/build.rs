//! Makes the calls that `[…]` and `{…}` expand to.

use core::slice;
use std::vec::Vec;
use std::{format, vec};

use super::{Joint, Pattern, Piece, Repeat};
use crate::arena::error::{BuildError, Result};
use crate::arena::formula::Room;
use crate::arena::labelled::{refuse_collapse, without_repeats};
use crate::arena::{Arena, Labelled};
use crate::expansion::group::GroupWriter;
use crate::expansion::pattern::{Compiled, PatternWriter};
use crate::expansion::{Times, with_shape};
use crate::model::id::Id;
use crate::model::shape::{Operator, Shape};
use crate::model::space::{Parallel, Sequential};
use crate::pattern;

const MAX_PIECES: usize = 8192;
/// Words of automaton to set aside for each piece. A pattern that needs more is compiled twice.
const WORDS_PER_PIECE: usize = 16;

/// What a pattern is written for.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::arena) enum Purpose {
    Space,
    /// `p.matches`, which takes its operands from the space that it narrows.
    Term,
}

/// What `p.matches` takes.
pub(in crate::arena) struct Matcher<'s> {
    /// The `seq` of the operands that the pattern names.
    pub named: &'s Shape<'s>,
    pub automaton: &'s [u32],
    pub id: Id,
}

impl Arena {
    /// `space!([items…])`: the sequences that match `items`, one after the other.
    ///
    /// ```
    /// use meronomic::{Arena, Pattern};
    ///
    /// let (arena, tries) = (Arena::new(), 3);
    /// let [fetch, build] = ["fetch", "build"].map(|label| arena.primitive(label, ()));
    /// let ci = arena.pattern([Pattern::repeat(fetch, 1..=tries), build.into()])?;
    ///
    /// assert!(ci.parse("[fetch, fetch, build]").is_ok());
    /// assert!(ci.parse("[build]").is_err());
    /// # Ok::<(), meronomic::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If it matches no sequence, a list or a range in it is empty, an operand is empty or has two labels, or a
    /// limit is passed.
    pub fn pattern<'s, A>(
        &'s self,
        items: impl IntoIterator<Item = impl Into<Pattern<'s, A>>>,
    ) -> Result<Sequential<'s, A>> {
        let (root, mentions) = Pattern::sequence(items).into_parts();
        let mentions = self.label_all(mentions);
        refuse_collapse(&mentions)?;
        let Matcher { named, automaton, id } = self.compile(&root, &mentions, Purpose::Space)?;
        let text = self.keep_text(&root.spell(&mut mentions.iter().map(|it| it.spell())));
        let base = self.with_actions(named, &without_repeats(&mentions)?);
        let shape = self.narrowed(base, &Room::for_terms(1), false, |writer| {
            writer.pattern(named, automaton, id, text);
            Ok(())
        })?;
        Ok(with_shape(shape, base))
    }

    /// `space!({items…})`: operands side by side. Each stands once, or as often as its [`Pattern::repeat`] allows.
    ///
    /// ```
    /// use meronomic::{Arena, Pattern};
    ///
    /// let (arena, cores) = (Arena::new(), 4);
    /// let [lint, test] = ["lint", "test"].map(|label| arena.primitive(label, ()));
    /// let checks = arena.group([lint.into(), Pattern::repeat(test, 1..=cores)])?;
    ///
    /// assert!(checks.parse("{lint, test * 4}").is_ok());
    /// assert!(checks.parse("{lint, test * 5}").is_err());
    /// # Ok::<(), meronomic::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If an item is not one operand, an operand stands twice or is empty, a range is empty, no instance is
    /// allowed, or a limit is passed.
    pub fn group<'s, A>(
        &'s self,
        items: impl IntoIterator<Item = impl Into<Pattern<'s, A>>>,
    ) -> Result<Parallel<'s, A>> {
        let items = items.into_iter().map(|item| counted(item.into()));
        let (operands, repeats): (Vec<_>, Vec<_>) = items.collect::<Result<_>>()?;
        let operands = self.label_all(operands);
        let room = without_repeats(&operands)?.len();
        if room == 0 {
            return Err(BuildError::new("a group needs an operand, as in `{A, B?}`"));
        }
        let mut items = vec![(Times::ONCE, ""); room];
        let base = self.composition(Operator::Par, room, |composer| {
            let mut writer = GroupWriter::new(composer, &mut items);
            for (it, repeat) in operands.iter().zip(repeats) {
                let (label, times) = (it.operand.label, repeat.times(&mut writer.composer.report)?);
                let text = self.keep_text(&format!("{}{repeat}", it.spell()));
                writer.item(it.space(), label.name, label.key, it.naming(), times, text);
                BuildError::check(&writer.composer.report)?;
            }
            writer.require_member();
            BuildError::check(&writer.composer.report)
        })?;
        let base = self.with_actions(base, &operands);
        let shape = self.narrowed(base, &Room::for_terms(room), false, |writer| {
            writer.counts(&items);
            Ok(())
        })?;
        Ok(with_shape(shape, base))
    }

    pub(in crate::arena) fn compile<'s, A>(
        &'s self,
        root: &Piece,
        mentions: &[Labelled<'s, A>],
        purpose: Purpose,
    ) -> Result<Matcher<'s>> {
        let size = root.size();
        if size > MAX_PIECES {
            return Err(BuildError::new(format!(
                "this pattern has {size} parts, but the limit is {MAX_PIECES}; nest some in a named sequence"
            )));
        }
        let (mut pieces, mut words) = (vec![pattern::Piece::VACANT; size], vec![0; size * WORDS_PER_PIECE]);
        let mut compiled = Compiled::NOTHING;
        let named = self.composition(Operator::Seq, without_repeats(mentions)?.len(), |composer| {
            let mut writer = PatternWriter::new(composer, &mut pieces, &mut words, &mut compiled);
            write(root, &mut mentions.iter(), &mut writer)?;
            match (purpose, mentions) {
                (Purpose::Space, []) => return Err(BuildError::new(NO_OPERAND)),
                (Purpose::Space, _) => writer.require_member(),
                (Purpose::Term, _) => {}
            }
            BuildError::check(&writer.named.report)?;
            writer.compile();
            BuildError::check(&writer.named.report)
        })?;
        if compiled.len > words.len() {
            words.resize(compiled.len, 0);
            _ = pattern::compile(&pieces, &mut words);
        }
        Ok(Matcher { named, automaton: self.keep_all(&words[..compiled.len]), id: compiled.id })
    }
}

const NO_OPERAND: &str =
    "this pattern names no operand, so `_` has nothing to stand for; list them, as in `[any(A, B)+]`";

/// An item of a group.
fn counted<A>(item: Pattern<'_, A>) -> Result<(Labelled<'_, A>, Repeat)> {
    match item.root {
        Piece::Operand => Ok((item.mentions[0], Repeat::ONCE)),
        Piece::Repeated(inner, repeat) if matches!(*inner, Piece::Operand) => Ok((item.mentions[0], repeat)),
        // Brackets in a group make an operand, and only an arena can build one.
        Piece::Joined(Joint::Then, _) => Err(BuildError::new(
            "each item of `{…}` is one operand with its count; make a sequence an operand with `Arena::pattern`",
        )),
        _ => Err(BuildError::new(
            "each item of `{…}` is one operand with its count; make a choice an operand with \
             `agg(A, B)`, or write a rule, as in `reduce!({A?, B?}, p.count(any(A, B)) == 1)`",
        )),
    }
}

fn write<'s, A>(
    piece: &Piece,
    mentions: &mut slice::Iter<'_, Labelled<'s, A>>,
    writer: &mut PatternWriter<'_, 's>,
) -> Result<()> {
    match piece {
        Piece::Operand => {
            let it = mentions.next().expect("each operand of a pattern has its mention");
            writer.operand(it.space(), it.operand.label.name, it.operand.label.key, it.naming());
        }
        Piece::Repeated(item, repeat) => {
            write(item, mentions, writer)?;
            let times = repeat.times(&mut writer.named.report)?;
            writer.repeat(times);
        }
        Piece::Joined(joint, parts) => {
            writer.open();
            parts.iter().try_for_each(|part| write(part, mentions, writer))?;
            match (joint, parts.is_empty()) {
                (Joint::Then, true) => {
                    return Err(BuildError::new("these brackets need an operand; an optional one is `A?`"));
                }
                (Joint::Either, true) => {
                    return Err(BuildError::new("a choice needs an operand, as in `A | B`"));
                }
                (Joint::Any, true) => {
                    return Err(BuildError::new("`any` needs an operand, as in `any(A, B)`"));
                }
                (Joint::Then, false) => writer.then(),
                (Joint::Either, false) => writer.either(),
                (Joint::Any, false) => writer.any(),
                (Joint::Except, _) => writer.except(),
            }
        }
        Piece::TooDeep => return Err(BuildError::too_deep("pattern")),
    }
    BuildError::check(&writer.named.report)
}
