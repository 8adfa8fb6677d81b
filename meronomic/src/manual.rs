//! The manual. Start with the [`tutorial`]; the other pages are for look-up.

macro_rules! pages {
    ($($name:ident: $path:tt, $summary:tt;)*) => {$(
        #[doc = $summary]
        #[doc = ""]
        #[doc = meronomic_macros::manual_page!($path)]
        pub mod $name {}
    )*};
}

pages! {
    architecture: "docs/architecture.md", "The source, its tests, and how to add a term.";
    auditing: "docs/auditing.md", "Monitors, checkpoints and audits of recorded traces.";
    compile_time: "docs/compile-time.md", "What the compiler proves, and when.";
    diagrams: "docs/diagrams.md", "Mermaid and Graphviz pictures of spaces and plans.";
    exploring: "docs/exploring.md", "Counts, ranks, samples and best plans.";
    follows: "docs/follows.md", "Proving that functions, spaces and plans follow a policy.";
    language: "docs/language.md", "Patterns, graphs, operators, terms and limits.";
    paper: "docs/paper.md", "How the crate relates to the algebra of computon spaces.";
    performance: "docs/performance.md", "Figures, and how to measure them.";
    plans: "docs/plans.md", "Plans as text: notation, files and serde.";
    run_time: "docs/run-time.md", "Spaces built at run time, DECLARE models and event logs.";
    running: "docs/running.md", "Running plans and graphs on threads, rayon or async.";
    testing: "docs/testing.md", "Stateful tests with proptest.";
    tutorial: "docs/tutorial.md", "From a first pattern to a checked function.";
}
