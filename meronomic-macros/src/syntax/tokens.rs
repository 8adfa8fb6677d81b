//! Tokens that can be sliced and matched without asking the compiler again.

use proc_macro2::{Delimiter, Spacing, Span, TokenTree};

use super::error::{Error, Result};

/// Bounds every recursion over the input. Far more than any legal nesting needs.
const MAX_BRACKETS: usize = 300;

/// The start of every name that an expansion declares.
const PREFIX: &str = "__meronomic";

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub tree: TokenTree,
    pub place: Place,
}

/// Where a token stands among the others in its brackets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    /// Our grammar may split here.
    Open,
    /// Between a Rust keyword such as `if` and its block.
    Condition,
    /// In a type or generic arguments, where `<` and `,` are no operators.
    Type,
    /// The `#` of a `#[cfg]` whose condition is false.
    LeftOut,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Word(String),
    Literal(String),
    Punct(char, Spacing),
    /// With `Delimiter::None`, a fragment that a `macro_rules!` forwarded.
    Group(Delimiter, Vec<Token>),
}

impl Token {
    pub(crate) fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub(crate) fn is_word(&self, expected: &str) -> bool {
        self.word() == Some(expected)
    }

    pub(crate) fn is_any_punct(&self) -> bool {
        matches!(self.kind, Kind::Punct(..))
    }

    pub(crate) fn is_punct(&self, expected: char) -> bool {
        matches!(self.kind, Kind::Punct(found, _) if found == expected)
    }

    pub(crate) fn group(&self, expected: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(found, inside) if *found == expected => Some(inside),
            _ => None,
        }
    }

    pub(crate) fn parens(&self) -> Option<&[Token]> {
        self.group(Delimiter::Parenthesis)
    }

    /// The word, even if it was forwarded as a fragment.
    pub(crate) fn bare_word(&self) -> Option<&str> {
        if let [only] = unwrap_fragment(std::slice::from_ref(self)) { only.word() } else { None }
    }
}

/// The first and the last span of some tokens.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub first: Span,
    pub last: Span,
}

impl Range {
    pub(crate) fn call() -> Self {
        Self { first: Span::call_site(), last: Span::call_site() }
    }

    pub(crate) fn of(tokens: &[Token]) -> Self {
        let edge = |token: &Token, pick: fn(Self) -> Span| match token.group(Delimiter::None) {
            Some(inside @ [_, ..]) => pick(Self::of(inside)),
            _ => token.tree.span(),
        };
        match unwrap_fragment(tokens) {
            [] => Self::call(),
            [only] => Self { first: only.tree.span(), last: only.tree.span() },
            [first, .., last] => {
                Self { first: edge(first, |range| range.first), last: edge(last, |range| range.last) }
            }
        }
    }

    pub(crate) fn of_one(token: &Token) -> Self {
        Self::of(std::slice::from_ref(token))
    }
}

/// Reads the input, and picks a prefix for generated names that none of the user's names starts with.
pub(crate) fn read(input: impl Iterator<Item = TokenTree>) -> Result<(Vec<Token>, String)> {
    let mut prefix = String::from(PREFIX);
    Ok((read_level(input, 0, &mut prefix)?, prefix))
}

fn read_level(
    input: impl Iterator<Item = TokenTree>,
    depth: usize,
    prefix: &mut String,
) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    for tree in input {
        let kind = match &tree {
            TokenTree::Ident(ident) => {
                let word = ident.to_string();
                while word.contains("__") && unraw(&word).to_lowercase().starts_with(prefix.as_str()) {
                    prefix.push('x');
                }
                Kind::Word(word)
            }
            TokenTree::Literal(literal) => Kind::Literal(literal.to_string()),
            TokenTree::Punct(punct) => Kind::Punct(punct.as_char(), punct.spacing()),
            TokenTree::Group(group) if depth == MAX_BRACKETS => {
                let range = Range { first: group.span_open(), last: group.span_open() };
                let limit = super::MAX_DEPTH;
                let message = format!(
                    "this is over {MAX_BRACKETS} levels of nesting, but the limit is {limit}; flatten it"
                );
                return Err(Error::new(range, message));
            }
            TokenTree::Group(group) => {
                Kind::Group(group.delimiter(), read_level(group.stream().into_iter(), depth + 1, prefix)?)
            }
        };
        tokens.push(Token { kind, tree, place: Place::Open });
    }
    Ok(tokens)
}

pub(crate) fn unraw(word: &str) -> &str {
    word.strip_prefix("r#").unwrap_or(word)
}

/// What is inside a lone forwarded fragment.
pub(crate) fn unwrap_fragment(mut tokens: &[Token]) -> &[Token] {
    while let [Token { kind: Kind::Group(Delimiter::None, inside), .. }] = tokens {
        tokens = inside;
    }
    tokens
}

/// What is inside a lone fragment or pair of parentheses.
pub(crate) fn unwrap(mut tokens: &[Token]) -> &[Token] {
    while let [Token { kind: Kind::Group(Delimiter::None | Delimiter::Parenthesis, inside), .. }] = tokens {
        tokens = inside;
    }
    tokens
}
