//! The commonest rules, each in a few bytes.
//!
//! A mined model has thousands of rules, and nearly all relate two single operands in one of a few ways. A
//! rule of that kind carries [`Claim`]s beside its formula, so that it can be read without running a machine.
//! `implies(p.contains(A), p.contains(B))` is four nodes, and the one claim that A [brings](Kind::Brings) B.
//!
//! In a sequence, such a rule means exactly its claims together. They are a shortcut: any engine may ignore them.

use super::formula::{Casting, Node, Scope, Set, Term};
use super::term::{Relation, Test, UNBOUNDED, machine_only};

/// What a [`Claim`] says of its `x` and `y`. The [`Relation`]s are listed again, so that one jump tells all
/// kinds apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    // The first three are nine in ten rules of a mined model. A summary relies on their numbers.
    NotAfter = 0,
    NotRightAfter = 1,
    /// X and Y do not both occur.
    Excludes = 2,
    /// If X occurs, so does Y.
    Brings,
    /// X occurs at most `y` times.
    AtMost,
    /// X occurs at least `y` times.
    AtLeast,
    After,
    RightAfter,
    AfterOwn,
    Before,
    RightBefore,
    BeforeOwn,
    /// There is no claim here.
    None,
}

/// `x` is a slot of the operand table. `y` is another slot, or a number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Claim {
    pub kind: Kind,
    pub x: u16,
    pub y: u16,
}

impl Claim {
    pub(crate) const NONE: Self = Self { kind: Kind::None, x: 0, y: 0 };

    /// What the rule `nodes[start..end]` claims. The first is [`Self::NONE`] if claims cannot say it.
    ///
    /// It takes no subslice, which would cost const evaluation more than all the rest.
    pub(crate) const fn of(nodes: &[Node<'_>], start: usize, end: usize) -> [Self; 2] {
        use Node::{And, Term};
        let (first, second) = match (end - start, &nodes[start], &nodes[end - 1]) {
            (1, Term(term), _) => return Self::of_term(term),
            (4, ..) => return [Self::of_presences(nodes, start), Self::NONE],
            (3, Term(first), And) => {
                let Term(second) = &nodes[start + 1] else { return [Self::NONE; 2] };
                match (Self::of_term(first), Self::of_term(second)) {
                    ([first, Self { kind: Kind::None, .. }], [second, Self { kind: Kind::None, .. }]) => {
                        (first, second)
                    }
                    _ => return [Self::NONE; 2],
                }
            }
            (9, _, And) => (Self::of_presences(nodes, start), Self::of_presences(nodes, start + 4)),
            _ => return [Self::NONE; 2],
        };
        if let Kind::None = second.kind { [Self::NONE; 2] } else { [first, second] }
    }

    const fn of_term(term: &Term<'_>) -> [Self; 2] {
        const LARGEST: u32 = u16::MAX as u32;
        let (Casting::Sets, Scope::Sequences | Scope::Both, Set::One(x)) = (term.casting, term.scope, term.x)
        else {
            return [Self::NONE; 2];
        };
        let (kind, y) = match (term.test, term.y) {
            (Test::Related(relation), Set::One(y)) if x != y => match relation {
                Relation::After => (Kind::After, y),
                Relation::RightAfter => (Kind::RightAfter, y),
                Relation::AfterOwn => (Kind::AfterOwn, y),
                Relation::Before => (Kind::Before, y),
                Relation::RightBefore => (Kind::RightBefore, y),
                Relation::BeforeOwn => (Kind::BeforeOwn, y),
                Relation::NotAfter => (Kind::NotAfter, y),
                Relation::NotRightAfter => (Kind::NotRightAfter, y),
            },
            (Test::Count { min: 0, max: max @ ..=LARGEST }, _) => (Kind::AtMost, max as u16),
            (Test::Count { min: min @ ..=LARGEST, max: UNBOUNDED }, _) => (Kind::AtLeast, min as u16),
            (Test::Count { min: min @ ..=LARGEST, max: max @ ..=LARGEST }, _) => {
                let at_least = Self { kind: Kind::AtLeast, x, y: min as u16 };
                return [at_least, Self { kind: Kind::AtMost, x, y: max as u16 }];
            }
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
            ) => return [Self::NONE; 2],
        };
        [Self { kind, x, y }, Self::NONE]
    }

    /// The claim of the four nodes from `start`, if they join `p.contains(X)` and `p.contains(Y)`.
    const fn of_presences(nodes: &[Node<'_>], start: usize) -> Self {
        use Node::{And, Not, Or, Term};
        let (kind, x, y) = match (&nodes[start], &nodes[start + 1], &nodes[start + 2], &nodes[start + 3]) {
            (Term(x), Not, Term(y), Or) => (Kind::Brings, x, y),
            (Term(x), Term(y), And, Not) => (Kind::Excludes, x, y),
            _ => return Self::NONE,
        };
        match (Self::present(x), Self::present(y)) {
            (Some(x), Some(y)) if x != y => Self { kind, x, y },
            _ => Self::NONE,
        }
    }

    const fn present(term: &Term<'_>) -> Option<u16> {
        match term {
            Term {
                test: Test::Count { min: 1, max: UNBOUNDED },
                x: Set::One(slot),
                casting: Casting::Sets,
                scope: Scope::Sequences | Scope::Both,
                ..
            } => Some(*slot),
            _ => None,
        }
    }
}
