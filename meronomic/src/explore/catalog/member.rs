//! What a catalog can hold.

use super::numbering::Numbering;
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
    /// What it takes to build one, besides the numbering.
    #[doc(hidden)]
    type Context: Copy;

    /// `rank` is below the numbering's total.
    #[doc(hidden)]
    fn build(numbering: &Numbering<'s>, context: Self::Context, rank: Count) -> Result<Self, LimitError>;

    #[doc(hidden)]
    fn rank_in(&self, numbering: &Numbering<'s>) -> Option<Count>;
}

impl<'s> Sealed<'s> for Computon<'s> {
    type Context = ();

    fn build(numbering: &Numbering<'s>, (): (), rank: Count) -> Result<Self, LimitError> {
        let (form, elements, _) = numbering.locate(rank);
        Ok(Self::owned(form, elements))
    }

    fn rank_in(&self, numbering: &Numbering<'s>) -> Option<Count> {
        numbering.rank(self.form(), self.tree().elements)
    }
}

impl<'s, A> Sealed<'s> for Plan<'s, A> {
    type Context = Actions<'s, A>;

    fn build(numbering: &Numbering<'s>, actions: Actions<'s, A>, rank: Count) -> Result<Self, LimitError> {
        plans::nth(numbering, actions, rank)
    }

    fn rank_in(&self, numbering: &Numbering<'s>) -> Option<Count> {
        plans::rank(numbering, self.tree())
    }
}
