//! The prover's lists of rules, in memory that grows.

use std::vec;
use std::vec::Vec;

use crate::model::formula::{Reduction, Rule};
use crate::model::shape::Shape;
use crate::proof::rules::{Listing, Narrowing};

/// The reductions that made `shape`, the last first, each with its result.
pub(super) fn reductions<'s>(
    shape: &'s Shape<'s>,
) -> impl Iterator<Item = (&'s Shape<'s>, &'s Reduction<'s>)> {
    let links = core::iter::successors(Some(shape), |link| Some(link.reduction?.base));
    links.filter_map(|link| Some((link, link.reduction.as_ref()?)))
}

/// The distinct rules of a space and of its parts, in written order.
pub(super) fn rules_of<'s>(shape: &'s Shape<'s>) -> Vec<Rule<'s>> {
    let mut room = 64;
    loop {
        let mut rules = vec![Rule::VACANT; room];
        if let Listing { len, is_cut: false, .. } =
            Listing::new(shape, None, &mut vec![0; 2 * room], &mut rules)
        {
            rules.truncate(len);
            return rules;
        }
        room *= 4;
    }
}

/// Drops rules for as long as the rest still `clash`.
pub(super) fn narrow<'s, E>(
    mut rules: Vec<Rule<'s>>,
    mut clash: impl FnMut(&[Rule<'s>]) -> Result<bool, E>,
) -> Result<Vec<Rule<'s>>, E> {
    let half = rules.len() / 2;
    let mut narrowing = Narrowing::new(&mut rules, half);
    while let Some(kept) = narrowing.trial() {
        let still_clash = clash(kept)?;
        narrowing.record(still_clash);
    }
    let len = narrowing.len;
    rules.truncate(len);
    Ok(rules)
}
