//! Which step of the failure each step of an edited draft was, so that its argument can follow it.
//!
//! Steps are numbered as [`Plan::steps`](crate::Plan::steps) gives them. In `[A, POOL {B * 3}]` they are 0
//! to 3. An edit that removes A and the middle B leaves the origins 1 and 3.

use core::ops::Range;
use std::sync::Arc;
use std::vec::Vec;

use super::draft::Draft;
use crate::model::form::Form;

/// Where an item stood before the edit.
#[derive(Clone, PartialEq)]
pub struct Origin {
    /// The steps before it, within one instance of the body that holds it.
    offset: usize,
    /// The steps of one instance.
    stride: usize,
    instances: u32,
    /// The instances that the edit took out of the middle. Other edits take the last ones.
    pub(super) cut: Range<u32>,
}

impl Origin {
    fn offset_of(&self, instance: u32) -> Option<usize> {
        let was = if instance < self.cut.start { instance } else { instance + self.cut.len() as u32 };
        (was < self.instances).then(|| self.offset + was as usize * self.stride)
    }
}

impl Draft<'_> {
    /// Gives every item its present place as its origin. Returns the number of steps.
    pub(super) fn mark_origins(&mut self) -> usize {
        self.items.iter_mut().fold(0, |offset: usize, item| {
            let stride = item.body.as_mut().map_or(1, |body| Arc::make_mut(body).mark_origins());
            item.origin = Some(Origin { offset, stride, instances: item.count, cut: 0..0 });
            offset.saturating_add(stride.saturating_mul(item.count as usize))
        })
    }

    /// The origin of each step of `built`, which is this draft with its groups in the catalog's order.
    pub(super) fn origins(&self, built: &Self) -> Vec<Option<usize>> {
        let mut origins = Vec::new();
        self.push_origins(built, Some(0), &mut origins);
        origins
    }

    fn push_origins(&self, built: &Self, start: Option<usize>, origins: &mut Vec<Option<usize>>) {
        for (place, theirs) in built.items.iter().enumerate() {
            let item = match self.form {
                Form::Parallel => self.items.iter().find(|item| item.operand == theirs.operand),
                _ => self.items.get(place),
            };
            let item = item.expect("both have the same rank");
            for instance in 0..item.count {
                let start = start.and_then(|start| Some(start + item.origin.as_ref()?.offset_of(instance)?));
                match (&item.body, &theirs.body) {
                    (Some(body), Some(built)) => body.push_origins(built, start, origins),
                    _ => origins.push(start),
                }
            }
        }
    }
}
