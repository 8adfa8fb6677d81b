//! The actions of a space, found by the identity of their primitive.

use super::id::Id;

#[doc(hidden)]
pub struct Action<A> {
    pub id: Id,
    pub value: A,
}

/// An open-addressed table. It is flat because a tree of anonymous const data that shares its operands
/// costs the compiler exponential time, and a `static` cannot hold it without naming `A`.
#[doc(hidden)]
pub struct Actions<'s, A: 'static> {
    pub(crate) slots: &'s [Option<&'s Action<A>>],
    pub(crate) len: usize,
}

impl<'s, A> Actions<'s, A> {
    /// The action of a primitive below the space that this table belongs to.
    pub(crate) fn of(&self, id: Id) -> &'s A {
        let (before, from_home) = self.slots.split_at(home(id, self.slots.len()));
        let found = from_home.iter().chain(before).flatten().find(|action| action.id.0 == id.0);
        &found.expect("a plan holds only primitives of its own space").value
    }
}

/// Where the search for `id` starts in a table of `slots`.
pub(crate) const fn home(id: Id, slots: usize) -> usize {
    id.0 as u32 as usize % slots
}

impl<A> Clone for Actions<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Actions<'_, A> {}
