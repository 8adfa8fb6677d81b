//! The steps of a plan, one at a time.

use core::fmt;
use core::iter::FusedIterator;

use super::actions::Actions;
use super::element::{Element, Tree};
use super::limits::MAX_DEPTH;
use super::operand::Operand;
use super::space::Primitive;
use super::trail::Trail;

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
///
/// It is equal to its primitive, under whatever label it stands.
///
/// ```
/// use meronomic::{Parallel, plan, primitives, space};
///
/// primitives! { FETCH, LINT, TEST; }
/// const CHECKS: Parallel = space!(par(LINT, TEST));
///
/// let step = plan!(seq(FETCH, CHECKS), [FETCH, CHECKS {TEST}]).steps().last().unwrap();
/// assert!(step == TEST && step != FETCH);
/// assert!(step.path().eq(["CHECKS"]));
/// ```
pub struct Step<'s, A: 'static = ()> {
    operand: Operand<'s>,
    action: &'s A,
    instance: Instance,
    trail: Trail<'s>,
}

impl<'s, A> Step<'s, A> {
    /// `element` must be a primitive.
    pub(crate) fn new(actions: &Actions<'s, A>, element: &Element<'s>, instance: Instance) -> Self {
        let action = actions.of(element.operand.shape.unreduced_id);
        Self { operand: element.operand, action, instance, trail: Trail::TOP }
    }

    pub(crate) const fn within(self, trail: Trail<'s>) -> Self {
        Self { trail, ..self }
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

    /// The labels of the composites around it, outermost first.
    ///
    /// There are none at the top of a plan, nor in a cost function, which prices a step wherever it stands.
    pub fn path(&self) -> impl ExactSizeIterator<Item = &'s str> + DoubleEndedIterator + Clone + use<'s, A> {
        self.trail.composites().map(|composite| composite.name())
    }
}

impl<A> PartialEq<Primitive<'_, A>> for Step<'_, A> {
    fn eq(&self, primitive: &Primitive<'_, A>) -> bool {
        let named = primitive.shape.step_ids().next();
        self.operand.shape.step_ids().any(|id| Some(id) == named)
    }
}

impl<A> PartialEq<Step<'_, A>> for Primitive<'_, A> {
    fn eq(&self, step: &Step<'_, A>) -> bool {
        step == self
    }
}

impl<'s, A> From<Step<'s, A>> for Operand<'s> {
    #[inline]
    fn from(step: Step<'s, A>) -> Self {
        step.operand
    }
}

impl<A> Clone for Step<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Step<'_, A> {}

/// One line, also with `{:#?}`: `FETCH`, or `TEST (instance 3 of 4)`.
impl<A> fmt::Debug for Step<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.instance {
            Instance { count: 1, .. } => write!(f, "{}", self.operand),
            Instance { index, count } => {
                write!(f, "{} (instance {} of {count})", self.operand, index.saturating_add(1))
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Cursor<'p, 's> {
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
    levels: [Cursor<'p, 's>; MAX_DEPTH + 1],
    depth: usize,
    trail: Trail<'s>,
}

impl<'s, 'p, A> Steps<'p, 's, A> {
    pub(crate) fn new(actions: Actions<'s, A>, tree: Tree<'p, 's>) -> Self {
        let top = Cursor { rest: tree.elements, copy: 0, instance: Instance::ONLY };
        Self { actions, tree, levels: [top; _], depth: 0, trail: Trail::TOP }
    }
}

impl<'s, A> Iterator for Steps<'_, 's, A> {
    type Item = Step<'s, A>;

    fn next(&mut self) -> Option<Step<'s, A>> {
        loop {
            let level = &mut self.levels[self.depth];
            let [element, rest @ ..] = level.rest else {
                self.depth = self.depth.checked_sub(1)?;
                self.trail.leave();
                continue;
            };
            let instance = level.instance.nested(element, level.copy);
            level.copy += 1;
            if level.copy == element.count {
                (level.rest, level.copy) = (rest, 0);
            }
            let Some(body) = self.tree.below(element) else {
                return Some(Step::new(&self.actions, element, instance).within(self.trail));
            };
            self.depth += 1;
            self.trail.enter(element.operand);
            self.levels[self.depth] = Cursor { rest: body.elements, copy: 0, instance };
        }
    }
}

impl<A> FusedIterator for Steps<'_, '_, A> {}

impl<A> Clone for Steps<'_, '_, A> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<A> fmt::Debug for Steps<'_, '_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").finish_non_exhaustive()
    }
}
