//! A catalog as a proptest strategy.
