//! Follows the results of calls through variables, to find a step that is called now and awaited later.
//!
//! Types are unknown, so any result may be a future. In `let f = commit(); flush().await; f.await` the value of
//! `f` holds the call of `commit`, and awaiting it is refused if that is a step.

use quote::ToTokens;
use syn::{Expr, Pat};

use super::arguments::bare;
use super::code::{Instruction, Name, Op, Operand, Site};
use super::flow::{Reader, Use};
use super::{mentions, text};

/// A call whose result a value may be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Origin {
    call: usize,
    /// It is in a tuple, a collection or an `Option`, so any method or pattern may bring it out.
    is_packed: bool,
}

#[derive(Clone, Default)]
pub(super) struct Value {
    origins: Vec<Origin>,
    /// The call that the value comes straight from, through adapters alone.
    pub straight: Option<usize>,
    /// The calls of those adapters.
    adapters: Vec<usize>,
    /// It is a closure that may end the process here.
    pub exit: Option<Site>,
}

impl Value {
    pub(super) fn add(&mut self, other: Self) {
        let may_repeat = self.origins.last() >= other.origins.first() && !other.origins.is_empty();
        self.origins.extend(other.origins);
        if may_repeat {
            self.origins.sort();
            self.origins.dedup();
        }
        self.exit = self.exit.or(other.exit);
        self.straight = None;
    }

    /// The same, once it is not straight from one call.
    pub(super) fn merged(self) -> Self {
        Self { origins: self.origins, exit: self.exit, ..Self::default() }
    }

    pub(super) fn packed(mut self) -> Self {
        self.origins.iter_mut().for_each(|origin| origin.is_packed = true);
        self.merged()
    }

    /// What a pattern, a loop or a `?` can take out of it. A future has no parts.
    pub(super) fn contents(mut self) -> Self {
        self.origins.retain(|origin| origin.is_packed);
        self.merged()
    }

    /// The result of `call` with these arguments.
    pub(super) fn result_of(mut self, call: Option<usize>) -> Self {
        self.origins.extend(call.map(|call| Origin { call, is_packed: false }));
        Self { origins: self.origins, straight: call, ..Self::default() }
    }

    pub(super) fn adapted(mut self, arguments: Self, call: Option<usize>) -> Self {
        let straight = self.straight;
        self.add(arguments);
        self.origins.extend(call.map(|call| Origin { call, is_packed: false }));
        self.adapters.extend(call);
        Self { straight: straight.or(call), ..self }
    }
}

struct Variable {
    name: String,
    value: Value,
    /// Its type is written out, and is no future.
    is_plain: bool,
    /// It has been awaited. In a loop, that also awaits what it is given later.
    is_awaited: bool,
    is_receiver: bool,
}

/// The variables in scope, the innermost last.
#[derive(Default)]
pub(super) struct Variables(Vec<Variable>);

impl Variables {
    pub(super) fn len(&self) -> usize {
        self.0.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.0.iter().rposition(|variable| variable.name == name)
    }

    pub(super) fn value(&self, name: &str) -> Option<Value> {
        self.find(name).map(|index| self.0[index].value.clone())
    }

    pub(super) fn is_receiver(&self, name: &str) -> bool {
        self.find(name).is_some_and(|index| self.0[index].is_receiver)
    }

    /// Notes that the variables from `first` on stand for the receiver that `on` names.
    pub(super) fn mark_as_receiver(&mut self, first: usize) {
        self.0[first..].iter_mut().for_each(|variable| variable.is_receiver = true);
    }

    pub(super) fn declare(&mut self, name: String, value: &Value) {
        self.0.push(Variable {
            name,
            value: value.clone().merged(),
            is_plain: false,
            is_awaited: false,
            is_receiver: false,
        });
    }

