#![cfg_attr(all(doc, not(doctest)), doc = meronomic_macros::manual_page!("README.md"))]
#![cfg_attr(
    any(not(doc), doctest),
    doc = "State once which orders of your steps are legal, and prove it of your code."
)]
#![no_std]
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
mod follows;
mod integrations;
mod macros;
#[cfg(all(doc, not(doctest)))]
pub mod manual;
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
pub use arena::{Arena, BuildError, Labelled, Pattern};
#[cfg(feature = "declare")]
pub use declare::{DeclareError, DeclareErrorKind, LeftOutRule};
#[cfg(feature = "explore")]
pub use explore::{BigUint, Cardinality, CheckpointError, ExploreError, OwnedRefusal, TraceElement};
#[cfg(feature = "std")]
pub use follows::FollowsError;
#[cfg(feature = "serde")]
pub use integrations::PlanText;
pub use macros::follows;
pub use model::class::Class;
#[cfg(feature = "std")]
pub use model::computon::ComputonError;
pub use model::form::Form;
pub use model::kind;
pub use model::limits::{Limit, LimitError};
pub use model::steps::Instance;
#[cfg(feature = "std")]
pub use run::{Failure, Place, RunError, ScheduleError, SkipReason, Skipped};
#[cfg(feature = "std")]
pub use text::{OwnedPlanError, PlanErrorKind};

#[doc(hidden)]
pub mod __private {
    pub use crate::expansion::*;
    pub use crate::follows::assert_follows;

    /// The prover, so that tests can call at run time what the macros call at compile time.
    pub mod proof {
        pub use crate::model::formula::Rule;
        pub use crate::proof::{
            Budget, Condition, Found, Question, Sole, Stuck, find_conflict, find_member, find_stuck_operand,
            find_suspects, sole_member,
        };
    }
}
