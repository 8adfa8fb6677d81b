//! Operands and their labels. A macro reads a label from the name of a const, which a value does not have.

use core::fmt;
use core::marker::PhantomData;
use std::collections::{HashMap, HashSet};
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::Arena;
use super::error::{BuildError, Result};
use crate::expansion::{Naming, inline};
use crate::model::actions::Actions;
use crate::model::formula::Origin;
use crate::model::limits::MAX_OPERANDS;
use crate::model::operand::Operand;
use crate::model::shape::{Operator, Shape};
use crate::model::space::Space;

/// In bytes. Shared bodies could otherwise double the text at each level.
const LONGEST_BODY: usize = 256;

/// A space of any kind, with the label that it takes as an operand in an [`Arena`].
///
/// [`Arena::label`] chooses the label. With `into`, a primitive keeps its own, and a composite is labelled by
/// its position, as in `par_2`. Plan text may leave that label out for a pattern or a group.
pub struct Labelled<'s, A: 'static = ()> {
    pub(super) operand: Operand<'s>,
    pub(super) actions: Actions<'s, A>,
    is_named: bool,
}

impl Arena {
    /// `space` under this label, as if it were a const of that name.
    ///
    /// ```
    /// use meronomic::Arena;
    ///
    /// let arena = Arena::new();
    /// let [fetch, lint, test] = ["fetch", "lint", "test"].map(|label| arena.primitive(label, ()));
    /// let checks = arena.label("checks", arena.par([lint, test])?);
    /// let ci = arena.seq([fetch.into(), checks])?;
    ///
    /// assert!(ci.parse("[fetch, checks {lint, test * 4}]").is_ok());
    /// # Ok::<(), meronomic::BuildError>(())
    /// ```
    pub fn label<'s, K, A>(&'s self, label: impl AsRef<str>, space: Space<'s, K, A>) -> Labelled<'s, A> {
        let operand = Operand { label: self.keep(self.new_label(label.as_ref())), shape: space.shape };
        Labelled { operand, actions: space.actions, is_named: true }
    }

    /// Labels the operands that have no name by word and position, as the macros do.
    pub(super) fn label_all<'s, A>(
        &'s self,
        operands: impl IntoIterator<Item = impl Into<Labelled<'s, A>>>,
    ) -> Vec<Labelled<'s, A>> {
        let mut operands: Vec<Labelled<'s, A>> = operands.into_iter().map(Into::into).collect();
        if operands.iter().all(|it| it.is_named) {
            return operands;
        }
        let names: HashSet<_> =
            operands.iter().filter(|it| it.is_named).map(|it| it.operand.name()).collect();
        for (index, unnamed) in operands.iter_mut().enumerate().filter(|(_, it)| !it.is_named) {
            let mut label = format!("{}_{}", word(unnamed.operand.shape), index + 1);
            while names.contains(label.as_str()) {
                label.push('_');
            }
            unnamed.operand.label = self.keep(self.new_label(&label));
        }
        operands
    }
}

/// The word that a macro builds `shape` with.
fn word(shape: &Shape<'_>) -> &'static str {
    match shape.reduction.map(|reduction| reduction.origin) {
        Some(Origin::Formula) => "reduce",
        Some(Origin::Graph) => "graph",
        Some(Origin::Distinct) => "distinct",
        None if shape.operator == Operator::Agg && shape.parts.slots.is_empty() => "empty",
        Some(Origin::Pattern) | None => shape.operator.name(),
    }
}

/// The first mention of each operand, if they are within the limit.
pub(super) fn without_repeats<'s, A>(written: &[Labelled<'s, A>]) -> Result<Vec<Labelled<'s, A>>> {
    let mut seen = HashSet::new();
    let operands: Vec<_> = written.iter().copied().filter(|it| seen.insert(it.operand)).collect();
    match operands.len() {
        ..=MAX_OPERANDS => Ok(operands),
        found => Err(BuildError::new(format!(
            "this space has {found} operands, but the limit is {MAX_OPERANDS}; group some of them into nested spaces"
        ))),
    }
}

/// A macro warns when two names collapse into one operand. An arena cannot, and must not lose one in silence.
pub(super) fn refuse_collapse<A>(written: &[Labelled<'_, A>]) -> Result<()> {
    let mut names = HashMap::new();
    for Labelled { operand, .. } in written.iter().filter(|it| it.is_named) {
        let (earlier, name) = (*names.entry(*operand).or_insert(operand.name()), operand.name());
        if earlier != name {
            return Err(BuildError::new(format!(
                "`{name}` and `{earlier}` are one operand, since they are built alike; give it one label, or tell \
                 them apart with `distinct(…)`"
            )));
        }
    }
    Ok(())
}

impl<'s, A> Labelled<'s, A> {
    /// Equal for two mentions of one thing. Composites that are built alike, but apart, are two.
    pub(super) fn mention(self) -> (Operand<'s>, &'s str, Option<usize>) {
        (self.operand, self.operand.name(), (!self.is_named).then(|| self.operand.shape.address()))
    }

    pub(super) fn space(self) -> Space<'s, (), A> {
        Space { shape: self.operand.shape, actions: self.actions, kind: PhantomData }
    }

    /// As a pattern quotes it. Plan text leaves out the label of an unnamed group, so a short one shows its body.
    pub(super) fn spell(self) -> String {
        let shape = self.operand.shape;
        match (self.naming(), shape.operator, &shape.reduction) {
            (Naming::Unnamed, Operator::Par, Some(group))
                if group.rules.iter().map(|item| item.text.len()).sum::<usize>() <= LONGEST_BODY =>
            {
                let items =
                    group.rules.iter().map(|item| item.text.strip_suffix(" * 1").unwrap_or(item.text));
                format!("{{{}}}", items.collect::<Vec<_>>().join(", "))
            }
            _ => self.operand.to_string(),
        }
    }

    pub(super) fn naming(self) -> Naming {
        let is_pattern = self.operand.shape.reduction.is_some_and(|it| it.origin == Origin::Pattern);
        if is_pattern && !self.is_named { Naming::Unnamed } else { Naming::Derived }
    }
}

impl<'s> Labelled<'s> {
    /// Without its actions, for a term.
    pub(super) fn bare(operand: Operand<'s>) -> Self {
        Self { operand, actions: inline(operand.shape).actions, is_named: true }
    }
}

impl<'s, K, A> From<Space<'s, K, A>> for Labelled<'s, A> {
    fn from(space: Space<'s, K, A>) -> Self {
        let is_named = space.shape.is_primitive() && space.shape.reduction.is_none();
        Self { operand: space.into(), actions: space.actions, is_named }
    }
}

impl<'s, A> From<Labelled<'s, A>> for Operand<'s> {
    fn from(labelled: Labelled<'s, A>) -> Self {
        labelled.operand
    }
}

impl<A> Clone for Labelled<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Labelled<'_, A> {}

impl<A> fmt::Debug for Labelled<'_, A> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.operand.fmt(f)
    }
}