    /// Declares the variables of `pattern`, and tells whether it has alternatives.
    pub(super) fn bind(&mut self, pattern: &Pat, value: &Value) -> bool {
        let parts: Vec<&Pat> = match pattern {
            Pat::Ident(name) => {
                // `None` is a pattern too.
                if !text(&name.ident).starts_with(char::is_uppercase) {
                    self.declare(text(&name.ident), value);
                }
                return name.subpat.as_ref().is_some_and(|(_, inner)| self.bind(inner, value));
            }
            Pat::Type(typed) => {
                let mut may_be_future =
                    |word: &str| word.contains("Fut") || matches!(word, "_" | "Pin" | "impl");
                let (is_plain, first) =
                    (!mentions(typed.ty.to_token_stream(), &mut may_be_future), self.len());
                let has_alternatives = self.bind(&typed.pat, value);
                for variable in self.0[first..].iter_mut().filter(|_| is_plain) {
                    (variable.is_plain, variable.value) = (true, Value::default());
                }
                return has_alternatives;
            }
            Pat::Guard(inner) => return self.bind(&inner.pat, value),
            Pat::Paren(inner) => return self.bind(&inner.pat, value),
            Pat::Reference(inner) => vec![&inner.pat],
            Pat::Or(all) => all.cases.iter().collect(),
            Pat::Slice(all) => all.elems.iter().collect(),
            Pat::Tuple(all) => all.elems.iter().collect(),
            Pat::TupleStruct(all) => all.elems.iter().collect(),
            Pat::Struct(all) => all.fields.iter().map(|field| &*field.pat).collect(),
            _ => return matches!(pattern, Pat::Macro(_) | Pat::Verbatim(_)),
        };
        let contents = value.clone().contents();
        parts.into_iter().fold(matches!(pattern, Pat::Or(_)), |any, part| self.bind(part, &contents) | any)
    }
}

impl Reader<'_> {
    /// The variable that `place` is, or is a part of.
    fn root(&self, place: &Expr) -> Option<usize> {
        match bare(place) {
            Expr::Field(field) => self.root(&field.base),
            Expr::Index(index) => self.root(&index.expr),
            Expr::Path(path) => self.variables.find(&text(path.path.get_ident()?)),
            _ => None,
        }
    }

    /// Notes that `value` is put in `place`.
    pub(super) fn store(&mut self, place: &Expr, value: &Value) {
        if let Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) = place {
            return elems.iter().for_each(|part| self.store(part, value));
        }
        let Some(variable) = self.root(place).map(|index| &mut self.variables.0[index]) else { return };
        if !variable.is_plain {
            variable.value.add(value.clone());
            if variable.is_awaited {
                self.refuse_futures(&value.clone().merged());
            }
        }
    }

    /// Reads what is known to be a future, through any borrow or field.
    pub(super) fn future(&mut self, future: &Expr, usage: Use) -> Value {
        let value = self.expr(bare(future), usage);
        let Some(variable) = self.root(future).map(|index| &mut self.variables.0[index]) else {
            return value;
        };
        variable.is_awaited = variable.name != "self";
        variable.value.clone()
    }

    /// Refuses the steps in the variable `name`, which a macro may await.
    pub(super) fn await_variable(&mut self, name: &str) {
        if let Some(index) = self.variables.find(name) {
            self.variables.0[index].is_awaited = true;
            self.refuse_futures(&self.variables.0[index].value.clone());
        }
    }

    /// The result of awaiting `future`.
    pub(super) fn awaited(&mut self, mut future: Value) -> Value {
        // A step in an adapter's arguments is called after the future is made, and before it runs.
        let later = future.straight.map_or(0..0, |call| call + 1..self.code.instructions.len());
        let calls = later.filter(|call| matches!(self.code.instructions[*call].op, Op::Call | Op::Tried));
        future.origins.extend(calls.map(|call| Origin { call, is_packed: false }));
        self.refuse_futures(&future);
        Value { straight: future.straight, ..Value::default() }
    }

    /// Refuses each step in `value` but the one that it is straight from. If that one is a step, it is trusted
    /// with whatever it was given.
    pub(super) fn refuse_futures(&mut self, value: &Value) {
        let taker =
            value.straight.map_or(Operand::Name(Name::Nothing), |call| self.code.instructions[call].name);
        let mut calls: Vec<_> = value.origins.iter().map(|origin| origin.call).collect();
        calls.sort_unstable();
        calls.dedup();
        for call in
            calls.into_iter().filter(|call| Some(*call) != value.straight && !value.adapters.contains(call))
        {
            let Instruction { name, site, .. } = self.code.instructions[call];
            let is_given = value.straight.is_some_and(|straight| call < straight);
            self.code.push(Op::AwaitedLater, name, if is_given { taker } else { Operand::Nothing }, site);
        }
    }
}
