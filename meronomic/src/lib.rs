//! Declare the legal orders of your steps as a const; check, count, sample and run them.

#![no_std]
#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "std")]
extern crate std;

#[cfg(feature = "std")]
mod diagram;
#[doc(hidden)]
mod expansion;
#[cfg(feature = "explore")]
mod explore;
mod integrations;
mod macros;
mod model;
#[doc(hidden)]
mod proof;
#[cfg(feature = "std")]
mod run;
#[cfg(feature = "std")]
mod text;

#[cfg(feature = "explore")]
pub use explore::*;
pub use integrations::*;
pub use model::class::Class;
pub use model::computon::Computon;
#[cfg(feature = "std")]
pub use model::computon::ComputonError;
pub use model::element::Form;
pub use model::kind;
pub use model::limits::{Limit, LimitError};
pub use model::operand::Operand;
pub use model::plan::Plan;
pub use model::space::{Aggregated, Parallel, Primitive, Sequential, Space};
pub use model::steps::{Instance, Step, Steps};
#[cfg(feature = "std")]
pub use run::*;
#[cfg(feature = "std")]
pub use text::*;

#[doc(hidden)]
pub mod __private {
    pub use crate::expansion::*;

    /// The prover, so that tests can call at run time what the macros call at compile time.
    pub mod proof {
        pub use crate::model::formula::Rule;
        pub use crate::proof::{
            Budget, Condition, Found, Question, Sole, find_conflict, find_member, sole_member,
        };
    }
}
