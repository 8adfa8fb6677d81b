//! The crates whose `cargo check` is timed.

use std::fmt::Write;

use meronomic::Form;
use meronomic_tests::model::{Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
use rand::RngExt;
use rand::seq::IndexedRandom;

/// For each 200 spaces.
const PRIMITIVES: usize = 24;

/// Half compositions of 3 to 8 operands, half reductions of 3 to 10 terms, each with its proof.
pub(crate) fn spaces(count: usize) -> String {
    let mut source = String::from("use meronomic::{Parallel, Sequential, primitives, reduce, space};\n");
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

/// Random terms of every kind that one random computon satisfies. About a quarter are negated.
fn satisfiable_rules(generator: &mut Generator, base: Model, form: Form, operands: &[Model]) -> Vec<Formula> {
    let len = generator.rng.random_range(3..=6);
    let word =
        Word { form, items: (0..len).map(|_| *operands.choose(&mut generator.rng).unwrap()).collect() };
    generator.alphabet = operands.to_vec();
    let count = generator.rng.random_range(3..=10);
    let candidates =
        std::iter::repeat_with(|| match (generator.formula(base, 0), generator.rng.random_ratio(1, 4)) {
            (Formula::In(_), _) => None,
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
        "meronomic::primitives! {{ {steps}; }}\n\
         pub const HARD: meronomic::Sequential = meronomic::reduce!(seq({steps}), {formula});\n"
    )
}
