//! A workflow that is chosen all the way down.

use super::actions::Actions;
use super::element::{Body, Element, Tree};
use super::notation::{Notation, act_as_tree};
use super::shape::Shape;
use super::steps::Steps;
#[cfg(feature = "std")]
use super::{
    computon::Computon,
    limits::{Limit, LimitError, MAX_PLAN_ELEMENTS},
};

/// A member of a space with a member chosen for each composite element, down to steps. It is what runs.
///
/// A plan is legal by construction: [`plan!`](crate::plan) checks it at compile time, and parsing and
/// catalogs at run time. `Display` writes it with every body, as text that parses back to an equal plan.
///
/// ```
/// use meronomic::{Plan, plan, primitives, space};
///
/// primitives! { FETCH, LINT, TEST; }
/// const CHECKS: meronomic::Parallel = space!(par(LINT, TEST));
/// const QUICK: Plan = plan!(seq(FETCH, CHECKS), [FETCH, CHECKS {LINT, TEST * 2}]);
///
/// let names: Vec<_> = QUICK.steps().map(|step| step.name()).collect();
/// assert_eq!(names, ["FETCH", "LINT", "TEST", "TEST"]);
/// ```
pub struct Plan<'s, A: 'static = ()> {
    // The macro writes a literal of this struct and of `Contents`, which lets the compiler see that a const
    // needs no drop. What they hold is opaque, so no code can change a plan or make one without its checks.
    #[doc(hidden)]
    pub __contents: Contents<'s, A>,
}

#[doc(hidden)]
pub enum Contents<'s, A: 'static> {
    Const(Checked<'s, A>),
    #[cfg(feature = "std")]
    Owned(Checked<'s, A, std::vec::Vec<Element<'s>>>),
}

/// Each body is a member of its operand, with groups in operand order, and the root is one of `space`.
#[doc(hidden)]
pub struct Checked<'s, A: 'static, E = &'s [Element<'s>]> {
    head: Head<'s, A>,
    elements: E,
}

struct Head<'s, A: 'static> {
    space: &'s Shape<'s>,
    actions: Actions<'s, A>,
    root: Body,
}

impl<'s, A, E> Checked<'s, A, E> {
    pub(crate) const fn new(space: &'s Shape<'s>, actions: Actions<'s, A>, root: Body, elements: E) -> Self {
        Self { head: Head { space, actions, root }, elements }
    }
}

impl<'s, A> Plan<'s, A> {
    /// The caller vouches for what [`Checked`] states.
    #[cfg(feature = "std")]
    pub(crate) fn owned(
        space: &'s Shape<'s>,
        actions: Actions<'s, A>,
        elements: std::vec::Vec<Element<'s>>,
        root: Body,
    ) -> Result<Self, LimitError> {
        LimitError::check(Limit::PlanSize, MAX_PLAN_ELEMENTS, root.size.into())?;
        Ok(Self { __contents: Contents::Owned(Checked::new(space, actions, root, elements)) })
    }

    const fn parts(&self) -> (&Head<'s, A>, &[Element<'s>]) {
        match &self.__contents {
            Contents::Const(plan) => (&plan.head, plan.elements),
            #[cfg(feature = "std")]
            Contents::Owned(plan) => (&plan.head, plan.elements.as_slice()),
        }
    }

    /// The space whose labels it has.
    pub(crate) const fn space(&self) -> &'s Shape<'s> {
        self.parts().0.space
    }

    pub(crate) const fn actions(&self) -> Actions<'s, A> {
        self.parts().0.actions
    }

    #[cfg(feature = "std")]
    pub(crate) const fn root(&self) -> Body {
        self.parts().0.root
    }

    pub(crate) const fn tree(&self) -> Tree<'_, 's> {
        let (Head { root, .. }, all) = self.parts();
        Tree { form: root.form, elements: root.of(all), all }
    }

    fn notation(&self) -> Notation<'_, 's> {
        Notation { tree: self.tree(), space: Some(self.space()) }
    }

    /// The steps in one valid serial order: depth first, each instance in turn. Allocates nothing.
    pub fn steps(&self) -> Steps<'_, 's, A> {
        Steps::new(self.actions(), self.tree())
    }

    /// Its top level alone.
    #[cfg(feature = "std")]
    #[must_use]
    pub fn computon(&self) -> Computon<'s> {
        let tree = self.tree();
        let elements = tree.elements.iter().map(|element| Element::new(element.operand, element.count));
        Computon::owned(tree.form, elements.collect())
    }
}

impl<A> Clone for Plan<'_, A> {
    fn clone(&self) -> Self {
        let Head { space, actions, root } = *self.parts().0;
        let contents = match &self.__contents {
            Contents::Const(plan) => Contents::Const(Checked::new(space, actions, root, plan.elements)),
            #[cfg(feature = "std")]
            Contents::Owned(plan) => {
                Contents::Owned(Checked::new(space, actions, root, plan.elements.clone()))
            }
        };
        Self { __contents: contents }
    }
}

act_as_tree!(Plan<A>);
