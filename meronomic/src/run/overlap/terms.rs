//! The order that one term needs in order to keep its value.

use std::vec::Vec;

use super::blocks;
use super::needs::Needs;
use super::sequence::Sequence;
use crate::model::form::Form;
use crate::model::formula::{Casting, Term};
use crate::model::shape::Shape;
use crate::model::term::{Relation, Test, machine_only};
use crate::run::waits::Node;

/// A term in a rule of `holder`, and its value for the sequence as written.
#[derive(Clone, Copy)]
pub(super) struct Fact<'s> {
    pub holder: &'s Shape<'s>,
    pub term: &'s Term<'s>,
    pub holds: bool,
}

/// False only if the term has one value in every order of the sequence.
pub(super) fn minds_order(Fact { holder, term, .. }: Fact<'_>, sequence: &Sequence<'_, '_>) -> bool {
    let traits = term.test.traits();
    let occurs = |set| !sequence.among(set, holder).is_empty();
    term.scope.covers(Form::Sequence)
        && match (term.test, term.casting) {
            (Test::Related(_), Casting::Sets) => occurs(term.x) && occurs(term.y),
            (Test::At(_) | Test::Last, Casting::Sets) => occurs(term.x),
            (
                Test::At(_)
                | Test::Last
                | Test::Same(..)
                | Test::Count { .. }
                | Test::Compare { .. }
                | Test::Injective
                | Test::Surjective(_)
                | Test::Related(_)
                | machine_only!(),
                _,
            ) => traits.reads_order || traits.horizon > 0,
        }
}

/// Adds what keeps `fact` so, which must mind the order.
pub(super) fn keep<'s>(fact: Fact<'s>, sequence: &Sequence<'_, 's>, needs: &mut Needs) {
    let Fact { holder, term, holds } = fact;
    if !matches!(term.casting, Casting::Sets) {
        return blocks::keep(fact, sequence, needs);
    }
    let (xs, ys) = (sequence.among(term.x, holder), sequence.among(term.y, holder));
    match (term.test, holds) {
        (Test::Related(Relation::After), true) => needs.each_after_any(&xs, &ys),
        (Test::Related(Relation::Before), true) => needs.each_before_any(&xs, &ys),
        // An element that is both an X and a Y stands between the other Xs and the other Ys.
        (Test::Related(Relation::NotAfter), true) => {
            let only_xs = without(xs.iter().copied(), &ys);
            let both = without(xs.iter().copied(), &only_xs);
            needs.in_turn([&only_xs[..], &both, &without(ys.iter().copied(), &xs)]);
        }
        // One offender is enough, and the outermost is one.
        (Test::Related(Relation::After), false) => {
            needs.in_turn([&xs[..1], &without(ys.iter().copied(), &xs[..1])])
        }
        (Test::Related(Relation::Before), false) => {
            let last = &xs[xs.len() - 1..];
            needs.in_turn([&without(ys.iter().copied(), last), last]);
        }
        (Test::Related(Relation::NotAfter), false) => needs.in_turn([&ys[..1], &xs[xs.len() - 1..]]),
        (Test::At(1) | Test::Last, _) => {
            let others = without(sequence.nodes(), &xs);
            let (outer, inner) = if holds { (&*xs, &*others) } else { (&*others, &*xs) };
            if let Test::Last = term.test {
                needs.each_before_any(inner, outer);
            } else {
                needs.each_after_any(inner, outer);
            }
        }
        (
            Test::At(_)
            | Test::Same(..)
            | Test::Count { .. }
            | Test::Compare { .. }
            | Test::Injective
            | Test::Surjective(_)
            | Test::Related(_)
            | machine_only!(),
            _,
        ) => blocks::keep(fact, sequence, needs),
    }
}

fn without(nodes: impl IntoIterator<Item = Node>, sorted: &[Node]) -> Vec<Node> {
    nodes.into_iter().filter(|node| sorted.binary_search(node).is_err()).collect()
}
