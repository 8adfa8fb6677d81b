//! Tokens that can be sliced and matched without asking the compiler again.

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

use crate::error::{Error, Result};

/// Bounds every recursion over the input. Far more than any legal nesting needs.
const MAX_BRACKETS: usize = 300;

/// The start of every name that an expansion declares.
const PREFIX: &str = "__meronomic";

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub tree: TokenTree,
}

#[derive(Clone, Debug)]
pub enum Kind {
    Word(String),
    Literal(String),
    Punct(char, Spacing),
    /// With `Delimiter::None`, a fragment that a `macro_rules!` forwarded.
    Group(Delimiter, Vec<Token>),
}

impl Token {
    pub fn word(&self) -> Option<&str> {
        if let Kind::Word(word) = &self.kind { Some(word) } else { None }
    }

    pub fn is_word(&self, expected: &str) -> bool {
        self.word() == Some(expected)
    }

    pub fn is_punct(&self, expected: char) -> bool {
        matches!(self.kind, Kind::Punct(found, _) if found == expected)
    }

    pub fn group(&self, expected: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            Kind::Group(found, inside) if *found == expected => Some(inside),
            _ => None,
        }
    }

    pub fn parens(&self) -> Option<&[Token]> {
        self.group(Delimiter::Parenthesis)
    }

    /// The word, even if it was forwarded as a fragment.
    pub fn bare_word(&self) -> Option<&str> {
        if let [only] = unwrap_fragment(std::slice::from_ref(self)) { only.word() } else { None }
    }
}

/// The first and the last span of some tokens.
#[derive(Clone, Copy, Debug)]
pub struct Range {
    pub first: Span,
    pub last: Span,
}

impl Range {
    pub fn call() -> Self {
        Self { first: Span::call_site(), last: Span::call_site() }
    }

    pub fn of(tokens: &[Token]) -> Self {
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

    pub fn of_one(token: &Token) -> Self {
        Self::of(std::slice::from_ref(token))
    }
}

/// Reads the input, and picks a prefix for generated names that none of the user's names starts with.
pub fn read(input: impl Iterator<Item = TokenTree>) -> Result<(Vec<Token>, String)> {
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
        tokens.push(Token { kind, tree });
    }
    Ok(tokens)
}

pub fn stream(tokens: &[Token]) -> TokenStream {
    tokens.iter().map(|token| token.tree.clone()).collect()
}

pub fn unraw(word: &str) -> &str {
    word.strip_prefix("r#").unwrap_or(word)
}

/// What is inside a lone forwarded fragment.
pub fn unwrap_fragment(mut tokens: &[Token]) -> &[Token] {
    while let [Token { kind: Kind::Group(Delimiter::None, inside), .. }] = tokens {
        tokens = inside;
    }
    tokens
}

/// What is inside a lone fragment or pair of parentheses.
pub fn unwrap(mut tokens: &[Token]) -> &[Token] {
    while let [Token { kind: Kind::Group(Delimiter::None | Delimiter::Parenthesis, inside), .. }] = tokens {
        tokens = inside;
    }
    tokens
}

/// An operator or separator, as `tokens[start..end]`.
#[derive(Clone, Copy)]
pub struct Operator {
    pub text: &'static str,
    pub start: usize,
    pub end: usize,
}

const OPERATORS: [&str; 26] = [
    "&&", "||", "==", "!=", "<=", ">=", "<<", ">>", "::", "->", "=>", "..", "<", ">", "=", "&", "|", "^",
    "+", "-", "*", "/", "%", ",", ";", ":",
];

/// The operator that starts at `tokens[start]`.
pub fn operator_at(tokens: &[Token], start: usize) -> Option<Operator> {
    let Kind::Punct(first, spacing) = tokens.get(start)?.kind else { return None };
    let second = match (spacing, tokens.get(start + 1)) {
        (Spacing::Joint, Some(Token { kind: Kind::Punct(second, _), .. })) => *second as u8,
        _ => b' ',
    };
    let text = OPERATORS.iter().find(|text| match text.as_bytes() {
        [a, b] => *a == first as u8 && *b == second,
        one => one[0] == first as u8,
    })?;
    Some(Operator { text, start, end: start + text.len() })
}

