//! Spaces built at run time, and DECLARE files.

mod building;
mod declare;
