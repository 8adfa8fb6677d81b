//! Feeds any bytes to the plan-text parser, whole and as a list with one item on each line.
//!
//! ```text
//! mkdir -p fuzz/corpus/plan_text
//! cargo +nightly fuzz run plan_text fuzz/corpus/plan_text fuzz/seeds/plan_text -- -max_total_time=600
//! ```

#![no_main]

use libfuzzer_sys::fuzz_target;
use meronomic::{Aggregated, Parallel, Plan, PlanError, PlanText, Sequential, primitives, reduce, space};

// Short labels, so that mutations often hit one. `A_B` can be taken for `A` and `B`, and `ÉS` for `É_S`.
primitives! { A, B, A_B, É, ÉS, É_S; }

mod x {
    meronomic::primitives! { pub A; }
}

const ONE: Sequential = reduce!(seq(A, B), p.len() == 2 && p(1) == A && p(2) == B);
#[expect(deprecated)]
const S: Sequential = reduce!(seq(A, B, A_B, ONE), p.every(B).after(A) && p.count(A_B) <= 2);
const P: Parallel = reduce!(par(self::A, x::A, É, S), p.is_injective() && p.count(É) <= 9);
const U: Aggregated = space!(agg(A, ÉS, É_S, S, P, seq(x::A, É)));
#[expect(deprecated)]
const TOP: Sequential = reduce!(seq(A, S, P, U, ONE, par(U, B)), p.no(A).right_after(A));
const UNNAMED: Sequential = space!([({A, B?} | {A, É*} | {[A, B?]?, [A, É]?})+]);
const ROOT: Aggregated = space!(agg(TOP, U, UNNAMED));

fn check(outcome: Result<Plan, PlanError>, input_len: usize) {
    match outcome {
        Ok(plan) => {
            assert!(ROOT.contains(&plan.computon()));
            let text = plan.to_string();
            let again = ROOT.parse(&text).expect("a plan's own text parses");
            assert_eq!((&again, again.to_string()), (&plan, text));
            assert!(plan.steps().next().is_some());
        }
        Err(error) => {
            assert!(error.line() >= 1 && error.column() >= 1);
            assert!(error.line() + error.column() <= input_len + 2);
            let message = error.to_string();
            assert!(message.len() < 4096 && !message.contains(|c: char| c.is_control() && c != '\n'));
        }
    }
}

fuzz_target!(|bytes: &[u8]| {
    check(ROOT.parse_bytes(bytes), bytes.len());
    let Ok(text) = str::from_utf8(bytes) else { return };
    let items: Vec<_> = text.lines().collect();
    let list: PlanText = serde_json::from_value(items.clone().into()).expect("any list of strings is read");
    let outcome = list.check(&ROOT);
    match &outcome {
        Ok(plan) => assert_eq!(plan.computon().len(), items.len(), "each item is one element"),
        Err(error) => assert!(error.item().is_none_or(|item| item < items.len())),
    }
    check(outcome, bytes.len());
});
