//! Exact answers about spaces at run time: counts, listings, samples, set questions, monitors and audits.
//!
//! Each row builds on those above it.
//!
//! | Modules | Job |
//! |---|---|
//! | [`meter`], [`count`], [`cost`], [`states`], [`ids`], [`lengths`], [`operand_set`] | limits, numbers and containers |
//! | [`alphabet`], [`atom`], [`goal`] | a question, as the machines of its terms under a Boolean circuit |
//! | [`sequence`] | runs a goal over positions: an automaton, a table of counts, or the orders of a graph |
//! | [`group`], [`primitive`] | runs it over operands: a decision diagram and its table; or tries each step |
//! | [`analysis`], [`redundancy`], [`catalog`], [`monitor`], [`audit`] | the calls, which [`explorer`] and [`space`] offer |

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
mod ids;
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
