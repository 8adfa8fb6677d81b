//! Builds the text of a compile error, where `format!` is not available.

use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::label::Label;
use crate::model::shape::Shape;

const CAPACITY: usize = 8192;
/// The most labels or elements that one message lists.
const LISTED: usize = 64;

pub(crate) struct Message {
    bytes: [u8; CAPACITY],
    len: usize,
}

/// Fails const evaluation with the concatenation of some `&str`s and `{usize}`s.
macro_rules! fail {
    ($($piece:tt),+ $(,)?) => {{
        let mut message = $crate::expansion::message::Message::new();
        $($crate::expansion::message::fail!(@add message $piece);)+
        message.fail()
    }};
    (@add $message:ident { $number:expr }) => { $message.number($number) };
    (@add $message:ident $text:expr) => { $message.text($text) };
}

/// Like [`fail!`], through a [`Report`]. It returns if that keeps the message.
macro_rules! refuse {
    ($report:expr, $($piece:tt),+ $(,)?) => {{
        let mut message = $crate::expansion::message::Message::new();
        $($crate::expansion::message::fail!(@add message $piece);)+
        $report.refuse(&message)
    }};
}

pub(crate) use {fail, refuse};

/// Where a builder's refusal goes. Under a macro it is a panic, and so a compile error.
///
/// An arena keeps the first message instead. The call that was refused then runs on or returns, without
/// panicking, and the arena makes no further call on that builder.
pub(crate) enum Report<'r> {
    Panic,
    Keep(&'r mut Message),
}

impl Report<'_> {
    #[track_caller]
    pub(crate) const fn refuse(&mut self, message: &Message) {
        match self {
            Self::Panic => message.fail(),
            Self::Keep(kept) if kept.len == 0 => kept.append(message.as_str()),
            Self::Keep(_) => {}
        }
    }

    /// The message, if there was a refusal.
    pub(crate) const fn refusal(&self) -> Option<&str> {
        match self {
            Self::Keep(kept) if kept.len > 0 => Some(kept.as_str()),
            _ => None,
        }
    }
}

impl Message {
    pub(crate) const fn new() -> Self {
        Self { bytes: [0; CAPACITY], len: 0 }
    }

    /// A long piece is cut, so that the advice after it still fits.
    pub(crate) const fn text(&mut self, text: &str) -> &mut Self {
        let room = (CAPACITY - self.len) / 2;
        if text.len() > room {
            let mut end = room;
            while !text.is_char_boundary(end) {
                end -= 1;
            }
            self.append(text.split_at(end).0);
            self.append("…");
        } else {
            self.append(text);
        }
        self
    }

    const fn append(&mut self, text: &str) {
        if let Some((free, _)) = self.bytes.split_at_mut(self.len).1.split_at_mut_checked(text.len()) {
            free.copy_from_slice(text.as_bytes());
            self.len += text.len();
        }
    }

    pub(crate) const fn number(&mut self, number: usize) -> &mut Self {
        if number >= 10 {
            self.number(number / 10);
        }
        self.text("0123456789".split_at(number % 10).1.split_at(1).0)
    }

    pub(crate) const fn label(&mut self, label: &Label<'_>) -> &mut Self {
        self.text(label.name);
        if label.copy > 1 { self.text("@").number(label.copy as usize) } else { self }
    }

    /// The labels that may stand in a computon of `shape` with this form.
    pub(crate) const fn operands(&mut self, shape: &Shape<'_>, form: Form) -> &mut Self {
        let mut listed = 0;
        let mut slots = shape.operands.slots;
        while let [slot, rest @ ..] = slots {
            if slot.stands_in(form) {
                if listed < LISTED {
                    self.text(if listed == 0 { "`" } else { ", `" }).label(&slot.label).text("`");
                }
                listed += 1;
            }
            slots = rest;
        }
        match listed {
            0 => self.text("none"),
            1..=LISTED => self,
            _ => self.text(" and ").number(listed - LISTED).text(" more"),
        }
    }

    /// Plan notation for `runs`, in which an element of a sequence stands `count` times in a row.
    pub(crate) const fn computon(&mut self, form: Form, mut runs: &[Element<'_>]) -> &mut Self {
        let (open, close) = if matches!(form, Form::Primitive) { ("", "") } else { form.brackets() };
        self.text(open);
        let mut written = 0;
        while let [run, rest @ ..] = runs {
            let mut copies = if matches!(form, Form::Sequence) { run.count as usize } else { 1 };
            while copies > 0 && written < LISTED {
                self.text(if written == 0 { "" } else { ", " }).label(run.operand.label);
                if matches!(form, Form::Parallel) && run.count > 1 {
                    self.text(" * ").number(run.count as usize);
                }
                (written, copies) = (written + 1, copies - 1);
            }
            written += copies;
            runs = rest;
        }
        if written > LISTED {
            self.text(", … and ").number(written - LISTED).text(" more");
        }
        self.text(close)
    }

    /// One rule on a line of its own.
    pub(crate) const fn rule(&mut self, text: &str) -> &mut Self {
        self.text("\n    ").text(text)
    }

    const fn as_str(&self) -> &str {
        match core::str::from_utf8(self.bytes.split_at(self.len).0) {
            Ok(text) => text,
            Err(_) => unreachable!(),
        }
    }

    #[track_caller]
    pub(crate) const fn fail(&self) -> ! {
        panic!("{}", self.as_str())
    }
}
