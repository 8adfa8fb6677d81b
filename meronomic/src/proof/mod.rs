//! The prover. It is all `const fn`, so the same code answers at compile time and at run time.
//!
//! A [`Question`] becomes a Boolean [`circuit`] over terms. The [`tableau`] picks terms that would make it
//! true, and [`sequence`] or [`group`] looks for a computon that satisfies those.
//!
//! Const evaluation pays for each call and each loop turn, hence the slice patterns and the bit masks.

mod alphabet;
mod budget;
pub(crate) mod circuit;
mod conflict;
mod group;
mod id_set;
mod literal;
mod question;
pub(crate) mod rules;
mod sequence;
mod sole;
mod tableau;
mod word;

use self::alphabet::Alphabet;
pub use self::budget::Budget;
use self::circuit::{Circuit, FALSE, Gate};
pub use self::conflict::find_conflict;
use self::id_set::IdSet;
pub use self::question::{Condition, Question};
pub use self::sole::{Sole, sole_member};
use self::tableau::{MAX_GATES, Tableau};
pub(crate) use self::word::MAX_RUNS;
use self::word::{Outcome, Word};
use crate::model::element::Element;
use crate::model::form::Form;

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

/// Looks for a short answer to `question`.
pub const fn find_member<'s>(
    question: &Question<'_, 's>,
    budget: &mut Budget,
    runs: &mut [Element<'s>],
) -> Found {
    answer(question, budget, runs, &mut None)
}

/// Like [`find_member`], but reasons before it searches, and notes in the zeroed `table` the terms that its
/// refutations seemed to rest on. Those are a hint, not a proof.
pub const fn find_suspects(question: &Question<'_, '_>, budget: &mut Budget, table: &mut [u128]) -> Found {
    answer(question, budget, &mut [], &mut Some(IdSet::new(table)))
}

const fn answer<'s>(
    question: &Question<'_, 's>,
    budget: &mut Budget,
    runs: &mut [Element<'s>],
    suspects: &mut Option<IdSet<'_>>,
) -> Found {
    if let Some(form) = question.space.operator.form() {
        return answer_in(form, question, budget, runs, suspects);
    }
    let mut found = Found::Nothing;
    let mut forms: &[Form] = &[Form::Primitive, Form::Sequence, Form::Parallel];
    while let [form, rest @ ..] = forms {
        match answer_in(*form, question, budget, runs, suspects) {
            Found::Nothing => {}
            Found::Undecided => found = Found::Undecided,
            member => return member,
        }
        forms = rest;
    }
    found
}

const fn answer_in<'s>(
    form: Form,
    question: &Question<'_, 's>,
    budget: &mut Budget,
    runs: &mut [Element<'s>],
    suspects: &mut Option<IdSet<'_>>,
) -> Found {
    if budget.is_spent() {
        return Found::Undecided;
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
    if let [_, ..] = runs {
        tableau.shorten(goal, &mut word);
        let mut index = 0;
        while index < word.len && index < runs.len() {
            runs[index] = Element::new(alphabet.operand(word.runs[index].letter), word.runs[index].times);
            index += 1;
        }
    }
    Found::Member { form, len: word.len }
}
