//! A computon or plan as a tree that can be changed, and need not be legal.

use core::fmt::Debug;
use std::sync::Arc;
use std::vec::Vec;

use super::origin::Origin;
use crate::explore::Member;
use crate::model::computon::Computon;
use crate::model::element::{Body, Element, Tree};
use crate::model::form::Form;
use crate::model::operand::Operand;
use crate::model::plan::Plan;

#[derive(Clone, PartialEq)]
pub struct Draft<'s> {
    pub form: Form,
    pub items: Vec<Item<'s>>,
}

#[derive(Clone, PartialEq)]
pub struct Item<'s> {
    pub operand: Operand<'s>,
    pub count: u32,
    pub body: Option<Arc<Draft<'s>>>,
    /// `None` for an item that an edit added.
    pub origin: Option<Origin>,
}

/// The way from the top level to a body: the index of one item at each level.
pub(super) type Path = Arc<[usize]>;

impl Item<'_> {
    /// The steps of one instance.
    pub fn steps(&self) -> u128 {
        self.body.as_ref().map_or(1, |body| body.steps())
    }
}

impl<'s> Draft<'s> {
    fn of(tree: Tree<'_, 's>) -> Self {
        let item = |element: &Element<'s>| Item {
            operand: element.operand,
            count: element.count,
            body: tree.below(element).map(|body| Arc::new(Self::of(body))),
            origin: None,
        };
        Self { form: tree.form, items: tree.elements.iter().map(item).collect() }
    }

    pub fn steps(&self) -> u128 {
        let each = self.items.iter().map(|item| item.steps().saturating_mul(item.count.into()));
        each.fold(0, u128::saturating_add)
    }

    /// The items at all levels.
    pub fn elements(&self) -> usize {
        self.items.iter().map(|item| 1 + item.body.as_ref().map_or(0, |body| body.elements())).sum()
    }

    /// The path of each body, outer ones first, starting with the empty path of the top level.
    pub fn paths(&self) -> Vec<Path> {
        let mut paths = std::vec![Path::default()];
        let mut visited = 0;
        while let Some(path) = paths.get(visited).cloned() {
            let nested = self.at(&path).1.items.iter().enumerate().filter(|(_, item)| item.body.is_some());
            paths.extend(nested.map(|(index, _)| path.iter().copied().chain([index]).collect()));
            visited += 1;
        }
        paths
    }

    /// The body at `path`, and the operand that runs it unless it is the top level.
    pub fn at(&self, path: &[usize]) -> (Option<Operand<'s>>, &Self) {
        path.iter().fold((None, self), |(_, draft), index| {
            let item = &draft.items[*index];
            (Some(item.operand), item.body.as_deref().expect("a path leads to a body"))
        })
    }

    pub fn at_mut(&mut self, path: &[usize]) -> &mut Self {
        path.iter().fold(self, |draft, index| {
            Arc::make_mut(draft.items[*index].body.as_mut().expect("a path leads to a body"))
        })
    }

    fn store(&self, all: &mut Vec<Element<'s>>) -> Body {
        let element = |item: &Item<'s>| Element {
            body: item.body.as_ref().map_or(Body::NONE, |body| body.store(all)),
            ..Element::new(item.operand, item.count)
        };
        let elements: Vec<_> = self.items.iter().map(element).collect();
        let body = Body::new(self.form, all.len(), &elements);
        all.extend(elements);
        body
    }
}

/// A [`Computon`] or a [`Plan`].
pub trait Editable<'s>: Member<'s> + Clone + Debug {
    fn draft(&self) -> Draft<'s>;

    fn is_nested(&self) -> bool;

    /// The draft as a value of this type, fit only for asking a catalog its rank.
    fn rebuilt(&self, draft: &Draft<'s>) -> Option<Self>;
}

impl<'s> Editable<'s> for Computon<'s> {
    fn draft(&self) -> Draft<'s> {
        Draft::of(self.tree())
    }

    fn is_nested(&self) -> bool {
        false
    }

    fn rebuilt(&self, draft: &Draft<'s>) -> Option<Self> {
        let elements = draft.items.iter().map(|item| Element::new(item.operand, item.count));
        Some(Self::owned(draft.form, elements.collect()))
    }
}

impl<'s, A> Editable<'s> for Plan<'s, A> {
    fn draft(&self) -> Draft<'s> {
        Draft::of(self.tree())
    }

    fn is_nested(&self) -> bool {
        self.tree().elements.iter().any(|element| !element.body.is_none())
    }

    fn rebuilt(&self, draft: &Draft<'s>) -> Option<Self> {
        let mut all = Vec::new();
        let root = draft.store(&mut all);
        Self::owned(self.space(), self.actions(), all, root).ok()
    }
}
