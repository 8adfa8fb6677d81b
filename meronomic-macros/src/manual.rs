//! A page of the manual as rustdoc text, so that docs.rs shows the same pages as the repository.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::LitStr;

/// `input` is the page's path from the top of the package, if published, or else of the repository.
pub(crate) fn page(input: TokenStream) -> syn::Result<TokenStream> {
    let name: LitStr = syn::parse2(input)?;
    let package = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let text = fs::read_to_string(package.join(name.value()))
        .or_else(|_| fs::read_to_string(package.join("..").join(name.value())))
        .map_err(|error| syn::Error::new(name.span(), error))?;
    let (_title, body) = text.split_once('\n').unwrap_or_default();
    let mut is_code = false;
    let lines = body.split_inclusive('\n').map(|line| {
        is_code ^= line.starts_with("```");
        if is_code { line.to_owned() } else { relinked(line) }
    });
    Ok(lines.collect::<String>().into_token_stream())
}

/// A link to a page leads to its module. One to a source file, which rustdoc does not have, is only its text.
fn relinked(mut line: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = line.split_once("](")
        && let Some((before, label)) = before.rsplit_once('[')
        && let Some((target, rest)) = after.split_once(')')
    {
        text += before;
        text += &match target.trim_start_matches("docs/").split_once(".md") {
            _ if target.starts_with('#') || target.contains("://") => format!("[{label}]({target})"),
            Some(("../README", anchor)) => format!("[{label}](crate{anchor})"),
            Some((page, anchor)) => format!("[{label}](crate::manual::{}{anchor})", page.replace('-', "_")),
            None => label.to_owned(),
        };
        line = rest;
    }
    text + line
}

#[cfg(test)]
mod tests {
    use super::relinked;

    #[test]
    fn links_lead_to_modules() {
        assert_eq!(
            relinked("`[A]`, [a](docs/run-time.md#limits), [b](../README.md), [c](../tests) and [d](#top)."),
            "`[A]`, [a](crate::manual::run_time#limits), [b](crate), c and [d](#top)."
        );
    }
}
