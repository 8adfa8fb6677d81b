//! `#[follows]`: reads the paths through a function, and puts a const item that checks them in its body.
//!
//! Everything else about the function comes out as it went in, whatever is wrong with it.

mod arguments;
mod branches;
mod calls;
mod cfg;
mod code;
mod declarations;
mod emit;
mod flow;
mod invocations;
mod jumps;
mod loops;
mod names;
mod values;
mod wrappers;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{TokenStreamExt, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::{Block, Signature, Stmt};

use self::arguments::Arguments;
use self::flow::Reader;

/// The compiler reports a syntax error itself. If it finds none, the function must still not pass unchecked,
/// and an inline const is evaluated only once all else is well.
const UNREADABLE: &str =
    "`#[follows]` cannot read the syntax of this function; move what is new in it to another";

/// `line` gives the line of a span.
pub(crate) fn expand(arguments: TokenStream, item: TokenStream, line: fn(Span) -> usize) -> TokenStream {
    try_expand(arguments, item.clone(), line).unwrap_or_else(|error| {
        let mut output = error.into_compile_error();
        output.extend(item);
        output
    })
}

fn try_expand(
    arguments: TokenStream,
    item: TokenStream,
    line: fn(Span) -> usize,
) -> syn::Result<TokenStream> {
    let mut head: Vec<_> = item.into_iter().collect();
    let is_fn = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "fn");
    let (Some(body), Some(start)) = (head.pop().and_then(braces), head.iter().position(is_fn)) else {
        return Err(syn::Error::new(
            Span::call_site(),
            "`#[follows]` goes on a function or method that has a body",
        ));
    };
    let arguments = Arguments::parse(arguments)?;
    let (inner_attributes, statements) = split_attributes(&body);
    let signature = syn::parse2::<Signature>(head[start..].iter().cloned().collect());
    let check = match (signature, wrappers::written_body(statements.clone())) {
        (Ok(signature), Ok(written)) => {
            Reader::read(&arguments, &signature, &written, body.span_close()).check(&arguments, line)?
        }
        (Err(error), _) | (_, Err(error)) => {
            quote_spanned!(at(error.span())=> let () = const { ::core::assert!(false, #UNREADABLE) };)
        }
    };
    let mut checked = Group::new(Delimiter::Brace, quote!(#inner_attributes #check #statements));
    checked.set_span(body.span());
    let mut output = TokenStream::from_iter(head);
    output.append(checked);
    Ok(output)
}

/// A body, which a `macro_rules!` macro may have wrapped.
fn braces(token: TokenTree) -> Option<Group> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => Some(group),
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
            braces(group.stream().into_iter().last()?)
        }
        _ => None,
    }
}

/// The `#![…]` that must stay first, and the rest.
fn split_attributes(body: &Group) -> (TokenStream, TokenStream) {
    let tokens: Vec<_> = body.stream().into_iter().collect();
    let is_attribute = |three: &&[TokenTree]| matches!(three, [TokenTree::Punct(hash), TokenTree::Punct(bang), _] if hash.as_char() == '#' && bang.as_char() == '!');
    match 3 * tokens.chunks(3).take_while(is_attribute).count() {
        0 => (TokenStream::new(), body.stream()),
        len => (tokens[..len].iter().cloned().collect(), tokens[len..].iter().cloned().collect()),
    }
}

fn statements(tokens: TokenStream) -> syn::Result<Vec<Stmt>> {
    let within = |input: ParseStream<'_>| {
        input.call(syn::Attribute::parse_inner)?;
        Block::parse_within(input)
    };
    within.parse2(tokens)
}

/// The place of the user's tokens with our hygiene, so that errors point there but lints pass over it.
fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// A name without its `r#`.
fn text(name: &proc_macro2::Ident) -> String {
    let name = name.to_string();
    name.strip_prefix("r#").map_or_else(|| name.clone(), str::to_owned)
}

fn mark(token: &TokenTree) -> Option<char> {
    if let TokenTree::Punct(mark) = token { Some(mark.as_char()) } else { None }
}

/// Whether any word in `tokens`, at any depth, passes `test`.
fn mentions(tokens: TokenStream, test: &mut dyn FnMut(&str) -> bool) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), test),
        TokenTree::Ident(word) => test(&text(&word)),
        _ => false,
    })
}
