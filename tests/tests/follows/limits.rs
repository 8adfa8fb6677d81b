//! Large functions and policies: each gets a verdict or an error that names the limit.

use super::functions::assert_verdicts;

#[test]
fn long_and_deep_functions_are_decided_or_refused() {
    let header = "primitives! { A, B; } const P: Sequential = space!([[A, B]*]); \
                  fn a() {} fn b() {} fn c(_: u8) -> u8 { 0 } fn maybe() -> bool { true }";
    let function = |name: &str, body: String| format!("#[follows(P)] async fn {name}() {{ {body} }}");
    let pairs = "if maybe() { a(); b(); } ".repeat(400);
    let lines = [
        header.into(),
        function("long", pairs.clone()),
        function("wrong_at_last", pairs + "a();") + " // => the function can end here",
        function("chain", "if maybe() { a(); b(); } else ".repeat(300) + "{}"),
        function("loops", format!("{} a(); b(); {}", "while maybe() {".repeat(60), "}".repeat(60))),
        function("sum", format!("a(); _ = 0 {}; b();", "+ c(0)".repeat(500))),
        function("methods", format!("a(); _ = 0_u8 {}; b();", ".max(0)".repeat(1000))),
        function("too_deep", format!("a(); _ = 0_u8 {}; b();", ".max(0)".repeat(1100)))
            + " // => nests too deeply",
        // Each level is read in both orders.
        function(
            "doubling",
            format!("a(); {} {} b();", "*&mut c(0) += { c(0);".repeat(20), "0 };".repeat(20)),
        ) + " // => split it to check it",
        function(
            "old_future",
            format!("let all = (async {{}}, a(), {}); b(); all.0.await;", "c(0),".repeat(400)),
        ) + " // => may be a future",
    ];
    assert_verdicts("large-functions", &lines.join("\n"));
}

#[test]
fn the_deepest_space_and_a_large_graph_are_decided_at_compile_time() {
    let mut source = String::from(
        "primitives! { A, B, C; } const P: Sequential = reduce!(seq(A, B), p.every(B).after(A));\n\
         const S1: Sequential = space!([A, B]);\n",
    );
    for depth in 2..=32 {
        let (kind, open, close) =
            if depth % 2 == 0 { ("Parallel", '{', '}') } else { ("Sequential", '[', ']') };
        source += &format!("const S{depth}: {kind} = space!({open}C, S{}{close});\n", depth - 1);
    }
    let tasks: Vec<_> = (1..200).map(|index| format!("T{index}")).collect();
    let arrows: Vec<_> = (2..200).map(|index| format!("T{} -> T{index}", index / 2)).collect();
    source += &format!(
        "assert_space!(S32.follows(P));
         assert_space!(S32.follows(space!([B, A]))); // => in the order
         primitives! {{ {}; }} const TREE: Sequential = space!(graph({}));
         assert_space!(TREE.follows(space!([T3, T199])));
         assert_space!(TREE.follows(space!([T2, T199]))); // => T199, T2",
        tasks.join(", "),
        arrows.join(", ")
    );
    assert_verdicts("large-spaces", &source);
}

#[test]
fn policies_past_one_batch_of_the_sweep_are_checked_to_the_last_rule() {
    let steps: Vec<_> = (0..140).map(|index| format!("S{index}")).collect();
    let rules: Vec<_> =
        steps.windows(2).map(|pair| format!("p.every({}).after({})", pair[1], pair[0])).collect();
    let marks = |steps: &[String]| steps.iter().map(|step| format!("step!({step});")).collect::<String>();
    let (list, last) = (steps.join(", "), &steps[139..]);
    let lines = [
        format!(
            "primitives! {{ {list}; }} const P: Sequential = reduce!(seq({list}), {});",
            rules.join(" && ")
        ),
        format!("#[follows(P)] fn whole() {{ {} }}", marks(&steps)),
        format!(
            "#[follows(P)] fn gap() {{ {} {} }} // => p.every(S139).after(S138)",
            marks(&steps[..138]),
            marks(last)
        ),
        "const FEW: Sequential = reduce!(seq(S0, S1), p.count(S0) <= 150);".into(),
        format!("#[follows(FEW)] fn within() {{ {} }}", "step!(S0);".repeat(150)),
        format!("#[follows(FEW)] fn past() {{ {} }} // => this call can break", "step!(S0);".repeat(151)),
    ];
    assert_verdicts("large-policies", &lines.join("\n"));
}
