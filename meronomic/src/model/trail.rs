//! The composites around a step.

use super::limits::MAX_DEPTH;
use super::operand::Operand;

/// A way down through nested composites. A step is `Copy` and outlives its plan, so this borrows only from
/// the space: it holds the outermost composite, and the slot of each further one in the one around it.
#[derive(Clone, Copy)]
pub(crate) struct Trail<'s> {
    outermost: Option<Operand<'s>>,
    slots: [u16; MAX_DEPTH - 1],
    len: u8,
}

impl<'s> Trail<'s> {
    pub(crate) const TOP: Self = Self { outermost: None, slots: [0; _], len: 0 };

    /// `composite` must be an operand of the innermost composite so far.
    pub(crate) fn enter(&mut self, composite: Operand<'s>) {
        match usize::from(self.len).checked_sub(1) {
            None => self.outermost = Some(composite),
            Some(last) => {
                let slot = self.at(last).shape.operands.find(composite.shape.id);
                self.slots[last] = slot.expect("a body holds only operands of its composite") as u16;
            }
        }
        self.len += 1;
    }

    pub(crate) const fn leave(&mut self) {
        self.len -= 1;
    }

    /// Outermost first.
    pub(crate) fn composites(
        self,
    ) -> impl ExactSizeIterator<Item = Operand<'s>> + DoubleEndedIterator + Clone {
        (0..self.len.into()).map(move |depth| self.at(depth))
    }

    fn at(&self, depth: usize) -> Operand<'s> {
        let outermost = self.outermost.expect("the trail has entered a composite");
        let inner = |outer: Operand<'s>, slot: &u16| outer.shape.operands.slots[usize::from(*slot)].operand();
        self.slots[..depth].iter().fold(outermost, inner)
    }
}
