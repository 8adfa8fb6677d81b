//! Spaces built at run time.
//!
//! An arena does what the macro crate does: it names operands, prints rules, sizes the storage, and calls
//! the builders in `expansion`. The checks, and so the words of each refusal, are those builders'.

mod compose;
mod error;
pub(crate) mod formula;
mod graph;
mod labelled;
mod reduce;

use core::any::Any;
use core::cell::Cell;
use core::fmt;
use core::hash::BuildHasher;
use std::boxed::Box;
use std::hash::RandomState;

use bumpalo::Bump;

#[cfg(feature = "declare")]
pub(crate) use self::compose::Fewest;
pub use self::error::BuildError;
pub(crate) use self::formula::Formula;
pub use self::labelled::Labelled;
#[cfg(feature = "declare")]
pub(crate) use self::reduce::MAX_RULES;
use crate::expansion::primitive;
use crate::model::actions::Action;
use crate::model::id::Id;
use crate::model::label::Label;
use crate::model::shape::Shape;
use crate::model::space::Primitive;

/// Owns spaces that are built at run time, and frees them when it is dropped.
///
/// Its spaces are the types of [`borrowed`](crate::borrowed), with every method of a const space. Const
/// spaces serve as operands and as bases. What a macro would refuse is a [`BuildError`] in the same words.
///
/// ```
/// use meronomic::{Arena, Formula};
///
/// let arena = Arena::new();
/// let [test, ship] = ["test", "ship"].map(|label| arena.primitive(label, ()));
/// let release = arena.reduce(arena.seq([test, ship])?, [Formula::every(ship).after(test)])?;
///
/// assert!(release.parse("[test, ship]").is_ok());
/// assert!(release.parse("[ship, test]").is_err());
/// # Ok::<(), meronomic::BuildError>(())
/// ```
#[derive(Default)]
pub struct Arena {
    /// Everything that needs no drop.
    memory: Bump,
    actions: typed_arena::Arena<Box<dyn Any + Send>>,
    /// Keys the fingerprints of primitives, so that text from outside cannot make them collide.
    seed: RandomState,
    identities: Cell<u64>,
}

impl Arena {
    /// An arena with no spaces.
    #[must_use]
    pub fn new() -> Self {
        Self::default()
    }

    /// A new step, as [`primitives!`](crate::primitives) declares one. Any text is a label.
    ///
    /// Each call gives a different step, also for the same label.
    pub fn primitive<A: Send + 'static>(&self, label: impl AsRef<str>, action: A) -> Primitive<'_, A> {
        let shape = self.keep(Shape::primitive(self.new_label(label.as_ref()), self.new_identity()));
        let action: &dyn Any = &**self.actions.alloc(Box::new(Action { id: shape.id, value: action }));
        primitive(shape, self.keep([action.downcast_ref()]))
    }

    fn new_identity(&self) -> Id {
        let serial = self.identities.replace(self.identities.get() + 1);
        let [high, low] = [0_u8, 1].map(|half| u128::from(self.seed.hash_one((serial, half))));
        Id(high << 64 | low)
    }

    fn new_label(&self, name: &str) -> Label<'_> {
        Label::new(self.memory.alloc_str(name))
    }

    /// `Copy` shows that there is nothing to drop.
    fn keep<T: Copy>(&self, value: T) -> &T {
        self.memory.alloc(value)
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arena").field("bytes", &self.memory.allocated_bytes()).finish_non_exhaustive()
    }
}
