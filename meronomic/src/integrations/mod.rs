//! Other crates' traits and executors, each behind its feature.

#[cfg(feature = "async")]
mod futures;
#[cfg(all(feature = "rayon", feature = "explore"))]
mod par_iter;
#[cfg(feature = "proptest")]
mod proptest;
#[cfg(feature = "rayon")]
mod rayon;
#[cfg(feature = "serde")]
mod serde;

#[cfg(all(feature = "rayon", feature = "explore"))]
pub use self::par_iter::ParMembers;
#[cfg(feature = "proptest")]
pub use self::proptest::{CatalogStrategy, CatalogValueTree};
#[cfg(feature = "serde")]
pub use self::serde::PlanText;
