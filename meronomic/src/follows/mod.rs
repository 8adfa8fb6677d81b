//! Whether every run of a function, a space or a plan follows a policy. It is all `const fn`.
//!
//! Following every rule splits by rule, so each is checked alone: [`search`] walks a [`program`] against that
//! rule's [`machine`]. Where the program calls a space or a plan, its graph is a [`process`], built as the
//! search goes. A function that calls no space first gets a [`sweep`], which spares most rules the search.
//!
//! That graph may be infinite: `{[A, B]+}` has no finite automaton. So it is bounded from two sides. The graph
//! from *above* has every run and some more, and proves; the one from *below* has only real runs, and refutes.
//! A cap on counts doubles until one of them answers or the work is spent. Most spaces need one search.

mod assertion;
#[cfg(feature = "std")]
mod calls;
mod clause;
mod compile_time;
mod explain;
mod facts;
mod formula;
mod function;
mod group;
mod level;
mod machine;
mod memory;
mod path;
mod process;
mod program;
mod search;
mod sequence;
mod sweep;
mod unseen;

pub use self::assertion::assert_follows;
#[cfg(feature = "std")]
pub use self::calls::FollowsError;
use self::clause::{Clause, Clauses};
use self::facts::FactSet;
use self::machine::Machine;
use self::memory::{Memory, Result, Spent};
use self::program::Program;
use self::search::Fault;
use self::sweep::Batch;
use crate::model::form::Form;
use crate::model::limits::MAX_NUMBER;
use crate::model::shape::Shape;

#[derive(Clone, Copy)]
enum Side {
    Above,
    Below,
}

#[derive(Clone, Copy)]
enum Order {
    /// Finds a shortest path.
    Nearest,
    /// Finds a long one sooner.
    Deepest,
}

/// Which parts of a space the graph holds.
#[derive(Clone, Copy)]
enum Detail {
    Heeded,
    /// All of them, for a counterexample that can be shown in full.
    Whole,
}

#[derive(Clone, Copy)]
struct Mode {
    side: Side,
    order: Order,
    detail: Detail,
    /// Counts up to this are exact.
    cap: u32,
    /// A level keeps only the clauses that are all about operands that the rule sees.
    is_relaxed: bool,
}

impl Mode {
    const FIRST: Self =
        Self { side: Side::Below, order: Order::Nearest, detail: Detail::Heeded, cap: 1, is_relaxed: false };
}

/// Work for one search, for each unit of its memory's scale.
const WORK_PER_SCALE: i64 = 100;

struct Checker<'m, 'p, 's> {
    memory: Memory<'m, 's>,
    policy: &'s Shape<'s>,
    program: &'p Program<'p, 's>,
    /// Work left for all searches together.
    budget: i64,
    mode: Mode,
    /// The machine of the policy's clause in hand.
    rule: Machine,
    /// So far, the graph has just the runs that it stands for.
    is_exact: bool,
    /// What the latest search found.
    fault: Option<Fault>,
}

/// How far a check has got. It goes on from there with more memory.
struct Progress<'r, 's> {
    clauses: Clauses<'s>,
    /// Units of work left, each about one call or loop turn.
    budget: i64,
    /// The sweep's set for each instruction. A space or a plan has none.
    reached: &'r mut [FactSet],
    /// Those sets are no longer all empty.
    is_swept: bool,
}

impl<'r, 's> Progress<'r, 's> {
    const fn new(policy: &'s Shape<'s>, budget: i64, reached: &'r mut [FactSet]) -> Self {
        Self { clauses: Clauses::of(policy, Form::Sequence), budget, reached, is_swept: false }
    }
}

