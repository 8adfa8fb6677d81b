//! `graph(…)`: a `seq` with one rule for each operand and one for each arrow.
//!
//! `graph(A -> B)` is `reduce!(seq(A, B), p.count(A) == 1 && p.count(B) == 1 && p.every(B).after(A))`. The
//! caller has sorted the operands, and that order is a member, so no proof is needed.

use super::compose::{Composer, Naming};
use super::message::refuse;
use super::reduce::RuleWriter;
use crate::model::formula::{Origin, Scope, Selection, Term};
use crate::model::space::Space;
use crate::model::term::{Relation, Test};

impl<'s> Composer<'_, 's> {
    /// Adds an operand of a graph, in the next slot. The arrows were sorted by name, so two names for one
    /// operand could hide a cycle.
    #[track_caller]
    pub const fn node<K, A>(&mut self, space: Space<'s, K, A>, name: &'s str, key: u64, naming: Naming) {
        let operands = self.operands.table();
        if let Some(earlier) = operands.find(space.shape.id) {
            return refuse!(
                self.report,
                "`",
                name,
                "` and `",
                (operands.slots[earlier].label.name),
                "` are one operand, which a graph holds once; spell it the same way at each place, or make \
                 this one an operand of its own with `distinct(…)`"
            );
        }
        self.mention(space, name, key, naming);
    }

    /// Confirms that another mention, spelled alike, is the operand in `slot`.
    #[track_caller]
    pub const fn same_node<K, A>(&mut self, space: Space<'s, K, A>, slot: usize) {
        let first = &self.operands.table().slots[slot];
        if first.shape.id.0 != space.shape.id.0 {
            refuse!(
                self.report,
                "`",
                (first.label.name),
                "` already stands for a different operand in this graph; give each a name of its own"
            );
        }
    }
}

impl<'s> RuleWriter<'_, 's> {
    /// Takes one node and one rule for each entry. `order` has each slot of the base once, so that every
    /// arrow points forward, and `arrows` has each pair of slots at most once. The texts are the rules'.
    pub const fn graph(&mut self, mut order: &[(u16, &'s str)], mut arrows: &[(u16, u16, &'s str)]) {
        let base = self.head.base;
        debug_assert!(order.len() == base.operands.slots.len());
        self.head.origin = Origin::Graph;
        while let [(slot, text), rest @ ..] = order {
            self.push_term(Term::count(Selection::one(base, *slot as usize), 1, 1));
            self.rule(text);
            order = rest;
        }
        while let [(from, to, text), rest @ ..] = arrows {
            let (earlier, later) = (Selection::one(base, *from as usize), Selection::one(base, *to as usize));
            self.push_term(Term::new(Test::Related(Relation::After), later, earlier, Scope::Sequences));
            self.rule(text);
            arrows = rest;
        }
    }
}
