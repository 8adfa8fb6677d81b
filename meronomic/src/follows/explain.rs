//! Words the error for a path through a function that breaks a rule.

use super::Checker;
use super::path::{Event, LISTED};
use super::program::{decode, line, op};
use crate::expansion::message::Message;

/// By the name of a `FORK`: what going to its target means.
const SKIPS: [&str; 9] = [
    "",
    "the `if` is not taken",
    "the `while` loop ends",
    "the `for` loop ends",
    "the `match` arm is not taken",
    "the right side of `&&` or `||` is skipped",
    "the debug assertion is left out",
    "`break`",
    "`continue`",
];

/// By the name of an `EXIT` or `FAIL`.
const EXITS: [&str; 6] = [
    "the function can end here",
    "this `return` can leave",
    "this `?` can leave",
    "this error can leave",
    "this can end the process",
    "this macro can leave",
];

impl Checker<'_, '_, '_> {
    /// Words the fault at the instruction `at`.
    pub(super) const fn explain_path(&mut self, message: &mut Message, policy: &str, rule: &str, at: u32) {
        let (op, name, _) = decode!(self.program.code[at as usize]);
        let (exit, fix) = match op {
            op::EXIT => (EXITS[name], "take the missing steps first, on every path"),
            op::MAY_EXIT => (
                EXITS[4],
                "take the missing steps first; write `process::exit` if it never returns, or `exit = _` after the policy if it does",
            ),
            op::FAIL => (
                EXITS[name],
                "clean up first, or add `allow_unfinished` after the policy if an error may leave the work half done",
            ),
            _ => ("", "reorder the steps, or keep this path from reaching it"),
        };
        match exit.is_empty() {
            true => message.text("this call can break a rule of `").text(policy).text("`"),
            false => message.text(exit).text(" with a rule of `").text(policy).text("` unmet"),
        };
        message.rule(rule);
        let start = self.path();
        let (mut cursor, mut left) = (start, 0);
        while let Some(event) = self.next_event(&mut cursor) {
            left += self.is_shown(event) as usize;
        }
        message.text(if left == 0 { "\nno step comes before it" } else { "\na shortest path to it:" });
        if left > LISTED {
            message.rule("… ").number(left - LISTED).text(" earlier lines");
        }
        cursor = start;
        while let Some(event) = self.next_event(&mut cursor) {
            if self.is_shown(event) {
                if left <= LISTED {
                    let (Event::Step { at, .. } | Event::Skip { at }) = event;
                    let instruction = self.program.code[at as usize];
                    message.rule("line ").number(line(instruction)).text(": ");
                    match event {
                        Event::Step { slot, .. } => message.label(&self.policy.operands.slots[slot].label),
                        Event::Skip { .. } => message.text(SKIPS[decode!(instruction).1]),
                    };
                }
                left -= 1;
            }
        }
        message.text("\n").text(fix);
    }

    /// A branch is worth a line if it goes back, or past a step.
    const fn is_shown(&self, event: Event) -> bool {
        let Event::Skip { at } = event else { return true };
        let (_, kind, target) = decode!(self.program.code[at as usize]);
        kind != 0 && (target <= at || self.program.has_step_in(at as usize, target as usize))
    }
}
