//! What `#[follows]` calls: gives the names in a body their meanings, and checks it.
//!
//! An attribute has no `$crate`, so its expansion names nothing but hidden methods of the user's consts.

use super::Progress;
use super::compile_time::{Asker, Outcome, check};
use super::program::{AMBIGUOUS, Binding, CALLEE, Callees, NOTHING, Program};
use super::unseen::refuse_unseen;
use crate::expansion::message::{Message, Report};
use crate::expansion::policy::require_policy;
use crate::model::form::Form;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// Short of where the compiler starts to warn that it is taking long.
const BUDGET: i64 = 3_000_000;

/// The result of a check. The expansion raises it from a call that has the span of `site`.
pub struct Finding {
    /// An instruction; after the last, the policy and then each binding. `usize::MAX` if all is well.
    pub site: usize,
    message: Message,
}

impl Finding {
    #[track_caller]
    pub const fn raise(self) {
        self.message.fail()
    }
}

impl<'s, K, A> Space<'s, K, A> {
    #[doc(hidden)]
    pub const fn __bound(self) -> Option<&'s Shape<'s>> {
        Some(self.shape)
    }

    /// `names` is an open-addressed table of the names that count by label: eight bytes of hash and two of name.
    /// `meanings` has a zero for each name, and `reached` for each instruction.
    #[doc(hidden)]
    pub const fn __follows(
        self,
        text: &str,
        code: &[u8],
        names: &[u8],
        (meanings, reached): (&mut [u16], &mut [u128]),
        bindings: &[Binding<'s>],
        conditions: &[bool],
    ) -> Finding {
        let mut message = Message::new();
        let program = Program {
            code: code.as_chunks().0,
            meanings: &[],
            callees: Callees::Bound(bindings),
            conditions,
            has_callees: false,
        };
        let site = examine(
            (self.shape, text),
            program,
            names.as_chunks().0,
            (meanings, reached),
            bindings,
            &mut message,
        );
        Finding { site, message }
    }
}

const fn examine<'s>(
    (policy, text): (&'s Shape<'s>, &str),
    program: Program<'_, 's>,
    names: &[[u8; 10]],
    (meanings, reached): (&mut [u16], &mut [u128]),
    bindings: &[Binding<'s>],
    message: &mut Message,
) -> usize {
    let whole = program.code.len();
    let mut report = Report::Keep(message);
    require_policy(policy, "#[follows]", &mut report);
    if report.refusal().is_some() {
        return whole;
    }
    let (mut has_callees, mut name) = (false, 1);
    while name <= bindings.len() {
        let Some(meaning) = bind((policy, text), bindings[name - 1], message) else { return whole + name };
        (meanings[name], has_callees) = (meaning, has_callees || meaning == CALLEE);
        name += 1;
    }
    match_labels(policy, names, meanings);
    let program = Program { meanings, has_callees, ..program };
    if let Some(site) = refuse_unseen((policy, text), &program, bindings, message) {
        return site;
    }
    match check(
        policy,
        &program,
        Progress::new(policy, BUDGET, reached),
        Asker::Function { policy: text },
        message,
    ) {
        Outcome::Follows => usize::MAX,
        Outcome::Breaks(at) => at as usize,
        Outcome::Undecided(rule) => {
            message.text("whether this function follows this rule of `").text(text);
            message.text("` was neither proved nor refuted within the compile-time budget").rule(rule);
            message.text("\nsplit the function or the rule, or use smaller numbers in it");
            whole
        }
    }
}

/// The meaning of a bound name. A `step!`, which has no text, may be there for another policy.
const fn bind<'s>(
    (policy, name): (&Shape<'s>, &str),
    (shape, text): Binding<'s>,
    message: &mut Message,
) -> Option<u16> {
    let Some(shape) = shape else { return Some(NOTHING) };
    if !shape.is_primitive() {
        return Some(CALLEE);
    }
    if let Some(slot) = policy.operands.find(shape.unreduced().id) {
        return Some(slot as u16 + 1);
    }
    let has_namesake = policy.operands.find_label(&shape.label).is_some();
    if text.is_empty() && !has_namesake {
        return Some(NOTHING);
    }
    message.text("this `").label(&shape.label).text("` is not a step of `").text(name);
    if has_namesake {
        message.text("`, which has another primitive of that name; name that one");
    } else {
        message.text("`, whose steps are ").operands(policy, Form::Sequence);
        message.text("\nname one of those, or write `").text(text).text(" = _` for a call that is no step");
    }
    None
}

/// Looks each label up by the hash that the macro uses: FNV-1a of its last segment, with ASCII in lower case.
const fn match_labels(policy: &Shape<'_>, names: &[[u8; 10]], meanings: &mut [u16]) {
    const BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    let mut slot = 0;
    while slot < policy.operands.slots.len() {
        let (mut hash, mut label) = (BASIS, policy.operands.slots[slot].label.name.as_bytes());
        slot += 1;
        while let [byte, rest @ ..] = label {
            let byte = if let b'A'..=b'Z' = *byte { *byte | 0x20 } else { *byte };
            hash = match byte {
                b':' | b'#' => BASIS,
                _ => ((hash ^ byte as u64) as u128 * 0x100_0000_01b3) as u64,
            };
            label = rest;
        }
        let mut place = hash as u32 as usize % names.len();
        while let [key @ .., low, high] = names[place]
            && (low | high) != 0
        {
            if u64::from_le_bytes(key) == hash {
                let meaning = &mut meanings[low as usize | (high as usize) << 8];
                *meaning = if *meaning == NOTHING { slot as u16 } else { AMBIGUOUS };
            }
            place = (place + 1) % names.len();
        }
    }
}
