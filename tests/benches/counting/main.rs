//! Counting, ranking and sampling on mined models and task graphs, within the default limits.
//!
//! `cargo bench --bench counting` uses generated ones. Arguments after `--` are files to use in their place:
//! `.decl` models, and `.jsonl` files with a graph on each line, as
//! `{"name": "…", "needs": [[], [0]], "orders": "1"}`, where `orders` may be `null`.

use std::hint::black_box;
use std::path::PathBuf;
use std::time::Instant;

use meronomic::borrowed::Sequential;
use meronomic::{Arena, BigUint, ExploreError, Formula};
use meronomic_tests::mined::Declare;
use meronomic_tests::table::{NOTHING, duration, heading, ratio, row};
use meronomic_tests::workflow::{Spelling, Workflow};
use rand::SeedableRng;
use rand::rngs::StdRng;

/// The least seconds of some runs, which take 0.2 s in all unless one takes longer, and the last result.
fn timed<T>(mut job: impl FnMut() -> T) -> (f64, T) {
    let (start, mut least) = (Instant::now(), f64::MAX);
    loop {
        let now = Instant::now();
        let result = black_box(job());
        least = least.min(now.elapsed().as_secs_f64());
        if start.elapsed().as_secs_f64() > 0.2 {
            return (least, result);
        }
    }
}

fn short(count: &BigUint) -> String {
    match count.to_string() {
        digits if digits.len() > 24 => format!("{}.{}e{}", &digits[..1], &digits[1..4], digits.len() - 1),
        digits => digits,
    }
}

fn verdict(is_met: bool) -> String {
    if is_met { "met" } else { "**missed**" }.into()
}

/// Builds the catalog, draws a member and ranks it. Gives the count, and cells for it and the times.
fn explore(space: Sequential<'_>, longest: usize, target: f64) -> (Option<BigUint>, Vec<String>) {
    let (counting, catalog) = timed(|| space.computons(..=longest));
    let Ok(catalog) = catalog else {
        return (None, vec!["refused".into(), duration(Some(counting)), NOTHING.into(), verdict(false)]);
    };
    let mut rng = StdRng::seed_from_u64(1);
    let (drawing, drawn) = timed(|| catalog.sample(&mut rng).map(|member| (catalog.rank(&member), member)));
    if let Some((rank, member)) = drawn {
        assert!(space.contains(&member) && catalog.nth(&rank.expect("a member has a rank")) == Some(member));
    }
    let times = [counting, drawing].map(|seconds| duration(Some(seconds)));
    let cells =
        [short(&catalog.count())].into_iter().chain(times).chain([verdict(counting + drawing < target)]);
    (Some(catalog.count()), cells.collect())
}

fn mined_models(arena: &Arena, models: &[(String, Vec<u8>)]) {
    heading("Mined models", &["Model", "Length", "Members", "Count", "Sample and rank", "Target", "Verdict"]);
    for (name, text) in models {
        let space = arena.declare(text).expect("the model is well formed");
        let (length, target, claim) = match space.operands().count() {
            ..=40 => (30, 1.0, "1 s"),
            _ => (10, f64::MAX, "an answer"),
        };
        let mut cells = explore(space, length, target).1;
        cells.insert(0, length.to_string());
        cells.insert(4, claim.into());
        row(name, &cells);
    }
}

fn questions(arena: &Arena, models: &[(String, Vec<u8>)]) {
    fn cell<T>((seconds, answer): (f64, Result<Vec<T>, ExploreError>)) -> String {
        format!(
            "{} in {}",
            answer.map_or("refused".into(), |items| items.len().to_string()),
            duration(Some(seconds))
        )
    }
    heading(
        "Questions about them",
        &["Model", "Unused operands", "Redundant rules", "Conflict, with all activities required"],
    );
    for (name, text) in models {
        let space = arena.declare(text).expect("the model is well formed");
        let stuck = arena
            .reduce_allow_empty(space, space.operands().map(Formula::contains))
            .expect("they are its own");
        let conflict = timed(|| stuck.conflict().map(Option::unwrap_or_default));
        row(
            name,
            &[
                cell(timed(|| space.unused_operands())),
                cell(timed(|| space.redundant_rules())),
                cell(conflict),
            ],
        );
    }
}

