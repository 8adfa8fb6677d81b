//! Refuses a function whose paths do not show all of its steps.

use super::program::{AMBIGUOUS, Binding, CALLEE, NOTHING, Program, decode, number, op};
use crate::expansion::message::Message;
use crate::model::form::Form;
use crate::model::shape::Shape;

/// Refuses the first compiled use of a step that the paths do not show, and a body without steps.
pub(super) const fn refuse_unseen<'s>(
    (policy, text): (&Shape<'s>, &str),
    program: &Program<'_, 's>,
    bindings: &[Binding<'s>],
    message: &mut Message,
) -> Option<usize> {
    let (mut has_step, mut at) = (false, 0);
    let (code, meanings, len) = (program.code, program.meanings, program.code.len());
    while at < len {
        let instruction = code[at];
        at += 1;
        // Most need no decoding.
        match instruction {
            [op::FORK | op::JUMP | op::EXIT..=op::STOP, ..] => continue,
            [op::CALL, a, b, ..] if has_step && meanings[number!(a, b)] != AMBIGUOUS => continue,
            _ => {}
        }
        let (op, name, target) = decode!(instruction);
        let (what, fix) = match op {
            op::CFG if !program.conditions[name] => {
                // Its steps may be all that there are, and are checked where they are compiled.
                has_step = has_step || program.has_step_in(at, target as usize);
                at = target as usize;
                continue;
            }
            op::CFG => continue,
            op::ANY_STEP => {
                message.text("this `step!` is inside a macro, which may run it any number of times\n");
                message.text("mark the step where the macro is called");
                return Some(at - 1);
            }
            _ if program.meanings[name] == NOTHING => continue,
            _ if program.meanings[name] == AMBIGUOUS => {
                message.text("two steps of `").text(text).text("` have this name; ");
                message.text("say which one it is after the policy, as in `name = module::STEP`");
                return Some(at - 1);
            }
            op::IN_CLOSURE => (
                "is in a closure, which may run at any time, or never",
                "call the closure on the spot, or write a `for`, `if` or `match` in its place",
            ),
            op::IN_ASYNC => (
                "is in an `async` block, which may run at any time, or never",
                "put `.await` straight after the block, or move it to an `async fn` with a `#[follows]` of its own",
            ),
            op::IN_MACRO => (
                "is inside a macro, which may run it any number of times",
                "take the step outside the macro, as in `let value = …;`, and give the macro its result",
            ),
            op::AS_VALUE => (
                "is used as a value, so it may be called at any time",
                "call it directly, in a `for`, `if` or `match` if need be",
            ),
            op::AWAITED_LATER if program.meanings[target as usize] == NOTHING => (
                "is called here, but may be a future that is awaited later",
                "put `.await` straight after the call; if it gives no future, show that with `let value: Type = …;`",
            ),
            op::CONSTRUCTOR => (
                "is spelled like a type here, so this may only build a value",
                "say which after the policy: `Name = STEP` if it is the step, `Name = _` if not",
            ),
            op::AWAITED_LATER => continue,
            _ => {
                has_step = true;
                continue;
            }
        };
        match program.meanings[name] {
            CALLEE if bindings[name - 1].1.is_empty() => message.text("this step"),
            CALLEE => message.text("`").text(bindings[name - 1].1).text("`"),
            slot => {
                message.text("the step `").label(&policy.operands.slots[slot as usize - 1].label).text("`")
            }
        };
        message.text(" ").text(what).text("\n").text(fix);
        return Some(at - 1);
    }
    if has_step {
        return None;
    }
    message.text("this function takes no step of `").text(text).text("`, whose steps are ");
    message.operands(policy, Form::Sequence);
    message.text(
        "\na call is a step if it has a step's name; for another name add `name = STEP` after the policy, ",
    );
    message.text("or mark the place with `step!(STEP)`");
    Some(program.code.len())
}
