//! A workflow that is chosen all the way down.

use super::actions::Actions;
use super::element::{Body, Store, Tree};
use super::notation::act_as_tree;
use super::steps::Steps;
#[cfg(feature = "std")]
use super::{
    computon::Computon,
    element::Element,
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
    // The macro writes a struct literal, which lets the compiler see that a const needs no drop.
    #[doc(hidden)]
    pub __actions: Actions<'s, A>,
    #[doc(hidden)]
    pub __elements: Store<'s>,
    #[doc(hidden)]
    pub __root: Body,
}

impl<'s, A> Plan<'s, A> {
    /// The caller vouches that each body is a member of its operand, with groups in operand order.
    #[cfg(feature = "std")]
    pub(crate) fn owned(
        actions: Actions<'s, A>,
        elements: std::vec::Vec<Element<'s>>,
        root: Body,
    ) -> Result<Self, LimitError> {
        LimitError::check(Limit::PlanSize, MAX_PLAN_ELEMENTS, root.size.into())?;
        Ok(Self { __actions: actions, __elements: Store::Owned(elements), __root: root })
    }

    pub(crate) const fn tree(&self) -> Tree<'_, 's> {
        let all = self.__elements.as_slice();
        Tree { form: self.__root.form, elements: self.__root.of(all), all }
    }

    /// The steps in one valid serial order: depth first, each instance in turn. Allocates nothing.
    pub fn steps(&self) -> Steps<'_, 's, A> {
        Steps::new(self.__actions, self.tree())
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
        Self { __actions: self.__actions, __elements: self.__elements.clone(), __root: self.__root }
    }
}

act_as_tree!(Plan<A>);
