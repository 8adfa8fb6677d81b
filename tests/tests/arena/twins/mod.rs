//! Each space is built twice, by the macros in a program of its own and in an arena here.

mod answers;
mod pairs;
mod refusals;

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use meronomic::borrowed::Operand;
use meronomic::{Arena, Formula, Pattern, primitives, reduce, space};
use meronomic_tests::model::Node;
use meronomic_tests::random::Generator;
use rand::SeedableRng;
use rand::rngs::StdRng;

use self::answers::answers;
use self::pairs::Module;
use crate::cargo::cargo;

#[test]
fn random_spaces_give_the_same_answers_both_ways() {
    let (arena, mut program, mut expected) = (Arena::new(), String::new(), Vec::new());
    for seed in 0..60 {
        let mut module = Module::new(&arena);
        let pairs = match seed {
            0..30 => vec![module.model(Generator::flat(seed).space())],
            30..36 => vec![module.model(Generator::nested(seed, 1).space())],
            _ => {
                let mut rng = StdRng::seed_from_u64(seed);
                let mut pool = Vec::from(["A", "B", "C"].map(|label| module.model(Node::primitive(label))));
                while pool.len() < 6 {
                    let is_new =
                        |new: &pairs::Pair<'_>| pool.iter().all(|it| Operand::from(it.space) != new.space);
                    let composite = module.composite(&mut rng, &pool).filter(is_new);
                    pool.extend(composite);
                }
                pool.split_off(3)
            }
        };
        _ = writeln!(program, "{{\n{}", module.source);
        for pair in pairs {
            _ = writeln!(program, "all.push(answers::answers({}));", pair.source);
            expected.push((format!("{} in\n{}", pair.source, module.source), answers(pair.space)));
        }
        program.push_str("}\n");
    }

    let folder = write_program(&program);
    let outcome = cargo(&folder, &["run"]);
    assert!(!outcome.diagnostics.iter().any(|it| it.is_error), "{outcome:#?}");
    let found = fs::read_to_string(folder.join("answers")).unwrap_or_else(|_| panic!("{outcome:#?}"));
    assert_eq!(found.split('\0').count(), expected.len());
    for (by_macro, (case, by_arena)) in found.split('\0').zip(expected) {
        assert!(by_macro == by_arena, "{case}\nby macro:\n{by_macro}\n\nby arena:\n{by_arena}");
    }
}

fn write_program(body: &str) -> PathBuf {
    let (folder, tests) =
        (Path::new(env!("CARGO_TARGET_TMPDIR")).join("twins"), Path::new(env!("CARGO_MANIFEST_DIR")));
    let (library, answers) = (tests.join("../meronomic"), tests.join("tests/arena/twins/answers.rs"));
    let manifest = format!(
        "[workspace]\n[package]\nname = \"twins\"\nedition = \"2024\"\n[dependencies]\nmeronomic.path = {library:?}\n"
    );
    let source = format!(
        "#![allow(warnings)]\nuse meronomic::*;\n#[path = {answers:?}] mod answers;\n\
         fn main() {{\nlet mut all = Vec::new();\n{body}\nstd::fs::write(\"answers\", all.join(\"\\0\")).unwrap();\n}}\n"
    );
    _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(folder.join("src")).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/main.rs"), source).unwrap();
    folder
}

#[test]
fn a_space_over_const_steps_is_the_same_operand_both_ways() {
    primitives! { A, B, C; }
    let arena = Arena::new();
    let checks = arena.group([B.into(), Pattern::repeat(C, 1..=4)]).unwrap();
    let pattern = arena.pattern([Pattern::repeat(A, 1..), checks.into()]).unwrap();
    let twin = space!([A+, {B, C * (1..=4)}]);
    assert_eq!(Operand::from(pattern), twin);
    assert_eq!(pattern.is_equivalent(&twin), Ok(true));
    assert_eq!(format!("{pattern:?}"), format!("{twin:?}"));
    let texts = |plan: Option<meronomic::borrowed::Plan<'_>>| plan.unwrap().to_string();
    assert_eq!(
        texts(pattern.plans(..=2).unwrap().iter().last()),
        texts(twin.plans(..=2).unwrap().iter().last())
    );

    let graph = arena.graph([A, B, C], [(A, B), (A, C)]).unwrap();
    assert_eq!(Operand::from(graph), space!(graph(A -> (B, C))));
    let outer =
        arena.seq([graph, arena.distinct(graph), arena.reduce(graph, [Formula::last(C)]).unwrap(), pattern]);
    assert_eq!(format!("{:?}", outer.unwrap()), "seq(graph_1, distinct_2, reduce_3, seq_4)");

    let rules =
        [Formula::len().at_most(3), Formula::matches([A.into(), Pattern::repeat(Pattern::wildcard(), ..)])];
    let short = arena.reduce(arena.seq([A, B]).unwrap(), rules).unwrap();
    assert_eq!(Operand::from(short), reduce!(seq(B, A), p.matches([A, _*]) && p.len() <= 3));
}
