//! Follows the results of calls through variables, to find a step that is called now and awaited later.
//!
//! Types are unknown, so any result may be a future. In `let f = commit(); flush().await; f.await` the value of
//! `f` holds the call of `commit`, and awaiting it is refused if that is a step.
//!
//! A loop's body is read once, so a variable that is read there also stands for what it is given further down. If
//! that reaches an `.await`, the variable is marked, and a step that is put in it afterwards is refused.

use quote::ToTokens;
use syn::{Expr, Pat};

use super::arguments::bare;
use super::code::{Instruction, Name, Op, Operand, Site, site_of};
use super::flow::{Reader, Use};
use super::{mentions, text};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    /// What the variable with this index is given later in a loop, packed or not.
    Later { variable: usize, is_packed: bool },
    /// The call with this instruction.
    Call(usize),
}

/// Something that a value may be.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Origin {
    source: Source,
    /// It is in a tuple, a struct, a collection or an `Option`, so any method or pattern may bring it out.
    is_packed: bool,
    /// It has been pinned, so it is a future whatever its type is called.
    is_pinned: bool,
}

impl Origin {
    fn of(call: usize) -> Self {
        Self { source: Source::Call(call), is_packed: false, is_pinned: false }
    }
}

#[derive(Clone, Default)]
pub(super) struct Value {
    origins: Vec<Origin>,
    /// The call that the value comes straight from, through adapters alone.
    pub straight: Option<usize>,
    /// The calls of those adapters.
    adapters: Vec<usize>,
    /// One of them is `map`, which for a future replaces the whole output, and so may fail by itself.
    pub is_mapped: bool,
    /// It is a closure that may end the process here.
    pub exit: Option<Site>,
}

impl Value {
    pub(super) fn exiting(exit: Option<Site>) -> Self {
        Self { exit, ..Self::default() }
    }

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

    /// The same, with `other` in it too.
    pub(super) fn holding(mut self, other: Self) -> Self {
        let straight = self.straight;
        self.add(other);
        Self { straight, ..self }
    }

    /// The same, once it is not straight from one call.
    pub(super) fn merged(self) -> Self {
        Self { origins: self.origins, exit: self.exit, ..Self::default() }
    }

    pub(super) fn packed(mut self) -> Self {
        self.origins.iter_mut().for_each(|origin| origin.is_packed = true);
        self.merged()
    }

    pub(super) fn pinned(mut self) -> Self {
        self.origins.iter_mut().for_each(|origin| origin.is_pinned = true);
        self
    }

    /// What a pattern, a loop or a `?` can take out of it. A future has no parts.
    pub(super) fn contents(mut self) -> Self {
        self.origins.retain(|origin| origin.is_packed);
        self.merged()
    }

    /// What may be a future although its type names none.
    fn under_plain_type(mut self) -> Self {
        self.origins.retain(|origin| origin.is_pinned);
        self.merged()
    }

    /// The result of `call` with these arguments.
    pub(super) fn result_of(mut self, call: Option<usize>) -> Self {
        self.origins.extend(call.map(Origin::of));
        Self { origins: self.origins, straight: call, ..Self::default() }
    }

    pub(super) fn adapted(self, arguments: Self, call: Option<usize>) -> Self {
        let mut value = self.holding(arguments);
        value.origins.extend(call.map(Origin::of));
        value.adapters.extend(call);
        Self { straight: value.straight.or(call), ..value }
    }
}

#[derive(Default)]
struct Variable {
    name: String,
    value: Value,
    /// Its type is written out, and names no future.
    is_plain: bool,
    /// How many loops are around its declaration.
    loops: usize,
    /// Whether a loop in hand awaits what it is given later: as it is, and packed.
    awaits_later: [bool; 2],
    is_receiver: bool,
    /// It is known to be a function.
    is_callable: bool,
}

/// The variables in scope, the innermost last.
#[derive(Default)]
pub(super) struct Variables {
    all: Vec<Variable>,
    /// How many loops are around the code in hand.
    loops: usize,
}

