//! The types that borrow from a space, with their lifetime `'s` and all their methods.
//!
//! A const space lives for ever, so the names at the crate root, such as [`crate::Plan`], are these types at
//! `'static`. Name the ones here to write code that also takes spaces built at run time.

#[cfg(feature = "explore")]
pub use crate::explore::{
    Audit, BrokenRule, ByCost, Catalog, Explorer, Member, Members, Monitor, Refusal, Shuffled, TryMembers,
};
#[cfg(all(feature = "rayon", feature = "explore"))]
pub use crate::integrations::ParMembers;
#[cfg(feature = "proptest")]
pub use crate::integrations::{CatalogStrategy, CatalogValueTree};
pub use crate::model::computon::Computon;
pub use crate::model::operand::Operand;
pub use crate::model::plan::Plan;
pub use crate::model::space::{Aggregated, Parallel, Primitive, Sequential, Space};
pub use crate::model::steps::{Step, Steps};
#[cfg(feature = "std")]
pub use crate::run::{Event, Schedule, Watcher};
#[cfg(feature = "std")]
pub use crate::text::PlanError;
