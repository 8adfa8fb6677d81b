//! Reads plan text.
