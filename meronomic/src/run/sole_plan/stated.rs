//! What the rules that are single terms say outright: each operand's count, and a likely order.
//!
//! It serves spaces with more operands than the prover tells apart. The counts are certain. The order is
//! only a proposal, which the caller checks.

use core::cmp::Reverse;
use std::collections::BinaryHeap;
use std::vec;
use std::vec::Vec;

use super::Runs;
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::formula::{Casting, Node, Set, Term};
use crate::model::shape::Shape;
use crate::model::term::{Relation, Test, UNBOUNDED, machine_only};

/// The terms over sets that every member makes true, each with the shape that holds it.
fn terms<'s>(shape: &'s Shape<'s>) -> impl Iterator<Item = (&'s Shape<'s>, &'s Term<'s>)> {
    let links = core::iter::successors(Some(shape), |link| link.reduction.as_ref().map(|it| it.base));
    links.filter_map(|link| Some((link, link.reduction.as_ref()?))).flat_map(|(link, reduction)| {
        let rules = reduction.rules.iter().map(|rule| &reduction.nodes[rule.start..rule.end]);
        let conjunctions =
            rules.filter(|nodes| nodes.iter().all(|node| matches!(node, Node::Term(_) | Node::And)));
        conjunctions.flatten().filter_map(move |node| match node {
            Node::Term(term) if matches!(term.casting, Casting::Sets) => Some((link, term)),
            _ => None,
        })
    })
}

fn slots(set: Set, holder: &Shape<'_>) -> Vec<usize> {
    let all = holder.operands.slots;
    match set {
        Set::One(slot) => vec![slot.into()],
        _ => (0..all.len()).filter(|slot| set.has(holder, all[*slot].shape.id)).collect(),
    }
}

/// Each operand that occurs, in written order, with the count that every member gives it.
pub(super) fn counts<'s>(shape: &'s Shape<'s>) -> Option<Runs<'s>> {
    let form = shape.operator.form().filter(|form| *form != Form::Primitive)?;
    let mut bounds = vec![(0, UNBOUNDED); shape.operands.slots.len()];
    for (holder, term) in terms(shape) {
        let (least, most, xs) = match term.test {
            Test::Count { min, max } => {
                let xs = slots(term.x, holder);
                (if xs.len() == 1 { min } else { 0 }, max, xs)
            }
            Test::Injective if form == Form::Sequence => (0, 1, slots(term.x, holder)),
            Test::Surjective(all) => {
                let xs = slots(term.x, holder);
                (u32::from(xs.len() == all as usize), UNBOUNDED, xs)
            }
            Test::At(_)
            | Test::Last
            | Test::Same(..)
            | Test::Compare { .. }
            | Test::Injective
            | Test::Related(_)
            | machine_only!() => continue,
        };
        xs.into_iter().for_each(|slot| bounds[slot] = (bounds[slot].0.max(least), bounds[slot].1.min(most)));
    }
    let counted = shape.operands.slots.iter().zip(&bounds).filter(|(_, (_, most))| *most > 0);
    bounds.iter().all(|(least, most)| least == most).then(|| Runs {
        form,
        runs: counted.map(|(slot, (count, _))| Element::new(slot.operand(), *count)).collect(),
    })
}

/// `runs` sorted by the ordering rules, with Kahn's algorithm, and otherwise as written. Those on a cycle
/// are left out.
pub(super) fn order<'s>(shape: &'s Shape<'s>, runs: &[Element<'s>]) -> Vec<Element<'s>> {
    let operands = shape.operands.slots.len();
    // After the operands comes one node for each rule, between its earlier and its later operands.
    let mut successors = vec![Vec::new(); operands];
    for (holder, term) in terms(shape) {
        let (xs, ys) = (|| slots(term.x, holder), || slots(term.y, holder));
        let others =
            || (0..operands).filter(|slot| !term.x.has(holder, holder.operands.slots[*slot].shape.id));
        let (earlier, later) = match term.test {
            Test::Related(Relation::After | Relation::RightAfter | Relation::AfterOwn) => (ys(), xs()),
            Test::Related(Relation::NotRightAfter) => continue,
            Test::Related(_) => (xs(), ys()),
            Test::At(1) => (xs(), others().collect()),
            Test::Last => (others().collect(), xs()),
            Test::At(_)
            | Test::Same(..)
            | Test::Count { .. }
            | Test::Compare { .. }
            | Test::Injective
            | Test::Surjective(_)
            | machine_only!() => continue,
        };
        let rule = successors.len();
        earlier.into_iter().for_each(|slot| successors[slot].push(rule));
        successors.push(later);
    }
    let mut waiting = vec![0_usize; successors.len()];
    successors.iter().flatten().for_each(|node| waiting[*node] += 1);
    let mut by_slot = vec![None; operands];
    for run in runs {
        shape.operands.find(run.operand.shape.id).into_iter().for_each(|slot| by_slot[slot] = Some(*run));
    }
    let rank = |node| (node >= operands, Reverse(node));
    let mut ready: BinaryHeap<_> = (0..waiting.len()).filter(|node| waiting[*node] == 0).map(rank).collect();
    let mut sorted = Vec::with_capacity(runs.len());
    while let Some((_, Reverse(node))) = ready.pop() {
        sorted.extend(by_slot.get(node).copied().flatten());
        for &next in &successors[node] {
            waiting[next] -= 1;
            ready.extend((waiting[next] == 0).then(|| rank(next)));
        }
    }
    sorted
}
