//! The steps of a plan, one at a time.

use core::fmt;
use core::iter::FusedIterator;

use super::actions::Actions;
use super::element::{Element, Tree};
use super::limits::MAX_DEPTH;
use super::operand::Operand;

/// Which of several parallel copies a step is.
///
/// Nested groups multiply: in `{SHARD {READ * 3} * 2}` the reads are 0 to 5 of 6. So the copies of a step
/// can always share their work with `skip(index).step_by(count)`. Both numbers stop at `usize::MAX`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Instance {
    /// From 0.
    pub index: usize,
    /// How many copies there are: 1 outside any parallel group.
    pub count: usize,
}

impl Instance {
    pub(crate) const ONLY: Self = Self { index: 0, count: 1 };

    /// Copy `copy` of `element`, inside this instance.
    pub(crate) const fn nested(self, element: &Element<'_>, copy: u32) -> Self {
        let copies = element.count as usize;
        Self {
            index: self.index.saturating_mul(copies).saturating_add(copy as usize),
            count: self.count.saturating_mul(copies),
        }
    }
}

/// One instance of one primitive in a plan.
pub struct Step<'s, A: 'static = ()> {
    operand: Operand<'s>,
    action: &'s A,
    instance: Instance,
}

impl<'s, A> Step<'s, A> {
    /// `element` must be a primitive.
    pub(crate) fn new(actions: &Actions<'s, A>, element: &Element<'s>, instance: Instance) -> Self {
        Self { operand: element.operand, action: actions.of(element.operand.shape.unreduced_id), instance }
    }

    /// Its label: the name it is written under in its parent space, without any `@2` of a clash.
    #[must_use]
    pub const fn name(&self) -> &'s str {
        self.operand.name()
    }

    /// The value its primitive was declared with.
    #[must_use]
    pub const fn action(&self) -> &'s A {
        self.action
    }

    /// Which instance of how many it is.
    #[must_use]
    pub const fn instance(&self) -> Instance {
        self.instance
    }
}

impl<A> Clone for Step<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Step<'_, A> {}

impl<A> fmt::Debug for Step<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Step").field("name", &self.operand).field("instance", &self.instance).finish()
    }
}

#[derive(Clone, Copy)]
struct Level<'p, 's> {
    rest: &'p [Element<'s>],
    /// The next copy of the first element of `rest`.
    copy: u32,
    instance: Instance,
}

/// The iterator of [`Plan::steps`](crate::Plan::steps).
#[must_use = "iterators are lazy"]
pub struct Steps<'p, 's, A: 'static = ()> {
    actions: Actions<'s, A>,
    tree: Tree<'p, 's>,
    levels: [Level<'p, 's>; MAX_DEPTH + 1],
    depth: usize,
}

impl<'s, 'p, A> Steps<'p, 's, A> {
    pub(crate) fn new(actions: Actions<'s, A>, tree: Tree<'p, 's>) -> Self {
        let top = Level { rest: tree.elements, copy: 0, instance: Instance::ONLY };
        Self { actions, tree, levels: [top; _], depth: 0 }
    }
}

impl<'s, A> Iterator for Steps<'_, 's, A> {
    type Item = Step<'s, A>;

    fn next(&mut self) -> Option<Step<'s, A>> {
        loop {
            let level = &mut self.levels[self.depth];
            let [element, rest @ ..] = level.rest else {
                self.depth = self.depth.checked_sub(1)?;
                continue;
            };
            let instance = level.instance.nested(element, level.copy);
            level.copy += 1;
            if level.copy == element.count {
                (level.rest, level.copy) = (rest, 0);
            }
            let Some(body) = self.tree.below(element) else {
                return Some(Step::new(&self.actions, element, instance));
            };
            self.depth += 1;
            self.levels[self.depth] = Level { rest: body.elements, copy: 0, instance };
        }
    }
}

impl<A> FusedIterator for Steps<'_, '_, A> {}

impl<A> Clone for Steps<'_, '_, A> {
    fn clone(&self) -> Self {
        Self { actions: self.actions, tree: self.tree, levels: self.levels, depth: self.depth }
    }
}

impl<A> fmt::Debug for Steps<'_, '_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").finish_non_exhaustive()
    }
}
