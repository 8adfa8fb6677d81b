//! A program written against release db7a3a4, and the data that it stored.
//!
//! It is frozen: if it fails, mend the library. `.ci/released` also runs it against the release itself.

#![cfg(test)]
// A later release may warn about a program, as long as the program keeps its meaning.
#![allow(warnings, clippy::all)]

mod exploring;
mod model;
mod own_names;
mod running;
mod spaces;
mod spellings;
mod stored;
mod text;
mod traits;