fn bounds(arena: &Arena) {
    let bounded = |operands: usize, rules: usize, bound: usize| {
        let steps: Vec<_> = (0..operands).map(|step| arena.primitive(format!("T{step}"), ())).collect();
        let base = arena.seq(steps.iter().copied()).expect("they are distinct");
        let rules = steps[..rules].iter().map(|step| Formula::count(*step).at_most(bound));
        (base, arena.reduce_allow_empty(base, rules).expect("they are its own"))
    };
    let count = |space: Sequential<'_>, length| {
        timed(|| space.computons(..=length).expect("it is within the limits").count()).0
    };
    heading("Bounds on counts", &["Space", "Length", "Count", "With no rule", "Ratio", "Target", "Verdict"]);
    type Target = (&'static str, fn(f64, f64) -> bool);
    let cases: [(_, _, _, Target); 3] = [
        ("91 operands, 50 at most once", bounded(91, 50, 1), 100, ("10 ms", |time, _| time < 0.01)),
        ("91 operands, 50 at most twice", bounded(91, 50, 2), 100, ("1 s", |time, _| time < 1.0)),
        (
            "3 operands, each at most 1,000 times",
            bounded(3, 3, 1000),
            200,
            ("1.2×", |time, free| time < 1.2 * free),
        ),
    ];
    for (name, (base, space), length, (claim, is_met)) in cases {
        let (time, free) = (count(space, length), count(base, length));
        let times = [duration(Some(time)), duration(Some(free)), ratio(Some(time / free))];
        row(
            name,
            &[&[length.to_string()][..], &times, &[claim.into(), verdict(is_met(time, free))]].concat(),
        );
    }
}

fn task_graphs(arena: &Arena, graphs: &[(String, Workflow, Option<BigUint>)]) {
    heading("Graphs", &["Graph", "Tasks", "Written as", "Orders", "Count", "Sample and rank", "Under 1 s"]);
    for (name, workflow, known) in graphs {
        let (tasks, mut known) = (workflow.needs.len(), known.clone());
        for (spelling, written) in [(Spelling::Graph, "a graph"), (Spelling::After, "rules")] {
            let (count, cells) = explore(workflow.space(arena, spelling), tasks, 1.0);
            row(name, &[&[tasks.to_string(), written.into()][..], &cells].concat());
            let Some(count) = count else { break };
            assert_eq!(*known.get_or_insert(count.clone()), count, "{name}");
        }
    }
}

fn read_graph(line: &str) -> (String, Workflow, Option<BigUint>) {
    let graph: serde_json::Value = serde_json::from_str(line).expect("a line of JSON");
    let needs = serde_json::from_value(graph["needs"].clone()).expect("`needs` has a list for each task");
    let orders = graph["orders"].as_str().map(|digits| digits.parse().expect("`orders` is a number"));
    (graph["name"].as_str().unwrap_or("unnamed").into(), Workflow { needs }, orders)
}

fn main() {
    let paths: Vec<_> =
        std::env::args().skip(1).filter(|it| !it.starts_with("--")).map(PathBuf::from).collect();
    let (mut models, mut graphs) = (Vec::new(), Vec::new());
    for path in &paths {
        let bytes = std::fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        match path.extension().is_some_and(|extension| extension == "jsonl") {
            true => graphs.extend(String::from_utf8_lossy(&bytes).lines().map(read_graph)),
            false => models.push((path.file_stem().unwrap_or_default().display().to_string(), bytes)),
        }
    }
    if paths.is_empty() {
        let name = |model: &Declare| {
            format!("{} activities, {} rules", model.activities.len(), model.constraints.len())
        };
        models.extend(Declare::samples().map(|(_, model)| (name(&model), model.to_string().into_bytes())));
        graphs.extend(Workflow::samples().map(|(name, workflow)| (name.into(), workflow, None)));
    }
    let arena = Arena::new();
    if !models.is_empty() {
        mined_models(&arena, &models);
        questions(&arena, &models);
    }
    bounds(&arena);
    if !graphs.is_empty() {
        task_graphs(&arena, &graphs);
    }
}
