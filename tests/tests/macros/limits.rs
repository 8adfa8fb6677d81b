//! Each limit works at its edge and is refused just past it, in our words and under a cap.

use super::cargo::{Outcome, on_program};

fn joined(items: impl IntoIterator<Item = usize>, joint: &str, item: impl Fn(usize) -> String) -> String {
    items.into_iter().map(item).collect::<Vec<_>>().join(joint)
}

fn steps(indices: std::ops::Range<usize>) -> String {
    joined(indices, ", ", |index| format!("S{index}"))
}

/// `source` can name the primitives `S0`, `S1`, … below `primitives`.
fn build(command: &str, name: &str, primitives: usize, source: &str) -> Outcome {
    on_program(command, name, &format!("primitives! {{ {}; }}\n{source}", steps(0..primitives)))
}

fn check(name: &str, source: &str) -> Outcome {
    build("check", name, 2, source)
}

fn run(name: &str, source: &str) -> Outcome {
    build("run", name, 2, source)
}

#[test]
fn a_space_takes_1024_operands() {
    let all = steps(0..1024);
    let source = format!(
        "const GROUP: Parallel = reduce!(par({all}), p.count(any({all})) > 3);
         const ANY: Aggregated = space!(agg({all}));
         const FULL: Plan = plan!(GROUP, {{ {all} }});
         const _: () = assert!(GROUP.contains(&computon!({{S1023 * 4}})) && ANY.contains(&computon!(S1023)));"
    );
    build("check", "operands", 1024, &source).assert_clean();
}

#[test]
fn one_operand_more_is_refused() {
    let written = format!("const S: Sequential = space!(seq({}));", steps(0..1025));
    build("check", "operands-written", 0, &written).assert_one_error("1025 operands, but the limit is 1024");

    let united =
        format!("const S: Aggregated = space!(agg(seq({}), par({})));", steps(0..512), steps(512..1025));
    build("check", "operands-united", 1025, &united).assert_one_error("1025 operands, but the limit is 1024");

    let grouped = format!("const C: Computon = computon!({{ {} }});", steps(0..1025));
    build("check", "operands-grouped", 0, &grouped).assert_one_error("1025 operands, but the limit is 1024");
}

#[test]
fn the_operands_of_a_space_hold_100_000_primitives() {
    let source = |operands| {
        let operands = joined(1..=operands, ", ", |len| format!("reduce!(WIDE, p.len() == {len})"));
        format!(
            "const WIDE: Parallel = space!(par({})); const S: Sequential = space!(seq({operands}));",
            steps(0..500)
        )
    };
    build("check", "primitives", 500, &source(200)).assert_clean();
    build("check", "primitives-past", 500, &source(201))
        .assert_one_error("100500 primitives between them, but the limit is 100000");
}

#[test]
fn a_formula_takes_4096_terms() {
    for (name, joint, comparison) in [("terms-and", " && ", "!="), ("terms-or", " || ", "==")] {
        let source = |terms| {
            let formula = joined(0..terms, joint, |index| format!("p.count(S0) {comparison} {}", index + 1));
            format!(
                "#[allow(deprecated, reason = \"the proof may run out of budget\")]
                 const S: Sequential = reduce!(seq(S0, S1), {formula});
                 const _: () = assert!(S.contains(&computon!([S0, S0])) != S.contains(&computon!([S1])));"
            )
        };
        check(name, &source(4096)).assert_clean();
        check(name, &source(4097)).assert_one_error("4097 terms, but the limit is 4096");
    }
}

#[test]
fn a_formula_nests_32_levels() {
    let source = |levels| {
        let opening = "p.contains(S0) || p.contains(S1) && implies(p.len() == 1, ".repeat(levels);
        format!(
            "const S: Sequential = reduce!(seq(S0, S1), {opening} p.len() == 2 {});
             const _: () = assert!(S.contains(&computon!([S1, S1])) && !S.contains(&computon!([S1])));",
            ")".repeat(levels)
        )
    };
    check("formula-depth", &source(32)).assert_clean();
    check("formula-depth", &source(33))
        .assert_one_error("33 levels of nesting in a formula, but the limit is 32");
    check("formula-depth", &source(1000)).assert_one_error("levels of nesting, but the limit is 32");
}

