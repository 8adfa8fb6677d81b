//! What `#[follows]` calls: gives the names in a body their meanings, checks it, and words the error.
//!
//! An attribute has no `$crate`, so its expansion names nothing but hidden methods of the user's consts.

use super::compile_time::{Asker, Outcome, check};
use super::path::{Event, LISTED};
use super::program::{Binding, CALLEE, Callees, NOTHING, Program, decode, line, op};
use super::{Checker, Progress};
use crate::expansion::message::{Message, Report};
use crate::expansion::policy::require_policy;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// Short of where the compiler starts to warn that it is taking long.
const BUDGET: i64 = 3_000_000;

/// Two of the policy's labels match the name.
const AMBIGUOUS: u16 = CALLEE - 1;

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
        message.text("`, whose steps are ").operands(policy, crate::model::form::Form::Sequence);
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

/// Refuses the first compiled use of a step that the paths do not show, and a body without steps.
const fn refuse_unseen<'s>(
    (policy, text): (&Shape<'s>, &str),
    program: &Program<'_, 's>,
    bindings: &[Binding<'s>],
    message: &mut Message,
) -> Option<usize> {
    let (mut has_step, mut at) = (false, 0);
    while at < program.code.len() {
        let (op, name, target) = decode!(program.code[at]);
        at += 1;
        let (what, fix) = match op {
            op::CFG if !program.conditions[name] => {
                // Its steps may be all that there are, and are checked where they are compiled.
                has_step = has_step || has_step_in(program, at, target as usize);
                at = target as usize;
                continue;
            }
            op::FORK..=op::STOP => continue,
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
    message.operands(policy, crate::model::form::Form::Sequence);
    message.text(
        "\na call is a step if it has a step's name; for another name add `name = STEP` after the policy, ",
    );
    message.text("or mark the place with `step!(STEP)`");
    Some(program.code.len())
}

const fn has_step_in(program: &Program<'_, '_>, mut at: usize, end: usize) -> bool {
    while at < end {
        if let (op::CALL | op::TRIED, name, _) = decode!(program.code[at])
            && program.meanings[name] != NOTHING
        {
            return true;
        }
        at += 1;
    }
    false
}

impl Checker<'_, '_, '_> {
    /// Words the fault at the instruction `at`.
    pub(super) const fn explain_path(&mut self, message: &mut Message, policy: &str, rule: &str, at: u32) {
        let (op, name, _) = decode!(self.program.code[at as usize]);
        let (exit, fix) = match op {
            op::EXIT => (EXITS[name], "take the missing steps first, on every path"),
            op::MAY_EXIT => {
                (EXITS[4], "take the missing steps first, or write `process::exit` if it never returns")
            }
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
        kind != 0 && (target <= at || has_step_in(self.program, at as usize, target as usize))
    }
}
