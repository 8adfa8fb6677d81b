//! What a catalog can hold.

use super::level::Level;
use super::plans;
use crate::explore::count::Count;
use crate::model::actions::Actions;
use crate::model::computon::Computon;
use crate::model::limits::LimitError;
use crate::model::plan::Plan;

/// What a [`Catalog`](crate::Catalog) can hold: a [`Computon`] or a [`Plan`]. It is sealed.
pub trait Member<'s>: Sealed<'s> {}

impl<'s> Member<'s> for Computon<'s> {}

impl<'s, A> Member<'s> for Plan<'s, A> {}

pub trait Sealed<'s>: Sized {
    /// What it takes to build one, besides the level.
    #[doc(hidden)]
    type Context: Copy;

    /// `rank` is below the level's total.
    #[doc(hidden)]
    fn build(level: &Level<'s>, context: Self::Context, rank: Count) -> Result<Self, LimitError>;

    #[doc(hidden)]
    fn rank_in(&self, level: &Level<'s>) -> Option<Count>;
}

impl<'s> Sealed<'s> for Computon<'s> {
    type Context = ();

    fn build(level: &Level<'s>, (): (), rank: Count) -> Result<Self, LimitError> {
        let (form, elements, _) = level.locate(rank);
        Ok(Self::owned(form, elements))
    }

    fn rank_in(&self, level: &Level<'s>) -> Option<Count> {
        level.rank(self.form(), self.tree().elements)
    }
}

impl<'s, A> Sealed<'s> for Plan<'s, A> {
    type Context = Actions<'s, A>;

    fn build(level: &Level<'s>, actions: Actions<'s, A>, rank: Count) -> Result<Self, LimitError> {
        plans::nth(level, actions, rank)
    }

    fn rank_in(&self, level: &Level<'s>) -> Option<Count> {
        plans::rank(level, self.tree())
    }
}
