//! Finds which rules are to blame.

use std::vec::Vec;

use super::states::Map;
use crate::model::formula::Rule;
use crate::model::id::Id;
use crate::model::shape::Shape;

/// The distinct rules of a space and of its parts, in written order.
pub fn rules_of(shape: &'static Shape) -> Vec<Rule> {
    fn gather(shape: &'static Shape, seen: &mut Map<Id, ()>, rules: &mut Vec<Rule>) {
        for part in shape.parts.slots {
            if seen.insert(part.shape.id, ()).is_none() {
                gather(part.shape, seen, rules);
            }
        }
        let reductions: Vec<_> =
            core::iter::successors(shape.reduction, |reduction| reduction.base.reduction).collect();
        let own = reductions.iter().rev().flat_map(|reduction| reduction.rules);
        rules.extend(own.filter(|rule| seen.insert(rule.id, ()).is_none()));
    }
    let mut rules = Vec::new();
    gather(shape, &mut Map::default(), &mut rules);
    rules
}

/// Drops rules for as long as the rest still `clash`, first in large chunks and at last one by one.
pub fn narrow<E>(
    mut rules: Vec<Rule>,
    mut clash: impl FnMut(&[Rule]) -> Result<bool, E>,
) -> Result<Vec<Rule>, E> {
    let mut chunk = rules.len();
    loop {
        chunk = chunk.min(rules.len()).div_ceil(2);
        let mut start = 0;
        while start < rules.len() {
            let end = rules.len().min(start + chunk);
            let rest = [&rules[..start], &rules[end..]].concat();
            if clash(&rest)? { rules = rest } else { start = end }
        }
        if chunk <= 1 {
            return Ok(rules);
        }
    }
}
