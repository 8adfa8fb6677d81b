//! Reads a body in Rust's order of evaluation, and writes its paths as instructions.
//!
//! It is one pass, like a compiler's lowering to jumps. No value is known, so every branch may go either way.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{BinOp, Expr, FnArg, Signature, Stmt};

use super::arguments::{Arguments, bare};
use super::cfg::attributes;
use super::code::{Code, Label, Op, Operand, Site, Skip, Way, site_of};
use super::loops::Breakable;
use super::mentions;
use super::values::{Value, Variables};

/// Keeps the recursion well within the compiler's stack.
const MAX_DEPTH: usize = 1024;

/// What becomes of an expression's value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Plain,
    /// It is the result of the function, closure or `async` block.
    Result,
    /// A `?` is applied to it.
    Tried,
}

/// Where `return` and `?` go. `None` is out of the function.
#[derive(Clone, Copy, Default)]
pub(super) struct Frame {
    pub on_return: Option<Label>,
    pub on_error: Option<Label>,
}

pub(super) struct Reader<'a> {
    pub arguments: &'a Arguments,
    pub code: Code,
    pub frame: Frame,
    pub breakables: Vec<Breakable>,
    pub variables: Variables,
    /// Within code that does not run where it stands: how a step in it is refused.
    pub hidden: Option<Op>,
    /// A call of `process::exit` in that code.
    pub hidden_exit: Option<Site>,
    /// The rules of the macros that the body defines, by name.
    pub macros: Vec<(String, TokenStream)>,
    /// The `#[cfg]`s around the code in hand.
    pub conditions: Vec<TokenStream>,
    /// Calls of renamed methods under `on`: the instruction, the rename, and whether it is on that receiver.
    pub renamed_methods: Vec<(usize, usize, bool)>,
    /// The function's result is a future, which its caller awaits.
    returns_future: bool,
    /// How many expressions are being read, each within the last.
    depth: usize,
}

impl<'a> Reader<'a> {
    /// `end` is the body's closing brace.
    pub(super) fn read(arguments: &'a Arguments, signature: &Signature, body: &[Stmt], end: Span) -> Code {
        let mut this = Self {
            arguments,
            code: Code::default(),
            frame: Frame::default(),
            breakables: Vec::new(),
            variables: Variables::default(),
            hidden: None,
            hidden_exit: None,
            macros: Vec::new(),
            depth: 0,
            conditions: Vec::new(),
            renamed_methods: Vec::new(),
            returns_future: mentions(signature.output.to_token_stream(), &mut |word| {
                word.ends_with("Future")
            }),
        };
        this.variables.declare("self".into(), &Value::default());
        for input in &signature.inputs {
            if let FnArg::Typed(input) = input {
                let first = this.variables.len();
                this.variables.bind(&input.pat, &Value::default());
                this.variables.mark_functions(first, &input.ty);
            }
        }
        let value = this.block(body, Use::Result);
        let site = match body.last() {
            Some(Stmt::Expr(last @ (Expr::Call(_) | Expr::Path(_) | Expr::Lit(_)), None)) => site_of(last),
            _ => (end, end),
        };
        this.leave(&value, Way::End, site);
        this.limit_renames_to_receiver();
        this.code
    }

    pub(super) fn block(&mut self, statements: &[Stmt], usage: Use) -> Value {
        let (scope, mut value) = (self.variables.len(), Value::default());
        for (index, statement) in statements.iter().enumerate() {
            // Under `#[cfg]`, an earlier expression may be the last one.
            let is_last = statements[index + 1..].iter().all(|later| matches!(later, Stmt::Item(_)));
            match statement {
                Stmt::Local(local) => _ = self.compiled(&local.attrs, &mut |this| this.local(local)),
                Stmt::Item(item) => self.item(item),
                Stmt::Expr(last, None) if is_last => value = self.expr(last, usage),
                Stmt::Expr(other, None) if !attributes(other).is_empty() => {
                    value.add(self.expr(other, Use::Plain))
                }
                Stmt::Expr(other, _) => _ = self.expr(other, Use::Plain),
                Stmt::Macro(call) => _ = self.compiled(&call.attrs, &mut |this| this.invocation(&call.mac)),
            }
        }
        self.variables.truncate(scope);
        value.merged()
    }

    pub(super) fn expr(&mut self, expr: &Expr, usage: Use) -> Value {
        self.deeper(&mut |this| match attributes(expr) {
            [] => this.bare_expr(expr, usage),
            attributes => this.compiled(attributes, &mut |this| this.bare_expr(expr, usage)),
        })
    }

