//! The const prover, called at run time and at compile time.

mod brute_force;
mod chains;
mod every_length;
mod hard_cases;
mod large;
mod laws;
mod long_bodies;
mod stuck;
mod workloads;

use meronomic::__private::proof::{Budget, Found, Question, Rule, find_conflict, find_member};
use meronomic::__private::{Element, Store};
use meronomic::{Computon, Form};
use meronomic_tests::model::{Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;

/// The prover's answer within the compile-time budget. `Err` if it is undecided.
fn ask(model: Model, question: Question<'_, 'static>) -> Result<Option<Word>, ()> {
    let mut runs = [Element::VACANT; 1024];
    match find_member(&question, &mut { Budget::COMPILE_TIME }, &mut runs) {
        Found::Member { form, len } => Ok(Some(word(model, form, &runs[..len]))),
        Found::Nothing => Ok(None),
        Found::Undecided => Err(()),
    }
}

fn word(model: Model, form: Form, runs: &[Element<'static>]) -> Word {
    model.word(&Computon { __form: form, __elements: Store::Owned(runs.to_vec()) })
}

fn steps(count: usize) -> Vec<Model> {
    (0..count).map(|index| Node::primitive(format!("S{index}").leak())).collect()
}

fn not(formula: Formula) -> Formula {
    Formula::Not(Box::new(formula))
}

fn once(step: Model) -> Formula {
    Formula::Count(vec![step], Cmp::Eq, 1)
}

#[track_caller]
fn assert_has_member(model: Model) {
    let word = ask(model, Question::about(model.shape)).expect("decided").expect("a member");
    assert!(model.space.contains(&word.computon()), "{} elements", word.items.len());
}

#[track_caller]
fn assert_empty(model: Model) {
    assert_eq!(ask(model, Question::about(model.shape)), Ok(None));
}

/// The conflict of an empty space, which must be found minimal within the compile-time budget.
fn conflict(model: Model) -> Vec<Rule<'static>> {
    let mut rules = vec![Rule::VACANT; 256];
    let found = find_conflict(model.shape, &mut { Budget::EXPLAINING }, &mut rules);
    rules.truncate(found.len);
    assert!(found.is_minimal, "not minimal: {:?}", rules.iter().map(|rule| rule.text).collect::<Vec<_>>());
    rules
}
