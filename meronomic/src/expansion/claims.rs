//! Works out the [claims](crate::model::claim) of a rule as it is written.

use crate::model::claim::{Claim, Kind};
use crate::model::formula::{Casting, Node, Scope, Set, Term};
use crate::model::term::{Relation, Test, UNBOUNDED, machine_only};

impl Claim {
    /// What the rule `nodes[start..end]` claims. The first is [`Self::NONE`] if claims cannot say it.
    ///
    /// It takes no subslice, which would cost const evaluation more than all the rest.
    pub(super) const fn of(nodes: &[Node<'_>], start: usize, end: usize) -> [Self; 2] {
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
