//! MONA as a contender for satisfiability: the rules in M2L-Str, with each position's symbol in binary.
//!
//! It builds the minimal automaton of the whole formula, which is more than the question needs but is how it
//! answers it. Its time includes starting its process, a few milliseconds.

use std::fmt::Write;
use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

use crate::measure::{Outcome, REPEAT_FOR, Report, until};
use crate::rules::{Language, Rule};
use crate::tuning::Tuning;

fn formula(rule: &Rule) -> String {
    let is = |symbols: &[usize], position: &str| {
        let each: Vec<_> = symbols.iter().map(|symbol| format!("S{symbol}({position})")).collect();
        format!("({})", each.join(" | "))
    };
    let has = |symbols| format!("(ex1 i: {})", is(symbols, "i"));
    let at_least = |symbols, count: usize| {
        let rest = (1..count).rev().fold("true".into(), |rest, nth| {
            format!("(ex1 p{nth}: p{} < p{nth} & {} & {rest})", nth - 1, is(symbols, &format!("p{nth}")))
        });
        if count == 0 { "true".into() } else { format!("(ex1 p0: {} & {rest})", is(symbols, "p0")) }
    };
    // Each X at `i` has a Y at some `j` so placed, or with `~`, has none.
    let related = |x, not: &str, y, place: &str| {
        format!("(all1 i: {} => {not}(ex1 j: {place} & {}))", is(x, "i"), is(y, "j"))
    };
    let own = |x, order: &str, between: &str| format!("{order} & ~(ex1 k: {between} & {})", is(x, "k"));
    match rule {
        Rule::Count(x, range) if *range.end() == usize::MAX => at_least(x, *range.start()),
        Rule::Count(x, range) => {
            format!("({} & ~{})", at_least(x, *range.start()), at_least(x, range.end() + 1))
        }
        Rule::Requires(x, y) => format!("({} => {})", has(x), has(y)),
        Rule::Excludes(x, y) => format!("~({} & {})", has(x), has(y)),
        Rule::After(x, y) => related(x, "", y, "j < i"),
        Rule::Before(x, y) => related(x, "", y, "i < j"),
        Rule::RightAfter(x, y) => related(x, "", y, "j + 1 = i"),
        Rule::RightBefore(x, y) => related(x, "", y, "i + 1 = j"),
        Rule::AfterOwn(x, y) => related(x, "", y, &own(x, "j < i", "j < k & k < i")),
        Rule::BeforeOwn(x, y) => related(x, "", y, &own(x, "i < j", "i < k & k < j")),
        Rule::NotAfter(x, y) => related(x, "~", y, "j < i"),
        Rule::NotRightAfter(x, y) => related(x, "~", y, "j + 1 = i"),
        Rule::At(..) | Rule::Same(..) | Rule::Rising(..) | Rule::Instances(_) => {
            unreachable!("MONA is given DECLARE models only")
        }
    }
}

fn program(language: &Language, tuning: Tuning) -> String {
    let bits = 0..language.symbols.next_power_of_two().ilog2().max(1);
    let names: Vec<_> = bits.clone().map(|bit| format!("B{bit}")).collect();
    let mut program = format!("m2l-str;\nvar2 {};\n", names.join(", "));
    for symbol in 0..language.symbols {
        let test = |bit| format!("i {} B{bit}", if symbol >> bit & 1 == 1 { "in" } else { "notin" });
        let tests: Vec<_> = bits.clone().map(test).collect();
        writeln!(program, "pred S{symbol}(var1 i) = {};", tests.join(" & ")).unwrap();
    }
    let any: Vec<_> = (0..language.symbols).map(|symbol| format!("S{symbol}(i)")).collect();
    let rules = tuning.join(&language.rules, &formula, &|left, right| format!("({left}\n& {right})"));
    writeln!(program, "(all1 i: {}) & {rules};", any.join(" | ")).unwrap();
    program
}

pub(crate) fn satisfy(language: &Language, tuning: Tuning, cap: Duration) -> Outcome {
    let file = tempfile::NamedTempFile::new().unwrap();
    fs::write(&file, program(language, tuning)).unwrap();
    let (start, mut times, mut answer) = (Instant::now(), Vec::new(), String::new());
    while start.elapsed() < REPEAT_FOR {
        let (output, time) = match until(Command::new("mona").arg("-q").arg(file.path()), cap) {
            Ok(finished) => finished,
            Err(_) if !times.is_empty() => break,
            Err(outcome) => return outcome,
        };
        answer = match (output.contains("A satisfying example"), output.contains("Formula is unsatisfiable"))
        {
            (true, false) => "satisfiable".into(),
            (false, true) => "empty".into(),
            _ => panic!("MONA said:\n{output}"),
        };
        times.push(time);
    }
    times.sort();
    Outcome::Finished(Report { answer, seconds: times[times.len() / 2].as_secs_f64(), ..Report::default() })
}
