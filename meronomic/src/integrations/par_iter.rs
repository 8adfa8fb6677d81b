//! A catalog as a parallel iterator.