    /// Reads a part of an expression, unless the function is past a limit.
    pub(super) fn deeper(&mut self, read: &mut dyn FnMut(&mut Self) -> Value) -> Value {
        self.code.is_too_deep |= self.depth == MAX_DEPTH;
        if self.code.is_too_deep || self.code.is_too_long() {
            return Value::default();
        }
        self.depth += 1;
        let value = read(self);
        self.depth -= 1;
        value
    }

    /// Reads `parts` in turn, and gives what they hold together.
    pub(super) fn all<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) -> Value {
        let mut value = Value::default();
        for part in parts {
            value.add(self.expr(part, Use::Plain));
        }
        value
    }

    fn bare_expr(&mut self, expr: &Expr, usage: Use) -> Value {
        match expr {
            Expr::Call(call) => return self.call(call, usage),
            Expr::MethodCall(call) => return self.method_call(call),
            Expr::Macro(call) => return self.invocation(&call.mac),
            Expr::Path(path) => return self.path(path, usage),
            Expr::Await(wait) => return self.wait(&wait.base, usage),
            Expr::Paren(inner) => return self.expr(&inner.expr, usage),
            Expr::Group(inner) => return self.expr(&inner.expr, usage),
            Expr::Cast(cast) => return self.expr(&cast.expr, Use::Plain).merged(),
            Expr::Array(array) => return self.all(&array.elems).packed(),
            Expr::Tuple(tuple) => return self.all(&tuple.elems).packed(),
            Expr::Unsafe(block) => {
                return match &block.block.stmts[..] {
                    [Stmt::Expr(only, None)] => self.expr(only, usage),
                    statements => self.block(statements, usage),
                };
            }
            Expr::If(branch) => return self.branch(branch, usage),
            Expr::Match(choice) => return self.choice(&choice.expr, &choice.arms, usage),
            Expr::Block(block) if block.label.is_none() => return self.block(&block.block.stmts, usage),
            Expr::Block(block) => {
                self.enter(block.label.as_ref(), false, usage);
                let value = self.block(&block.block.stmts, usage);
                return self.close(value);
            }
            Expr::Loop(repeat) => {
                self.enter(repeat.label.as_ref(), true, usage);
                return self.repeat(&repeat.body.stmts);
            }
            Expr::While(repeat) => {
                let (scope, end) =
                    (self.variables.len(), self.enter(repeat.label.as_ref(), true, Use::Plain));
                self.condition(&repeat.cond, end, (Skip::While, repeat.while_token.span));
                self.repeat(&repeat.body.stmts);
                self.variables.truncate(scope);
            }
            Expr::ForLoop(repeat) => {
                let (items, scope) = (self.expr(&repeat.expr, Use::Plain), self.variables.len());
                let end = self.enter(repeat.label.as_ref(), true, Use::Plain);
                self.code.fork(end, (Skip::For, repeat.for_token.span));
                self.variables.bind(&repeat.pat, &items.contents());
                self.repeat(&repeat.body.stmts);
                self.variables.truncate(scope);
            }
            Expr::Break(jump) => self.break_out(jump),
            Expr::Continue(jump) => {
                if let Some(again) = self.jump_target(jump.label.as_ref(), true) {
                    self.code.jump_over(again, (Skip::Continue, jump.continue_token.span));
                }
            }
            Expr::Return(exit) => {
                let value = exit.expr.as_ref().map(|value| self.expr(value, Use::Result));
                self.leave(
                    &value.unwrap_or_default(),
                    Way::Return,
                    (exit.return_token.span, exit.return_token.span),
                );
            }
            Expr::Try(question) => {
                let value = self.expr(&question.expr, Use::Tried);
                self.may_fail(
                    value.straight,
                    Way::Question,
                    (question.question_token.span, question.question_token.span),
                );
                return value.contents();
            }
            Expr::TryBlock(block) => {
                let (outer, end) = (self.frame, self.code.label());
                self.frame.on_error = Some(end);
                self.block(&block.block.stmts, Use::Plain);
                self.code.place(end);
                self.frame = outer;
            }
            Expr::Closure(closure) => {
                return self.hide(Op::InClosure, &mut |this| this.closure(closure, Use::Plain));
            }
            Expr::Async(block) => {
                return self.hide(Op::InAsync, &mut |this| this.async_block(&block.block.stmts, Use::Plain));
            }
            Expr::Binary(binary) => self.binary(binary, expr),
            Expr::Let(_) => self.either_way(expr, Span::call_site()),
            Expr::Assign(assignment) => {
                let value = self.expr(&assignment.right, Use::Plain);
                self.expr(&assignment.left, Use::Plain);
                self.assign(&assignment.left, &assignment.right, &value);
            }
            Expr::Struct(literal) => {
                let mut value = Value::default();
                for field in &literal.fields {
                    value.add(self.compiled(&field.attrs, &mut |this| this.expr(&field.expr, Use::Plain)));
                }
                value.add(self.all(literal.rest.as_deref()));
                return value.packed();
            }
            // What one named field of `self` is given would otherwise seem to be in all the others.
            Expr::Field(syn::ExprField { base, member: syn::Member::Named(_), .. })
                if self.is_in_self(base) =>
            {
                self.expr(base, Use::Plain);
            }
            Expr::Field(field) => return self.expr(&field.base, Use::Plain).contents(),
            Expr::Index(index) => {
                let items = self.expr(&index.expr, Use::Plain);
                self.expr(&index.index, Use::Plain);
                return items.contents();
            }
            Expr::Range(range) => _ = self.all(range.start.iter().chain(&range.end).map(|end| &**end)),
            Expr::Repeat(array) => _ = self.expr(&array.expr, Use::Plain),
            // Only a unique borrow can poll a future.
            Expr::Reference(syn::ExprReference { mutability: Some(_), expr, .. })
            | Expr::Unary(syn::ExprUnary { op: syn::UnOp::Deref(_), expr, .. }) => {
                return self.expr(expr, Use::Plain).merged();
            }
            Expr::Reference(inner) => _ = self.expr(&inner.expr, Use::Plain),
            Expr::RawAddr(inner) => _ = self.expr(&inner.expr, Use::Plain),
            Expr::Unary(inner) => _ = self.expr(&inner.expr, Use::Plain),
            Expr::Yield(inner) => _ = self.all(inner.expr.as_deref()),
            // A const block runs at compile time, but may name a function.
            Expr::Const(block) => {
                return self.hide(Op::AsValue, &mut |this| this.block(&block.block.stmts, Use::Plain));
            }
            Expr::Lit(_) | Expr::Infer(_) => {}
            unknown => self.opaque(unknown.to_token_stream()),
        }
        Value::default()
    }

    fn binary(&mut self, binary: &syn::ExprBinary, whole: &Expr) {
        use BinOp::{
            Add, And, BitAnd, BitOr, BitXor, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Shl, Shr, Sub,
        };
        let (left, right) = (&*binary.left, &*binary.right);
        match binary.op {
            And(token) => self.either_way(whole, token.spans[0]),
            Or(token) => self.either_way(whole, token.spans[0]),
            Add(_) | Sub(_) | Mul(_) | Div(_) | Rem(_) | BitAnd(_) | BitOr(_) | BitXor(_) | Shl(_)
            | Shr(_) | Eq(_) | Ne(_) | Lt(_) | Le(_) | Gt(_) | Ge(_) => _ = self.all([left, right]),
            _ if is_plain(left) || is_plain(right) => _ = self.all([left, right]),
            // `+=` evaluates its right side first for primitive types, and last for others.
            _ => {
                let (reversed, end) = (self.code.label(), self.code.label());
                self.code.fork(reversed, (Skip::Unnamed, Span::call_site()));
                self.all([left, right]);
                self.code.jump(end);
                self.code.place(reversed);
                self.all([right, left]);
                self.code.place(end);
            }
        }
    }

    /// Returns `value` from the function, closure or `async` block.
    fn leave(&mut self, value: &Value, way: Way, site: Site) {
        if let (None, true) = (self.frame.on_return, self.returns_future) {
            self.refuse_futures(value);
        }
        self.may_return(way, site);
        self.code.stop();
    }

    pub(super) fn may_return(&mut self, way: Way, site: Site) {
        match self.frame.on_return {
            Some(end) => self.code.fork(end, (Skip::Unnamed, site.0)),
            None => _ = self.code.push(Op::Exit, Operand::Number(way as usize), Operand::Nothing, Some(site)),
        }
    }

    /// An error exit that may be taken. `tried` is the call whose failure it is.
    pub(super) fn may_fail(&mut self, tried: Option<usize>, way: Way, site: Site) {
        match self.frame.on_error {
            Some(end) => self.code.fork(end, (Skip::Unnamed, site.0)),
            None if self.arguments.allow_unfinished => {}
            None => {
                if let Some(call) = tried {
                    self.code.instructions[call].op = Op::Tried;
                }
                let target = Operand::Number(tried.unwrap_or(self.code.instructions.len()));
                self.code.push(Op::Fail, Operand::Number(way as usize), target, Some(site));
            }
        }
    }
}

/// Whether evaluating `expr` can do nothing.
fn is_plain(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Field(field) => is_plain(&field.base),
        Expr::Index(index) => is_plain(&index.expr) && is_plain(&index.index),
        other => matches!(other, Expr::Path(_) | Expr::Lit(_)),
    }
}
