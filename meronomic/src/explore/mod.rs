//! Exact answers about spaces at run time: counts, listings, samples, set questions and monitors.
//!
//! A question becomes a [`goal`], which drives the machines of its terms. [`sequence`] runs the goal over
//! positions and [`group`] over operands. [`catalog`], [`monitor`] and [`analysis`] are built on those two.

mod alphabet;
mod analysis;
mod atom;
mod audit;
mod catalog;
mod chooser;
mod cost;
mod count;
mod element;
mod error;
mod explorer;
mod goal;
mod group;
mod lengths;
mod meter;
mod monitor;
mod operand_set;
mod primitive;
mod record;
mod redundancy;
mod rules;
mod sequence;
mod space;
mod states;

pub use num_bigint::BigUint;

pub use self::audit::{Audit, BrokenRule};
pub use self::catalog::{ByCost, Catalog, Member, Members, Shuffled, TryMembers};
pub use self::element::TraceElement;
pub use self::error::ExploreError;
pub use self::explorer::{Cardinality, Explorer};
pub use self::monitor::{CheckpointError, Monitor, OwnedRefusal, Refusal};