#[test]
fn a_space_written_in_place_nests_32_levels() {
    let source = |levels| {
        format!("const S: Sequential = space!({} S0 {});", "seq(S1, ".repeat(levels), ")".repeat(levels))
    };
    check("space-depth", &source(32)).assert_clean();
    check("space-depth", &source(33))
        .assert_one_error("33 levels of nesting in a space, but the limit is 32");
}

/// `A1` to `A{levels}` and likewise `B…`, each made of both spaces below it. `{a}` and `{b}` in the
/// formulas stand for those. The highest is declared first, which is the harder order for the compiler.
fn shared_levels(levels: usize, in_sequence: &str, in_group: &str) -> String {
    let level = |level| {
        format!(
            "const A{level}: Sequential = reduce!(seq({{a}}, {{b}}), {in_sequence});
             const B{level}: Parallel = reduce!(par({{a}}, {{b}}), {in_group});"
        )
        .replace("{a}", &format!("A{}", level - 1))
        .replace("{b}", &format!("B{}", level - 1))
    };
    joined((1..=levels).rev(), "\n", level) + "const A0: Primitive = S0; const B0: Primitive = S1;"
}

fn nested_plan(levels: usize) -> String {
    joined((0..levels).rev(), " ", |level| format!("[A{level}")) + &"]".repeat(levels)
}

#[test]
fn operands_shared_at_32_levels_cost_linear_time() {
    let spaces = shared_levels(32, "p.len() < 3", "p.len() < 3");
    let main = format!(
        r#"fn main() {{
            assert_eq!(format!("{{A32:?}}"), "seq(A31, B31) where `p.len() < 3`");
            assert!(format!("{{B32:#?}}").len() < 1000);
            let plan = plan!(A32, {0});
            assert_eq!((plan.to_string().as_str(), plan.steps().count()), ("{0}", 1));
        }}"#,
        nested_plan(32)
    );
    run("shared", &format!("{spaces}{main}")).assert_clean();

    check("shared", &format!("{spaces} const S: Sequential = space!(seq(A32, B32));"))
        .assert_one_error("33 levels of nesting in a space, but the limit is 32");
    check("shared", &format!("{spaces} const P: Plan = plan!(A32, {});", nested_plan(33)))
        .assert_one_error("33 levels of nesting in a plan, but the limit is 32");
}

#[test]
fn unions_and_memberships_shared_at_32_levels_cost_linear_time() {
    let union = "Aggregated = space!(agg(reduce!({m}, p.len() != {n}), reduce!({m}, p.count(S0) != {n})))";
    let membership = "Sequential = reduce!({m}, {m}.contains(p) && p.len() != {n} || !{m}.contains(p))";
    for (name, definition) in [("shared-unions", union), ("shared-memberships", membership)] {
        let source = |levels: usize| {
            let spaces = joined(2..=levels, "\n", |level| {
                let definition = definition.replace("{m}", &format!("M{}", level - 1));
                format!("const M{level}: {};", definition.replace("{n}", &level.to_string()))
            });
            format!(
                "const M1: Sequential = space!(seq(S0, S1));
                 {spaces}
                 const P: Plan = plan!(M{levels}, [S0]);
                 const _: () = assert!(!M{levels}.contains(&computon!([S0, S0])));"
            )
        };
        check(name, &source(32)).assert_clean();
        check(name, &source(33)).assert_one_error("33 levels of nesting in a space, but the limit is 32");
    }
}

#[test]
fn a_plan_too_large_to_build_is_refused() {
    // Each space has one member, so a plan of level n doubles to 2^(n + 1) - 2 elements.
    let spaces =
        shared_levels(32, "p.len() == 2 && p(1) == {a} && p(2) == {b}", "p({a}) == 1 && p({b}) == 1");
    let source = |level: usize| format!("{spaces} const P: Plan = plan!(A{level}, [A{0}, B{0}]);", level - 1);
    check("plan-size", &source(22)).assert_clean();
    check("plan-size", &source(23)).assert_one_error("16777214 or more elements, but the limit is 8388608");
    check("plan-size", &source(32)).assert_one_error("or more elements, but the limit is 8388608");
}

