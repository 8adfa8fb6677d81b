//! What may still become of one term, found by running its machine on the roles that may still come.
//!
//! Take `p.every(A).before(B)` once B can never come again. With no A pending it stays true unless an A
//! comes, so A is *fatal*. With one pending it *ends* false. Only machines with two open states and roles
//! below [`ROLES`] are examined, which takes constant time; any other has no forecast.

use crate::explore::atom::Atom;
use crate::model::term::{FAILS, Role, Run, State, Test};

/// One bit for each role.
pub(super) type Roles = u8;

const ROLES: u16 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Forecast {
    /// It has this value, whatever follows.
    Ends(bool),
    /// These roles would keep it from its demanded value, whenever they came.
    Open { fatal: Roles },
}

impl Forecast {
    const UNKNOWN: Self = Self::Open { fatal: 0 };

    /// Whether the term's machine reads nothing but roles that fit in [`Roles`], or only one position.
    pub(super) fn applies_to(atom: &Atom<'_>) -> bool {
        let traits = atom.traits();
        !traits.tells_operands_apart()
            && (traits.horizon == 0 || matches!(atom.test, Test::At(_)))
            && atom.named.iter().all(|(_, role)| role.0 < ROLES)
    }

    /// Runs the term's machine from `start` on every sequence of `roles`.
    pub(super) fn of(atom: &Atom<'_>, start: State, roles: Roles) -> Self {
        debug_assert!(Self::applies_to(atom));
        let horizon = atom.traits().horizon;
        let all = || (0..ROLES).filter(move |role| roles >> role & 1 == 1);
        let step =
            |state, role| atom.test.step(state, &Run { position: horizon.max(1), ..Run::of(Role(role)) });
        let after = |state| all().map(move |role| step(state, role));
        let states = [start, after(start).find(|next| *next < FAILS && *next != start).unwrap_or(start)];
        let reached = || states.into_iter().flat_map(after);
        if reached().any(|next| next < FAILS && !states.contains(&next)) {
            return Self::UNKNOWN;
        }
        let may_end = |state, value| {
            let is_so = |state| atom.test.verdict(state) == value;
            let soon = |state| is_so(state) || (state < FAILS && after(state).any(is_so));
            soon(state) || (state < FAILS && after(state).any(soon))
        };
        match atom.demand {
            _ if !may_end(start, true) => Self::Ends(false),
            _ if !may_end(start, false) => Self::Ends(true),
            // Once a term has settled as demanded it allows anything, as it does away from its position.
            Some(demand)
                if horizon == 0
                    && !reached().any(|next| next >= FAILS && atom.test.verdict(next) == demand) =>
            {
                let is_fatal = |role: &u16| states.iter().all(|state| !may_end(step(*state, *role), demand));
                Self::Open { fatal: all().filter(is_fatal).fold(0, |fatal, role| fatal | 1 << role) }
            }
            _ => Self::UNKNOWN,
        }
    }
}

/// The forecasts of one term in its first two states, for each subset of its roles.
pub(super) struct Forecasts {
    /// All the roles that occur, and the bystander.
    pub roles: Roles,
    states: [State; 2],
    known: [[Forecast; 1 << (ROLES - 1)]; 2],
}

impl Forecasts {
    pub(super) fn new(atom: &Atom<'_>) -> Option<Self> {
        let start = Some(atom.test.start()).filter(|start| *start < FAILS && Forecast::applies_to(atom))?;
        let roles = atom.named.iter().fold(1, |roles, (_, role)| roles | 1 << role.0);
        let mut after = atom.named.iter().map(|(_, role)| atom.test.step(start, &Run::of(*role)));
        let states = [start, after.find(|next| *next < FAILS && *next != start).unwrap_or(start)];
        let known = states.map(|state| {
            core::array::from_fn(|others| match others as Roles * 2 + 1 {
                left if left & !roles == 0 => Forecast::of(atom, state, left),
                _ => Forecast::UNKNOWN,
            })
        });
        Some(Self { roles, states, known })
    }

    /// `left` are the roles that may still come, and the bystander.
    #[inline]
    pub(super) fn get(&self, atom: &Atom<'_>, state: State, left: Roles) -> Forecast {
        match self.states.iter().position(|known| *known == state) {
            Some(index) => self.known[index][usize::from(left / 2)],
            None => Forecast::of(atom, state, left),
        }
    }
}
