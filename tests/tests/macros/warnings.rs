//! The warnings about programs that compile but may not say what they mean.

use super::cargo::on_program;

const SAME: &str = "`space!(distinct(…))`";
const HIDDEN: &str = "`assert_space!(SPACE.follows(POLICY))`";
const STUCK: &str = "cycle of ordering rules";

const DECLARATIONS: &str = "
    mod steps { meronomic::primitives! { pub A, B, C, D; } } use steps::*;
    mod windows { use super::*; pub const JOB: Sequential = space!([A, B]); }
    const JOB: Sequential = space!([A, B]);
    const TWIN: Sequential = space!([A, B]);
    const OWN: Sequential = space!(distinct(JOB));
    const ALIAS: Primitive = A;
    const AGAIN: Primitive = space!(distinct(A));
    const DEEP: Parallel = space!({C, [D, JOB]});
    const NO_A: Parallel = reduce!(par(A, C), !p.contains(A));
    const EITHER: Aggregated = space!(agg(A, C));
    const ONLY_C: Aggregated = reduce!(EITHER, C.contains(p));
    const NONE: Aggregated = space!(empty());
    const NOTHING: Aggregated = space!(empty());
    const HALF: Sequential = reduce!(seq(A, B, C), p.every(A).after(B));
    #[allow(deprecated)] const CYCLE: Sequential = reduce!(HALF, p.every(B).after(A));
";

/// Each space has the warning on the text between `«` and `»`.
const WARNED: &[(&str, &str)] = &[
    (SAME, "space!(par(JOB, «TWIN», C))"),
    (SAME, "space!(seq(C, A, B, «ALIAS»))"),
    (SAME, "space!(seq(JOB, C, «windows::JOB»))"),
    (SAME, "space!(par([A, B], «JOB», C))"),
    (SAME, "space!(agg(C, JOB, «TWIN»))"),
    (SAME, "space!([JOB, C, JOB, «TWIN»?])"),
    (SAME, "space!([C, INNER [A, «ALIAS»]])"),
    (SAME, "reduce!(seq(JOB, C), p.matches([JOB, «TWIN»]))"),
    (SAME, "reduce!(par(JOB, «TWIN», C), p(C) == 1)"),
    (HIDDEN, "reduce!(seq(A, C, JOB), p(1) == C && «!p.contains(A)» && p.len() < 9)"),
    (HIDDEN, "reduce!(par(A, JOB), «p.count(A) <= 1»)"),
    (HIDDEN, "reduce!(seq(B, DEEP, AGAIN), «p.every(AGAIN).after(B)»)"),
    (HIDDEN, "reduce!(seq(A, D, JOB), «p.count(any(D, A)) == 1»)"),
    (HIDDEN, "reduce!(seq(A, EITHER), «!p.contains(A)», allow_empty)"),
    (HIDDEN, "reduce!(seq(AGAIN, par(AGAIN, B)), «!p.contains(AGAIN)»)"),
    (HIDDEN, "reduce!(seq(A, JOB), «p.matches([!A*])»)"),
    (HIDDEN, "reduce!([A?, JOB], «!p.contains(A)»)"),
    (STUCK, "reduce!(seq(A, B, C), p.every(A).after(B) && «p.every(B).after(A)» && p.len() < 9)"),
    (STUCK, "reduce!(HALF, «p.every(B).right_after(A)»)"),
    (
        STUCK,
        "reduce!(seq(A, B, C, D), p.every(A).before(B) && p.every(B).before(C) && «p.every(C).before(A)»)",
    ),
];

const CLEAN: &[&str] = &[
    "space!(par(JOB, OWN, C))",
    "space!(seq(A, B, A, self::A, steps::A))",
    "space!(seq(JOB, C, self::JOB, crate::JOB))",
    "space!(agg(A, steps::A, EITHER, NONE, NOTHING))",
    "space!([JOB, C, JOB])",
    "space!([{A, B}, C, {A, B}])",
    "space!({LINUX [A, B], WINDOWS [A, B]})",
    "space!([A, JOB])",
    "space!({A, JOB})",
    "space!(graph(A -> JOB))",
    "reduce!([A, JOB+], p.count(JOB) <= 3)",
    "reduce!(seq(A, C, JOB), p.every(C).after(JOB) && p.is_surjective() && p.len() < 9)",
    "reduce!(seq(A, C, JOB), p.count(any(A, JOB)) <= 1)",
    "reduce!(seq(A, C, JOB), !p.contains(A) && !p.contains(JOB))",
    "reduce!(seq(A, JOB), p.matches([A, JOB]))",
    "reduce!(seq(A, NO_A, ONLY_C), !p.contains(A))",
    "reduce!(seq(A, reduce!(seq(A, B, C), p.len() == 2 && p(1) == B && p(2) == C)), p(1) == A)",
    "reduce!(seq(A, reduce!(seq(A, B, C), p.matches([B, C+]))), p(1) == A)",
    "reduce!(seq(A, AGAIN), p.every(AGAIN).after(A))",
    "reduce!(seq(A, B, C), p.every(A).after(B) && p.every(B).before(A))",
    "reduce!(seq(A, B, C), p.every(A).after(B) && p.every(B).after(any(A, C)))",
    "reduce!(HALF, p.every(B).after(A) && !p.contains(any(A, B)))",
    "reduce!(HALF, p.every(B).after(A) && !p.contains(A) && !p.contains(B))",
    "reduce!(HALF, p.every(B).after(A) && p.contains(A), allow_empty)",
    "reduce!(CYCLE, p.len() < 9)",
    "{ #[allow(deprecated)] const KEPT: Sequential = reduce!(seq(A, JOB), !p.contains(A)); KEPT }",
];

#[test]
fn each_warning_marks_its_cause_and_spares_what_is_meant() {
    // With 100 rules, four share a mark.
    let rules = |range: std::ops::Range<usize>| {
        range.map(|len| format!("p.len() != {len}")).collect::<Vec<_>>().join(" && ")
    };
    let long = format!(
        "reduce!(seq(A, JOB), {} && «{} && p(1) == A» && {})",
        rules(2..94),
        rules(94..97),
        rules(97..101)
    );
    let warned: Vec<_> = WARNED.iter().copied().chain([(HIDDEN, &*long)]).collect();
    let spaces: Vec<_> = warned.iter().map(|(_, space)| *space).chain(CLEAN.iter().copied()).collect();
    let items = spaces.iter().map(|space| format!("\nconst _: () = _ = {};", space.replace(['«', '»'], "")));
    let outcome =
        on_program("check", "warnings", &(DECLARATIONS.replace('\n', " ") + &items.collect::<String>()));

    let mut found: Vec<_> = outcome.diagnostics.iter().collect();
    found.sort_by_key(|diagnostic| diagnostic.line);
    let places: Vec<_> = found.iter().map(|it| (spaces[it.line.unwrap() - 2], &*it.marked)).collect();
    let expected: Vec<_> =
        warned.iter().map(|(_, space)| (*space, space.split(['«', '»']).nth(1).unwrap())).collect();
    assert_eq!(places, expected, "{outcome:#?}");
    for (diagnostic, (advice, space)) in found.iter().zip(warned) {
        assert!(!diagnostic.is_error && diagnostic.message.contains(advice), "{space}: {diagnostic:?}");
    }
}
