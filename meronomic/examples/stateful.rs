//! Finds a bug in a small transactional store, and shrinks it to the shortest legal calls that show it.
//!
//! ```text
//! cargo run --example stateful --features proptest [-- SEED]
//! ```
//!
//! The store panics when it is misused, so a test must keep to its protocol while it generates calls and
//! while it shrinks them. Here the protocol is a space, and proptest never sees a sequence outside it.

use std::env;
use std::process::ExitCode;

use meronomic::{Sequential, Step, primitives, reduce};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};

/// A stack of numbers whose changes can be rolled back.
#[derive(Default)]
struct Store {
    items: Vec<u32>,
    /// In a transaction: how to undo each change so far.
    log: Option<Vec<Undo>>,
}

enum Undo {
    Pop,
    Push(u32),
}

impl Store {
    fn begin(&mut self) {
        assert!(self.log.replace(Vec::new()).is_none(), "transactions do not nest");
    }

    fn push(&mut self, item: u32) {
        self.log.as_mut().expect("no transaction").push(Undo::Pop);
        self.items.push(item);
    }

    fn pop(&mut self) {
        self.log.as_mut().expect("no transaction").extend(self.items.pop().map(Undo::Push));
    }

    fn commit(&mut self) {
        self.log.take().expect("no transaction");
    }

    fn rollback(&mut self) {
        // The planted bug: the log must be undone from its end, with `.into_iter().rev()`.
        for undo in self.log.take().expect("no transaction") {
            match undo {
                Undo::Pop => drop(self.items.pop()),
                Undo::Push(item) => self.items.push(item),
            }
        }
    }
}

enum Call {
    Begin,
    Push,
    Pop,
    Commit,
    Rollback,
}

primitives! {
    BEGIN: Call = Call::Begin;
    PUSH: Call = Call::Push;
    POP: Call = Call::Pop;
    COMMIT: Call = Call::Commit;
    ROLLBACK: Call = Call::Rollback;
}

/// Transactions follow one another, each is ended once, and every change is inside one.
const PROTOCOL: Sequential<Call> = reduce!(
    seq(BEGIN, PUSH, POP, COMMIT, ROLLBACK),
    p.every(BEGIN).before_own(any(COMMIT, ROLLBACK))
        && p.every(any(PUSH, POP, COMMIT, ROLLBACK)).right_after(any(BEGIN, PUSH, POP))
);

/// Only `push` takes an argument.
fn argument(call: Step<Call>) -> BoxedStrategy<Option<u32>> {
    match call.action() {
        Call::Push => any::<u32>().prop_map(Some).boxed(),
        _ => Just(None).boxed(),
    }
}

fn show(calls: &[(Step<Call>, Option<u32>)]) -> String {
    let calls = calls.iter().map(|(call, item)| match item {
        Some(item) => format!("{}({item})", call.name()),
        None => call.name().to_owned(),
    });
    format!("[{}]", calls.collect::<Vec<_>>().join(", "))
}

/// Makes the calls on the store and on a model that simply keeps a copy, and compares the two.
fn behaves_like_the_model(calls: Vec<(Step<Call>, Option<u32>)>) -> Result<(), TestCaseError> {
    let mut store = Store::default();
    let (mut model, mut saved) = (Vec::new(), Vec::new());
    for (call, item) in calls {
        match call.action() {
            Call::Begin => {
                store.begin();
                saved.clone_from(&model);
            }
            Call::Push => {
                let item = item.expect("it has an argument");
                store.push(item);
                model.push(item);
            }
            Call::Pop => {
                store.pop();
                model.pop();
            }
            Call::Commit => store.commit(),
            Call::Rollback => {
                store.rollback();
                model.clone_from(&saved);
            }
        }
        if store.items != model {
            return Err(TestCaseError::fail(format!("the store holds {:?}, not {model:?}", store.items)));
        }
    }
    Ok(())
}

fn main() -> ExitCode {
    let Ok(seed) = env::args_os().nth(1).map_or(Ok(rand::random()), |seed| seed.to_string_lossy().parse())
    else {
        eprintln!("Usage: stateful [SEED], where SEED is a whole number");
        return ExitCode::FAILURE;
    };
    let catalog = PROTOCOL.plans(..=40).expect("the protocol has few states");
    println!("Seed:    {seed}");
    println!("Legal:   {} sequences of up to 40 calls", catalog.count());

    // In a test, write `proptest!(|(calls in catalog.strategy_with(…))| …)`. This runner lets us print.
    let config =
        ProptestConfig { rng_seed: RngSeed::Fixed(seed), failure_persistence: None, ..<_>::default() };
    match TestRunner::new(config).run(&catalog.strategy_with(argument), behaves_like_the_model) {
        Err(TestError::Fail(reason, calls)) => println!("Bug:     {reason}\nMinimal: {}", show(&calls)),
        Err(TestError::Abort(reason)) => println!("Stopped: {reason}"),
        Ok(()) => println!("No bug found."),
    }
    ExitCode::SUCCESS
}
