//! Spaces built at run time.
//!
//! An arena does what the macro crate does: it names operands, prints rules, sizes the storage, and calls
//! the builders in `expansion`. The checks, and so the words of each refusal, are those builders'.

mod compose;
mod error;
pub(crate) mod formula;
mod graph;
mod labelled;
mod pattern;
mod reduce;

use core::any::Any;
use core::fmt;
use core::hash::{BuildHasher, Hash};
use core::sync::atomic::{AtomicU64, Ordering};
use std::boxed::Box;
use std::hash::RandomState;

use bumpalo::Bump;
use thread_local::ThreadLocal;

#[cfg(feature = "declare")]
pub(crate) use self::compose::Fewest;
pub use self::error::BuildError;
#[cfg(feature = "declare")]
pub(crate) use self::formula::{Formula, MAX_RULES};
pub use self::labelled::Labelled;
pub use self::pattern::Pattern;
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
/// It is `Send` and `Sync`, so one in a `static` gives spaces that live as long as consts do. The
/// [manual](crate::manual::run_time) lists the call for each spelling of the macros.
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
    /// Each thread that builds has its own.
    stores: ThreadLocal<Store>,
    /// Keys the fingerprints, so that text from outside cannot make them collide.
    seed: RandomState,
    identities: AtomicU64,
}

#[derive(Default)]
struct Store {
    /// Everything that needs no drop.
    memory: Bump,
    actions: typed_arena::Arena<Box<dyn Any + Send>>,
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
        let action = Box::new(Action { id: shape.id, value: action });
        let action: &dyn Any = &**self.stores.get_or_default().actions.alloc(action);
        primitive(shape, self.keep([action.downcast_ref()]))
    }

    fn new_identity(&self) -> Id {
        self.fingerprint(self.identities.fetch_add(1, Ordering::Relaxed))
    }

    fn fingerprint(&self, value: impl Hash) -> Id {
        let [high, low] = [0_u8, 1].map(|half| u128::from(self.seed.hash_one((&value, half))));
        Id(high << 64 | low)
    }

    fn memory(&self) -> &Bump {
        &self.stores.get_or_default().memory
    }

    fn new_label(&self, name: &str) -> Label<'_> {
        Label::new(self.keep_text(name))
    }

    /// `Copy` shows that there is nothing to drop.
    fn keep<T: Copy>(&self, value: T) -> &T {
        self.memory().alloc(value)
    }

    fn keep_all<T: Copy>(&self, values: &[T]) -> &[T] {
        self.memory().alloc_slice_copy(values)
    }

    fn keep_text(&self, text: &str) -> &str {
        self.memory().alloc_str(text)
    }
}

impl fmt::Debug for Arena {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Arena").finish_non_exhaustive()
    }
}
