//! `assert_space!`.

use super::message::{Message, fail};
use super::plan::quote_broken_rules;
use super::verdict::explain_emptiness;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::shape::Shape;
use crate::model::space::Space;
use crate::proof::{Budget, Condition, Found, MAX_RUNS, Question, find_member};

#[derive(Clone, Copy)]
pub enum Claim {
    Empty,
    Subset,
    Equivalent,
    Disjoint,
}

/// Fails unless the truth of `claim` is `expected`. Each space comes with the text it was written as.
/// `Empty` is about `left` alone.
#[track_caller]
pub const fn assert_claim<'s, K, A, L, B>(
    claim: Claim,
    expected: bool,
    left: (Space<'s, K, A>, &str),
    right: (Space<'s, L, B>, &str),
) {
    let (mut inside, mut other) = ((left.0.shape, left.1), (right.0.shape, right.1));
    let (condition, method, when_true) = match claim {
        Claim::Empty => (Condition::None, "is_empty", "` is empty"),
        Claim::Subset => (Condition::Outside(other.0), "is_subset", "` is a subset of `"),
        Claim::Equivalent => (Condition::Outside(other.0), "is_equivalent", "` has the same members as `"),
        Claim::Disjoint => (Condition::Inside(other.0), "is_disjoint", "` shares no member with `"),
    };
    // Every claim says that no computon of some sort exists.
    let mut budget = Budget::COMPILE_TIME;
    let mut runs = [Element::VACANT; MAX_RUNS];
    let mut found = find_member(&Question::about(inside.0).and(condition), &mut budget, &mut runs);
    if let (Claim::Equivalent, Found::Nothing) = (claim, found) {
        (inside, other) = (other, inside);
        found =
            find_member(&Question::about(inside.0).and(Condition::Outside(other.0)), &mut budget, &mut runs);
    }
    let mut message = Message::new();
    message.text("assertion failed: `");
    match (found, expected) {
        (Found::Nothing, true) | (Found::Member { .. }, false) => {}
        (Found::Undecided, _) => fail!(
            "this assertion was neither proved nor refuted within the compile-time budget; \
             check it in a test with the run-time call `",
            method,
            "`"
        ),
        (Found::Nothing, false) => {
            message.text(left.1).text(when_true);
            match claim {
                Claim::Empty => _ = explain_emptiness(&mut message, inside.0),
                _ => _ = message.text(right.1).text("`"),
            }
            message.text("\nchange the spaces, or remove the `!`").fail()
        }
        (Found::Member { form, len }, true) => {
            message.text(inside.1).text("` has a member");
            match claim {
                Claim::Empty => &mut message,
                Claim::Disjoint => message.text(" that is also in `").text(other.1).text("`"),
                _ => message.text(" that is not in `").text(other.1).text("`"),
            };
            message.text("\n    ").computon(form, runs.split_at(len).0);
            if let Claim::Subset | Claim::Equivalent = claim {
                explain_outsider(&mut message, other, form, runs.split_at(len).0);
            }
            message
                .text("\nadd a rule to `")
                .text(inside.1)
                .text("` that keeps it out, or change the assertion")
                .fail()
        }
    }
}

/// Appends why a computon is not in a space.
const fn explain_outsider<'s>(
    message: &mut Message,
    (shape, name): (&'s Shape<'s>, &str),
    form: Form,
    runs: &[Element<'s>],
) {
    if quote_broken_rules(message, shape, form, runs) || matches!(form, Form::Primitive) {
        return;
    }
    if !shape.admits(form) {
        message.text("\n`").text(name).text(match form {
            Form::Parallel => "` has no parallel members",
            _ => "` has no sequential members",
        });
        return;
    }
    let mut rest = runs;
    while let [run, tail @ ..] = rest {
        if shape.operands.find(run.operand.shape.id).is_none() {
            message
                .text("\n`")
                .label(run.operand.label)
                .text("` is not an operand of `")
                .text(name)
                .text("`");
            return;
        }
        rest = tail;
    }
}
