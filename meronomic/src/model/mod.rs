//! Spaces, terms, computons and plans. Imports nothing from the rest of the crate.
//!
//! Each row imports only from rows above it.
//!
//! | Files | Hold |
//! |---|---|
//! | `id`, `form`, `label`, `limits`, `kind`, `term`, `actions`, `claim`, `evidence` | the words, and what each term means |
//! | `shape`, `table`, `formula` | a space as data. They are one recursive type, so they name each other |
//! | `operand`, `element`, `written`, `trail` | the parts of a member |
//! | `summary`, `judge` | membership |
//! | `unlabelled`, `notation` | how a member is spelled |
//! | `computon`, `steps`, `plan`, `space`, `class` | the public types |

pub(crate) mod actions;
pub(crate) mod claim;
pub(crate) mod class;
pub(crate) mod computon;
pub(crate) mod element;
pub(crate) mod evidence;
pub(crate) mod form;
pub(crate) mod formula;
pub(crate) mod id;
pub(crate) mod judge;
pub mod kind;
pub(crate) mod label;
pub(crate) mod limits;
pub(crate) mod notation;
pub(crate) mod operand;
pub(crate) mod plan;
pub(crate) mod shape;
pub(crate) mod space;
pub(crate) mod steps;
pub(crate) mod summary;
pub(crate) mod table;
pub(crate) mod term;
pub(crate) mod trail;
pub(crate) mod unlabelled;
pub(crate) mod written;
