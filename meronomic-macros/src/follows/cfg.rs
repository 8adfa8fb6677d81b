//! Code under `#[cfg]`. A macro cannot tell whether it is compiled, so the check is given a `cfg!` for each.

use proc_macro2::TokenStream;
use quote::quote;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, Meta, Token};

use super::code::{Op, Operand};
use super::flow::Reader;
use super::mark;
use super::values::Value;

impl Reader<'_> {
    /// Reads code that counts only if its `#[cfg]`s hold.
    pub(super) fn compiled(
        &mut self,
        attributes: &[Attribute],
        read: &mut dyn FnMut(&mut Self) -> Value,
    ) -> Value {
        let conditions: Vec<_> =
            attributes.iter().filter_map(|attribute| condition(&attribute.meta)).collect();
        if conditions.is_empty() {
            return read(self);
        }
        let (all, end) = (quote!(all(#(#conditions),*)), self.code.label());
        self.code.push(Op::Cfg, Operand::Number(self.code.conditions.len()), Operand::Label(end), None);
        self.code.conditions.push(all.clone());
        self.conditions.push(all);
        let value = read(self);
        self.conditions.pop();
        self.code.place(end);
        value.merged()
    }
}

/// The condition under which code with this attribute is compiled, if it sets one.
fn condition(attribute: &Meta) -> Option<TokenStream> {
    let Meta::List(list) = attribute else { return None };
    // A predicate such as `true` is no `Meta`, so the arguments are split as tokens.
    let mut tokens = list.tokens.clone().into_iter();
    let first: TokenStream = tokens.by_ref().take_while(|token| mark(token) != Some(',')).collect();
    if list.path.is_ident("cfg") {
        return Some(first);
    }
    let rest =
        syn::parse::Parser::parse2(Punctuated::<Meta, Token![,]>::parse_terminated, tokens.collect()).ok()?;
    let inner: Vec<_> = rest.iter().filter_map(condition).collect();
    (list.path.is_ident("cfg_attr") && !inner.is_empty()).then(|| quote!(any(not(#first), all(#(#inner),*))))
}

pub(super) fn attributes(expr: &Expr) -> &[Attribute] {
    macro_rules! of {
        ($($variant:ident)*) => {
            match expr {
                $(Expr::$variant(inner) => &inner.attrs,)*
                _ => &[],
            }
        };
    }
    of!(Array Assign Async Await Binary Block Break Call Cast Closure Const Continue Field ForLoop Group If Index Infer
        Let Lit Loop Macro Match MethodCall Paren Path Range RawAddr Reference Repeat Return Struct Try TryBlock Tuple
        Unary Unsafe While Yield)
}
