//! Two versions of one crate, whose primitives have even their paths in common.

meronomic::primitives! { pub STEP; }
