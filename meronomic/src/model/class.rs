//! The paper's classes of computons.

use super::computon::Computon;
use super::form::Form;
use super::formula::{Scope, Selection, Term};
use super::judge::Judge;
use super::operand::Operand;
use super::space::Space;
use super::term::Test;

/// How a computon uses the operands of a space: Tables 1 and 2 of the paper.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Class {
    /// A single step.
    Primitive,
    /// A sequence with every operand exactly once.
    Bijective,
    /// A sequence that repeats no operand and leaves some out.
    InjectiveNonSurjective,
    /// A sequence with every operand, and some more than once.
    NonInjectiveSurjective,
    /// A sequence that repeats some operand and leaves some out.
    NonInjectiveNonSurjective,
    /// A group that leaves some operand out, and whose instance counts all differ.
    PartialInjective,
    /// A group with every operand, whose instance counts all differ.
    TotalInjective,
    /// A group that leaves some operand out, and has two equal instance counts.
    PartialNonInjective,
    /// A group with every operand, and two equal instance counts.
    TotalNonInjective,
}

impl<'s> Computon<'s> {
    /// Its class among the operands of `space`, whose rules play no part.
    ///
    /// `None` if it would be no member even without those rules.
    ///
    /// ```
    /// use meronomic::{Class, computon, primitives, space};
    ///
    /// primitives! { A, B, C; }
    /// assert_eq!(computon!([B, A]).class(&space!(seq(A, B))), Some(Class::Bijective));
    /// assert_eq!(computon!({A * 2, B}).class(&space!(par(A, B, C))), Some(Class::PartialInjective));
    /// ```
    #[must_use]
    pub fn class<K, A>(&self, space: &Space<'s, K, A>) -> Option<Class> {
        let tree = self.tree();
        let mut judge = Judge::new(tree.form, tree.elements);
        if !judge.is_member(space.shape.unreduced()) {
            return None;
        }
        let injective = Term::new(Test::Injective, Selection::EVERYTHING, Selection::NOTHING, Scope::Both);
        let uses_all = self.absent(space).next().is_none();
        Some(match (tree.form, judge.holds(space.shape, &injective), uses_all) {
            (Form::Primitive, ..) => Class::Primitive,
            (Form::Sequence, true, true) => Class::Bijective,
            (Form::Sequence, true, false) => Class::InjectiveNonSurjective,
            (Form::Sequence, false, true) => Class::NonInjectiveSurjective,
            (Form::Sequence, false, false) => Class::NonInjectiveNonSurjective,
            (Form::Parallel, true, true) => Class::TotalInjective,
            (Form::Parallel, true, false) => Class::PartialInjective,
            (Form::Parallel, false, true) => Class::TotalNonInjective,
            (Form::Parallel, false, false) => Class::PartialNonInjective,
        })
    }

    /// The operands of `space` that it does not use, in written order.
    ///
    /// Takes time in proportion to its length times the number of operands.
    pub fn absent<K, A>(&self, space: &Space<'s, K, A>) -> impl Iterator<Item = Operand<'s>> {
        space.operands().filter(|operand| self.elements().all(|(used, _)| used != *operand))
    }
}
