//! Reads any bytes as tokens of the macros' vocabulary, so that random input gets past the first check.

use proc_macro2::{Delimiter, Group, TokenStream};

/// A word that ends in `(` also opens a group.
const WORDS: &str = r#"
    seq( par( agg( empty( reduce!( space!( other!( any( implies( p( p.len() p.last() p.count( p.contains(
    .contains(p) p.every( p.no( .after( .before( .right_after( .right_before( .after_own( .before_own(
    p.is_injective() p.is_surjective() p.is_total() .is_subset( .is_equivalent( .is_disjoint( .is_empty()
    graph( distinct( p.matches( p.follows( .follows( #[cfg(a)] #[cfg(b)] cfg!( true [A,B] {A,B?} ..= -> |
    A B C A B m::A r#type Größe p len seq reduce allow_empty nested __meronomic _ self
    0 1 2 1_000_000 1_000_001 99999999999999999999 0x10 2usize 1.5 "A" 'a' 'a
    , , , ; && && || ! == != < <= > >= = => -> & | * + - . .. : :: @ # $ ? <<
    in not and or as if else match const pub move fn
"#;
const DELIMITERS: [Delimiter; 4] =
    [Delimiter::Parenthesis, Delimiter::Bracket, Delimiter::Brace, Delimiter::None];
/// Past the parser's limit on brackets, but within the stack of `proc-macro2`'s printer.
const MAX_OPEN: usize = 320;

/// A byte is a word, opens a group or closes one. Groups that are still open at the end are closed.
pub(crate) fn tokens(bytes: &[u8]) -> TokenStream {
    let words: Vec<_> = WORDS.split_whitespace().collect();
    // One choice in four closes a group.
    let choices = (words.len() + DELIMITERS.len()) * 4 / 3;
    let mut open = Vec::new();
    let mut current = TokenStream::new();
    for choice in bytes.iter().map(|byte| usize::from(*byte) % choices) {
        let (word, opens) = match words.get(choice) {
            Some(word) => word.strip_suffix('(').map_or((*word, None), |word| (word, Some(DELIMITERS[0]))),
            None => ("", DELIMITERS.get(choice - words.len()).copied()),
        };
        current.extend(word.parse::<TokenStream>().expect("each word is made of tokens"));
        match opens {
            Some(delimiter) if open.len() < MAX_OPEN => open.push((delimiter, std::mem::take(&mut current))),
            None if word.is_empty() => current = close(open.pop(), current),
            _ => {}
        }
    }
    open.into_iter().rev().fold(current, |inside, group| close(Some(group), inside))
}

fn close(group: Option<(Delimiter, TokenStream)>, inside: TokenStream) -> TokenStream {
    let Some((delimiter, mut before)) = group else { return inside };
    before.extend([proc_macro2::TokenTree::from(Group::new(delimiter, inside))]);
    before
}
