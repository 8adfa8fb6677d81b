//! From tokens to syntax trees.
//!
//! Our own grammar is matched on slices of tokens: patterns, graphs and the paper's spellings are not Rust,
//! and thousands of `&&` must not nest. Whatever is Rust goes to syn, through [`rust`].

pub(crate) mod assertion;
pub(crate) mod cfg;
pub(crate) mod formula;
pub(crate) mod fragment;
pub(crate) mod graph;
mod labels;
pub(crate) mod operators;
pub(crate) mod pattern;
pub(crate) mod plan;
pub(crate) mod primitives;
pub(crate) mod print;
pub(crate) mod repeat;
pub(crate) mod rust;
mod shadowing;
pub(crate) mod space;
pub(crate) mod term;
pub(crate) mod tokens;

use super::error::{self, Error, Result};
use tokens::Range;

const MAX_OPERANDS: usize = 1024;
const MAX_TERMS: usize = 4096;
const MAX_DEPTH: usize = 32;
const MAX_NUMBER: u32 = 1_000_000;

/// `depth + 1`, if the limit on nesting allows it.
fn deeper(depth: usize, range: Range, what: &str) -> Result<usize> {
    if depth < MAX_DEPTH {
        return Ok(depth + 1);
    }
    let found = depth + 1;
    Err(Error::new(
        range,
        format!(
            "this makes {found} levels of nesting in a {what}, but the limit is {MAX_DEPTH}; flatten some of the levels"
        ),
    ))
}
