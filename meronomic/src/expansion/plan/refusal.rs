//! Why the planner refused a plan, where, and in what words.

use super::blame::blame;
use super::planner::{ALLOWANCE, OpenBody};
use super::words::{Owner, Words};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::limits::MAX_PLAN_ELEMENTS;
use crate::model::operand::Operand;
use crate::model::shape::{Operator, Shape};
use crate::model::table::Slot;
use crate::model::unlabelled::{Readings, candidates};
use crate::model::written::{Part, Spot, Written};

#[derive(Clone, Copy)]
pub(crate) enum Cause {
    WrongForm,
    NeedsLabel,
    Ambiguous,
    Repeated,
    /// The words end where the subject of "breaks the rule" has been said.
    NotAMember,
    SeveralBodies,
    NoBody,
    UnknownBody,
    /// A body that was left out does not fit in the storage.
    NoRoom,
    /// The elements found, with every body written out.
    TooLarge(#[cfg_attr(not(feature = "std"), expect(dead_code))] u64),
    TooMuchWork,
}

pub(crate) struct Refusal<'s> {
    pub cause: Cause,
    pub spot: Spot,
    pub words: Words<'s>,
    /// The broken rule that the spot and the words are about.
    pub rule: Option<&'s str>,
}

/// What follows the words of [`Cause::NotAMember`], before the list of so many broken rules.
pub(crate) const fn breaks(rules: usize) -> &'static str {
    match rules {
        0 => " fits no part of the union; write a member of one part, with that part's brackets and operands",
        1 => " breaks the rule",
        _ => " breaks the rules",
    }
}

impl<'s> Refusal<'s> {
    pub(super) const fn new() -> Self {
        let spot = Spot { entry: 0, part: Part::Body };
        Self { cause: Cause::WrongForm, spot, words: Words::new(), rule: None }
    }

    const fn at(&mut self, entry: usize, part: Part, cause: Cause) -> &mut Words<'s> {
        (self.spot, self.cause) = (Spot { entry, part }, cause);
        &mut self.words
    }

    pub(super) const fn wrong_brackets(&mut self, entry: usize, owner: Owner<'s>, shape: &Shape<'s>) {
        self.at(entry, Part::Body, Cause::WrongForm).owner(owner).text(match shape.operator {
            Operator::Seq => " is sequential; write its member in square brackets, as in `[A, B]`",
            Operator::Par => " is parallel; write its member in braces, as in `{A * 2, B}`",
            Operator::Primitive | Operator::Agg => " is a primitive; its only plan is its bare name",
        });
    }

    pub(super) const fn body_of_primitive(
        &mut self,
        entry: usize,
        level: &OpenBody<'s>,
        step: Operand<'s>,
        form: Form,
    ) {
        let words = self.at(entry, Part::Body, Cause::WrongForm).text("`").label(step.label);
        words.text("` is a primitive, which has no body; ").text(match candidates(level.shape, form) {
            Readings::None => "remove the brackets after it",
            _ => "put a `,` after it, or remove the brackets",
        });
    }

    pub(super) const fn needs_label(&mut self, entry: usize, level: &OpenBody<'s>, form: Form) {
        let words = self.at(entry, Part::Element, Cause::NeedsLabel);
        words.text("a body follows the label of its operand, as in `");
        let mut slots = level.shape.operands.slots;
        while let [slot, rest @ ..] = slots {
            if slot.stands_in(level.form) && slot.shape.admits(form) {
                words.label(&slot.label).text(" ").text(form.brackets().0).text("…");
                words.text(form.brackets().1).text("`");
                return;
            }
            slots = rest;
        }
        words
            .text("CHECKS {LINT, TEST}`, and no operand of ")
            .owner(level.owner)
            .text(" takes these brackets");
    }

    pub(super) const fn ambiguous(&mut self, entry: usize, one: &'s Slot<'s>, other: &'s Slot<'s>) {
        let words = self.at(entry, Part::Element, Cause::Ambiguous);
        words.text("this body could be `").label(&one.label).text("` or `").label(&other.label);
        words.text("`; write the label before it");
    }

    pub(super) const fn unsure(&mut self, entry: usize, likeliest: &'s Slot<'s>) {
        let words = self.at(entry, Part::Element, Cause::Ambiguous);
        words.text("several operands take these brackets; spell the labels in them exactly, or write `");
        words.label(&likeliest.label).text("` before them");
    }

    pub(super) const fn repeated(&mut self, entry: usize, slot: &'s Slot<'s>) {
        let words = self.at(entry, Part::Element, Cause::Repeated).operand(slot);
        words.text(" stands twice in this group; write it once with its count, as in `");
        if slot.is_unnamed { words.text("…") } else { words.label(&slot.label) }.text(" * 2`");
    }

    pub(super) const fn too_large(&mut self, entry: usize, size: u64) {
        let words = self.at(entry, Part::Element, Cause::TooLarge(size));
        words.text("with every body written out this plan has ").number(size as usize);
        words.text(" or more elements, but the limit is ").number(MAX_PLAN_ELEMENTS);
        words.text("; use a shorter or flatter plan");
    }

    pub(super) const fn too_much_work(&mut self) {
        let words = self.at(0, Part::End, Cause::TooMuchWork);
        words.text("checking this plan takes more than the ").number(ALLOWANCE as usize).text(
            " steps allowed at compile time (about its length times the number of terms); check it at run \
             time with `parse`",
        );
    }

    /// `written` has no body, and `culprit`, which is it or lies below it, needs one.
    pub(super) const fn missing_body(
        &mut self,
        spot: Spot,
        cause: Cause,
        culprit: &'s Slot<'s>,
        written: &'s Slot<'s>,
    ) {
        let words = self.at(spot.entry, spot.part, cause);
        words.text(if let Cause::UnknownBody | Cause::NoRoom = cause { "the body of " } else { "" });
        words.operand(culprit);
        if culprit.shape.id.0 != written.shape.id.0 {
            words.text(" inside ").operand(written);
        }
        words.text(match cause {
            Cause::NoBody => {
                words.text(" has no member, so no plan can use it; remove it, or relax its rules");
                return;
            }
            Cause::SeveralBodies => {
                " has more than one member, so the plan must choose; write a body, as in `"
            }
            _ => " is too large or too hard to work out; write it out, as in `",
        });
        words.label(&written.label).text(match written.shape.operator {
            Operator::Seq => " […]`",
            Operator::Par => " {…}`",
            Operator::Primitive | Operator::Agg => " (STEP)`, or with `[…]` or `{…}`",
        });
    }

    pub(super) const fn not_a_member(
        &mut self,
        level: &OpenBody<'s>,
        written: &[Written<'_>],
        elements: &[Element<'s>],
        allowance: i64,
    ) {
        self.at(level.entry, Part::Body, Cause::NotAMember);
        let (rule, culprit) = blame(level.shape, level.form, elements, allowance, &mut self.words);
        self.rule = rule;
        match culprit {
            None => {}
            Some(end) if end == elements.len() => self.spot.part = Part::End,
            Some(mut earlier) => {
                self.spot = Spot { entry: level.entry + 1, part: Part::Element };
                while earlier > 0 {
                    self.spot.entry += 1 + written[self.spot.entry].below as usize;
                    earlier -= 1;
                }
            }
        }
        self.words.text(if culprit.is_some() { "\n" } else { "" });
        match level.owner {
            Owner::Space(name) if name.is_empty() => self.words.text("this plan"),
            Owner::Space(_) => self.words.text("this plan of ").owner(level.owner),
            Owner::Element(_) => self.words.text("this body of ").owner(level.owner),
        };
    }
}