impl Variables {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.all.truncate(len);
    }

    pub(super) fn enter_loop(&mut self) {
        self.loops += 1;
    }

    pub(super) fn leave_loop(&mut self) {
        self.loops -= 1;
        let outside_any = self.all.iter_mut().filter(|variable| variable.loops == self.loops);
        outside_any.for_each(|variable| variable.awaits_later = [false; 2]);
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.all.iter().rposition(|variable| variable.name == name)
    }

    pub(super) fn value(&self, name: &str) -> Option<Value> {
        self.find(name).map(|index| self.read(index))
    }

    fn read(&self, variable: usize) -> Value {
        let Variable { name, value, loops, .. } = &self.all[variable];
        let mut all = Value::default();
        if *loops < self.loops && name != "self" {
            let later = |is_packed| Origin {
                source: Source::Later { variable, is_packed },
                is_packed,
                is_pinned: false,
            };
            all.origins.extend([false, true].map(later));
        }
        all.add(value.clone());
        all
    }

    pub(super) fn is_receiver(&self, name: &str) -> bool {
        self.find(name).is_some_and(|index| self.all[index].is_receiver)
    }

    /// Notes that it stands for the receiver that `on` names.
    pub(super) fn mark_as_receiver(&mut self, name: &str) {
        if let Some(index) = self.find(name) {
            self.all[index].is_receiver = true;
        }
    }

    pub(super) fn is_callable(&self, name: &str) -> bool {
        self.find(name).is_some_and(|index| self.all[index].is_callable)
    }

    pub(super) fn mark_as_callable(&mut self, name: &str) {
        if let Some(index) = self.find(name) {
            self.all[index].is_callable = true;
        }
    }

    pub(super) fn declare(&mut self, name: String, value: &Value) {
        self.all.push(Variable {
            name,
            value: value.clone().merged(),
            loops: self.loops,
            ..Variable::default()
        });
    }

    /// Notes that the variables from `first` on are functions, if their type says so.
    pub(super) fn mark_functions(&mut self, first: usize, ty: &syn::Type) {
        let mut is_function = |word: &str| word == "fn" || word.trim_start_matches("Async").starts_with("Fn");
        if mentions(ty.to_token_stream(), &mut is_function) {
            self.all[first..].iter_mut().for_each(|variable| variable.is_callable = true);
        }
    }

    /// Takes the user's word that the variables from `first` on are no futures, if their type names none. A
    /// parameter has a type in any case, so that is no such word.
    fn mark_plain(&mut self, first: usize, ty: &syn::Type) {
        let mut may_be_future = |word: &str| word.contains("Fut") || matches!(word, "_" | "Pin" | "impl");
        if !mentions(ty.to_token_stream(), &mut may_be_future) {
            for variable in &mut self.all[first..] {
                variable.is_plain = true;
                variable.value = std::mem::take(&mut variable.value).under_plain_type();
            }
        }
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
                let (first, has_alternatives) = (self.len(), self.bind(&typed.pat, value));
                self.mark_functions(first, &typed.ty);
                self.mark_plain(first, &typed.ty);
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

    /// Whether `place` is `self`, or a part of it.
    pub(super) fn is_in_self(&self, place: &Expr) -> bool {
        self.root(place).is_some_and(|index| self.variables.all[index].name == "self")
    }

    /// Reads `place = value`, whose sides have been evaluated.
    pub(super) fn assign(&mut self, place: &Expr, written: &Expr, value: &Value) {
        if let (Expr::Path(_), Some(index)) = (place, self.root(place))
            && self.variables.all[index].is_receiver != self.is_receiver(written)
        {
            self.code.unclear_receiver.get_or_insert(site_of(place).0);
        }
        self.store(place, value);
    }

    /// Notes that `value` is put in `place`.
    pub(super) fn store(&mut self, place: &Expr, value: &Value) {
        if let Expr::Tuple(syn::ExprTuple { elems, .. }) | Expr::Array(syn::ExprArray { elems, .. }) = place {
            return elems.iter().for_each(|part| self.store(part, value));
        }
        let Some(variable) = self.root(place).map(|index| &mut self.variables.all[index]) else { return };
        let mut value =
            if variable.is_plain { value.clone().under_plain_type() } else { value.clone().merged() };
        variable.value.add(value.clone());
        value.origins.retain(|origin| variable.awaits_later[usize::from(origin.is_packed)]);
        self.refuse_futures(&value);
    }

    /// Reads what is known to be a future, through any borrow or field.
    pub(super) fn future(&mut self, future: &Expr, usage: Use) -> Value {
        let value = self.expr(bare(future), usage);
        self.root(future).map_or(value, |index| self.variables.read(index))
    }

    /// Refuses the steps in the variable `name`, which a macro may await.
    pub(super) fn await_variable(&mut self, name: &str) {
        if let Some(value) = self.variables.value(name) {
            self.refuse_futures(&value);
        }
    }

    /// The result of awaiting `future`.
    pub(super) fn awaited(&mut self, mut future: Value) -> Value {
        // A step in an adapter's arguments is called after the future is made, and before it runs.
        let later = future.straight.map_or(0..0, |call| call + 1..self.code.instructions.len());
        let calls = later.filter(|call| matches!(self.code.instructions[*call].op, Op::Call | Op::Tried));
        future.origins.extend(calls.map(Origin::of));
        self.refuse_futures(&future);
        Value { straight: future.straight.filter(|_| !future.is_mapped), ..Value::default() }
    }

    /// Refuses each step in `value` but the one that it is straight from. If that one is a step, it is trusted
    /// with whatever it was given.
    pub(super) fn refuse_futures(&mut self, value: &Value) {
        let taker =
            value.straight.map_or(Operand::Name(Name::Nothing), |call| self.code.instructions[call].name);
        let mut calls = Vec::new();
        for origin in &value.origins {
            match origin.source {
                Source::Call(call) => calls.push(call),
                Source::Later { variable, is_packed } => {
                    let loops = self.variables.loops;
                    if let Some(variable) = self.variables.all.get_mut(variable).filter(|it| it.loops < loops)
                    {
                        variable.awaits_later[usize::from(is_packed)] = true;
                    }
                }
            }
        }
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
