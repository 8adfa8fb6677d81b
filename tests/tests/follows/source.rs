//! The source of `#[follows]`, which runs outside the compiler on `proc-macro2`.

#[path = "../../../meronomic-macros/src/follows/mod.rs"]
mod follows;

use proc_macro2::{TokenStream, TokenTree};

pub(crate) fn expand(arguments: &str, function: &str) -> TokenStream {
    follows::expand(arguments.parse().unwrap(), function.parse().unwrap(), |_| 0)
}

/// Panics unless the expansion has every token of `function` in order, and also a check or an error. Tells
/// whether it is a check. Text that is not made of tokens never reaches a macro.
pub(crate) fn check_expansion(arguments: &str, function: &str) -> bool {
    let (Ok(_), Ok(input)) = (arguments.parse::<TokenStream>(), function.parse()) else { return false };
    let (input, output) = (words(input), words(expand(arguments, function)));
    let mut rest = output.iter();
    assert!(input.iter().all(|word| rest.any(|other| other == word)), "{function} lost some tokens");
    let is_added = |word: &str| {
        let count = |words: &[String]| words.iter().filter(|other| *other == word).count();
        count(&output) > count(&input)
    };
    let is_checked = is_added("__follows");
    assert!(is_checked || is_added("compile_error") || is_added("assert"), "{function} passes unchecked");
    is_checked
}

fn words(tokens: TokenStream) -> Vec<String> {
    let of = |token| match token {
        TokenTree::Group(group) => [vec![format!("{:?}", group.delimiter())], words(group.stream())].concat(),
        other => vec![other.to_string()],
    };
    tokens.into_iter().flat_map(of).collect()
}
