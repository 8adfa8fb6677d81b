//! `assert_space!(S.follows(P))`.

use super::compile_time::{Asker, Outcome, check};
use super::path::{Event, LISTED};
use super::program::{Callees, Program};
use super::{Checker, Progress};
use crate::expansion::message::{Message, Report, fail};
use crate::expansion::policy::require_policy;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// A few seconds, and within the compiler's own limit.
const BUDGET: i64 = 1_200_000;

/// Fails unless whether `space` follows `policy` is as `expected`. Each comes with the text it was written as.
#[track_caller]
pub const fn assert_follows<'s, K, A, L, B>(
    expected: bool,
    (space, name): (Space<'s, K, A>, &str),
    (policy, policy_name): (Space<'s, L, B>, &str),
) {
    require_policy(policy.shape, "follows", &mut Report::Panic);
    let (mut message, progress) = (Message::new(), Progress::new(policy.shape, BUDGET, &mut []));
    let asker = Asker::Assertion { policy: policy_name, space: space.shape, name };
    match (
        check(policy.shape, &Program::calling(Callees::Space(space.shape)), progress, asker, &mut message),
        expected,
    ) {
        (Outcome::Follows, true) | (Outcome::Breaks(_), false) => {}
        (Outcome::Breaks(_), true) => message.fail(),
        (Outcome::Follows, false) => {
            fail!(
                "assertion failed: `",
                name,
                "` follows `",
                policy_name,
                "`\nchange the spaces, or remove the `!`"
            )
        }
        (Outcome::Undecided(rule), _) => fail!(
            "whether `",
            name,
            "` follows this rule was neither proved nor refuted within the compile-time budget\n    ",
            rule,
            "\nbound the instances in its parallel groups, or check it in a test with the run-time call `follows`"
        ),
    }
}

impl<'s> Checker<'_, '_, 's> {
    pub(super) const fn explain_plan(
        &mut self,
        message: &mut Message,
        (space, name): (&'s Shape<'s>, &str),
        policy: &str,
        rule: &str,
    ) {
        let mut cursor = self.path();
        message.text("assertion failed: `").text(name).text("` has the plan\n    ");
        self.write_plan(message, space, cursor);
        let mut steps = 0;
        while let Some(event) = self.next_event(&mut cursor) {
            if let (Event::Step { slot, .. }, ..LISTED) = (event, steps) {
                message.text(if steps == 0 {
                    "\nwhich can take the policy's steps in the order\n    "
                } else {
                    ", "
                });
                message.label(&self.policy.operands.slots[slot].label);
            }
            steps += 1;
        }
        if steps > LISTED {
            message.text(", … and ").number(steps - LISTED).text(" more");
        }
        message.text(if steps == 0 {
            "\nwhich takes none of the steps that this"
        } else {
            "\nand that breaks this"
        });
        message.text(" rule of `").text(policy).text(if steps == 0 { "` needs" } else { "`" }).rule(rule);
        message.text("\nchange `").text(name).text("` so that it has no such plan, or change the policy");
    }
}