#[test]
fn a_written_plan_takes_4096_elements_and_bounded_work() {
    let source = |formula: &str, len| {
        format!("const P: Plan = plan!(reduce!(seq(S0, S1), {formula}), [{}]);", "S0, ".repeat(len))
    };
    check("plan-length", &source("p.last() == S0", 4096)).assert_clean();
    check("plan-length", &source("p.last() == S0", 4097))
        .assert_one_error("4097 elements, but the limit in a macro is 4096");
    let many_rules = joined(1..=400, " && ", |count| format!("p.count(S1) != {count}"));
    check("plan-length", &source(&many_rules, 1000)).assert_one_error("check it at run time with `parse`");
}

#[test]
fn numbers_reach_a_million() {
    let uses = [
        "const S: Sequential = reduce!(seq(S0, S1), p({n}) == S0 && p.len() == {n});",
        "const N: usize = {n}; const S: Parallel = reduce!(par(S0, S1), p(S0) == N && p.len() > N);",
        "const P: Plan = plan!(par(S0, S1), {S0 * {n}});",
        "const C: Computon = computon!({S0 * {n}});",
    ];
    for source in uses {
        check("numbers", &source.replace("{n}", "1000000")).assert_clean();
        check("numbers", &source.replace("{n}", "1000001")).assert_one_error("1000001");
    }
}

#[test]
fn a_chain_of_200_reductions_compiles_in_either_order() {
    let main = "const UNION: Aggregated = space!(agg(R200, S0));
        fn main() {
            assert_eq!(plan!(R200, [S0]).steps().count(), 1);
            assert!(!UNION.contains(&computon!([S0, S1])));
            assert_eq!(format!(\"{R200:?}\").matches(\"p.len()\").count(), 200);
        }";
    let root = "const R0: Sequential = space!(seq(S0, S1));";
    let link = |index: usize, option| {
        format!("const R{index}: Sequential = reduce!(R{}, p.len() != {}{option});", index - 1, index + 1)
    };
    let forwards = joined(1..=200, "\n", |index| link(index, ""));
    run("chain", &format!("{root}{forwards}{main}")).assert_clean();
    for option in ["", ", allow_empty"] {
        let backwards = joined((1..=200).rev(), "\n", |index| link(index, option));
        check("chain", &format!("{main}{backwards}{root}")).assert_clean();
    }
    let rules = joined(2..=201, "", |len| format!(", p.len() != {len})"));
    check("chain", &format!("{root} const R200: Sequential = {} R0 {rules}; {main}", "reduce!(".repeat(200)))
        .assert_clean();
}

#[test]
fn a_proof_past_its_budget_is_a_warning() {
    let pairs = joined(0..12, " && ", |index| format!("(p.count(S{index}) == 2 || p.count(S{index}) == 4)"));
    let source = format!("const S: Sequential = reduce!(seq({}), p.len() <= 23 && {pairs});", steps(0..12));
    build("check", "budget", 12, &source).assert_one_warning("its budget ran out");
}

/// 1,024 tasks, of which 128 each come before 128 others. `more` are further chains.
fn widest_graph(more: &str) -> String {
    let (first, second, rest) = (steps(0..128), steps(128..256), steps(256..1024));
    format!("const S: Sequential = space!(graph(({first}) -> ({second}), {rest}, {more}));")
}

#[test]
fn a_graph_takes_1024_operands_and_16384_arrows() {
    build("check", "graph", 1025, &widest_graph("")).assert_clean();
    build("check", "graph", 1025, &widest_graph("S300 -> S301"))
        .assert_one_error("16385 arrows, but the limit is 16384");
    build("check", "graph", 1025, &widest_graph("S1024"))
        .assert_one_error("1025 operands, but the limit is 1024");
}
