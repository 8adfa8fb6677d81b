//! The crates whose `cargo check` is timed.

use std::fmt::Write;

use meronomic::Form;
use meronomic_tests::model::{Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const IMPORTS: &str = "use meronomic::*;\n";

/// For each 200 spaces.
const PRIMITIVES: usize = 24;

/// Half compositions of 3 to 8 operands, half reductions of 3 to 10 terms, each with its proof.
pub(crate) fn spaces(count: usize) -> String {
    // Random rules may earn a warning. The search for it is timed, but nothing is printed.
    let mut source = format!("#![allow(deprecated)]\n{IMPORTS}");
    let mut generator = Generator::flat(1);
    for block in 0..count / 200 {
        let labels: Vec<_> = (0..PRIMITIVES).map(|index| &*format!("P{block}_{index}").leak()).collect();
        writeln!(source, "primitives! {{ pub {}; }}", labels.join(", ")).unwrap();
        let mut pool: Vec<_> = labels.into_iter().map(Node::primitive).collect();
        for index in 0..100 {
            let len = generator.rng.random_range(3..=8);
            let operands: Vec<_> = pool.sample(&mut generator.rng, len).copied().collect();
            let (kind, form, base) = match index % 3 {
                0 => ("Parallel", Form::Parallel, Node::par(&operands)),
                _ => ("Sequential", Form::Sequence, Node::seq(&operands)),
            };
            let rules = satisfiable_rules(&mut generator, base, form, &operands);
            let formula = rules.iter().map(ToString::to_string).collect::<Vec<_>>().join(" && ");
            let reduced = base.reduce(rules);
            writeln!(source, "pub const {}: {kind} = space!({base});", base.label).unwrap();
            writeln!(source, "pub const {}: {kind} = reduce!({}, {formula});", reduced.label, base.label)
                .unwrap();
            // Later compositions nest some earlier spaces.
            if index < 6 {
                pool.push(reduced);
            }
        }
    }
    source
}

/// Random terms that one random computon satisfies, of each kind that holds no space or pattern. About
/// a quarter are negated.
fn satisfiable_rules(generator: &mut Generator, base: Model, form: Form, operands: &[Model]) -> Vec<Formula> {
    let len = generator.rng.random_range(3..=6);
    let word =
        Word { form, items: (0..len).map(|_| *operands.choose(&mut generator.rng).unwrap()).collect() };
    generator.alphabet = operands.to_vec();
    let count = generator.rng.random_range(3..=10);
    let candidates =
        std::iter::repeat_with(|| match (generator.formula(base, 0), generator.rng.random_ratio(1, 4)) {
            (Formula::In(_) | Formula::Matches(_) | Formula::Follows(_), _) => None,
            (term, true) => Some(Formula::Not(Box::new(term))),
            (term, false) => Some(term),
        });
    candidates.flatten().filter(|rule| rule.holds(&word, base)).take(count).collect()
}

pub(crate) fn structs(count: usize) -> String {
    let fields =
        "pub id: u64, pub name: String, pub tags: Vec<String>, pub ratio: Option<f64>, pub live: bool";
    let derive = "#[derive(serde::Serialize, serde::Deserialize)]";
    (0..count).map(|index| format!("{derive}\npub struct S{index} {{ {fields} }}\n")).collect()
}

/// Fourteen steps that must each stand in one of thirteen places: too hard for the prover.
pub(crate) fn pigeonhole() -> String {
    let steps: Vec<_> = (0..14).map(|index| format!("S{index}")).collect();
    let placed =
        |step| (1..=13).map(|place| format!("p({place}) == {step}")).collect::<Vec<_>>().join(" || ");
    let formula = steps.iter().map(|step| format!("({})", placed(step))).collect::<Vec<_>>().join(" && ");
    let steps = steps.join(", ");
    format!(
        "#![allow(deprecated)]\n{IMPORTS}primitives! {{ {steps}; }}\n\
         pub const HARD: Sequential = reduce!(seq({steps}), {formula});\n"
    )
}

/// `primitives!` of the steps `S0`, `S1` and so on, and their names.
fn steps(count: usize) -> (String, Vec<String>) {
    let names: Vec<_> = (0..count).map(|index| format!("S{index}")).collect();
    (format!("{IMPORTS}primitives! {{ pub {}; }}\n", names.join(", ")), names)
}

/// Workflows over 3 to 8 operands, with repeats, choices, inner brackets and groups declared in place.
pub(crate) fn patterns(count: usize) -> String {
    let (mut source, mut pool) = steps(PRIMITIVES);
    let rng = &mut StdRng::seed_from_u64(1);
    let repeat = |rng: &mut StdRng| *["", "", "", "", "?", "*", "+", " * (1..=4)"].choose(rng).unwrap();
    for index in 0..count {
        let len = rng.random_range(3..=8);
        let operands: Vec<_> = pool.sample(rng, len).collect();
        let (mut rest, mut items) = (&operands[..], Vec::new());
        while let [first, after @ ..] = rest {
            let (item, left) = match (rng.random_range(0..12), after) {
                (0, [second, left @ ..]) => (format!("({first} | {second})"), left),
                (1, [second, left @ ..]) => (format!("[{first}, {second}{}]", repeat(rng)), left),
                (2, [second, left @ ..]) => {
                    (format!("G{} {{{first}, {second}{}}}", items.len(), repeat(rng)), left)
                }
                _ => (first.to_string(), after),
            };
            items.push(item + repeat(rng));
            rest = left;
        }
        writeln!(source, "pub const W{index}: Sequential = space!([{}]);", items.join(", ")).unwrap();
        // Later patterns nest some earlier ones.
        if index < 6 {
            pool.push(format!("W{index}"));
        }
    }
    source
}

/// `L1 = reduce!(L0, p.len() != 1)` and so on.
pub(crate) fn chain(links: usize) -> String {
    let link = |n| format!("pub const L{n}: Sequential = reduce!(L{}, p.len() != {n});\n", n - 1);
    chain_root() + &(1..=links).map(link).collect::<String>()
}

/// The terms of [`chain`] in one reduction.
pub(crate) fn one_formula(terms: usize) -> String {
    let formula = (1..=terms).map(|n| format!("p.len() != {n}")).collect::<Vec<_>>().join(" && ");
    chain_root() + &format!("pub const ALL: Sequential = reduce!(L0, {formula});\n")
}

fn chain_root() -> String {
    steps(2).0 + "pub const L0: Sequential = space!(seq(S0, S1));\n"
}

pub(crate) fn plain_seq(tasks: usize) -> String {
    let (source, names) = steps(tasks);
    source + &format!("pub const ALL: Sequential = space!(seq({}));\n", names.join(", "))
}

/// A graph with each arrow written out. `needs` has the prerequisites of each task.
pub(crate) fn graph(needs: &[Vec<usize>]) -> String {
    let (source, names) = steps(needs.len());
    let arrows = needs
        .iter()
        .enumerate()
        .flat_map(|(to, needs)| needs.iter().map(move |from| format!("S{from} -> S{to}")));
    let chains: Vec<_> = names.into_iter().chain(arrows).collect();
    source + &format!("pub const ALL: Sequential = space!(graph({}));\n", chains.join(", "))
}

/// The last task needs all others, as in the seismology workflow of WfCommons.
pub(crate) fn fan_in(tasks: usize) -> Vec<Vec<usize>> {
    (1..=tasks).map(|task| if task == tasks { (0..tasks - 1).collect() } else { Vec::new() }).collect()
}

/// Layers of 50 tasks, each of which needs 1 to 4 of the layer before.
pub(crate) fn layers(tasks: usize) -> Vec<Vec<usize>> {
    const WIDTH: usize = 50;
    let rng = &mut StdRng::seed_from_u64(1);
    let needs = |task: usize| {
        let before: Vec<_> = ((task / WIDTH).saturating_sub(1) * WIDTH..task / WIDTH * WIDTH).collect();
        let len = rng.random_range(1..=4);
        before.sample(rng, len).copied().collect()
    };
    (0..tasks).map(needs).collect()
}