enum Verdict<'s> {
    Follows,
    /// This rule is broken, at the checker's `fault`.
    Breaks(Clause<'s>),
    /// This rule is the first that was neither proved nor refuted.
    Undecided(&'s str),
}

impl<'m, 'p, 's> Checker<'m, 'p, 's> {
    const fn new(memory: Memory<'m, 's>, policy: &'s Shape<'s>, program: &'p Program<'p, 's>) -> Self {
        Self {
            memory,
            policy,
            program,
            budget: 0,
            mode: Mode::FIRST,
            rule: Machine::VACANT,
            is_exact: true,
            fault: None,
        }
    }

    /// Checks the clauses that are left. With `is_last`, no more memory will come, so it looks for a broken rule
    /// past an undecided one.
    const fn check(&mut self, progress: &mut Progress<'_, 's>, is_last: bool) -> Verdict<'s> {
        self.budget = progress.budget;
        let (mut verdict, mut clauses) = (Verdict::Follows, progress.clauses);
        let mut batch = Batch { len: 0, suspects: u32::MAX };
        loop {
            if batch.len == 0 && !self.program.has_callees && self.budget > 0 && !clauses.is_done() {
                let mut after = clauses;
                batch = self.sweep(&mut after, progress);
                if batch.len > 0 && batch.suspects == 0 {
                    (batch.len, clauses, progress.clauses) = (0, after, after);
                    continue;
                }
            }
            let Some(clause) = clauses.next() else { break };
            let is_cleared = batch.len > 0 && batch.suspects & 1 == 0;
            batch = Batch { len: batch.len.saturating_sub(1), suspects: batch.suspects >> 1 };
            match if is_cleared { Ok(None) } else { self.decide(&clause) } {
                Ok(None) => progress.clauses = clauses,
                Ok(Some(_)) => return Verdict::Breaks(clause),
                Err(Spent) => {
                    if let Verdict::Follows = verdict {
                        verdict = Verdict::Undecided(clause.text);
                    }
                    if !is_last || self.budget <= 0 {
                        break;
                    }
                }
            }
        }
        progress.budget = self.budget;
        verdict
    }

    const fn decide(&mut self, clause: &Clause<'s>) -> Result<Option<Fault>> {
        let mut below = Mode::FIRST;
        if !self.program.has_callees {
            return self.attempt(clause, below);
        }
        let (mut above_may_prove, mut below_may_refute) = (true, true);
        while (above_may_prove || below_may_refute) && below.cap as usize <= 2 * MAX_NUMBER {
            if above_may_prove {
                let above = Mode { side: Side::Above, order: Order::Deepest, ..below };
                match self.attempt(clause, above) {
                    Ok(None) => return Ok(None),
                    Ok(Some(_)) => above_may_prove = !self.is_exact,
                    Err(Spent)
                        if matches!(self.attempt(clause, Mode { is_relaxed: true, ..above }), Ok(None)) =>
                    {
                        return Ok(None);
                    }
                    Err(Spent) => above_may_prove = false,
                }
            }
            while below_may_refute {
                match (self.attempt(clause, below), below.order) {
                    (Ok(Some(fault)), _) => return Ok(Some(fault)),
                    (Ok(None), _) if self.is_exact => return Ok(None),
                    (Ok(None), _) => break,
                    (Err(Spent), Order::Nearest) => below.order = Order::Deepest,
                    (Err(Spent), Order::Deepest) => {
                        // Too large to exhaust, but a fault at a high count may still lie on the first path.
                        let cap = self.memory.scale() as u32 / 32;
                        if !self.is_exact
                            && cap > below.cap
                            && let Ok(Some(fault)) = self.attempt(clause, Mode { cap, ..below })
                        {
                            return Ok(Some(fault));
                        }
                        below_may_refute = false;
                    }
                }
            }
            below.cap *= 2;
        }
        Err(Spent)
    }

    /// Finds the latest fault again with every step and body on its path. Without the room or the work for that,
    /// the path stays as it was and the answer is `false`.
    const fn spell_out(&mut self, clause: &Clause<'s>) -> bool {
        let (mode, work) = (self.mode, WORK_PER_SCALE * self.memory.scale() / 4);
        let whole = Mode { detail: Detail::Whole, ..mode };
        if !self.program.has_callees
            || matches!(self.attempt_within(clause, whole, work), Ok(Some(_)))
            || matches!(
                self.attempt_within(clause, Mode { order: Order::Deepest, ..whole }, work),
                Ok(Some(_))
            )
        {
            return true;
        }
        _ = self.attempt_within(clause, mode, i64::MAX / 2);
        false
    }

    const fn attempt(&mut self, clause: &Clause<'s>, mode: Mode) -> Result<Option<Fault>> {
        let share = WORK_PER_SCALE * self.memory.scale();
        // A search that fails must leave something for the other side.
        let left = if self.program.has_callees { self.budget / 2 } else { self.budget };
        let work = if share < left { share } else { left };
        self.attempt_within(clause, mode, work)
    }

    const fn attempt_within(&mut self, clause: &Clause<'s>, mode: Mode, work: i64) -> Result<Option<Fault>> {
        self.memory.clear();
        (self.memory.work, self.mode, self.is_exact) = (work, mode, true);
        let found = match self.memory.compile(clause, self.policy, Form::Sequence) {
            Ok(rule) => {
                self.rule = rule;
                self.search()
            }
            Err(spent) => Err(spent),
        };
        self.budget -= work - self.memory.work;
        self.fault = if let Ok(fault) = found { fault } else { None };
        found
    }
}
