//! `if` and `match`. Conditions become jumps too, so `a() && b()` reaches its block only after both calls.

use proc_macro2::Span;
use syn::{Arm, BinOp, Expr, Pat, UnOp};

use super::code::{Label, Skip};
use super::flow::{Reader, Use};
use super::values::Value;

impl Reader<'_> {
    /// Reads a condition whose value is not branched on here.
    pub(super) fn either_way(&mut self, condition: &Expr, span: Span) {
        let end = self.code.label();
        self.condition(condition, end, (Skip::ShortCircuit, span));
        self.code.place(end);
    }

    /// Goes on if `condition` is true, and to `otherwise` if not.
    pub(super) fn condition(&mut self, condition: &Expr, otherwise: Label, skip: (Skip, Span)) {
        self.deeper(&mut |this| {
            this.bare_condition(condition, otherwise, skip);
            Value::default()
        });
    }

    fn bare_condition(&mut self, condition: &Expr, otherwise: Label, skip: (Skip, Span)) {
        match condition {
            Expr::Paren(inner) => self.condition(&inner.expr, otherwise, skip),
            Expr::Group(inner) => self.condition(&inner.expr, otherwise, skip),
            Expr::Binary(both) if matches!(both.op, BinOp::And(_)) => {
                self.condition(&both.left, otherwise, skip);
                self.condition(&both.right, otherwise, skip);
            }
            Expr::Binary(syn::ExprBinary { left, op: BinOp::Or(token), right, .. }) => {
                let (second, end) = (self.code.label(), self.code.label());
                self.condition(left, second, (Skip::Unnamed, token.spans[0]));
                self.code.jump_over(end, (Skip::ShortCircuit, token.spans[0]));
                self.code.place(second);
                self.condition(right, otherwise, skip);
                self.code.place(end);
            }
            Expr::Unary(not)
                if matches!(
                    (not.op, &*not.expr),
                    (UnOp::Not(_), Expr::Paren(_) | Expr::Group(_) | Expr::Unary(_))
                ) =>
            {
                let end = self.code.label();
                self.condition(&not.expr, end, (Skip::Unnamed, skip.1));
                self.code.jump_over(otherwise, skip);
                self.code.place(end);
            }
            Expr::Let(test) => {
                let value = self.expr(&test.expr, Use::Plain);
                self.code.fork(otherwise, skip);
                self.variables.bind(&test.pat, &value);
            }
            _ => {
                self.expr(condition, Use::Plain);
                self.code.fork(otherwise, skip);
            }
        }
    }

    /// A chain of `else if` may be long, so it is a loop.
    pub(super) fn branch(&mut self, mut branch: &syn::ExprIf, usage: Use) -> Value {
        let (scope, end, mut value) = (self.variables.len(), self.code.label(), Value::default());
        loop {
            let otherwise = self.code.label();
            self.condition(&branch.cond, otherwise, (Skip::If, branch.if_token.span));
            value.add(self.block(&branch.then_branch.stmts, usage));
            self.variables.truncate(scope);
            if branch.else_branch.is_some() {
                self.code.jump(end);
            }
            self.code.place(otherwise);
            match branch.else_branch.as_ref().map(|(_, other)| &**other) {
                Some(Expr::If(next)) => branch = next,
                last => break value.add(last.map(|last| self.expr(last, usage)).unwrap_or_default()),
            }
        }
        self.code.place(end);
        value
    }

    pub(super) fn choice(&mut self, scrutinee: &Expr, arms: &[Arm], usage: Use) -> Value {
        let (matched, end, mut value) =
            (self.expr(scrutinee, Use::Plain), self.code.label(), Value::default());
        for arm in arms {
            value.add(self.compiled(&arm.attrs, &mut |this| {
                let (scope, next, skip) =
                    (this.variables.len(), this.code.label(), (Skip::Arm, arm.fat_arrow_token.spans[0]));
                let has_alternatives = this.variables.bind(&arm.pat, &matched);
                this.code.fork(next, skip);
                if let Pat::Guard(guarded) = &arm.pat {
                    this.guard(&guarded.guard, has_alternatives, next, skip);
                }
                let value = this.expr(&arm.body, usage);
                this.code.jump(end);
                this.code.place(next);
                this.variables.truncate(scope);
                value
            }));
        }
        // Some arm matches.
        self.code.stop();
        self.code.place(end);
        value
    }

    /// A guard that fails runs again for each further alternative of its pattern that matches.
    pub(super) fn guard(&mut self, guard: &Expr, has_alternatives: bool, next: Label, skip: (Skip, Span)) {
        if !has_alternatives {
            return self.condition(guard, next, skip);
        }
        let (again, failed, end) = (self.code.here(), self.code.label(), self.code.label());
        self.condition(guard, failed, (Skip::Unnamed, skip.1));
        self.code.jump(end);
        self.code.place(failed);
        self.code.fork(next, skip);
        self.code.jump(again);
        self.code.place(end);
    }
}
