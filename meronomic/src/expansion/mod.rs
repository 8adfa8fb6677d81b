//! What the macros expand to calls of. Not public API: any release may change it.
//!
//! A check that fails here panics during const evaluation, which the compiler reports as an error. The
//! macros give each call the span of the tokens it checks, and `#[track_caller]` keeps the report there.

pub(crate) mod argument;
mod assertion;
mod claims;
mod collapse;
pub(crate) mod compose;
mod computon;
pub(crate) mod distinct;
pub(crate) mod formula;
mod graph;
pub(crate) mod group;
mod hidden;
pub(crate) mod join;
pub(crate) mod message;
pub(crate) mod pattern;
pub(crate) mod plan;
pub(crate) mod policy;
mod primitive;
mod projection;
pub(crate) mod reduce;
pub(crate) mod times;
pub(crate) mod union;
pub(crate) mod verdict;
mod warning;

pub use core::option::Option::Some;

pub use meronomic_macros::{assert_space, computon, plan, primitives, reduce, space};

pub use self::argument::{Arg, inline, shape_of};
pub use self::assertion::{Claim, assert_claim};
pub use self::collapse::{collapsed, collapsed_part};
pub use self::compose::{Composer, Composition, Naming};
pub use self::computon::Elements;
pub use self::distinct::distinct;
pub use self::formula::{Cmp, Given, Written};
pub use self::group::Group;
pub use self::join::{Both, Composed, Slots, room, with_shape, without_kind};
pub use self::pattern::{Pattern, pattern_rules};
pub use self::plan::{Draft, Trimmed, checked};
pub use self::primitive::{primitive, primitive_shape};
pub use self::projection::projected_len;
pub use self::reduce::{BASE_FIRST, Formula, RuleWriter, Rules};
pub use self::times::Times;
pub use self::union::{Part, Union, operand_room, part, part_room};
pub use self::verdict::{assume, decided, prove};
pub use self::warning::Marks;
pub use crate::model::actions::{Action, Actions};
pub use crate::model::element::{Element, Store};
pub use crate::model::form::Form;
pub use crate::model::label::Label;
pub use crate::model::plan::Contents;
pub use crate::model::shape::{EMPTY, Operator, Shape};
pub use crate::model::term::Relation;
pub use crate::model::written::Written as Entry;

/// Imported under the name of the expansion's one variable. A `let` can shadow a function, but a user's
/// const of that name would turn it into a pattern.
pub const fn variable() {}
