//! The control-flow graph as instructions. `meronomic/src/follows/program.rs` defines the ops.

use std::collections::BTreeMap;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

/// Instructions, names and conditions are each numbered in two bytes.
pub(super) const MAX_INSTRUCTIONS: usize = 60_000;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Op {
    Call,
    Tried,
    Fork,
    Jump,
    Cfg,
    Exit,
    Fail,
    MayExit,
    Stop,
    InClosure,
    InAsync,
    InMacro,
    AsValue,
    AwaitedLater,
    Constructor,
    AnyStep,
}

/// The branch that a `Fork` stands for.
#[derive(Clone, Copy)]
pub(super) enum Skip {
    Unnamed,
    If,
    While,
    For,
    Arm,
    ShortCircuit,
    DebugAssertion,
    Break,
    Continue,
}

/// The way out that an `Exit` or a `Fail` stands for.
#[derive(Clone, Copy)]
pub(super) enum Way {
    End,
    Return,
    Question,
    ErrorValue,
    Process,
    Macro,
}

/// What a call is known by.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Name {
    /// It is no step.
    Nothing,
    /// The rename with this index.
    Renamed(usize),
    /// The `step!` with this index.
    Marked(usize),
    /// The word with this index, which is a step if it is a label.
    Word(usize),
}

/// A target for jumps, which may be used before it is placed.
#[derive(Clone, Copy)]
pub(super) struct Label(pub usize);

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Nothing,
    Number(usize),
    Name(Name),
    Label(Label),
}

/// The first and the last token of some code.
pub(super) type Site = (Span, Span);

#[derive(Clone, Copy)]
pub(super) struct Instruction {
    pub op: Op,
    pub name: Operand,
    pub target: Operand,
    pub site: Option<Site>,
}

#[derive(Default)]
pub(super) struct Code {
    pub instructions: Vec<Instruction>,
    pub labels: Vec<usize>,
    /// The place of each word in the order of first use, by its text.
    pub words: BTreeMap<String, usize>,
    /// Each `step!`'s argument, and the conditions under which it is compiled.
    pub marks: Vec<(syn::Path, Vec<TokenStream>)>,
    pub conditions: Vec<TokenStream>,
    /// Some expression was not read to its end.
    pub is_too_deep: bool,
    /// A variable that stands for the receiver of `on` on some paths only.
    pub unclear_receiver: Option<Span>,
}

impl Code {
    pub(super) fn push(&mut self, op: Op, name: Operand, target: Operand, site: Option<Site>) -> usize {
        self.instructions.push(Instruction { op, name, target, site });
        self.instructions.len() - 1
    }

    pub(super) fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    /// Puts `label` before the next instruction.
    pub(super) fn place(&mut self, label: Label) {
        self.labels[label.0] = self.instructions.len();
    }

    pub(super) fn here(&mut self) -> Label {
        let label = self.label();
        self.place(label);
        label
    }

    pub(super) fn jump(&mut self, label: Label) {
        self.push(Op::Jump, Operand::Nothing, Operand::Label(label), None);
    }

    pub(super) fn fork(&mut self, label: Label, (skip, span): (Skip, Span)) {
        self.push(Op::Fork, Operand::Number(skip as usize), Operand::Label(label), Some((span, span)));
    }

    /// A jump that an error lists in its path.
    pub(super) fn jump_over(&mut self, label: Label, skip: (Skip, Span)) {
        self.fork(label, skip);
        self.stop();
    }

    pub(super) fn stop(&mut self) {
        self.push(Op::Stop, Operand::Nothing, Operand::Nothing, None);
    }

    pub(super) fn is_too_long(&self) -> bool {
        self.instructions.len() > MAX_INSTRUCTIONS
    }

    pub(super) fn word(&mut self, word: String) -> Name {
        let next = self.words.len();
        Name::Word(*self.words.entry(word).or_insert(next))
    }
}

pub(super) fn site_of(code: &dyn ToTokens) -> Site {
    let mut spans = code.to_token_stream().into_iter().map(|token| token.span());
    let first = spans.next().unwrap_or_else(Span::call_site);
    (first, spans.last().unwrap_or(first))
}
