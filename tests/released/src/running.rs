//! The three runners and their errors.

use std::cell::RefCell;
use std::error::Error;
use std::future::ready;
use std::rc::Rc;
use std::sync::Mutex;

use meronomic::{Failure, Place, Plan, RunError, Step, plan};

use crate::spaces::*;

static PLAN: Plan = plan!(CI, [FETCH, CHECKS {LINT, TEST * 2}, SETUP]);

fn flaky(step: Step) -> Result<(), String> {
    if step.instance().index == 1 { Err("flaky".into()) } else { Ok(()) }
}

#[test]
fn a_function_borrows_from_its_caller_and_keeps_steps() -> Result<(), Box<dyn Error + Send + Sync>> {
    let seen = Mutex::new(Vec::<&'static str>::new());
    let note = |step: Step| Ok::<_, String>(seen.lock().unwrap().push(step.name()));
    PLAN.run(note)?;
    PLAN.run_rayon(&note)?;
    PLAN.run::<std::io::Error, _>(|_| Ok(()))?;
    PLAN.run_rayon::<&str, _>(|_| Ok(()))?;
    assert_eq!(seen.lock().unwrap().len(), 12);
    Ok(())
}

#[test]
fn an_error_may_borrow_and_need_not_print() {
    struct Silent<'a>(&'a str);
    let cause = String::from("local");
    let error = PLAN.run(|_| Err(Silent(&cause))).err().unwrap();
    assert_eq!(error.failures()[0].error().0, "local");
}

#[tokio::test]
async fn a_future_is_send_only_if_it_needs_to_be() {
    let spawned = tokio::spawn(PLAN.run_async(async |step| flaky(step)));
    assert_eq!(spawned.await.unwrap().unwrap_err().failures().len(), 1);

    let (seen, mut calls) = (Rc::new(RefCell::new(Vec::new())), 0);
    let local = PLAN.run_async::<(), _, _>(|step| {
        calls += 1;
        seen.borrow_mut().push(step);
        ready(Ok(()))
    });
    assert!(local.await.is_ok());
    assert_eq!((seen.borrow().len(), calls), (6, 6));
}

#[test]
fn failures() {
    let error: RunError<String> = PLAN.run(flaky).unwrap_err();
    let copy: Failure<String> = error.failures()[0].clone();
    let [outer, inner]: [Place; 2] = copy.path().try_into().unwrap();
    let names: [&'static str; 2] = [outer.name(), copy.name()];
    assert_eq!((names, outer.position(), inner.position()), (["CHECKS", "TEST"], Some(2), None));
    assert_eq!((inner.instance().index, copy.error().as_str()), (1, "flaky"));
    assert_eq!(copy.path().iter().map(Place::name).collect::<Vec<_>>(), ["CHECKS", "TEST"]);
    assert_eq!(error.into_failures(), [copy.clone()]);
    assert_eq!(Failure::into_error(copy), "flaky");
}

#[test]
fn variants_are_matched_and_built() {
    fn rebuilt<E>(error: RunError<E>) -> RunError<E> {
        use RunError::*;
        match error {
            Steps(failures) => Steps(Vec::<Failure<E>>::from(failures)),
            Limit(limit) => Limit(limit),
            Spawn(cause) => Spawn(cause),
            other => other,
        }
    }
    assert_eq!(rebuilt(PLAN.run(flaky).unwrap_err()).failures().len(), 1);
    assert!(matches!(plan!(par(A, B), { A * 5000 }).run(flaky), Err(RunError::Limit(_))));

    let refused = || std::io::Error::other("no threads");
    assert!(RunError::<String>::Spawn(refused()).to_string().contains("no threads"));
    assert!(RunError::Spawn::<String>(refused()).failures().is_empty());
    let inferred = RunError::Spawn(refused());
    let errors: Vec<String> = inferred.into_failures().into_iter().map(Failure::into_error).collect();
    assert!(errors.is_empty());
}
