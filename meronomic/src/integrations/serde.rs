//! Plans in configuration files.
