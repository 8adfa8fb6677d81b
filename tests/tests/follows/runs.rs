//! Generated functions are compiled and run with every sequence of choices, and each verdict is held to those runs.
//!
//! `SEED=n` draws others, here and in `nested.rs`.

use std::collections::HashMap;
use std::fmt::Write;
use std::process::Command;

use meronomic::Form;
use meronomic_tests::model::{Build, Cmp, Formula, Model, Node};
use meronomic_tests::oracle::Word;
use meronomic_tests::random::Generator;
use rand::RngExt;

use super::direct::{Check, with_large_stack};
use super::grammar::{Function, function};

const FUNCTIONS: usize = 400;
const POLICIES: usize = 150;
const POLICIES_PER_FUNCTION: usize = 24;
/// How many more steps are tried to meet a rule: when the check refuses, and when it accepts.
const LONGEST_REPAIR: [usize; 2] = [6, 11];

/// For each function, the steps and the ending of each of its runs.
fn run(functions: &[Function]) -> Vec<Vec<(String, String)>> {
    let mut source = format!("#![allow(warnings)]\n{}", include_str!("runtime.txt"));
    let mut calls = String::new();
    for (index, function) in functions.iter().enumerate() {
        let (keyword, driver) = if function.is_async { ("async", "finish") } else { ("", "") };
        writeln!(source, "{keyword} fn f{index}() -> Outcome {{ {} }}", function.body).unwrap();
        write!(calls, "|| {driver}(f{index}()),").unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let (file, program) = (folder.path().join("runs.rs"), folder.path().join("runs.exe"));
    std::fs::write(&file, format!("{source}fn main() {{ print_runs(&[{calls}]) }}")).unwrap();
    let compiler = std::env::var("RUSTC").unwrap_or("rustc".into());
    let built =
        Command::new(compiler).arg("--edition=2024").arg(&file).arg("-o").arg(&program).output().unwrap();
    assert!(built.status.success(), "{}", String::from_utf8_lossy(&built.stderr));
    let printed = String::from_utf8(Command::new(program).output().unwrap().stdout).unwrap();
    let parse = |run: &str| run.split_once(':').map(|(steps, ending)| (steps.into(), ending.into())).unwrap();
    printed.lines().map(|line| line.split(' ').map(parse).collect()).collect()
}

/// The rules of section "Functions" of the manual, read naively.
struct Judge {
    steps: Vec<Model>,
    base: Model,
    policy: Model,
    /// By rule, steps so far, and longest repair.
    is_possible: HashMap<(usize, String, usize), bool>,
}

impl Judge {
    fn rules(&self) -> &'static [Formula] {
        let Build::Reduced(_, rules) = &self.policy.build else { unreachable!() };
        rules
    }

    fn holds(&self, rule: usize, steps: &str) -> bool {
        let items = steps.bytes().map(|step| self.steps[usize::from(step - b'A')]).collect();
        self.rules()[rule].holds(&Word { form: Form::Sequence, items }, self.base)
    }

    fn is_met_within(&self, rule: usize, steps: &str, more: usize) -> bool {
        self.holds(rule, steps)
            || more > 0
                && ["A", "B", "C"]
                    .iter()
                    .any(|next| self.is_met_within(rule, &(steps.to_owned() + next), more - 1))
    }

    fn allows(&mut self, (steps, ending): &(String, String), allow_unfinished: bool, repair: usize) -> bool {
        (0..self.rules().len()).all(|rule| {
            let before = &steps[..steps.len().saturating_sub(1)];
            let may_end = match (ending.as_str(), allow_unfinished) {
                ("exit", _) => self.holds(rule, steps),
                ("error", false) => steps.is_empty() || self.holds(rule, steps),
                ("step", false) => before.is_empty() || self.holds(rule, before) || self.holds(rule, steps),
                _ => true,
            };
            may_end && (steps.is_empty() || self.stays_possible(rule, steps, repair))
        })
    }

    fn stays_possible(&mut self, rule: usize, steps: &str, repair: usize) -> bool {
        let key = (rule, steps.to_owned(), repair);
        if !self.is_possible.contains_key(&key) {
            let answer = (0..=repair).any(|more| self.is_met_within(rule, steps, more));
            self.is_possible.insert(key.clone(), answer);
        }
        self.is_possible[&key]
    }
}

#[test]
fn verdicts_agree_with_every_run() {
    with_large_stack(|| {
        let seed = std::env::var("SEED").map_or(1, |seed| seed.parse().unwrap());
        let mut generator = Generator::flat(seed);
        let steps = Vec::from(["A", "B", "C"].map(Node::primitive));
        (generator.alphabet, generator.max_number) = (steps.clone(), 3);
        let (base, first) = (Node::seq(&steps), vec![steps[0]]);
        let pair = Node::seq(&steps[..2]).reduce(vec![
            Formula::At(1, first.clone()),
            Formula::Count(first, Cmp::Eq, 1),
            Formula::Len(Cmp::Le, 2),
        ]);
        let space = |name: &str| steps.iter().find(|step| step.label == name).unwrap_or(&pair).space;
        let mut judges: Vec<_> = (0..POLICIES)
            .map(|index| {
                let policy =
                    base.reduce((0..=index % 5 / 3).map(|_| generator.formula(base, index % 3)).collect());
                Judge { steps: steps.clone(), base, policy, is_possible: HashMap::new() }
            })
            .collect();
        let functions: Vec<_> = (0..FUNCTIONS).map(|_| function(&mut generator.rng)).collect();
        let all_runs = run(&functions);
        assert_eq!(all_runs.len(), FUNCTIONS);

        let (mut accepted, mut refuted, mut unconfirmed) = (0, 0, 0);
        for (function, runs) in functions.iter().zip(&all_runs) {
            let text = format!("async fn f() -> Outcome {{ {} }}", function.body);
            let checks = ["P, pair = PAIR", "P, pair = PAIR, allow_unfinished"]
                .map(|arguments| Check::new(arguments, &text));
            let is_whole = function.is_exact && runs.iter().all(|(_, ending)| ending != "cut");
            for turn in 0..POLICIES_PER_FUNCTION {
                let (judge, allow_unfinished) =
                    (&mut judges[generator.rng.random_range(0..POLICIES)], turn % 3 == 0);
                let passes = checks[usize::from(allow_unfinished)].passes(judge.policy.space, &space);
                let repair = LONGEST_REPAIR[usize::from(passes)];
                let fault = runs.iter().find(|run| !judge.allows(run, allow_unfinished, repair));
                let case =
                    || format!("{}, allow_unfinished: {allow_unfinished}\n{text}\n{runs:?}", judge.policy);
                match (passes, fault) {
                    (true, Some(fault)) => panic!("accepted in spite of {fault:?}: {}", case()),
                    (false, None) if is_whole => panic!("refused, but no run is wrong: {}", case()),
                    (true, None) => accepted += 1,
                    (false, Some(_)) => refuted += 1,
                    (false, None) => unconfirmed += 1,
                }
            }
        }
        println!(
            "{accepted} accepted, {refuted} refuted by a run, {unconfirmed} refused for a path that was not run"
        );
        assert!(accepted > 1000 && refuted > 1000 && unconfirmed < refuted / 50);
    });
}
