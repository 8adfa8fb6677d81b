//! From syntax trees to const items.
//!
//! Checks go in nested `static` and `const` items, since `cargo check` evaluates those and no inline
//! `const { }` block. Such an item cannot name the action type, so an inline block joins the actions.
//!
//! No item's type depends on another const. The compiler evaluates types before all values, so it would
//! meet a long chain of reductions from its far end, and run into its limit on nested evaluation.

mod assertion;
mod formula;
mod graph;
mod pattern;
mod place;
mod plan;
mod primitives;
mod space;
mod warning;

use std::cell::Cell;
use std::collections::{HashMap, HashSet};

use proc_macro2::{Delimiter, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, TokenStreamExt, quote, quote_spanned};

use super::syntax::tokens::{Kind, Range, Token, unraw};
use super::syntax::{self, fragment::stream};

pub(crate) struct Emitter {
    /// `$crate`.
    krate: Ident,
    /// A short name for `$crate::__private`.
    private: Ident,
    /// The one variable that expansions use.
    builder: Ident,
    /// Differs between any two macro calls in a crate.
    call_id: String,
    items: TokenStream,
    /// The user's names that look like those of our items.
    taken: HashSet<String>,
    /// How many items there are of each role.
    roles: HashMap<&'static str, usize>,
    /// Some name is in lower case. For a local variable the compiler advises `const`, as it should, only if the
    /// outermost const context is an unnamed one. Otherwise it advises making our own item a `let`.
    may_name_a_local: Cell<bool>,
}

/// The place of the user's tokens with our hygiene, so that errors point there but lints pass over it.
fn at(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

fn placed(ident: &Ident, span: Span) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(at(span));
    ident
}

fn parenthesised(inside: TokenStream, span: Span) -> Group {
    let mut group = Group::new(Delimiter::Parenthesis, inside);
    group.set_span(at(span));
    group
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// FNV-1a, so that the same input always expands alike.
fn hash(text: &str) -> Literal {
    let hash = text
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3));
    Literal::u64_unsuffixed(hash)
}

const WRITTEN_HERE: &str = "_WRITTEN_HERE";

/// Whether some word looks like a variable: it starts with no capital, and is no part of a path.
fn has_variable(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(index, token)| match &token.kind {
        Kind::Group(_, inside) => has_variable(inside),
        Kind::Word(word) => {
            !word.starts_with(char::is_uppercase)
                && !tokens.get(index + 1).is_some_and(|next| next.is_punct(':'))
        }
        _ => false,
    })
}

fn gather_lookalikes(tokens: &[Token], names: &mut HashSet<String>) {
    for token in tokens {
        match &token.kind {
            Kind::Word(word) if word.contains(WRITTEN_HERE) => _ = names.insert(unraw(word).to_owned()),
            Kind::Group(_, inside) => gather_lookalikes(inside, names),
            _ => {}
        }
    }
}

impl Emitter {
    pub(crate) fn new(krate: Ident, prefix: &str, input: &[Token]) -> Self {
        let private = Ident::new(prefix, Span::mixed_site());
        let builder = Ident::new(&format!("{prefix}_builder"), Span::mixed_site());
        let mut taken = HashSet::new();
        gather_lookalikes(input, &mut taken);
        Self {
            krate,
            private,
            builder,
            call_id: place::this_call(),
            items: TokenStream::new(),
            taken,
            roles: HashMap::new(),
            may_name_a_local: Cell::new(false),
        }
    }

    /// The compiler shows the name of an item whose evaluation fails, so it reads as words.
    fn item_name(&mut self, role: &'static str) -> Ident {
        let count = self.roles.entry(role).or_default();
        loop {
            *count += 1;
            let name = match count {
                1 => format!("THE_{role}{WRITTEN_HERE}"),
                _ => format!("THE_{role}{WRITTEN_HERE}_{count}"),
            };
            if !self.taken.contains(&name) {
                return Ident::new(&name, Span::mixed_site());
            }
        }
    }

    /// A block with the items so far, whose value is `value`.
    fn block(self, value: &TokenStream) -> TokenStream {
        let Self { krate, private, builder, items, .. } = self;
        quote!({
            use #krate::__private::{self as #private, variable as #builder};
            #items
            #value
        })
    }

    /// `builder.method(arguments)`, which the compiler reports as `range`.
    fn call(&self, method: &str, arguments: TokenStream, range: Range) -> TokenStream {
        let call: [TokenTree; 4] = [
            placed(&self.builder, range.first).into(),
            Punct::new('.', Spacing::Alone).into(),
            Ident::new(method, at(range.first)).into(),
            parenthesised(arguments, range.last).into(),
        ];
        call.into_iter().collect()
    }

    /// `__private::path(arguments)`, which the compiler reports as `range`.
    fn call_function(&self, path: &TokenStream, arguments: TokenStream, range: Range) -> TokenStream {
        let private = placed(&self.private, range.first);
        let mut call = quote_spanned!(at(range.first)=> #private::#path);
        call.append(parenthesised(arguments, range.last));
        call
    }

    /// `Arg(tokens).method()`, where a wrong type is reported on the last of `tokens`.
    fn typed(&self, tokens: &[Token], method: &str) -> TokenStream {
        if has_variable(tokens) {
            self.may_name_a_local.set(true);
        }
        self.unwrapped("Arg", stream(tokens), method, Range::of(tokens).last)
    }

    fn unwrapped(&self, wrapper: &str, inside: TokenStream, method: &str, span: Span) -> TokenStream {
        let (private, inside) = (placed(&self.private, span), parenthesised(inside, span));
        let (wrapper, method) = (Ident::new(wrapper, at(span)), Ident::new(method, at(span)));
        quote_spanned!(at(span)=> #private::#wrapper #inside.#method())
    }

    /// A block that makes a builder with `new`, runs `calls` on it and ends with `finish`.
    ///
    /// Every receiver in an expansion has exactly its method's type. If the compiler had to borrow it, a
    /// blanket trait of the user's with a method of the same name would come first.
    fn build(&self, new: &impl ToTokens, calls: &[TokenStream], finish: Range) -> TokenStream {
        let (builder, finish) = (&self.builder, self.call("finish", TokenStream::new(), finish));
        quote!({ let mut #builder = #new; { let #builder = &mut #builder; #(#calls;)* } #finish })
    }

    /// A block that makes storage with `new`, runs `calls` on the builder that it opens, and gives the storage.
    fn fill(&self, new: &impl ToTokens, calls: &[TokenStream]) -> TokenStream {
        let builder = &self.builder;
        quote!({ let mut #builder = #new; { let #builder = &mut (&mut #builder).open(); #(#calls;)* } #builder })
    }
}
