//! Plan text that is refused, and diagrams.

use std::error::Error;

use meronomic::{Limit, Plan, PlanError, PlanErrorKind, PlanText, Space, plan};

use crate::spaces::*;

fn kind<K>(space: Space<K>, text: &str) -> PlanErrorKind {
    space.parse(text).unwrap_err().kind()
}

#[test]
fn refused_text_keeps_its_kind() {
    use PlanErrorKind::*;

    assert_eq!(CI.parse_bytes(b"[F\xc9TCH]").unwrap_err().kind(), Encoding);
    assert_eq!(kind(CI, "[FETCH"), Syntax);
    assert_eq!(kind(CI, "[FETCH, {LINT}]"), Syntax);
    assert_eq!(kind(IN_PLACE, "[[B, C]]"), Syntax);
    assert_eq!(kind(CI, "[FETCH, LINT]"), UnknownLabel);
    assert_eq!(kind(PATHS, "[sync]"), AmbiguousLabel);
    assert_eq!(kind(CHECKS, "{LINT, LINT}"), RepeatedOperand);
    assert_eq!(kind(CI, "[FETCH, CHECKS [LINT]]"), WrongForm);
    assert_eq!(kind(CI, "[FETCH (FETCH)]"), WrongForm);
    assert_eq!(kind(CI, "[FETCH, CHECKS]"), MissingBody);
    assert_eq!(kind(CI, "[SETUP]"), NotAMember);
    let Limit(error) = kind(CHECKS, "{LINT * 1000001}") else { panic!() };
    assert_eq!(
        (error.limit(), error.allowed(), error.found()),
        (meronomic::Limit::Instances, 1_000_000, 1_000_001)
    );
}

#[test]
fn an_error_outlives_its_text_and_its_space() {
    fn refuse(text: String) -> PlanError {
        let space = CI;
        space.parse(&text).unwrap_err()
    }
    fn load(text: &str) -> Result<Plan, Box<dyn Error + Send + Sync>> {
        Ok(CI.parse(text)?)
    }
    let typo = refuse("[FETCH,\n SETPU]".into());
    let place: (usize, usize, Option<usize>) = (typo.line(), typo.column(), typo.item());
    assert_eq!((place, typo.suggestion()), ((2, 2, None), Some("SETUP")));

    let broken = refuse("[SETUP]".into());
    let rules: &[&'static str] = broken.broken_rules();
    assert_eq!(rules, ["p(1) == FETCH"]);
    assert_eq!(load("[SETUP]").unwrap_err().downcast_ref::<PlanError>(), Some(&broken));
}

#[test]
fn plan_text_converts() {
    let plan = plan!(CI, [FETCH]);
    for text in [PlanText::from(&plan), "[FETCH]".into(), String::from("[FETCH]").into()] {
        assert_eq!(text.check::<meronomic::kind::Sequential, ()>(&CI), Ok(plan.clone()));
    }
    let list: PlanText = serde_json::from_str(r#"["fetch", "nothing"]"#).unwrap();
    assert_eq!(list.check(&CI).unwrap_err().item(), Some(1));
}

#[test]
fn diagrams_name_the_steps() {
    let plan = plan!(CI, [FETCH]);
    let diagrams: [String; 4] = [CI.to_dot(), CI.to_mermaid(), plan.to_dot(), plan.to_mermaid()];
    assert!(diagrams.iter().all(|diagram| diagram.contains("FETCH")));
}
