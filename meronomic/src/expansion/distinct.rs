//! `distinct(…)`: a reduction with no rules, whose place counts as one for its identity.

use super::reduce::Head;
use crate::model::formula::Origin;
use crate::model::id::mix_text;
use crate::model::shape::Shape;
use crate::model::space::Space;

/// `place` and `salt` together differ between any two calls.
pub const fn distinct<'s, K, A>(base: Space<'s, K, A>, place: &str, salt: u64) -> Shape<'s> {
    let mut head = Head::new(base);
    head.origin = Origin::Distinct;
    head.rules_id = head.rules_id.with(mix_text(salt as u128, place));
    head.shape(&[], &[], &[], base.shape.may_be_empty)
}
