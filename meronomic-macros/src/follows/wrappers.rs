//! Finds the body that the user wrote, inside what other attributes have made of it.
//!
//! An attribute above `#[follows]` expands first. Those known here run the body exactly once, and their own
//! calls, such as `build` and `enter`, are no steps. Under any other, the body is read as it arrives.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Expr, Pat, Stmt};

use super::{mentions, statements};

pub(super) fn written_body(tokens: TokenStream) -> syn::Result<Vec<Stmt>> {
    let mut body = statements(tokens)?;
    while let Some(inner) = tokio(&body).or_else(|| tracing(&body)).or_else(|| async_trait(&body)) {
        body = inner;
    }
    Ok(body)
}

/// What `let name = …` gives its variable, if `body` has that statement. `None` inside for no value.
fn local<'b>(body: &'b [Stmt], name: &str) -> Option<Option<&'b Expr>> {
    body.iter().find_map(|statement| {
        let Stmt::Local(local) = statement else { return None };
        let pattern = if let Pat::Type(typed) = &local.pat { &typed.pat } else { &local.pat };
        matches!(pattern, Pat::Ident(own) if own.ident == name)
            .then(|| local.init.as_ref().map(|init| &*init.expr))
    })
}

/// `let body = async {…}; … #[allow(clippy::diverging_sub_expression, …)] { return ….block_on(body); }`
fn tokio(body: &[Stmt]) -> Option<Vec<Stmt>> {
    let Stmt::Expr(Expr::Block(last), _) = body.last()? else { return None };
    let is_generated =
        mentions(last.attrs.first()?.to_token_stream(), &mut |word| word == "diverging_sub_expression")
            && last.to_token_stream().to_string().contains("Failed building the Runtime");
    match local(body, "body")? {
        Some(Expr::Async(written)) if is_generated => Some(written.block.stmts.clone()),
        _ => None,
    }
}

/// `let __tracing_attr_span …` and, somewhere below, `{ if false { … __tracing_attr_fake_return … } {…} }`
fn tracing(body: &[Stmt]) -> Option<Vec<Stmt>> {
    let body = match body.last()? {
        Stmt::Expr(Expr::Block(inner), _) if !inner.attrs.is_empty() => &inner.block.stmts,
        _ => body,
    };
    let spanned = local(body, "__tracing_attr_span").map(|_| quote::quote!(#(#body)*))?;
    match (after_fake_return(spanned), local(body, "__tracing_instrument_future")) {
        (Some(written), _) => statements(written).ok(),
        // Under `#[async_trait]` it has no such mark.
        (None, Some(Some(Expr::Async(written)))) => Some(written.block.stmts.clone()),
        _ => None,
    }
}

fn after_fake_return(tokens: TokenStream) -> Option<TokenStream> {
    let mut groups = tokens.into_iter().filter_map(|token| match token {
        TokenTree::Group(group) => Some(group),
        _ => None,
    });
    while let Some(group) = groups.next() {
        let second = group.stream().into_iter().nth(1);
        if matches!(second, Some(TokenTree::Ident(name)) if name == "__tracing_attr_fake_return") {
            return groups
                .next()
                .filter(|body| body.delimiter() == Delimiter::Brace)
                .map(|body| body.stream());
        }
        if let Some(found) = after_fake_return(group.stream()) {
            return Some(found);
        }
    }
    None
}

/// `Box::pin(async move {…})` and nothing else, or what `#[async_trait]` puts in it: `let __ret: T = {…};`
fn async_trait(body: &[Stmt]) -> Option<Vec<Stmt>> {
    if let (Some(Some(Expr::Block(written))), Some(Stmt::Expr(Expr::Path(result), None))) =
        (local(body, "__ret"), body.last())
        && result.path.is_ident("__ret")
        && !result.attrs.is_empty()
    {
        return Some(written.block.stmts.clone());
    }
    let mut code = body.iter().filter(|statement| !matches!(statement, Stmt::Item(syn::Item::Const(_))));
    let (Some(Stmt::Expr(Expr::Call(call), None)), None) = (code.next(), code.next()) else { return None };
    match call.args.first()? {
        Expr::Async(written) if super::arguments::spelled(&call.func).ends_with("Box::pin") => {
            Some(written.block.stmts.clone())
        }
        _ => None,
    }
}
