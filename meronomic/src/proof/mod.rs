//! The prover. It is all `const fn`, so the same code answers at compile time and at run time.
//!
//! Everything is asked as a [`Question`]: is there a computon like this? The answer is one, or that there is
//! none, or *undecided*. Cheap methods go first, and each leaves to the next what it cannot settle.
//!
//! | Module | Method | For |
//! |---|---|---|
//! | [`witness`] | the base's member, held against the new rules | a reduction of a reduction |
//! | [`precedence`] | unit propagation and a topological sort | many rules about single operands |
//! | [`refinement`] | searches under those rules that a candidate has broken | many rules of any kind |
//! | [`conjunction`] | straight to the solvers | a few plain terms |
//! | [`circuit`], [`tableau`] | a Boolean search that picks terms for the solvers | everything else |
//! | [`sequence`], [`group`] | the solvers: a search of the terms' machines, and bounds propagation | terms under `&&` |
//!
//! [`conflict`] and [`sole`] put several questions, to narrow the rules that clash and to find an only member.
//!
//! Two things keep it from being wrong. A shortcut may say too little of a term but never too much, so a term
//! that has none is left to its machine. And a full table or a spent [`Budget`] is never taken for a refutation.
//!
//! Const evaluation pays for each call and each loop turn, hence the slice patterns and the bit masks.

mod alphabet;
mod budget;
mod candidate;
pub(crate) mod circuit;
mod conflict;
mod conjunction;
mod dictated;
mod group;
mod id_set;
mod literal;
mod precedence;
mod question;
mod refinement;
mod rule_set;
pub(crate) mod rules;
mod sequence;
mod sole;
mod tableau;
mod witness;
mod word;

use self::alphabet::Alphabet;
pub use self::budget::Budget;
use self::circuit::{Circuit, FALSE, Gate};
pub use self::conflict::find_conflict;
use self::id_set::IdSet;
pub use self::precedence::{Stuck, find_stuck_operand};
#[cfg(feature = "explore")]
pub(crate) use self::question::HeldRule;
pub use self::question::{Condition, Question};
use self::rule_set::RuleSet;
pub use self::sole::{Sole, sole_member};
use self::tableau::{MAX_GATES, Tableau};
pub(crate) use self::witness::decide;
pub(crate) use self::word::MAX_RUNS;
use self::word::{Outcome, Word};
use crate::model::element::Element;
use crate::model::form::Form;
use crate::model::shape::Operator;

#[derive(Clone, Copy, Debug)]
pub enum Found {
    /// An answer, in the first `len` runs of the output if they fit. In a sequence, a run with a `count`
    /// above 1 stands that many times in a row. A group is in operand order.
    Member { form: Form, len: usize },
    /// There is no answer, at any length.
    Nothing,
    /// The budget or a fixed-size table ran out.
    Undecided,
}

/// What the caller wants of an answer.
#[derive(Clone, Copy)]
enum Example {
    Any,
    /// One for people to read.
    Short,
}

/// Looks for an answer to `question`, and a short one if there are `runs` to write it to.
pub const fn find_member<'s>(
    question: &Question<'_, 's>,
    budget: &mut Budget,
    runs: &mut [Element<'s>],
) -> Found {
    let example = if runs.is_empty() { Example::Any } else { Example::Short };
    answer(question, budget, example, runs, &mut Method::best_for(question))
}

/// Like [`find_member`], but in one search, which reasons first. It notes in the zeroed `table` the terms that
/// its refutations seemed to rest on. Those are a hint, not a proof.
pub const fn find_suspects(question: &Question<'_, '_>, budget: &mut Budget, table: &mut [u128]) -> Found {
    answer(question, budget, Example::Any, &mut [], &mut Method::Search(Some(IdSet::new(table))))
}

#[expect(clippy::large_enum_variant, reason = "there is no allocator")]
enum Method<'m> {
    /// One search under all rules, which may note suspects.
    Search(Option<IdSet<'m>>),
    /// With the rules chosen so far.
    Refinement(RuleSet),
}

impl Method<'_> {
    const fn best_for(question: &Question<'_, '_>) -> Self {
        if refinement::suits(question) { Self::Refinement(RuleSet::new()) } else { Self::Search(None) }
    }
}

const fn answer<'s>(
    question: &Question<'_, 's>,
    budget: &mut Budget,
    example: Example,
    runs: &mut [Element<'s>],
    method: &mut Method<'_>,
) -> Found {
    let mut found = Found::Nothing;
    let mut forms: &[Form] = match question.space.operator {
        Operator::Primitive => &[Form::Primitive],
        Operator::Seq => &[Form::Sequence],
        Operator::Par => &[Form::Parallel],
        Operator::Agg => &[Form::Primitive, Form::Sequence, Form::Parallel],
    };
    while let [form, rest @ ..] = forms {
        let in_form = match method {
            Method::Search(suspects) => search_in(*form, question, budget, example, runs, suspects),
            Method::Refinement(chosen) => {
                refinement::answer_in(*form, question, chosen, budget, example, runs)
            }
        };
        match in_form {
            Found::Nothing => {}
            Found::Undecided => found = Found::Undecided,
            Found::Member { .. } => return in_form,
        }
        forms = rest;
    }
    found
}

/// Never inlined, so that its tables are on the stack only while it runs.
#[inline(never)]
const fn search_in<'s>(
    form: Form,
    question: &Question<'_, 's>,
    budget: &mut Budget,
    example: Example,
    runs: &mut [Element<'s>],
    suspects: &mut Option<IdSet<'_>>,
) -> Found {
    if budget.is_spent() {
        return Found::Undecided;
    }
    if let (Question { kept: None, chosen: None, condition: Condition::None, space }, Example::Any, None) =
        (question, example, &suspects)
        && let Operator::Seq | Operator::Par = space.operator
        && let Some(found) = conjunction::answer(form, space, budget, runs)
    {
        return found;
    }
    let mut gates = [Gate::False; MAX_GATES];
    let mut keys = [0; 2 * MAX_GATES];
    let mut lits = [FALSE; 2 * MAX_GATES];
    let mut circuit = Circuit::new(form, &mut gates, &mut keys, &mut lits);
    let goal = question.goal(&mut circuit);
    budget.spend(20 + 8 * circuit.work + 4 * circuit.len);
    if circuit.overflowed {
        return Found::Undecided;
    }
    if goal.0 == FALSE.0 {
        return Found::Nothing;
    }
    let gates = circuit.gates.split_at(circuit.len).0;
    let alphabet = Alphabet::new(question.space, gates, budget);
    let mut word = Word::new(form);
    let mut tableau = Tableau::new(gates, &alphabet, budget);
    match tableau.satisfy(goal, &mut word, suspects) {
        Outcome::Found => {}
        Outcome::Refuted if alphabet.is_exact => return Found::Nothing,
        Outcome::Refuted | Outcome::GaveUp => return Found::Undecided,
    }
    if let Example::Short = example {
        tableau.shorten(goal, &mut word);
    }
    alphabet.spell(&word, runs)
}
