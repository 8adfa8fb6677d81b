//! A message in pieces. `plan!` turns it into a compile error, and plan text into a `String`.

use crate::expansion::message::Message;
use crate::model::form::Form;
use crate::model::label::Label;
use crate::model::shape::Operator;
use crate::model::table::Slot;

/// Enough for the longest list of operands and the sentence around it.
const CAPACITY: usize = 160;

#[derive(Clone, Copy)]
pub(crate) enum Piece<'s> {
    Text(&'s str),
    /// Text from outside, which plan text may have to quote.
    Label(&'s Label<'s>),
    Number(usize),
}

pub(crate) struct Words<'s> {
    pieces: [Piece<'s>; CAPACITY],
    len: usize,
}

/// Whose member a body is.
#[derive(Clone, Copy)]
pub(crate) enum Owner<'s> {
    /// The space of the whole plan, by its name in the source, or else `""`.
    Space(&'s str),
    Element(&'s Slot<'s>),
}

impl<'s> Words<'s> {
    pub(crate) const fn new() -> Self {
        Self { pieces: [Piece::Number(0); CAPACITY], len: 0 }
    }

    pub(crate) const fn pieces(&self) -> &[Piece<'s>] {
        self.pieces.split_at(self.len).0
    }

    const fn push(&mut self, piece: Piece<'s>) -> &mut Self {
        if self.len < CAPACITY {
            self.pieces[self.len] = piece;
            self.len += 1;
        }
        self
    }

    pub(super) const fn text(&mut self, text: &'s str) -> &mut Self {
        self.push(Piece::Text(text))
    }

    pub(super) const fn label(&mut self, label: &'s Label<'s>) -> &mut Self {
        self.push(Piece::Label(label))
    }

    pub(super) const fn number(&mut self, number: usize) -> &mut Self {
        self.push(Piece::Number(number))
    }

    /// In backticks. Nobody wrote the label of an unnamed operand, so it shows as `{LINT, …}`.
    pub(super) const fn operand(&mut self, slot: &'s Slot<'s>) -> &mut Self {
        if !slot.is_unnamed {
            return self.text("`").label(&slot.label).text("`");
        }
        let form = if let Operator::Par = slot.shape.operator { Form::Parallel } else { Form::Sequence };
        self.text("`").text(form.brackets().0);
        match slot.shape.operands.slots {
            [only] if !only.is_unnamed => self.label(&only.label),
            [first, ..] if !first.is_unnamed => self.label(&first.label).text(", …"),
            _ => self.text("…"),
        };
        self.text(form.brackets().1).text("`")
    }

    pub(crate) const fn owner(&mut self, owner: Owner<'s>) -> &mut Self {
        match owner {
            Owner::Space(name) if name.is_empty() => self.text("this space"),
            Owner::Space(name) => self.text("`").text(name).text("`"),
            Owner::Element(slot) => self.operand(slot),
        }
    }

    pub(super) const fn write(&self, message: &mut Message) {
        let mut pieces = self.pieces();
        while let [piece, rest @ ..] = pieces {
            match *piece {
                Piece::Text(text) => message.text(text),
                Piece::Label(label) => message.label(label),
                Piece::Number(number) => message.number(number),
            };
            pieces = rest;
        }
    }
}
