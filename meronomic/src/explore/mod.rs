//! Run-time questions about spaces.
