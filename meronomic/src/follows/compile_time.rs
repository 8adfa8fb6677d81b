//! Runs a check during const evaluation, in arrays that start small and grow only if they must.

use super::memory::memory;
use super::program::Program;
use super::{Checker, Progress, Verdict};
use crate::expansion::message::Message;
use crate::model::shape::Shape;

/// Who asks, and so how a broken rule is explained. Each has the text that the policy was written as.
#[derive(Clone, Copy)]
pub(super) enum Asker<'a, 's> {
    Function { policy: &'a str },
    Assertion { policy: &'a str, space: &'s Shape<'s>, name: &'a str },
}

pub(super) enum Outcome<'s> {
    Follows,
    /// The instruction here breaks a rule, which the message explains.
    Breaks(u32),
    Undecided(&'s str),
}

pub(super) const fn check<'s>(
    policy: &'s Shape<'s>,
    program: &Program<'_, 's>,
    mut progress: Progress<'_, 's>,
    asker: Asker<'_, 's>,
    message: &mut Message,
) -> Outcome<'s> {
    macro_rules! array {
        ($item:expr, $len:expr) => {
            [$item; $len]
        };
    }

    macro_rules! round {
        ($scale:literal, $is_last:literal) => {{
            memory!(lent, array, $scale);
            match Checker::new(lent, policy, program).conclude(&mut progress, $is_last, asker, message) {
                Outcome::Undecided(_) if !$is_last && progress.budget > 0 => {}
                outcome => return outcome,
            }
        }};
    }
    round!(256, false);
    round!(2048, false);
    round!(32768, true);
    unreachable!()
}

impl<'s> Checker<'_, '_, 's> {
    const fn conclude(
        &mut self,
        progress: &mut Progress<'_, 's>,
        is_last: bool,
        asker: Asker<'_, 's>,
        message: &mut Message,
    ) -> Outcome<'s> {
        let clause = match self.check(progress, is_last) {
            Verdict::Follows => return Outcome::Follows,
            Verdict::Undecided(rule) => return Outcome::Undecided(rule),
            Verdict::Breaks(clause) => clause,
        };
        self.spell_out(&clause);
        let Some(fault) = self.fault else { unreachable!() };
        match asker {
            Asker::Function { policy } => self.explain_path(message, policy, clause.text, fault.at),
            Asker::Assertion { policy, space, name } => {
                self.explain_plan(message, (space, name), policy, clause.text)
            }
        }
        Outcome::Breaks(fault.at)
    }
}
