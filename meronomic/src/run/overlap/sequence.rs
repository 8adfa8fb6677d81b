//! A sequence, with the places of each operand.

use std::collections::HashMap;
use std::vec::Vec;

use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Casting, Set, Term};
use crate::model::id::Id;
use crate::model::judge::Judge;
use crate::model::shape::Shape;
use crate::run::waits::Node;

pub(super) struct Sequence<'p, 's> {
    pub elements: &'p [Element<'s>],
    places: HashMap<Id, Vec<Node>>,
}

impl<'p, 's> Sequence<'p, 's> {
    pub(super) fn new(elements: &'p [Element<'s>]) -> Self {
        let mut places = HashMap::<_, Vec<_>>::new();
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
    pub(super) fn among(&self, set: Set, holder: &Shape<'_>) -> Vec<Node> {
        match set {
            Set::Nothing => Vec::new(),
            Set::One(slot) => self
                .places
                .get(&holder.operands.slots[usize::from(slot)].shape.id)
                .cloned()
                .unwrap_or_default(),
            _ => self.nodes().filter(|node| set.has(holder, self.id(*node))).collect(),
        }
    }

    /// Whether `term` is true. The judge is shown only the elements that can matter.
    pub(super) fn satisfies(&self, holder: &Shape<'s>, term: &Term<'s>) -> bool {
        let traits = term.test.traits();
        let is_sparse = !traits.heeds_bystanders && traits.horizon == 0 && !traits.tells_operands_apart();
        if !is_sparse || !matches!(term.casting, Casting::Sets) {
            return Judge::new(Form::Sequence, self.elements).holds(holder, term);
        }
        let mut named = self.among(term.x, holder);
        named.extend(self.among(term.y, holder));
        named.sort();
        named.dedup();
        let named: Vec<_> = named.iter().map(|node| self.elements[node.index()]).collect();
        Judge::new(Form::Sequence, &named).holds(holder, term)
    }
}
