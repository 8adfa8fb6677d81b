//! `#[follows]` without the compiler: expands it natively, and makes the call that its const item would make.

use meronomic::Space;

use syn::punctuated::Punctuated;
use syn::{Expr, ExprMethodCall, Item, ItemFn, Lit, Meta, Stmt, Token};

use super::source::expand;

/// The arguments of the check, which are the same for any policy.
pub(crate) struct Check {
    code: Vec<u8>,
    names: Vec<u8>,
    /// The name of the space, and the text.
    bindings: Vec<(Option<String>, String)>,
    conditions: Vec<bool>,
}

impl Check {
    pub(crate) fn new(arguments: &str, function: &str) -> Self {
        let function: ItemFn = syn::parse2(expand(arguments, function)).unwrap();
        let Stmt::Item(Item::Const(item)) = &function.block.stmts[0] else { panic!("no check") };
        let Expr::Block(block) = &*item.expr else { panic!("no block") };
        let Stmt::Local(finding) = &block.block.stmts[0] else { panic!("no finding") };
        let Expr::MethodCall(ExprMethodCall { args, .. }) = &*finding.init.as_ref().unwrap().expr else {
            panic!("no call")
        };
        let condition =
            |call: &Expr| matches!(call, Expr::Macro(call) if holds(&call.mac.parse_body().unwrap()));
        Self {
            code: bytes(&args[1]),
            names: bytes(&args[2]),
            bindings: items(&args[4]).filter_map(binding).collect(),
            conditions: items(&args[5]).map(condition).collect(),
        }
    }

    /// It needs [`with_large_stack`].
    pub(crate) fn passes(&self, policy: Space<()>, space: &dyn Fn(&str) -> Space<()>) -> bool {
        let bound = |name: &Option<String>| name.as_ref().and_then(|name| space(name).__bound());
        let bindings: Vec<_> =
            self.bindings.iter().map(|(name, text)| (bound(name), &*text.clone().leak())).collect();
        let scratch =
            (&mut vec![0; 1 + bindings.len() + self.names.len()][..], &mut vec![0; self.code.len() / 8][..]);
        policy.__follows("POLICY", &self.code, &self.names, scratch, &bindings, &self.conditions).site
            == usize::MAX
    }
}

/// The arrays of a compile-time check are on the stack when it runs natively.
pub(crate) fn with_large_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap();
    thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
}

fn bytes(literal: &Expr) -> Vec<u8> {
    match literal {
        Expr::Lit(syn::ExprLit { lit: Lit::ByteStr(bytes), .. }) => bytes.value(),
        Expr::Lit(syn::ExprLit { lit: Lit::Str(text), .. }) => text.value().into_bytes(),
        _ => panic!("no string"),
    }
}

fn items(slice: &Expr) -> impl Iterator<Item = &Expr> {
    let Expr::Reference(borrow) = slice else { panic!("no slice") };
    let Expr::Array(array) = &*borrow.expr else { panic!("no array") };
    array.elems.iter()
}

/// `((NAME).__bound(), "text")`, unless a `#[cfg]` leaves it out.
fn binding(pair: &Expr) -> Option<(Option<String>, String)> {
    let Expr::Tuple(pair) = pair else { panic!("no pair") };
    let name = match &pair.elems[0] {
        Expr::MethodCall(call) => {
            Some(quote::ToTokens::to_token_stream(&call.receiver).to_string().replace(['(', ')'], ""))
        }
        _ => None,
    };
    let is_compiled = pair.attrs.iter().all(|cfg| holds(&cfg.parse_args().unwrap()));
    is_compiled.then(|| (name, String::from_utf8(bytes(&pair.elems[1])).unwrap()))
}

/// Reads a predicate that is made of `all`, `any` and `not` alone.
fn holds(predicate: &Meta) -> bool {
    let list = predicate.require_list().unwrap();
    let parts = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).unwrap();
    match list.path.require_ident().unwrap().to_string().as_str() {
        "all" => parts.iter().all(holds),
        "any" => parts.iter().any(holds),
        _ => !holds(&parts[0]),
    }
}
