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
pub struct Actions<A: 'static> {
    pub(crate) slots: &'static [Option<&'static Action<A>>],
    pub(crate) len: usize,
}

impl<A> Actions<A> {
    /// The action of a primitive below the space that this table belongs to.
    pub(crate) fn of(&self, id: Id) -> &'static A {
        let (before, from_home) = self.slots.split_at(home(id, self.slots.len()));
        let found = from_home.iter().chain(before).flatten().find(|action| action.id == id);
        &found.expect("a plan holds only primitives of its own space").value
    }
}

/// Where the search for `id` starts in a table of `slots`.
pub const fn home(id: Id, slots: usize) -> usize {
    id as u32 as usize % slots
}

impl<A> Clone for Actions<A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Actions<A> {}
