//! The order that any term needs, from its traits, roles and machine alone.
//!
//! The elements that the term heeds are cut into *blocks* of neighbours. The blocks keep their order, and a
//! block holds only elements whose order cannot change the machine's state:
//!
//! - those that the term cannot tell apart;
//! - those past its horizon, if it does not read the order;
//! - those whose roles *commute*: from each state that they can reach in the block, either of two first
//!   leads to the same state. Any order then follows from swaps of neighbours.
//!
//! Under the pattern `[A, (B | C)+, D]`, the blocks of `[A, B, C, B, D]` are A, then B C B, then D. But `[B, B]`
//! says "B, then B", so under a pattern a role comes again in a block only if that leaves the state alone.
//! The search for commuting roles is capped, so each element costs a constant.

use std::collections::HashSet;
use std::vec::Vec;

use super::needs::Needs;
use super::sequence::Sequence;
use super::terms::Fact;
use crate::model::formula::Casting;
use crate::model::term::{FAILS, Role, Run, State, Test};
use crate::run::waits::Node;

/// The most states, and ways to act on them, in one block of several roles.
const MAX_STATES: usize = 32;
const MAX_BEHAVIOURS: usize = 16;

pub(super) fn keep<'s>(Fact { holder, term, .. }: Fact<'s>, sequence: &Sequence<'_, 's>, needs: &mut Needs) {
    let traits = term.test.traits();
    let heeds_all = traits.heeds_bystanders || traits.horizon > 0;
    let (nodes, roles): (Vec<Node>, Vec<Role>) = sequence
        .nodes()
        .map(|node| (node, term.role(holder, sequence.id(node))))
        .filter(|(_, role)| heeds_all || *role != Role::BYSTANDER)
        .unzip();
    let starts_block: Vec<bool> = if traits.horizon == 0 && !traits.tells_operands_apart() {
        let is_pattern = !matches!(term.casting, Casting::Sets);
        let mut block = Block::new(term.test, is_pattern, term.test.start());
        roles.iter().map(|role| block.push(*role)).collect()
    } else {
        let class = |at: usize| {
            let is_read = traits.reads_order || at < traits.horizon as usize;
            is_read.then(|| (roles[at], traits.tells_operands_apart().then(|| sequence.id(nodes[at]))))
        };
        (0..nodes.len()).map(|at| at > 0 && class(at) != class(at - 1)).collect()
    };
    let mut starts = starts_block.iter().skip(1);
    needs.in_turn(nodes.chunk_by(|_, _| starts.next() == Some(&false)));
}

/// The latest block, for a term that reads nothing but roles.
struct Block<'s> {
    test: Test<'s>,
    is_pattern: bool,
    /// The state after the elements so far.
    state: State,
    roles: HashSet<Role>,
    /// All that the roles can reach from the block's first state, which comes first. Only that one while
    /// there is a single role.
    states: Vec<State>,
    /// Each way in which a role acts on `states`. None while there is a single role.
    behaviours: Vec<Vec<State>>,
}

impl<'s> Block<'s> {
    fn new(test: Test<'s>, is_pattern: bool, state: State) -> Self {
        Self {
            test,
            is_pattern,
            state,
            roles: HashSet::new(),
            states: std::vec![state],
            behaviours: Vec::new(),
        }
    }

    fn step(&self, state: State, role: Role) -> State {
        if state >= FAILS { state } else { self.test.step(state, &Run::of(role)) }
    }

    /// Takes the next element, and tells whether it begins a new block.
    fn push(&mut self, role: Role) -> bool {
        let next = self.step(self.state, role);
        let fits = if self.roles.insert(role) {
            self.roles.len() == 1 || self.behaviours.contains(&self.behaviour(role)) || self.commutes()
        } else {
            !self.is_pattern || next == self.state
        };
        if !fits {
            *self = Self::new(self.test, self.is_pattern, self.state);
            self.roles.insert(role);
        }
        self.state = next;
        !fits
    }

    fn behaviour(&self, role: Role) -> Vec<State> {
        self.states.iter().map(|state| self.step(*state, role)).collect()
    }

    /// Works out `states` and `behaviours` anew, and whether any two roles commute.
    fn commutes(&mut self) -> bool {
        let mut visited = 0;
        while let Some(&state) = self.states.get(visited) {
            for role in &self.roles {
                let next = self.step(state, *role);
                if !self.states.contains(&next) {
                    self.states.push(next);
                }
            }
            if self.states.len() > MAX_STATES {
                return false;
            }
            visited += 1;
        }
        self.behaviours = self.roles.iter().map(|role| self.behaviour(*role)).collect();
        self.behaviours.sort_unstable();
        self.behaviours.dedup();
        let then = |first: &[State], second: &[State], from: usize| {
            self.states.iter().position(|state| *state == first[from]).map(|middle| second[middle])
        };
        let commute =
            |one, other| (0..self.states.len()).all(|from| then(one, other, from) == then(other, one, from));
        self.behaviours.len() <= MAX_BEHAVIOURS
            && self
                .behaviours
                .iter()
                .enumerate()
                .all(|(index, one)| self.behaviours[..index].iter().all(|other| commute(one, other)))
    }
}
