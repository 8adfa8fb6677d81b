//! What each term means: a state machine over the elements of a computon, and its properties.
//!
//! This is the only definition. Membership, the prover, the explorer and `follows` all drive it. An engine
//! may know a shortcut for some term, but must fall back on the machine and its [`Traits`] for the rest.
//!
//! Const functions cannot call trait methods, so each term is a module with the same six functions, and
//! `each_term!` stands in for the trait: a module that lacks one does not compile.
//!
//! For example `p.every(B).after(A)` gives B the role X and A the role Y. It starts in state 0. On
//! `[C, A, B]` it stays there for the bystander C, and A settles it as [`HOLDS`].

mod at;
mod compare;
mod count;
mod injective;
mod last;
mod machine;
pub(crate) mod matches;
pub(crate) mod projected;
mod properties;
mod related;
mod same;
mod surjective;
#[cfg(test)]
mod tests;

pub(crate) use self::compare::Order;
pub(crate) use self::machine::{FAILS, HOLDS, IN_X, IN_Y, Role, Run, State, UNBOUNDED};
pub(crate) use self::matches::Dfa;
pub(crate) use self::properties::{Among, Demand, Traits};
pub use self::related::Relation;

/// A term apart from the operands that it is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test<'s> {
    /// This position holds an X.
    At(u32),
    /// The last position holds an X.
    Last,
    /// Both positions hold the same operand. The first is not the later one.
    Same(u32, u32),
    /// The number of Xs is within these bounds.
    Count {
        min: u32,
        max: u32,
    },
    /// The instances of two single operands compare so. With `present`, both must have some.
    Compare {
        order: Order,
        present: bool,
    },
    Injective,
    /// This many distinct Xs occur.
    Surjective(u32),
    Related(Relation),
    /// The automaton accepts the elements' roles.
    Matches(Dfa<'s>),
    /// This test holds once the bystanders are left out.
    Projected(&'s Test<'s>),
}

/// A pattern for the terms that most engines know only by their machine and properties.
///
/// A `match` on [`Test`] names the other terms and ends with this, never with `_`. So a new term does not compile
/// until it is listed here, which gives it every engine's general path, or in each `match`.
macro_rules! machine_only {
    () => {
        $crate::model::term::Test::Matches(_) | $crate::model::term::Test::Projected(_)
    };
}

pub(crate) use machine_only;

/// Calls `function` in the module of `test`, with the term's own fields first.
macro_rules! each_term {
    ($test:expr, $function:ident($($argument:expr),*)) => {
        match $test {
            Test::At(position) => at::$function(position, $($argument),*),
            Test::Last => last::$function($($argument),*),
            Test::Same(first, second) => same::$function(first, second, $($argument),*),
            Test::Count { min, max } => count::$function(min, max, $($argument),*),
            Test::Compare { order, present } => compare::$function(order, present, $($argument),*),
            Test::Injective => injective::$function($($argument),*),
            Test::Surjective(all) => surjective::$function(all, $($argument),*),
            Test::Related(relation) => related::$function(relation, $($argument),*),
            Test::Matches(dfa) => matches::$function(dfa, $($argument),*),
            Test::Projected(inner) => projected::$function(inner, $($argument),*),
        }
    };
}

impl Test<'_> {
    #[inline]
    pub const fn start(self) -> State {
        each_term!(self, start())
    }

    /// The state after `run`. `state` must not be settled.
    #[inline]
    pub const fn step(self, state: State, run: &Run) -> State {
        each_term!(self, step(state, run))
    }

    /// Whether the term is true if the computon ends here.
    #[inline]
    pub const fn verdict(self, state: State) -> bool {
        if state >= FAILS { state == HOLDS } else { each_term!(self, verdict(state)) }
    }

    /// What the machine reads, and so what the term can tell apart.
    #[inline]
    pub const fn traits(self) -> Traits {
        each_term!(self, traits())
    }

    /// What a sequence needs and forbids after `len` elements, for the term to end as `holds`. `state` must
    /// not be settled.
    #[inline]
    pub const fn demand(self, state: State, holds: bool, len: u32) -> Demand {
        each_term!(self, demand(state, holds, len))
    }

    /// The least and greatest number of Xs, if that is all it means for the term to end as `holds`.
    #[inline]
    pub const fn bounds(self, holds: bool) -> Option<(u32, u32)> {
        if let Self::Count { min, max } = self { count::bounds(min, max, holds) } else { None }
    }

    /// Differs between any two tests that could be given the same operands.
    pub const fn fingerprint(self) -> u128 {
        let tag = match self {
            Self::At(_) => 0,
            Self::Last => 1,
            Self::Same(..) => 2,
            Self::Count { .. } => 3,
            Self::Compare { .. } => 4,
            Self::Injective => 5,
            Self::Surjective(_) => 6,
            Self::Related(_) => 7,
            Self::Matches(_) => 8,
            Self::Projected(_) => 9,
        };
        each_term!(self, parameters()) << 8 | tag
    }
}
