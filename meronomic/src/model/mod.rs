//! Spaces, terms, computons and plans. Imports nothing from the rest of the crate.

pub(crate) mod actions;
pub(crate) mod class;
pub(crate) mod computon;
pub(crate) mod element;
pub(crate) mod formula;
pub(crate) mod id;
pub(crate) mod judge;
pub mod kind;
pub(crate) mod limits;
pub(crate) mod notation;
pub(crate) mod operand;
pub(crate) mod plan;
pub(crate) mod shape;
pub(crate) mod space;
pub(crate) mod steps;
pub(crate) mod table;
pub(crate) mod term;
