//! Runs every Rust example of the README and the manual as a doctest.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[doc = include_str!(concat!("../../", $path))]
        mod $name {}
    )*};
}

pages! {
    readme: "README.md",
    architecture: "docs/architecture.md",
    auditing: "docs/auditing.md",
    compile_time: "docs/compile-time.md",
    diagrams: "docs/diagrams.md",
    exploring: "docs/exploring.md",
    follows: "docs/follows.md",
    language: "docs/language.md",
    paper: "docs/paper.md",
    performance: "docs/performance.md",
    plans: "docs/plans.md",
    run_time: "docs/run-time.md",
    running: "docs/running.md",
    testing: "docs/testing.md",
    tutorial: "docs/tutorial.md",
}
