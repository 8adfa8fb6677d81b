//! The claim of `assert_space!`.

use proc_macro2::TokenStream;
use quote::quote;

use super::error::{Error, Result, suggestion};
use super::operators::{operators, split};
use super::space::{self, Space};
use super::tokens::{Range, Token, unwrap, unwrap_fragment};

const CLAIMS: [&str; 5] = ["is_subset", "is_equivalent", "is_disjoint", "is_empty", "follows"];
const SYNONYMS: [(&str, &str); 5] = [
    ("subset", "is_subset"),
    ("is_subset_of", "is_subset"),
    ("is_equal", "is_equivalent"),
    ("equals", "is_equivalent"),
    ("eq", "is_equivalent"),
];
const USAGE: &str = "expected one claim: `A.is_subset(B)`, `A.is_equivalent(B)`, `A.is_disjoint(B)`, `A.is_empty()` or `A.follows(P)`, with an optional `!`";

pub(crate) struct Assertion<'t> {
    /// The variant of `meronomic`'s `Claim`. `None` for `follows`, which the prover does not answer.
    pub claim: Option<TokenStream>,
    pub expected: bool,
    pub left: Space<'t>,
    pub right: Option<Space<'t>>,
    pub range: Range,
}

pub(crate) fn parse(tokens: &[Token]) -> Result<Assertion<'_>> {
    let mut rest = match split(tokens, ",", "a claim")?[..] {
        [] => return Err(Error::at_call(USAGE)),
        [claim] => claim,
        [_, extra, ..] => {
            return Err(Error::on(
                extra,
                "`assert_space!` takes one claim and writes its own message; remove this",
            ));
        }
    };
    let range = Range::of(rest);
    refuse_operators(unwrap(rest))?;
    let mut expected = true;
    while let [bang, after @ ..] = unwrap(rest)
        && bang.is_punct('!')
    {
        (rest, expected) = (after, !expected);
    }
    let [left @ .., dot, method, group] = unwrap(rest) else { return Err(Error::new(range, USAGE)) };
    let (true, [_, ..], Some(name), Some(arguments)) =
        (dot.is_punct('.'), left, method.bare_word(), group.parens())
    else {
        return Err(Error::new(range, USAGE));
    };
    let claim = match name {
        "is_empty" => Some(quote!(Empty)),
        "is_subset" => Some(quote!(Subset)),
        "is_equivalent" => Some(quote!(Equivalent)),
        "is_disjoint" => Some(quote!(Disjoint)),
        "follows" => None,
        _ => {
            return Err(Error::new(
                Range::of_one(method),
                format!("unknown claim `{name}`{}", suggestion(name, &CLAIMS, &SYNONYMS)),
            ));
        }
    };
    let right = match (name, &split(arguments, ",", "a space")?[..]) {
        ("is_empty", []) => None,
        ("is_empty", _) => return Err(Error::on(arguments, "`is_empty` takes no arguments; remove this")),
        // The run-time calls take a reference, so people write one here too.
        (_, [right]) => match unwrap_fragment(right) {
            [borrow, right @ ..] if borrow.is_punct('&') && !right.is_empty() => {
                Some(space::parse(right, 0)?)
            }
            _ => Some(space::parse(right, 0)?),
        },
        _ => {
            return Err(Error::new(
                Range::of_one(group),
                format!("`{name}` takes one space, as in `A.{name}(B)`"),
            ));
        }
    };
    Ok(Assertion { claim, expected, left: space::parse(left, 0)?, right, range })
}

fn refuse_operators(claim: &[Token]) -> Result<()> {
    for operator in operators(claim) {
        let message = match operator.text {
            "&&" | "||" => {
                "`assert_space!` takes one claim; write another `assert_space!` for each further one"
            }
            "==" | "=" => "compare the members of two spaces with `A.is_equivalent(B)`",
            "!=" => "compare the members of two spaces with `!A.is_equivalent(B)`",
            _ => continue,
        };
        return Err(Error::on(&claim[operator.start..operator.end], message));
    }
    Ok(())
}
