//! Plans in configuration structs, through the real toml and serde_json.

use meronomic::PlanErrorKind::{Limit, NotAMember, Syntax, UnknownLabel, WrongForm};
use meronomic::{Plan, PlanError, PlanText, Sequential, plan, reduce};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::place;
use super::spaces::*;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Config {
    plan: PlanText,
}

fn list(items: &[&str]) -> PlanText {
    serde_json::from_value(json!(items)).unwrap()
}

fn check(items: &[&str]) -> Result<Plan, PlanError> {
    list(items).check(&CI)
}

#[test]
fn a_plan_is_stored_as_its_text() {
    #[derive(Serialize)]
    struct Record {
        plan: Plan,
    }
    assert_eq!(serde_json::to_value(NIGHTLY).unwrap(), json!(NIGHTLY_TEXT));
    let stored = toml::to_string(&Record { plan: NIGHTLY }).unwrap();
    assert_eq!(toml::from_str::<Config>(&stored).unwrap().plan.check(&CI), Ok(NIGHTLY));
    assert_eq!(PlanText::from(&NIGHTLY), PlanText::from(NIGHTLY_TEXT));
}

#[test]
fn a_field_is_a_string_or_a_list_and_is_written_back_unchanged() {
    let files = [
        "plan = '''\n[fetch, # first\n checks {lint, unit test * 4},\n store (disk), publish]\n'''",
        "plan = ['fetch # first', 'checks {lint, unit test * 4}', 'store (disk),', 'publish']",
    ];
    for file in files {
        let config: Config = toml::from_str(file).unwrap();
        assert_eq!(config.plan.check(&CI), Ok(NIGHTLY));
        assert_eq!(toml::from_str::<Config>(&toml::to_string(&config).unwrap()).unwrap(), config);
        let json = serde_json::to_vec(&config).unwrap();
        assert_eq!(serde_json::from_reader::<_, Config>(&json[..]).unwrap(), config);
    }
}

#[test]
fn a_field_works_in_a_flattened_struct() {
    #[derive(Deserialize)]
    struct Outer {
        #[serde(flatten)]
        inner: Config,
    }
    let outer: Outer = toml::from_str("plan = ['fetch']").unwrap();
    assert_eq!(outer.inner.plan.check(&CI), Ok(plan!(CI, [FETCH])));
}

#[test]
fn another_type_is_told_what_a_plan_is() {
    let error = toml::from_str::<Config>("plan = 3").unwrap_err();
    assert!(error.to_string().contains("a plan, as one string or as a list of strings"), "{error}");
    let error = serde_json::from_str::<PlanText>(r#"["fetch", ["lint"]]"#).unwrap_err();
    assert!(error.to_string().contains("expected a string"), "{error}");
}

#[test]
fn an_error_points_into_its_item() {
    let error = check(&["fetch", "checks {lint,\n unit_tset}"]).unwrap_err();
    assert_eq!((error.kind(), error.item(), place(&error)), (UnknownLabel, Some(1), (2, 2)));
    assert!(error.to_string().starts_with("item 2 of the list, line 2, column 2: `unit_tset`"), "{error}");

    let error = check(&["fetch", "store (disk)", "checks {lint * 2}"]).unwrap_err();
    assert_eq!((error.item(), error.broken_rules()), (Some(2), &["p.count(LINT) <= 1"][..]));
    assert_eq!(check(&["fetch", "publish", "fetch"]).unwrap_err().item(), Some(1));
}

#[test]
fn a_fault_of_the_whole_list_blames_no_item() {
    const SHIPPED: Sequential = reduce!(CI, p.contains(PUBLISH));
    let error = list(&["fetch"]).check(&SHIPPED).unwrap_err();
    assert_eq!((error.kind(), error.item()), (NotAMember, None));
    assert_eq!(error.to_string(), "`PUBLISH` is missing\nthis plan breaks the rule\n    p.contains(PUBLISH)");
    assert_eq!(check(&[]).unwrap_err().to_string(), "the list is empty; put at least one element in it");

    let error = list(&["lint"]).check(&CHECKS).unwrap_err();
    assert_eq!(error.kind(), WrongForm);
    assert!(error.to_string().contains("write the plan as one string"), "{error}");
}

#[test]
fn no_item_reaches_into_another() {
    let cases: [(&[&str], usize); 7] = [
        (&["fetch", "checks {lint", "unit_test}"], 1),
        (&["fetch", "fetch", "{lint}"], 2),
        (&["fetch]#", "publish"], 0),
        (&["fetch, fetch"], 0),
        (&["fetch", "# publish"], 1),
        (&["fetch", ""], 1),
        (&["[fetch]"], 0),
    ];
    for (items, culprit) in cases {
        let error = check(items).unwrap_err();
        assert_eq!((error.kind(), error.item()), (Syntax, Some(culprit)), "{error}");
    }
    assert_eq!(check(&["fetch # one", "fetch"]), Ok(plan!(CI, [FETCH, FETCH])));
}

#[test]
fn the_limit_on_text_covers_all_items_together() {
    let half = format!("fetch #{}", "-".repeat(8 << 20));
    assert!(matches!(check(&[&half, &half]).unwrap_err().kind(), Limit(_)));
}

#[test]
fn a_plan_without_quotes_in_yaml_is_told_to_take_them() {
    let read = |plan: &str| serde_yaml_ng::from_str::<Config>(&format!("plan: {plan}\n"));
    let unquoted = [
        NIGHTLY_TEXT,
        "[fetch, checks {lint}]",
        "[fetch, store [read]]",
        "[fetch, {lint, unit_test}]",
        "[fetch, [read, sum]]",
        "{lint, unit_test * 4}",
        "{shard [read] * 2}",
    ];
    for plan in unquoted {
        let error = read(plan).unwrap_err();
        assert!(error.to_string().contains("put the plan in quotes"), "{plan}: {error}");
    }
    assert_eq!(read(&format!("'{NIGHTLY_TEXT}'")).unwrap().plan.check(&CI), Ok(NIGHTLY));
    assert_eq!(read("[fetch, store (disk)]").unwrap().plan.check(&CI), Ok(plan!(CI, [FETCH, STORE(DISK)])));
    let block = read("\n  - fetch\n  - checks {lint, unit_test * 4}\n  - store (disk)\n  - publish");
    assert_eq!(block.unwrap().plan.check(&CI), Ok(NIGHTLY));
}

#[test]
fn a_cut_off_list_keeps_the_error_of_its_format() {
    assert!(serde_json::from_str::<PlanText>(r#"["fetch", "#).unwrap_err().is_eof());
}
