//! `let` and items: the names that a body brings in.

use syn::{Expr, Item, Local, Pat};

use super::arguments::{bare, place, spelled};
use super::code::{Op, Skip};
use super::flow::{Reader, Use};
use super::text;
use super::values::Value;

impl Reader<'_> {
    pub(super) fn local(&mut self, local: &Local) -> Value {
        let mut value = Value::default();
        if let Some(init) = &local.init {
            value = self.expr(&init.expr, Use::Plain);
            if let Some((keyword, otherwise)) = &init.diverge {
                let matched = self.code.label();
                self.code.fork(matched, (Skip::Unnamed, keyword.span));
                self.expr(otherwise, Use::Plain);
                self.code.stop();
                self.code.place(matched);
            }
        }
        let pattern = if let Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
        let init = local.init.as_ref().map(|init| bare(&init.expr));
        let alias =
            init.filter(|_| self.arguments.on.is_some()).and_then(|init| self.alias(pattern, place(init)));
        self.variables.bind(&local.pat, &value);
        if let Some(alias) = alias {
            self.variables.mark_as_receiver(&alias);
        }
        if let (Pat::Ident(own), Some(Expr::Closure(_))) = (pattern, init) {
            self.variables.mark_as_callable(&text(&own.ident));
        }
        Value::default()
    }

    /// The variable that is the receiver of `on`, once `pattern` is matched against the place spelled `whole`.
    fn alias(&self, pattern: &Pat, whole: String) -> Option<String> {
        match pattern {
            Pat::Ident(own) => self.is_receiver_at(&whole).then(|| text(&own.ident)),
            Pat::Struct(parts) => parts
                .fields
                .iter()
                .find_map(|field| self.alias(&field.pat, format!("{whole}.{}", spelled(&field.member)))),
            _ => None,
        }
    }

    /// An item does not run here. But a macro's body may, and an import or a const may give a step another name.
    pub(super) fn item(&mut self, item: &Item) {
        match item {
            Item::Macro(item) => {
                self.macros.extend(item.ident.as_ref().map(|name| (text(name), item.mac.tokens.clone())));
                self.compiled(&item.attrs, &mut |this| {
                    this.refuse_steps_in_rules(item.mac.tokens.clone());
                    Value::default()
                });
            }
            // Nothing can call into it. The check of another `#[follows]` is one.
            Item::Const(unnamed) if unnamed.ident == "_" => {}
            Item::Const(syn::ItemConst { attrs, expr, .. })
            | Item::Static(syn::ItemStatic { attrs, expr, .. }) => {
                self.compiled(attrs, &mut |this| {
                    this.hide(Op::AsValue, &mut |this| this.expr(expr, Use::Plain))
                });
            }
            Item::Use(item) => {
                self.compiled(&item.attrs, &mut |this| {
                    this.refuse_renamed_imports(&item.tree);
                    Value::default()
                });
            }
            _ => {}
        }
    }
}