/// The index after the `>` that closes the `<` at `tokens[open]`.
pub fn generics_end(tokens: &[Token], open: usize) -> Option<usize> {
    let mut depth = 0_usize;
    for index in open..tokens.len() {
        if tokens[index].is_punct('<') {
            depth += 1;
        } else if tokens[index].is_punct('>') && index > open && !tokens[index - 1].is_punct('-') {
            depth = depth.checked_sub(1)?;
            if depth == 0 {
                return Some(index + 1);
            }
        }
    }
    None
}

/// The operators of an expression, without those in generic arguments or in the head of an `if` or `match`.
pub fn operators(tokens: &[Token]) -> Vec<Operator> {
    let mut found = Vec::new();
    let mut index = 0;
    // Once a search ahead has failed it is not repeated, which keeps bad input linear.
    let (mut generics_close, mut blocks_follow) = (true, true);
    while index < tokens.len() {
        let token = &tokens[index];
        let expects_value =
            index == 0 || matches!(tokens[index - 1].kind, Kind::Punct(other, _) if other != '>');
        if generics_close && expects_value && token.is_punct('<') {
            let end = generics_end(tokens, index);
            generics_close = end.is_some();
            index = end.unwrap_or(index);
        } else if blocks_follow && matches!(token.word(), Some("if" | "match")) {
            let head = tokens[index..].iter().position(|token| token.group(Delimiter::Brace).is_some());
            blocks_follow = head.is_some();
            index += head.unwrap_or(1);
        } else if let Some(operator) = operator_at(tokens, index) {
            found.push(operator);
            index = operator.end;
        } else {
            index += 1;
        }
    }
    found
}

/// The pieces between each `separator`. None may be empty; `missing` says what was expected there.
pub fn split<'t>(tokens: &'t [Token], separator: &str, missing: &str) -> Result<Vec<&'t [Token]>> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for operator in operators(tokens).into_iter().filter(|operator| operator.text == separator) {
        let place = &tokens[operator.start..operator.end];
        if operator.start == start {
            return Err(Error::on(place, format!("expected {missing} before this `{separator}`")));
        }
        if operator.end == tokens.len() && separator != "," {
            return Err(Error::on(place, format!("expected {missing} after this `{separator}`")));
        }
        pieces.push(&tokens[start..operator.start]);
        start = operator.end;
    }
    if start < tokens.len() {
        pieces.push(&tokens[start..]);
    }
    Ok(pieces)
}

/// The names in the path that `tokens` start with, and the tokens after it.
pub fn path(tokens: &[Token]) -> Option<(Vec<&str>, &[Token])> {
    let is_joint = |index| operator_at(tokens, index).is_some_and(|operator| operator.text == "::");
    let mut names = Vec::new();
    let mut index = if is_joint(0) { 2 } else { 0 };
    loop {
        let token = tokens.get(index)?;
        index = match &token.kind {
            Kind::Word(word) => {
                names.push(unraw(word).trim_start_matches('$'));
                index + 1
            }
            Kind::Group(Delimiter::None, inside) => {
                let (inner, []) = path(inside)? else { return None };
                names.extend(inner);
                index + 1
            }
            _ if token.is_punct('<') => generics_end(tokens, index)?,
            _ => return None,
        };
        if !is_joint(index) {
            return (!names.is_empty()).then(|| (names, &tokens[index..]));
        }
        index += 2;
    }
}

/// Refuses a const expression that is plainly half typed. The compiler judges the rest.
pub fn check_expression(tokens: &[Token]) -> Result<()> {
    let is_value = |token: &Token| match &token.kind {
        Kind::Word(word) => {
            !matches!(word.as_str(), "as" | "if" | "else" | "match" | "const" | "unsafe" | "mut" | "dyn")
        }
        Kind::Literal(_) => true,
        Kind::Punct(..) | Kind::Group(..) => false,
    };
    if let Some(last @ Token { kind: Kind::Punct(..), .. }) = tokens.last() {
        return Err(Error::new(
            Range::of_one(last),
            "this expression is unfinished; complete it, or remove this",
        ));
    }
    match tokens
        .windows(2)
        .find(|pair| (is_value(&pair[0]) || pair[0].parens().is_some()) && is_value(&pair[1]))
    {
        Some(pair) => Err(Error::on(
            &pair[1..],
            "expected an operator or a `,` before this; join terms with `&&` or `||`",
        )),
        None => Ok(()),
    }
}
