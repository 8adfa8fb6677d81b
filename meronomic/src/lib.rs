//! Declare which orders of your steps are legal, as a `const`. The compiler proves that the rules can be met
//! and that your plans obey them. Then run a plan, check one from a config file, or count, sample and search
//! all the legal ones.
//!
//! ```
//! use meronomic::{Parallel, Plan, Sequential, plan, primitives, reduce};
//!
//! primitives! { FETCH, LINT, TEST, PUBLISH; }
//!
//! // `par` and `seq` are every way to combine their operands. `reduce!` keeps each `p` that obeys the rules.
//! const CHECKS: Parallel = reduce!(par(LINT, TEST), p(LINT) == 1 && p(TEST) <= 4);
//! const RELEASE: Sequential = reduce!(
//!     seq(FETCH, CHECKS, PUBLISH),
//!     p(1) == FETCH && p.every(PUBLISH).right_after(CHECKS) && p.count(PUBLISH) == 1
//! );
//! // Move PUBLISH forward, and `cargo check` quotes the rule that you broke.
//! const NIGHTLY: Plan = plan!(RELEASE, [FETCH, CHECKS {LINT, TEST * 4}, PUBLISH]);
//!
//! // LINT and the four TESTs run at once, on threads.
//! NIGHTLY.run(|step| Ok::<_, String>(println!("{}", step.name())))?;
//!
//! assert!(RELEASE.parse("[fetch, publish]").is_err());
//! assert_eq!(RELEASE.plans(..=4)?.count(), 44_u32.into());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | declare steps | [`primitives!`] |
//! | build a [`Space`], which is a set of workflows | [`space!`] |
//! | narrow it by rules (the table of terms is here) | [`reduce!`] |
//! | prove that one space lies within another | [`assert_space!`] |
//! | pick one workflow, a [`Plan`] | [`plan!`], or `parse` on a [`Space`] |
//! | run it | `run`, `run_rayon`, `run_async` or [`steps`](Plan::steps) on a [`Plan`] |
//! | count, list, sample or optimise | `plans` on a [`Space`], which gives a `Catalog` |
//! | check a sequence as it happens | `monitor` on a [`Space`] |
//!
//! A [`Computon`] is one member of a space, one level deep, such as `[FETCH, CHECKS]`. The name and the model
//! are from Damian Arellanes' *Towards an Algebra of Computon Spaces*.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | none | spaces, `plan!`, `steps()` and every compile-time check; `no_std`, no allocator |
//! | `std` (default) | `parse`, `run`, diagrams |
//! | `explore` (default) | counting, listing, sampling, set questions, monitors |
//! | `rayon`, `async` | `run_rayon` and parallel iteration; `run_async` |
//! | `serde`, `proptest` | plans in config structs; a strategy whose values and shrinks are all legal |

#![no_std]
#![warn(unreachable_pub)]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "std")]
extern crate std;

mod aliases;
#[cfg(feature = "std")]
mod arena;
pub mod borrowed;
#[cfg(feature = "declare")]
mod declare;
#[cfg(feature = "std")]
mod diagram;
#[cfg(feature = "std")]
mod encoding;
#[doc(hidden)]
mod expansion;
#[cfg(feature = "explore")]
mod explore;
mod integrations;
mod macros;
mod model;
mod pattern;
#[doc(hidden)]
mod proof;
#[cfg(feature = "std")]
mod run;
#[cfg(feature = "std")]
mod text;

pub use aliases::*;
#[cfg(feature = "std")]
pub use arena::formula::{Every, Formula, No, Operands, Quantity};
#[cfg(feature = "std")]
pub use arena::{Arena, BuildError, Labelled};
#[cfg(feature = "declare")]
pub use declare::{DeclareError, DeclareErrorKind, LeftOutRule};
#[cfg(feature = "explore")]
pub use explore::{BigUint, Cardinality, ExploreError};
#[cfg(feature = "serde")]
pub use integrations::PlanText;
pub use model::class::Class;
#[cfg(feature = "std")]
pub use model::computon::ComputonError;
pub use model::form::Form;
pub use model::kind;
pub use model::limits::{Limit, LimitError};
pub use model::steps::Instance;
#[cfg(feature = "std")]
pub use run::{Failure, Place, RunError};
#[cfg(feature = "std")]
pub use text::PlanErrorKind;

#[doc(hidden)]
pub mod __private {
    pub use crate::expansion::*;

    /// The prover, so that tests can call at run time what the macros call at compile time.
    pub mod proof {
        pub use crate::model::formula::Rule;
        pub use crate::proof::{
            Budget, Condition, Found, Question, Sole, find_conflict, find_member, find_suspects, sole_member,
        };
    }
}
