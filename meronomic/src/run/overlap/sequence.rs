//! A sequence, with the places of each operand.

use core::hash::{BuildHasherDefault, Hasher};
use std::borrow::Cow;
use std::collections::HashMap;
use std::vec::Vec;

use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Casting, Set, Term};
use crate::model::id::Id;
use crate::model::judge::Judge;
use crate::model::shape::Shape;
use crate::model::term::{FAILS, IN_X, IN_Y, Role, Run};
use crate::run::waits::Node;

pub(super) struct Sequence<'p, 's> {
    pub elements: &'p [Element<'s>],
    places: HashMap<Id, Vec<Node>, BuildHasherDefault<Unmixed>>,
}

impl<'p, 's> Sequence<'p, 's> {
    pub(super) fn new(elements: &'p [Element<'s>]) -> Self {
        let mut places = HashMap::<_, Vec<_>, _>::default();
        for (index, element) in (0..).zip(elements) {
            places.entry(element.operand.shape.id).or_default().push(Node(index));
        }
        Self { elements, places }
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        (0..self.elements.len() as u32).map(Node)
    }

    pub(super) fn id(&self, node: Node) -> Id {
        self.elements[node.index()].operand.shape.id
    }

    pub(super) fn uses_only_operands_of(&self, shape: &Shape<'_>) -> bool {
        self.places.keys().all(|id| shape.operands.find(*id).is_some())
    }

    /// The elements in `set`, which stands in a rule of `holder`, in order.
    pub(super) fn among(&self, set: Set, holder: &Shape<'_>) -> Cow<'_, [Node]> {
        match set {
            Set::Nothing => Cow::Borrowed(&[]),
            Set::One(slot) => {
                let id = holder.operands.slots[usize::from(slot)].shape.id;
                Cow::Borrowed(self.places.get(&id).map_or(&[], Vec::as_slice))
            }
            _ => self.nodes().filter(|node| set.has(holder, self.id(*node))).collect(),
        }
    }

    /// Whether `term` is true. A machine that reads only the roles that it names is shown only those.
    pub(super) fn satisfies(&self, holder: &Shape<'s>, term: &Term<'s>) -> bool {
        let traits = term.test.traits();
        let is_sparse = !traits.heeds_bystanders && traits.horizon == 0 && !traits.tells_operands_apart();
        if !is_sparse || !matches!(term.casting, Casting::Sets) || !term.scope.covers(Form::Sequence) {
            return Judge::new(Form::Sequence, self.elements).holds(holder, term);
        }
        let (xs, ys) = (self.among(term.x, holder), self.among(term.y, holder));
        let (mut xs, mut ys, mut state) = (xs.iter().peekable(), ys.iter().peekable(), term.test.start());
        while state < FAILS
            && let Some(next) = xs.peek().into_iter().chain(ys.peek()).min().copied()
        {
            let role = xs.next_if_eq(&next).map_or(0, |_| IN_X) | ys.next_if_eq(&next).map_or(0, |_| IN_Y);
            state = term.test.step(state, &Run::of(Role(role)));
        }
        term.test.verdict(state)
    }
}

/// An [`Id`] is a fingerprint already.
#[derive(Default)]
struct Unmixed(u64);

impl Hasher for Unmixed {
    fn write(&mut self, _: &[u8]) {
        unreachable!("an id is one `u128`");
    }

    fn write_u128(&mut self, id: u128) {
        self.0 = id as u64;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
