//! The rules of a space, as the pieces that each get a machine.

use crate::model::form::Form;
use crate::model::formula::Node;
use crate::model::shape::Shape;
use crate::model::term::{IN_X, Test, UNBOUNDED, machine_only};

/// A rule, or what a rule asks of one operand.
#[derive(Clone, Copy)]
pub(super) struct Clause<'s> {
    /// The rule as it was written.
    pub text: &'s str,
    /// The reduction that it stands in.
    pub holder: &'s Shape<'s>,
    pub content: Content<'s>,
}

#[derive(Clone, Copy)]
pub(super) enum Content<'s> {
    /// These of the nodes of the holder's reduction.
    Formula { nodes: &'s [Node<'s>], start: usize, end: usize },
    /// The operand in this slot of the holder occurs so many times.
    Count { slot: usize, min: u32, max: u32 },
}

/// Goes through the clauses of every reduction of a space, the outermost first.
///
/// `p.is_injective()` and `p.is_surjective()` would remember any subset of n operands. Standing alone, each
/// is n counts of two states.
#[derive(Clone, Copy)]
pub(super) struct Clauses<'s> {
    link: &'s Shape<'s>,
    form: Form,
    rule: usize,
    slot: usize,
}

impl<'s> Clauses<'s> {
    pub(super) const fn of(shape: &'s Shape<'s>, form: Form) -> Self {
        Self { link: shape, form, rule: 0, slot: 0 }
    }

    /// Whether `next` has passed the last reduction.
    pub(super) const fn is_done(&self) -> bool {
        self.link.reduction.is_none()
    }

    pub(super) const fn next(&mut self) -> Option<Clause<'s>> {
        while let Some(reduction) = &self.link.reduction {
            if self.rule == reduction.rules.len() {
                (self.link, self.rule) = (reduction.base, 0);
                continue;
            }
            let (holder, rule) = (self.link, &reduction.rules[self.rule]);
            let (nodes, start, end) = (reduction.nodes, rule.start, rule.end);
            let bounds = match (&nodes[start], self.form) {
                (Node::Term(term), form) if end == start + 1 => match (term.test, form) {
                    (Test::Injective, Form::Sequence) if term.scope.covers(form) => Some((term, 0, 1)),
                    (Test::Surjective(all), _)
                        if term.scope.covers(form) && all as usize == holder.operands.slots.len() =>
                    {
                        Some((term, 1, UNBOUNDED))
                    }
                    (
                        Test::At(_)
                        | Test::Last
                        | Test::Same(..)
                        | Test::Count { .. }
                        | Test::Compare { .. }
                        | Test::Injective
                        | Test::Surjective(_)
                        | Test::Related(_)
                        | machine_only!(),
                        _,
                    ) => None,
                },
                _ => None,
            };
            let Some((term, min, max)) = bounds else {
                self.rule += 1;
                return Some(Clause {
                    text: rule.text,
                    holder,
                    content: Content::Formula { nodes, start, end },
                });
            };
            let slot = self.slot;
            if slot == holder.operands.slots.len() {
                (self.rule, self.slot) = (self.rule + 1, 0);
                continue;
            }
            self.slot += 1;
            if min > 0 || term.role(holder, holder.operands.slots[slot].shape.id).0 & IN_X != 0 {
                return Some(Clause { text: rule.text, holder, content: Content::Count { slot, min, max } });
            }
        }
        None
    }
}
