//! Calls, closures and `.await`: which name a call goes by, and whether it runs where it stands.

use proc_macro2::Ident;
use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall, ExprPath, Path, Stmt, UseTree};

use super::arguments::{bare, place};
use super::code::{Name, Op, Operand, Site, Skip, Way};
use super::flow::{Frame, Reader, Use};
use super::text;
use super::values::Value;

/// Methods whose result fails only if their receiver did, and is a future only if that is one.
const ADAPTERS: [&str; 29] = [
    "attach",
    "attach_printable",
    "attach_printable_lazy",
    "attach_with",
    "boxed",
    "boxed_local",
    "change_context",
    "change_context_lazy",
    "context",
    "err_into",
    "fuse",
    "in_current_span",
    "inspect",
    "inspect_err",
    "instrument",
    "into_diagnostic",
    "into_future",
    "map",
    "map_err",
    "map_ok",
    "ok",
    "ok_or",
    "ok_or_else",
    "ok_or_eyre",
    "whatever_context",
    "with_context",
    "with_whatever_context",
    "wrap_err",
    "wrap_err_with",
];
/// Other methods that may be given a future as their receiver.
const COMBINATORS: [&str; 15] = [
    "and_then",
    "as_mut",
    "catch_unwind",
    "chain",
    "join",
    "or",
    "or_else",
    "race",
    "shared",
    "then",
    "timeout",
    "try_join",
    "unwrap_or_else",
    "with_timeout",
    "zip",
];
/// Functions that stand for the one future that is their last argument.
const WRAPPERS: [&str; 5] = ["block_on", "pin", "timeout", "timeout_at", "with_timeout"];
/// Functions that may be lent the futures that they run.
const POLLERS: [&str; 6] = ["join", "race", "select", "select_all", "try_join", "try_select"];
/// Functions that run a future at some later time.
const SPAWNERS: [&str; 4] = ["spawn", "spawn_local", "spawn_on", "spawn_local_on"];
/// Methods that keep their arguments in their receiver.
const STORES: [&str; 7] = ["extend", "insert", "push", "push_back", "push_front", "replace", "set"];

