//! The counts, ranks, plan texts and serialised plans in `stored/`, as the release wrote them.

use meronomic::{BigUint, PlanText, Space};

use crate::spaces::*;

/// `file` has the number of plans and of computons, then lines of a kind, a rank and a text.
fn check<K>(space: Space<K>, longest: usize, file: &str) {
    let (plans, computons) = (space.plans(..=longest).unwrap(), space.computons(..=longest).unwrap());
    let mut lines = file.lines();
    assert_eq!(format!("{} {}", plans.count(), computons.count()), lines.next().unwrap());
    assert!(lines.clone().count() >= 8);
    for line in lines {
        let [kind, rank, text] = line.splitn(3, ' ').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let rank: BigUint = rank.parse().unwrap();
        if kind == "computon" {
            let computon = computons.nth(&rank).unwrap();
            assert_eq!((computon.to_string().as_str(), computons.rank(&computon)), (text, Some(rank)));
            continue;
        }
        let plan = space.parse(text).unwrap();
        assert_eq!(plan.to_string(), text);
        assert_eq!(serde_json::to_string(&plan).unwrap(), format!("\"{text}\""));
        assert_eq!(plans.nth(&rank).as_ref(), Some(&plan));
        assert_eq!(plans.iter_from(&rank).next().as_ref(), Some(&plan));
        assert_eq!(plans.rank(&plan), Some(rank));
    }
}

macro_rules! stored {
    ($($name:ident: $space:ident to $longest:literal,)*) => {$(
        #[test]
        fn $name() {
            check($space, $longest, include_str!(concat!("../stored/", stringify!($name), ".txt")));
        }
    )*};
}

stored! {
    ci: CI to 4,
    store: STORE to 4,
    paths: PATHS to 6,
    clashing: CLASHING to 4,
    in_place: IN_PLACE to 3,
    overlapping: OVERLAPPING to 5,
    tasks: TASKS to 10,
    mined: MINED to 12,
    at_most_once: AT_MOST_ONCE to 20,
    mirrored: MIRRORED to 45,
    compared: COMPARED to 14,
    unequal: UNEQUAL to 12,
}

#[test]
fn typed_text() {
    let texts = [
        ("\u{feff}[ fetch ,\r\n\tSetup, # a comment ]\n ]", "[FETCH, SETUP [READ, SUM]]"),
        ("[fetch, checks {test × 2, lint,}, store(disk)]", "[FETCH, CHECKS {LINT, TEST * 2}, STORE (DISK)]"),
        ("[FETCH, PAR-5 {shard[read]*1_000}]", "[FETCH, par_5 {SHARD [READ] * 1000}]"),
        ("[FETCH,\u{a0}STORE {cloud * 1, disk}]", "[FETCH, STORE {DISK, CLOUD}]"),
    ];
    for (typed, printed) in texts {
        assert_eq!(CI.parse(typed).unwrap().to_string(), printed);
    }
    let typed = "[unit test, Unit-Test, größe, gro\u{308}sse, r#loop, LOOP, East::Sync]";
    let printed = "[UNIT_TEST, UNIT_TEST, GRÖSSE, GRÖSSE, loop, loop, east::SYNC]";
    assert_eq!(PATHS.parse(typed).unwrap().to_string(), printed);
    assert_eq!(CLASHING.parse("{a, sync@2}").unwrap().to_string(), "{A, SYNC@2}");
    assert_eq!(STORE.parse("(disk)").unwrap().to_string(), "DISK");
}

#[test]
fn files() {
    let text = "[FETCH, SETUP] # größe";
    let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
    };
    let files = [
        text.into(),
        wide("", u16::to_le_bytes),
        wide("", u16::to_be_bytes),
        wide("\u{feff}", u16::to_le_bytes),
        wide("\u{feff}", u16::to_be_bytes),
    ];
    for bytes in files {
        assert_eq!(CI.parse_bytes(&bytes).unwrap().to_string(), "[FETCH, SETUP [READ, SUM]]");
    }
}

#[test]
fn configuration() {
    #[derive(serde::Deserialize, serde::Serialize)]
    struct Config {
        whole: PlanText,
        list: PlanText,
    }
    let json = r#"{"whole":"[fetch, checks {lint}] # quick","list":["fetch # first","checks {lint}"]}"#;
    let toml = "whole = '[fetch, checks {lint}] # quick'\nlist = ['fetch # first', 'checks {lint}']";
    for config in [serde_json::from_str::<Config>(json).unwrap(), toml::from_str(toml).unwrap()] {
        assert_eq!(serde_json::to_string(&config).unwrap(), json);
        for text in [config.whole, config.list] {
            assert_eq!(text.check(&CI).unwrap().to_string(), "[FETCH, CHECKS {LINT}]");
        }
    }
}
