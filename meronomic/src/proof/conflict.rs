//! Narrows the rules of an empty space to a set in which each is needed.

use super::id_set::{IdSet, Inserted};
use super::{Budget, Found, Question, find_member, find_suspects};
use crate::model::formula::{Node, Rule};
use crate::model::shape::Shape;

/// Room for the rules of two of the largest formulas, and the spaces that they are in.
const MAX_SEEN: usize = 12_288;

pub struct Conflict {
    /// The rules are the first `len` of the output, in written order.
    pub len: usize,
    /// Without any one of them there is a member.
    pub is_minimal: bool,
}

/// Narrows the rules of an empty space, and of its parts, to those that make it empty.
pub const fn find_conflict(shape: &'static Shape, budget: &mut Budget, rules: &mut [Rule]) -> Conflict {
    let mut table = [0; 512];
    find_suspects(&Question::about(shape), budget, &mut table);
    let mut len = gather(shape, &Some(IdSet::new(&mut table)), rules);
    // Most suspects are needed, so dropping several at once would seldom succeed.
    let mut chunk = len / 16;
    if !matches!(verdict(shape, rules.split_at(len).0, budget), Found::Nothing) {
        len = gather(shape, &None, rules);
        chunk = len;
    }
    // Drops chunks, halving them down to single rules. Early rules go first, so the newest one stays.
    let mut is_minimal = true;
    loop {
        chunk = if len <= 8 || chunk <= 2 { 1 } else { chunk.div_ceil(2) };
        let mut start = 0;
        while start < len && budget.0 >= 0 {
            let size = if start + chunk < len { chunk } else { len - start };
            let rest = rules.split_at_mut(len).0.split_at_mut(start).1;
            rotate_left(rest, size);
            budget.0 -= 4 * (len - start) as i64;
            match verdict(shape, rules.split_at(len - size).0, budget) {
                Found::Nothing => len -= size,
                found => {
                    is_minimal &= chunk > 1 || matches!(found, Found::Member { .. });
                    rotate_left(rules.split_at_mut(len).0.split_at_mut(start).1, len - start - size);
                    start += size;
                }
            }
        }
        if chunk == 1 || start < len {
            return Conflict { len, is_minimal: is_minimal && start >= len };
        }
    }
}

const fn verdict(shape: &'static Shape, kept: &[Rule], budget: &mut Budget) -> Found {
    budget.0 -= 4 * kept.len() as i64;
    find_member(&Question::about(shape).keeping(kept), budget, &mut [])
}

/// Lists the distinct rules in written order. With `suspects`, a rule of one other term is left out.
const fn gather(shape: &'static Shape, suspects: &Option<IdSet<'_>>, rules: &mut [Rule]) -> usize {
    let mut table = [0; MAX_SEEN];
    let len = gather_backwards(shape, suspects, &mut IdSet::new(&mut table), rules, 0);
    reverse(rules.split_at_mut(len).0);
    len
}

const fn gather_backwards(
    shape: &'static Shape,
    suspects: &Option<IdSet<'_>>,
    seen: &mut IdSet<'_>,
    rules: &mut [Rule],
    mut len: usize,
) -> usize {
    let mut link = shape;
    while let Some(reduction) = &link.reduction {
        let mut rest = reduction.rules;
        while let [earlier @ .., rule] = rest {
            let is_cleared = match (suspects, reduction.nodes.split_at(rule.end).0.split_at(rule.start).1) {
                (Some(suspects), [Node::Term(term)] | [Node::Term(term), Node::Not]) => {
                    !suspects.contains(term.id)
                }
                _ => false,
            };
            if !is_cleared && len < rules.len() && !matches!(seen.insert(rule.id), Inserted::Known) {
                rules[len] = *rule;
                len += 1;
            }
            rest = earlier;
        }
        link = reduction.base;
    }
    let mut parts = shape.parts.slots;
    while let [earlier @ .., part] = parts {
        if let Inserted::New = seen.insert(part.shape.id) {
            len = gather_backwards(part.shape, suspects, seen, rules, len);
        }
        parts = earlier;
    }
    len
}

const fn rotate_left(rules: &mut [Rule], by: usize) {
    let (front, back) = rules.split_at_mut(by);
    reverse(front);
    reverse(back);
    reverse(rules);
}

const fn reverse(mut rules: &mut [Rule]) {
    while let [first, middle @ .., last] = rules {
        (*first, *last) = (*last, *first);
        rules = middle;
    }
}