impl Reader<'_> {
    pub(super) fn call(&mut self, call: &ExprCall, usage: Use) -> Value {
        let path = match bare(&call.func) {
            Expr::Path(path) => &path.path,
            Expr::Closure(closure) if closure.asyncness.is_none() => {
                let arguments = self.all(&call.args);
                let scope = self.variables.len();
                closure.inputs.iter().for_each(|input| _ = self.variables.bind(input, &arguments));
                let value = self.on_the_spot(usage, &mut |this| this.expr(&closure.body, Use::Result));
                self.variables.truncate(scope);
                return value;
            }
            callee => {
                self.expr(&call.func, Use::Plain);
                let arguments = self.all(&call.args);
                // `(self.commit)()` calls a function that goes by its field's name.
                let Expr::Field(syn::ExprField { base, member: syn::Member::Named(field), .. }) = callee
                else {
                    return arguments;
                };
                let name = self.method_name(field, base);
                return arguments.result_of(self.step(name, (field.span(), call.paren_token.span.close())));
            }
        };
        let Some(last) = path.segments.last() else { return Value::default() };
        let (word, site) =
            (text(&last.ident), (path.segments[0].ident.span(), call.paren_token.span.close()));
        let owner = path.segments.iter().nth_back(1).map(|owner| text(&owner.ident)).unwrap_or_default();
        let arguments = self.arguments_of(&word, &call.args);
        let is_associated = owner.starts_with(char::is_uppercase)
            || matches!(bare(&call.func), Expr::Path(ExprPath { qself: Some(_), .. }));
        let name = match call.args.first() {
            // `Bus::write(&mut self.bus)` is a method call too.
            Some(first)
                if is_associated
                    && self.is_receiver(first)
                    && self.rename(&word, false, &|qualifier| is_under(path, qualifier)).is_none() =>
            {
                self.method_name(&last.ident, first)
            }
            _ => self.function_name(path, &word),
        };
        if let (1, Some(closure)) = (path.segments.len(), self.variables.value(&word)) {
            self.may_run(closure);
        }
        let is_type = |word: &str| word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
        match (name, word.as_str(), owner.as_str()) {
            (Name::Renamed(_), ..) => {}
            (_, "Err", _) if usage != Use::Plain => self.fail(Way::ErrorValue, site),
            (_, "Ok" | "Some" | "Err", _) => return arguments.packed(),
            (_, word, owner)
                if owner.starts_with(char::is_uppercase)
                    && word.starts_with(char::is_uppercase)
                    && (is_type(word) || owner != "Self") =>
            {
                return arguments.merged();
            }
            (_, word, _) if is_type(word) => {
                self.refuse(Op::Constructor, name, site);
                return arguments.merged();
            }
            _ => {}
        }
        let own = if matches!((name, word.as_str()), (Name::Word(_), "Err")) {
            None
        } else {
            self.step(name, site)
        };
        match (word.as_str(), owner.as_str()) {
            ("exit", "process" | "libc") => self.exit_process(site),
            ("abort", "process") => self.code.stop(),
            ("exit", "") if call.args.len() != 1 || matches!(name, Name::Renamed(_)) => {}
            ("exit", "") if self.hidden.is_some() => self.may_exit_process(site),
            ("exit", "") => {
                _ = self.code.push(Op::MayExit, Operand::Name(name), Operand::Nothing, Some(site))
            }
            _ => {}
        }
        self.result(&word, arguments, own)
    }

    pub(super) fn method_call(&mut self, call: &ExprMethodCall) -> Value {
        let (word, receiver) = (text(&call.method), self.expr(&call.receiver, Use::Plain));
        let mut arguments = self.arguments_of(&word, &call.args);
        let name = self.method_name(&call.method, &call.receiver);
        let own = self.step(name, (call.method.span(), call.paren_token.span.close()));
        if let (Name::Renamed(rename), Some(own), Some(_)) = (name, own, &self.arguments.on) {
            self.renamed_methods.push((own, rename, self.is_receiver(&call.receiver)));
        }
        if STORES.contains(&word.as_str()) {
            self.store(&call.receiver, &arguments.clone().packed());
        }
        if ADAPTERS.contains(&word.as_str()) && !matches!(name, Name::Renamed(_)) {
            return receiver.adapted(arguments, own);
        }
        let straight = arguments.straight;
        arguments.add(if COMBINATORS.contains(&word.as_str()) {
            receiver
        } else {
            receiver.contents().packed()
        });
        arguments.straight = straight;
        self.result(&word, arguments, own)
    }

    /// Reads arguments. Those of a wrapper are still straight from the last one's call.
    fn arguments_of(
        &mut self,
        word: &str,
        arguments: &syn::punctuated::Punctuated<Expr, syn::Token![,]>,
    ) -> Value {
        if POLLERS.contains(&word) {
            return self.all(arguments.iter().map(bare));
        }
        let (Some(last), true) = (arguments.last(), WRAPPERS.contains(&word)) else {
            return self.all(arguments);
        };
        self.all(arguments.iter().take(arguments.len() - 1));
        self.future(last, Use::Plain)
    }

    fn result(&mut self, word: &str, arguments: Value, own: Option<usize>) -> Value {
        if SPAWNERS.contains(&word) {
            self.refuse_futures(&arguments.merged());
            return Value::default().result_of(own);
        }
        if !WRAPPERS.contains(&word) {
            return arguments.result_of(own);
        }
        let wrapped = arguments.adapted(Value::default(), own);
        if word == "block_on" { self.awaited(wrapped) } else { wrapped }
    }

    pub(super) fn wait(&mut self, future: &Expr, usage: Use) -> Value {
        match bare(future) {
            Expr::Async(block) => self.async_block(&block.block.stmts, usage),
            Expr::Call(call) if matches!(bare(&call.func), Expr::Closure(_)) => {
                let Expr::Closure(closure) = bare(&call.func) else { return Value::default() };
                match (&closure.asyncness, bare(&closure.body)) {
                    (Some(_), _) => {
                        self.all(&call.args);
                        self.closure(closure, usage)
                    }
                    (None, Expr::Async(block)) if call.args.is_empty() => {
                        self.async_block(&block.block.stmts, usage)
                    }
                    _ => {
                        let value = self.expr(future, Use::Plain);
                        self.awaited(value)
                    }
                }
            }
            _ => {
                let value = self.future(future, Use::Plain);
                self.awaited(value)
            }
        }
    }

    pub(super) fn closure(&mut self, closure: &ExprClosure, usage: Use) -> Value {
        let scope = self.variables.len();
        closure.inputs.iter().for_each(|input| _ = self.variables.bind(input, &Value::default()));
        let value = self.on_the_spot(usage, &mut |this| this.expr(&closure.body, Use::Result));
        self.variables.truncate(scope);
        value
    }

    pub(super) fn async_block(&mut self, body: &[Stmt], usage: Use) -> Value {
        self.on_the_spot(usage, &mut |this| this.block(body, Use::Result))
    }

    /// Reads a body that has its own `return` and `?`. Its errors go on outwards if its value is tried or returned.
    fn on_the_spot(&mut self, usage: Use, read: &mut dyn FnMut(&mut Self) -> Value) -> Value {
        let (outer, end, loops) = (self.frame, self.code.label(), std::mem::take(&mut self.breakables));
        self.frame = Frame {
            on_return: Some(end),
            on_error: if usage == Use::Plain { Some(end) } else { outer.on_error },
        };
        let value = read(self);
        self.code.place(end);
        (self.frame, self.breakables) = (outer, loops);
        value.merged()
    }

    /// Reads code that no path runs here, in which a step is refused as `op`.
    pub(super) fn hide(&mut self, op: Op, read: &mut dyn FnMut(&mut Self) -> Value) -> Value {
        let (outer, end) = ((self.hidden, self.hidden_exit.take()), self.code.label());
        self.hidden = self.hidden.or(Some(op));
        self.code.jump(end);
        read(self);
        self.code.place(end);
        let mut value = Value::default();
        value.exit = self.hidden_exit;
        (self.hidden, self.hidden_exit) = outer;
        self.may_run(value)
    }

    /// A closure may be called wherever it is named, as in `.unwrap_or_else(|_| process::exit(1))`.
    fn may_run(&mut self, closure: Value) -> Value {
        if let Some(site) = closure.exit {
            self.may_exit_process(site);
        }
        closure
    }

    pub(super) fn may_exit_process(&mut self, site: Site) {
        match self.hidden {
            Some(_) => self.hidden_exit = Some(site),
            None => {
                _ = self.code.push(
                    Op::Exit,
                    Operand::Number(Way::Process as usize),
                    Operand::Nothing,
                    Some(site),
                )
            }
        }
    }

    fn exit_process(&mut self, site: Site) {
        self.may_exit_process(site);
        self.code.stop();
    }

    /// An error exit that is always taken.
    pub(super) fn fail(&mut self, way: Way, site: Site) {
        self.may_fail(None, way, site);
        self.code.stop();
    }

    /// A path that is not called.
    pub(super) fn path(&mut self, path: &ExprPath, usage: Use) -> Value {
        let Some(last) = path.path.segments.last() else { return Value::default() };
        let (word, site) = (text(&last.ident), (path.path.segments[0].ident.span(), last.ident.span()));
        if let (1, Some(value)) = (path.path.segments.len(), self.variables.value(&word)) {
            return self.may_run(value);
        }
        if word == "exit" && is_under(&path.path, "process::") {
            self.may_exit_process(site);
        }
        if word == "None" && usage != Use::Plain {
            self.fail(Way::ErrorValue, site);
        } else if !word.starts_with(char::is_uppercase) {
            let name = self.function_name(&path.path, &word);
            self.refuse(Op::AsValue, name, site);
        }
        Value::default()
    }

    pub(super) fn refuse_renamed_imports(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.refuse_renamed_imports(&path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.refuse_renamed_imports(tree)),
            UseTree::Rename(import) if !text(&import.ident).starts_with(char::is_uppercase) => {
                let name = self.function_name(&import.ident.clone().into(), &text(&import.ident));
                self.refuse(Op::AsValue, name, (import.ident.span(), import.rename.span()));
            }
            _ => {}
        }
    }

    /// Writes a call that is a step if its name turns out to be one, and gives its instruction.
    pub(super) fn step(&mut self, name: Name, site: Site) -> Option<usize> {
        if let Some(op) = self.hidden {
            self.refuse(op, name, site);
        }
        (name != Name::Nothing && self.hidden.is_none())
            .then(|| self.code.push(Op::Call, Operand::Name(name), Operand::Nothing, Some(site)))
    }

    pub(super) fn refuse(&mut self, op: Op, name: Name, site: Site) {
        if name != Name::Nothing {
            self.code.push(op, Operand::Name(name), Operand::Nothing, Some(site));
        }
    }

    /// The rename of `word` whose qualifier fits, the longest first.
    pub(super) fn rename(&self, word: &str, is_macro: bool, fits: &dyn Fn(&str) -> bool) -> Option<Name> {
        let renames = self.arguments.renames.iter().enumerate();
        renames
            .filter(|(_, rename)| rename.name == word && rename.is_macro == is_macro)
            .filter(|(_, rename)| rename.qualifier.is_empty() || fits(&rename.qualifier))
            .max_by_key(|(_, rename)| rename.qualifier.len())
            .map(|(index, _)| Name::Renamed(index))
    }

    fn function_name(&mut self, path: &Path, word: &str) -> Name {
        match self.rename(word, false, &|qualifier| is_under(path, qualifier)) {
            Some(renamed) => renamed,
            None if self.arguments.on.is_some() => Name::Nothing,
            None => self.code.word(word.to_owned()),
        }
    }

    fn method_name(&mut self, method: &Ident, receiver: &Expr) -> Name {
        let word = text(method);
        match self.rename(&word, false, &|qualifier| qualifier == place(receiver) + ".") {
            Some(renamed) => renamed,
            None if self.arguments.on.is_some() && !self.is_receiver(receiver) => Name::Nothing,
            None => self.code.word(word),
        }
    }

    /// Whether `expr` is what `on` names, or a variable that was bound to it.
    pub(super) fn is_receiver(&self, expr: &Expr) -> bool {
        self.arguments.on.as_ref().is_some_and(|on| {
            let place = place(expr);
            place == *on || self.variables.is_receiver(&place)
        })
    }

    /// A renamed method that is called on the receiver counts only there, as `set_low` does on one pin of two.
    pub(super) fn limit_renames_to_receiver(&mut self) {
        for (call, rename, is_on_receiver) in &self.renamed_methods {
            let is_limited = self.renamed_methods.iter().any(|(_, other, is_on)| other == rename && *is_on);
            if is_limited && !is_on_receiver {
                self.code.instructions[*call].name = Operand::Name(Name::Nothing);
            }
        }
    }

    /// Reads what may be a failed assertion's message, after which the path ends.
    pub(super) fn assertion(
        &mut self,
        test: Option<&Expr>,
        message: &[Expr],
        site: Site,
        end: &mut dyn FnMut(&mut Self),
    ) {
        let (failed, passed) = (self.code.label(), self.code.label());
        match test {
            Some(test) => self.condition(test, failed, (Skip::Unnamed, site.0)),
            None => self.code.fork(failed, (Skip::Unnamed, site.0)),
        }
        self.code.jump(passed);
        self.code.place(failed);
        self.format_arguments(message);
        end(self);
        self.code.place(passed);
    }
}

/// Whether the segments of `path` before its last end in `qualifier`, such as `fs::`.
pub(super) fn is_under(path: &Path, qualifier: &str) -> bool {
    let owners = path.segments.iter().take(path.segments.len() - 1);
    owners
        .fold(String::from("::"), |all, owner| all + &text(&owner.ident) + "::")
        .ends_with(&format!("::{qualifier}"))
}
