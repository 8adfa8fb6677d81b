//! What is worked out about a plan's bodies before a run: their waits, sizes and longest chains.
//!
//! A body that the plan stores once is laid out once, and instances are multiplied, never listed. So time
//! and memory follow the plan's stored elements and waits, not its steps.

use std::collections::HashMap;
use std::vec::Vec;

use super::waits::Waits;
use crate::model::element::{Element, Tree};
use crate::model::form::Form;
use crate::model::id::Id;
use crate::model::operand::Operand;
use crate::model::shape::Shape;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct LayoutId(u32);

impl LayoutId {
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The size of one instance of a body. `width` and `steps` saturate.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// At least the most steps that can run at once, and exactly that for a plan's own waits.
    pub width: u64,
    pub steps: u64,
    /// The most steps that must run one after another.
    pub chain: u32,
}

impl Extent {
    const STEP: Self = Self { width: 1, steps: 1, chain: 1 };
}

/// One element of a body.
#[derive(Clone, Copy)]
pub(crate) struct Spot<'s> {
    pub operand: Operand<'s>,
    /// `None` for a step.
    pub below: Option<LayoutId>,
    /// The steps of the body that are written before it. It saturates.
    pub(super) offset: u64,
    /// The longest chain of the body's steps that waits for it.
    pub(super) after: u32,
    /// It stands in no group, and nothing else in the body can overlap with it.
    pub(super) alone: bool,
}

#[derive(Clone)]
pub(crate) struct Layout<'s> {
    /// `None` where the plan's own hold: none in a group, and each for the one before in a sequence.
    pub waits: Option<Waits>,
    pub spots: Vec<Spot<'s>>,
    pub(super) extent: Extent,
}

/// The layouts of one plan, each after those below it.
#[derive(Clone)]
pub(crate) struct Layouts<'s>(Vec<Layout<'s>>);

/// Gives the waits of a sequence that is a member of this shape.
type Deriver<'s> = fn(&'s Shape<'s>, &[Element<'s>]) -> Waits;

impl<'s> Layouts<'s> {
    /// With the plan's own waits.
    pub(super) fn own(plan: Tree<'_, 's>) -> Self {
        Builder { layouts: Self(Vec::new()), known: HashMap::new(), derive: None }.finish(plan, None)
    }

    /// With `waits` at the top, and those that `derive` gives for each sequence below.
    pub(super) fn derived(plan: Tree<'_, 's>, waits: Option<Waits>, derive: Deriver<'s>) -> Self {
        Builder { layouts: Self(Vec::new()), known: HashMap::new(), derive: Some(derive) }.finish(plan, waits)
    }

    pub(crate) fn root(&self) -> LayoutId {
        LayoutId(self.0.len() as u32 - 1)
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Layout<'s>> {
        self.0.iter()
    }

    #[inline]
    pub(super) fn extent(&self, below: Option<LayoutId>) -> Extent {
        below.map_or(Extent::STEP, |layout| self[layout].extent)
    }
}

impl<'s> core::ops::Index<LayoutId> for Layouts<'s> {
    type Output = Layout<'s>;

    #[inline]
    fn index(&self, layout: LayoutId) -> &Layout<'s> {
        &self.0[layout.index()]
    }
}

struct Builder<'s> {
    layouts: Layouts<'s>,
    /// By where the body is stored, and by the space whose rules it was read under.
    known: HashMap<(Form, u32, u32, Id), LayoutId>,
    derive: Option<Deriver<'s>>,
}

impl<'s> Builder<'s> {
    fn finish(mut self, plan: Tree<'_, 's>, waits: Option<Waits>) -> Layouts<'s> {
        self.add(plan, waits);
        self.layouts
    }

    fn below(&mut self, within: Tree<'_, 's>, element: &Element<'s>) -> Option<LayoutId> {
        let (body, shape) = (within.below(element)?, element.operand.shape);
        let key = (body.form, element.body.start, element.body.len, shape.id);
        if let Some(known) = self.known.get(&key) {
            return Some(*known);
        }
        let derive = self.derive.filter(|_| body.form == Form::Sequence && body.elements.len() > 1);
        let layout = self.add(body, derive.map(|derive| derive(shape, body.elements)));
        self.known.insert(key, layout);
        Some(layout)
    }

    fn add(&mut self, body: Tree<'_, 's>, waits: Option<Waits>) -> LayoutId {
        let is_group = body.form == Form::Parallel;
        let widen = if is_group { u64::saturating_add } else { u64::max };
        let mut extent = Extent { width: 0, steps: 0, chain: 0 };
        let mut spots = Vec::with_capacity(body.elements.len());
        for element in body.elements {
            let below = self.below(body, element);
            spots.push(Spot {
                operand: element.operand,
                below,
                offset: extent.steps,
                after: 0,
                alone: !is_group,
            });
            let (one, copies) = (self.layouts.extent(below), u64::from(element.count));
            extent.steps = extent.steps.saturating_add(one.steps.saturating_mul(copies));
            extent.width = widen(extent.width, one.width.saturating_mul(copies));
        }
        if let Some(waits) = &waits {
            let one = |element: usize| self.layouts.extent(spots[element].below);
            let (after, alone) = (waits.chains_after(|element| one(element).chain), waits.alone());
            extent.width = waits.width(|element| one(element).width, &alone);
            for ((spot, after), alone) in spots.iter_mut().zip(after).zip(alone) {
                (spot.after, spot.alone) = (after, alone);
            }
        }
        for spot in spots.iter_mut().rev() {
            if waits.is_none() && !is_group {
                spot.after = extent.chain;
            }
            extent.chain = extent.chain.max(spot.after + self.layouts.extent(spot.below).chain);
        }
        self.layouts.0.push(Layout { waits, spots, extent });
        self.layouts.root()
    }
}
