//! Calls, closures and `.await`: whether a call runs where it stands.

use syn::{Expr, ExprCall, ExprClosure, ExprMethodCall, ExprPath, Path, Stmt, UseTree};

use super::arguments::bare;
use super::code::{Name, Op, Operand, Site, Skip, Way};
use super::flow::{Frame, Reader, Use};
use super::names::is_under;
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
const COMBINATORS: [&str; 19] = [
    "and_then",
    "as_mut",
    "catch_unwind",
    "chain",
    "join",
    "left_future",
    "or",
    "or_else",
    "poll",
    "poll_unpin",
    "race",
    "right_future",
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
/// Functions that run a future at some later time.
const SPAWNERS: [&str; 4] = ["spawn", "spawn_local", "spawn_on", "spawn_local_on"];
/// Methods that keep their arguments in their receiver.
const STORES: [&str; 7] = ["extend", "insert", "push", "push_back", "push_front", "replace", "set"];

impl Reader<'_> {
    pub(super) fn call(&mut self, call: &ExprCall, usage: Use) -> Value {
        let callee @ ExprPath { path, .. } = match bare(&call.func) {
            Expr::Path(callee) => callee,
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
        let (owner, mut arguments) = (owner(path), self.arguments_of(&word, &call.args));
        let is_associated = owner.starts_with(char::is_uppercase) || callee.qself.is_some();
        let name = match call.args.first() {
            // `Bus::write(&mut self.bus)` is a method call too.
            Some(first)
                if is_associated
                    && self.is_receiver(first)
                    && self.function_rename(callee, &word).is_none() =>
            {
                self.method_name(&last.ident, first)
            }
            _ => self.function_name(callee, &word),
        };
        if let (1, Some(closure)) = (path.segments.len(), self.variables.value(&word)) {
            self.variables.mark_as_callable(&word);
            arguments = arguments.holding(self.may_run(closure));
        }
        let is_type = |word: &str| word.starts_with(char::is_uppercase) && word.contains(char::is_lowercase);
        match (name, word.as_str(), owner.as_str()) {
            (Name::Renamed(_), ..) => {}
            (_, "Err", _) if usage != Use::Plain && is_standard_variant(callee) => {
                self.fail(Way::ErrorValue, site)
            }
            (_, "Ok" | "Some" | "Err", _) => return arguments.packed(),
            (_, word, owner)
                if owner.starts_with(char::is_uppercase)
                    && word.starts_with(char::is_uppercase)
                    && (is_type(word) || owner != "Self") =>
            {
                return arguments.packed();
            }
            (_, word, _) if is_type(word) => {
                self.refuse(Op::Constructor, name, site);
                return arguments.packed();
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
            ("abort", "process")
            | ("resume_unwind" | "panic_any", "panic")
            | ("unreachable_unchecked", "hint") => {
                self.code.stop();
            }
            ("exit", "") if call.args.len() == 1 => self.bare_exit(name, site),
            _ => {}
        }
        self.result(&word, arguments, own)
    }

    pub(super) fn method_call(&mut self, call: &ExprMethodCall) -> Value {
        let (word, receiver) = (text(&call.method), self.expr(&call.receiver, Use::Plain));
        let arguments = self.arguments_of(&word, &call.args);
        let name = self.method_name(&call.method, &call.receiver);
        let own = self.step(name, (call.method.span(), call.paren_token.span.close()));
        if let (Name::Renamed(rename), Some(own), Some(_)) = (name, own, &self.arguments.on) {
            self.renamed_methods.push((own, rename, self.is_receiver(&call.receiver)));
        }
        if STORES.contains(&word.as_str()) {
            self.store(&call.receiver, &arguments.clone().packed());
        }
        if ADAPTERS.contains(&word.as_str()) && !matches!(name, Name::Renamed(_)) {
            let mut value = receiver.adapted(arguments, own);
            value.is_mapped |= word == "map";
            return if word.starts_with("boxed") { value.pinned() } else { value };
        }
        let given =
            if COMBINATORS.contains(&word.as_str()) { receiver } else { receiver.contents().packed() };
        self.result(&word, arguments.holding(given), own)
    }

    /// Reads arguments. Those of a wrapper are still straight from the last one's call.
    fn arguments_of(
        &mut self,
        word: &str,
        arguments: &syn::punctuated::Punctuated<Expr, syn::Token![,]>,
    ) -> Value {
        let (Some(last), true) = (arguments.last(), WRAPPERS.contains(&word)) else {
            return self.all(arguments);
        };
        let earlier = self.all(arguments.iter().take(arguments.len() - 1));
        self.future(last, Use::Plain).holding(earlier)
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
        match word {
            "block_on" => self.awaited(wrapped),
            "pin" => wrapped.pinned(),
            _ => wrapped,
        }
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
        let result = read(self);
        self.code.place(end);
        // A closure may give back, or poll, a future that it has captured.
        let value = Value::exiting(self.hidden_exit).holding(if op == Op::InClosure {
            result
        } else {
            Value::default()
        });
        (self.hidden, self.hidden_exit) = outer;
        self.may_run(value)
    }

    /// A closure may be called wherever it is named, as in `.unwrap_or_else(|_| process::exit(1))`.
    pub(super) fn may_run(&mut self, closure: Value) -> Value {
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

    /// A call of `exit` with no path, which is that of the process unless it is a step.
    pub(super) fn bare_exit(&mut self, name: Name, site: Site) {
        match (name, self.hidden) {
            (Name::Renamed(_), _) => {}
            (_, Some(_)) => self.may_exit_process(site),
            (_, None) => _ = self.code.push(Op::MayExit, Operand::Name(name), Operand::Nothing, Some(site)),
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
            if self.variables.is_callable(&word) {
                self.refuse_value(path, &word, site);
            }
            return self.may_run(value);
        }
        if word == "exit" && is_under(&path.path, "process::") {
            self.may_exit_process(site);
        }
        if word == "None" && usage != Use::Plain && is_standard_variant(path) {
            self.fail(Way::ErrorValue, site);
        } else {
            self.refuse_value(path, &word, site);
        }
        Value::default()
    }

    /// A name with a capital is a const or a variant, unless the attribute makes it a step.
    fn refuse_value(&mut self, path: &ExprPath, word: &str, site: Site) {
        let name = match word.starts_with(char::is_uppercase) {
            true => self.function_rename(path, word).unwrap_or(Name::Nothing),
            false => self.function_name(path, word),
        };
        self.refuse(Op::AsValue, name, site);
    }

    pub(super) fn refuse_renamed_imports(&mut self, tree: &UseTree) {
        match tree {
            UseTree::Path(path) => self.refuse_renamed_imports(&path.tree),
            UseTree::Group(group) => group.items.iter().for_each(|tree| self.refuse_renamed_imports(tree)),
            UseTree::Rename(import) => {
                let (word, site) = (text(&import.ident), (import.ident.span(), import.rename.span()));
                let path = ExprPath { attrs: Vec::new(), qself: None, path: import.ident.clone().into() };
                self.refuse_value(&path, &word, site);
                if word == "exit" && self.function_rename(&path, &word).is_none() {
                    self.variables.declare(text(&import.rename), &Value::exiting(Some(site)));
                }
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

/// The segment of `path` before its last, if any.
fn owner(path: &Path) -> String {
    path.segments.iter().nth_back(1).map(|owner| text(&owner.ident)).unwrap_or_default()
}

/// Whether an `Err` or a `None` is that of `Result` or `Option`, and not as in `Action::None`.
fn is_standard_variant(variant: &ExprPath) -> bool {
    let owner = owner(&variant.path);
    variant.qself.is_none() && matches!(&*owner, "" | "Result" | "Option")
}
