//! The cheapest plans of catalogs that are far too large to list.

use std::time::Instant;

use meronomic::{Catalog, Plan, Step, primitives, space};
use meronomic_tests::workloads::{ADMISSION, WORKERS};

use meronomic_tests::table::{Target, duration, heading, row};

primitives! { FETCH, BUILD, LINT, TEST, DOCS, SHIP; }

type Build = fn() -> Catalog<Plan>;

fn cost(step: Step) -> u64 {
    1 + step.name().bytes().fold(0, |hash: u64, byte| (hash * 31 + u64::from(byte)) % 97)
}

pub(crate) fn by_cost() -> Target {
    let mut quick =
        Target::new("`by_cost`: the first 1,000 plans in under a second", |seconds| seconds < 1.0);
    heading("`by_cost`, from the space to its 1,000 cheapest plans", &["Space", "Plans", "Time"]);
    let catalogs: [(_, Build); 3] = [
        ("admission", || ADMISSION.space.plans(50..=50).unwrap()),
        ("workers", || WORKERS.space.plans(..=WORKERS.max_length).unwrap()),
        ("nested", || {
            let jobs = space!([FETCH, (BUILD | CHECKS {LINT?, TEST * (1..=8), DOCS?}) * (20..=24), SHIP]);
            jobs.plans(..).unwrap()
        }),
    ];
    for (name, build) in catalogs {
        let (start, catalog) = (Instant::now(), build());
        let costs: Vec<u64> =
            catalog.by_cost(cost).take(1000).map(|plan| plan.steps().map(cost).sum()).collect();
        let seconds = start.elapsed().as_secs_f64();
        assert!(costs.len() == 1000 && costs.is_sorted(), "{name}");
        let digits = catalog.count().to_string().len();
        row(name, &[format!("10^{}", digits - 1), duration(quick.record(name, Some(seconds)))]);
    }
    quick
}
