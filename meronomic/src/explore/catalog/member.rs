//! What a catalog can hold.

use super::level::Level;
use super::plans;
use crate::explore::count::Count;
use crate::model::actions::Actions;
use crate::model::computon::Computon;
use crate::model::limits::LimitError;
use crate::model::plan::Plan;

/// What a [`Catalog`](crate::Catalog) can hold: a [`Computon`] or a [`Plan`]. It is sealed.
pub trait Member: Sealed {}

impl Member for Computon {}

impl<A> Member for Plan<A> {}

pub trait Sealed: Sized {
    /// What it takes to build one, besides the level.
    #[doc(hidden)]
    type Context: Copy;

    /// `rank` is below the level's total.
    #[doc(hidden)]
    fn build(level: &Level, context: Self::Context, rank: Count) -> Result<Self, LimitError>;

    #[doc(hidden)]
    fn rank_in(&self, level: &Level) -> Option<Count>;
}

impl Sealed for Computon {
    type Context = ();

    fn build(level: &Level, (): (), rank: Count) -> Result<Self, LimitError> {
        let (form, elements, _) = level.locate(rank);
        Ok(Self::owned(form, elements))
    }

    fn rank_in(&self, level: &Level) -> Option<Count> {
        level.rank(self.form(), self.tree().elements)
    }
}

impl<A> Sealed for Plan<A> {
    type Context = Actions<A>;

    fn build(level: &Level, actions: Actions<A>, rank: Count) -> Result<Self, LimitError> {
        plans::nth(level, actions, rank)
    }

    fn rank_in(&self, level: &Level) -> Option<Count> {
        plans::rank(level, self.tree())
    }
}
